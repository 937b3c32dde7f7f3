package catalog

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/diagram"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Group is the families that share a basis: those of the user's with the same loops, external vectors and units,
// in the order of their definitions. Each of the paper's families is a group of its own,
// and the four-loop families are one.
type Group struct {
	Members []Family
	// Line i of Shapes[k] is index i of Members[k]. A line that no integral may use is the number 1.
	Shapes []*shape.Family
	// Preferred are the integrals of the members that the user would have as masters, in the user's order.
	Preferred []Integral
}

// Group returns a family's group, which is one pointer for all its members. It is safe for concurrent use.
func (c *Catalog) Group(f Family) (*Group, error) {
	c.grouping.Lock()
	defer c.grouping.Unlock()
	if group := c.groups[f]; group != nil {
		return group, nil
	}
	group, err := c.newGroup(f)
	if err != nil {
		return nil, err
	}
	if c.groups == nil {
		c.groups = map[Family]*Group{}
	}
	for _, member := range group.Members {
		c.groups[member] = group
	}
	return group, nil
}

func (c *Catalog) newGroup(f Family) (*Group, error) {
	switch f := f.(type) {
	case *builtin:
		return &Group{Members: []Family{f}, Shapes: []*shape.Family{shape.OfSet(f.data.Set)}}, nil
	case *unruled:
		return c.unruledGroup(), nil
	}
	own := f.(*custom.Family)
	if _, err := own.Shape(); err != nil {
		return nil, err
	}
	group := &Group{}
	for _, member := range own.Kin() {
		declared, _ := member.Shape() // It has one, as it shares a basis.
		s := *declared
		if len(s.Tops) == 0 {
			s.Tops, s.HasGuessedTops = diagram.Tops(s.List), true
		}
		group.Members = append(group.Members, member)
		group.Shapes = append(group.Shapes, &s)
	}
	group.Preferred = c.preferredIn(group)
	return group, nil
}

func (c *Catalog) preferredIn(group *Group) []Integral {
	var preferred []Integral
	for _, integral := range c.preferred {
		if slices.Contains(group.Members, integral.Family) {
			preferred = append(preferred, integral)
		}
	}
	return preferred
}

// Prefer sets the user's choice of masters. It must be called before Group.
func (c *Catalog) Prefer(masters []Integral) {
	c.preferred = masters
	for _, integral := range masters {
		if own, isOwn := integral.Family.(*custom.Family); isOwn {
			for _, member := range own.Kin() {
				member.KeepUnits()
			}
		}
	}
}

// WithoutPreferences returns a catalog with the same families, whose masters are the program's own choice.
func (c *Catalog) WithoutPreferences() *Catalog {
	return &Catalog{
		ruleSet: c.ruleSet, builtin: c.builtin, unruled: c.unruled, own: c.own, byName: c.byName, byNumber: c.byNumber,
		values: c.values, notation: c.notation,
	}
}

// Preferred returns what Prefer was given.
func (c *Catalog) Preferred() []Integral { return c.preferred }

// CoveredInUnits reports whether Expand takes an integral, and writes it in the units of its group's shapes.
// That is so for every covered integral, unless its family has several residual energies.
func CoveredInUnits(integral Integral) bool {
	if own, isOwn := integral.Family.(*custom.Family); isOwn {
		return own.CoveredInUnits(&integral.Whole)
	}
	return integral.Family.Covered(&integral.Whole, &integral.Halves)
}
