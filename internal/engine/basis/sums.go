package basis

import (
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Linear lines with C = A + B obey 1/(A·B) = 1/(A·C) + 1/(B·C). That relates three sectors, although no family need have
// all three lines, and no identity within one of them knows of it. It takes several residual energies, or lines without one.

// addSums gives a set the sectors with three such lines, wherever it knows each of the three sectors under them.
func (b *Basis) addSums(s *sectorSet) error {
	constants := b.linearConstants()
	knows := b.knowing(s)
	for _, class := range s.classes {
		base := class.Representative
		linear := base.List.Linear(base.Lines &^ base.List.Cut())
		for i := range linear.All() {
			for j := range (linear &^ (1 << i)).All() {
				for _, sign := range []int64{1, -1} {
					third := slices.Clone(base.List.Propagators[i].Line)
					third.AddMultiple(rational.Int(sign), base.List.Propagators[j].Line)
					if sign > 0 && i > j || !slices.ContainsFunc(constants, third[len(third)-1].Equal) {
						continue
					}
					side := base.List.Propagators[i].Side().Plus(shape.Side(sign) * base.List.Propagators[j].Side())
					if err := b.addSum(s, base, third, side, knows); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}

// linearConstants returns the constants of the linear lines in the top sectors.
func (b *Basis) linearConstants() (constants []rational.Number) {
	for _, family := range b.group.Shapes {
		var denominators lines.Mask
		for _, top := range family.Tops {
			denominators |= top
		}
		for i := range family.List.Linear(denominators).All() {
			if c := family.List.Propagators[i].Line[family.List.Space.Products()]; !slices.ContainsFunc(constants, c.Equal) {
				constants = append(constants, c)
			}
		}
	}
	return constants
}

// addSum adds a sector with one more line, which depends on two of its own.
func (b *Basis) addSum(s *sectorSet, base shape.Place, third shape.Line, side shape.Side, knows func(shape.Signature) bool) error {
	var given []shape.Line
	for i := range base.Lines.All() {
		given = append(given, base.List.Propagators[i].Line)
	}
	if len(given) == shape.MaxLines {
		return nil
	}
	family, err := shape.NewFamilyWithSides(base.List.Space, append(given, third), append(base.List.Sides(base.Lines), side), nil)
	if err != nil {
		return err
	}
	whole := shape.Place{List: family.List, Lines: lines.FirstLines(len(given) + 1)}
	if whole.List.Scaleless(whole.Lines) || !whole.List.IsDefined(whole.Lines) {
		return nil
	}
	for line := range (whole.List.Relation(whole.Lines).Lines() &^ (1 << len(given))).All() {
		if part := whole.Lines &^ (1 << line); !whole.List.Scaleless(part) && !knows(whole.List.CanonicalForm(part).Signature) {
			return nil
		}
	}
	sectors, err := b.rules.Atlas.Sectors(b.walker.Context(), []shape.Place{whole}, 1)
	s.dependent = append(s.dependent, sectors...)
	return err
}

// knowing returns a test of whether the irreducible integrals of a sector can be written in masters: the set has it, or the table.
func (b *Basis) knowing(s *sectorSet) func(shape.Signature) bool {
	inSet := sync.OnceValue(func() map[shape.Signature]bool {
		signatures := map[shape.Signature]bool{}
		for _, class := range s.classes {
			signatures[class.Form.Signature()] = true
		}
		return signatures
	})
	return func(signature shape.Signature) bool {
		_, isTabulated := b.valueOf(signature, tabulated.Dots{})
		return isTabulated || inSet()[signature]
	}
}
