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
	// NamesByLines tells that the masters of integrands should not depend on the order of their lines.
	NamesByLines bool
}

// Group returns a family's group, which is one pointer for all its members. It is safe for concurrent use.
func (c *Catalog) Group(f Family) (*Group, error) {
	c.grouping.Lock()
	defer c.grouping.Unlock()
	if group := c.groups[f]; group != nil {
		return group, nil
	}
	if _, err := f.Shape(); err != nil {
		return nil, err
	}
	group := &Group{Members: c.membersWith(f), NamesByLines: c.renaming != nil}
	for _, member := range group.Members {
		declared, _ := member.Shape() // It has one, as it shares a basis.
		s := *declared
		if len(s.Tops) == 0 {
			s.Tops, s.HasGuessedTops = diagram.Tops(s.List), true
		}
		group.Shapes = append(group.Shapes, &s)
		c.groups[member] = group
	}
	for _, integral := range c.preferred {
		if slices.Contains(group.Members, integral.Family) {
			group.Preferred = append(group.Preferred, integral)
		}
	}
	return group, nil
}

func (c *Catalog) membersWith(f Family) (members []Family) {
	switch f := f.(type) {
	case *builtin:
		members = append(members, f)
	case *fourLoop:
		for _, member := range c.fourLoops() {
			members = append(members, member)
		}
	default:
		for _, member := range f.Custom().Group() {
			members = append(members, member)
		}
	}
	return members
}

// WithPreferred returns a new catalog with the user's choice of masters, which are integrals of the user's families
// or of the four-loop ones. Its families are new too, so it is for a catalog with which no other input has been read.
func (c *Catalog) WithPreferred(masters []Integral) *Catalog {
	definitions, place := make([]custom.Definition, len(c.Own())), map[*custom.Family]int{}
	for i, family := range c.Own() {
		definitions[i], place[family] = family.Definition, i
	}
	for _, integral := range masters {
		if own := integral.Family.Custom(); own != nil {
			for _, member := range own.Group() {
				definitions[place[member]].HasPreferredMasters = true
			}
		}
	}
	derived := NewWithValues(c.ruleSet, c.values, definitions...)
	derived.isOpen, derived.added = c.isOpen, c.added
	derived.notation.Names = c.notation.Names
	derived.byNumber = map[int]*custom.Family{}
	for number, family := range c.byNumber {
		derived.byNumber[number] = derived.Own()[place[family]]
	}
	for name, family := range c.byName {
		derived.byName[name] = derived.Own()[place[family]]
	}
	for _, integral := range masters {
		if own := integral.Family.Custom(); own != nil {
			integral.Family = derived.Own()[place[own]]
		} else {
			integral.Family = derived.fourLoopFamily(integral.Family.Name())
		}
		derived.preferred = append(derived.preferred, integral)
	}
	return derived
}

// WithoutPreferences returns a catalog with the same families, whose masters are the program's own choice.
func (c *Catalog) WithoutPreferences() *Catalog {
	return &Catalog{
		ruleSet: c.ruleSet, builtin: c.builtin, fourLoops: c.fourLoops, own: c.own, byName: c.byName, byNumber: c.byNumber,
		isOpen: c.isOpen, added: c.added, values: c.values, notation: c.notation, groups: map[Family]*Group{}, renaming: c.renaming,
	}
}

// Preferred returns the user's choice of masters.
func (c *Catalog) Preferred() []Integral { return c.preferred }

// CoveredInUnits reports whether Expand takes an integral, and writes it in the units of its group's shapes.
// That is so for every covered integral, unless its family has several residual energies.
func CoveredInUnits(integral Integral) bool {
	if own := integral.Family.Custom(); own != nil {
		return own.CoveredInUnits(&integral.Whole)
	}
	return integral.Family.Covered(&integral.Whole, &integral.Halves)
}
