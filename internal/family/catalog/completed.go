package catalog

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
)

// Completed returns a family that has the lines of one of the user's, and then the numerators that it lacks.
// It has the same top sectors and comes later in their group, so it names no master under them.
// No reduction may be running.
func (c *Catalog) Completed(family *custom.Family) (*custom.Family, error) {
	if known := c.completed[family]; known != nil {
		return known, nil
	}
	group, err := c.Group(family)
	if err != nil {
		return nil, err
	}
	definition := family.Completed()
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
		c.completed = map[*custom.Family]*custom.Family{}
	}
	c.completed[family] = made[0]
	return made[0], nil
}
