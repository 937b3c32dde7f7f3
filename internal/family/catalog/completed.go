package catalog

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
)

// A completion is a way to complete a family.
type completion struct {
	family    *custom.Family
	withDuals bool
}

// Completed returns a family that has the lines of one of the user's, and then the numerators that it lacks.
// It has the same top sectors and comes later in their group, so it names no master under them.
// With duals, its Gram determinant is not 0. It is then in another group, whose masters results name by the earlier one's.
// No reduction may be running.
func (c *Catalog) Completed(family *custom.Family, withDuals bool) (*custom.Family, error) {
	key := completion{family, withDuals}
	if known := c.completed[key]; known != nil {
		return known, nil
	}
	group, err := c.Group(family)
	if err != nil {
		return nil, err
	}
	definition := family.Completed(withDuals)
	definition.TopSectors = group.Shapes[slices.Index(group.Members, Family(family))].Tops
	definition.Problem, definition.Notes = 0, nil
	for c.IsFamily(definition.Name) {
		definition.Name += "N"
	}
	made := c.Define(definition)
	if _, err := made[0].Shape(); err != nil {
		return nil, err
	}
	c.Add(made)
	if c.completed == nil {
		c.completed = map[completion]*custom.Family{}
	}
	c.completed[key] = made[0]
	return made[0], nil
}
