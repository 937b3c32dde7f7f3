package laporta

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A system is a Gaussian elimination in progress. Each equation is written in the unsolved integrals
// and solved for the hardest. Earlier solutions are brought up to date only when they are used.
type system struct {
	algebra   *algebra
	anchor    rules.Integral
	origin    [lines.MaxLines]element // the anchor's indices at d
	scaleless []bool                  // by sector
	unknowns  map[point]*unknown
	solutions int
	sum       []*unknown // the open sum, whose coefficients are the unknowns' weights
}

func newSystem(anchor rules.Integral, d element) *system {
	set := anchor.Family.Set
	s := &system{
		algebra: newAlgebra(set, d), anchor: anchor,
		scaleless: make([]bool, 1<<len(set.Denominators())), unknowns: map[point]*unknown{},
	}
	d.Halve()
	for i := range s.origin {
		whole, halves := integer(int(anchor.Whole[i])), integer(int(anchor.Halves[i]))
		s.origin[i].Add(&whole, halves.Mul(&halves, &d))
	}
	for sector := range slices.Backward(s.scaleless) {
		if s.scaleless[sector] || s.algebra.scaleless(lines.Mask(sector)) {
			s.scaleless[sector] = true
			for i := range lines.Mask(sector).All() {
				s.scaleless[sector&^(1<<i)] = true
			}
		}
	}
	return s
}

// impose adds the equations that the identities give on a seed.
func (s *system) impose(identities []identity, seed *unknown) {
	if s.scaleless[seed.sector] {
		return
	}
	var equation []term
	for _, shifts := range identities {
		equation = equation[:0]
		for _, t := range shifts {
			p, coefficient := seed.point, t.coefficient
			if t.raised != none {
				index := integer(int(p[t.raised]))
				if index.Add(&index, &s.origin[t.raised]).IsZero() {
					continue
				}
				coefficient.Mul(&coefficient, &index)
				p[t.raised]++
			}
			if t.lowered != none {
				p[t.lowered]--
			}
			equation = append(equation, term{coefficient, s.at(p)})
		}
		s.solve(s.substituted(equation))
	}
}

// solve takes a vanishing sum of unsolved integrals, and solves it for the hardest.
func (s *system) solve(equation []term) {
	if len(equation) == 0 {
		return
	}
	hardest := slices.MaxFunc(equation, func(x, y term) int { return compare(x.unknown, y.unknown) })
	u, scale := hardest.unknown, hardest.coefficient
	scale.Neg(scale.Inverse(&scale))
	u.value = slices.DeleteFunc(equation, func(t term) bool { return t.unknown == u })
	for i := range u.value {
		u.value[i].coefficient.Mul(&u.value[i].coefficient, &scale)
	}
	s.solutions++
	u.solved, u.freshAt = true, s.solutions
}

// refresh writes a solved integral in unsolved ones.
func (s *system) refresh(u *unknown) {
	if u.freshAt != s.solutions && slices.ContainsFunc(u.value, func(t term) bool { return t.unknown.solved }) {
		u.value = s.substituted(u.value)
	}
	u.freshAt = s.solutions
}

// substituted returns a sum in unsolved integrals, with like terms collected.
func (s *system) substituted(terms []term) []term {
	for _, t := range terms {
		if t.unknown.solved {
			s.refresh(t.unknown) // before the sum is opened, since this needs it too
		}
	}
	for _, t := range terms {
		if !t.unknown.solved {
			s.add(t.unknown, &t.coefficient)
			continue
		}
		for _, inner := range t.unknown.value {
			var product element
			s.add(inner.unknown, product.Mul(&t.coefficient, &inner.coefficient))
		}
	}
	s.sum = slices.DeleteFunc(s.sum, func(u *unknown) bool {
		u.inSum = false
		return u.weight.IsZero()
	})
	collected := make([]term, len(s.sum))
	for i, u := range s.sum {
		collected[i], u.weight = term{u.weight, u}, element{}
	}
	s.sum = s.sum[:0]
	return collected
}

func (s *system) add(u *unknown, coefficient *element) {
	if !u.inSum {
		u.inSum, s.sum = true, append(s.sum, u)
	}
	u.weight.Add(&u.weight, coefficient)
}

// relation states the solution for u.
func (s *system) relation(u *unknown) relation.Relation {
	terms := make([]relation.IntegralTerm, 0, 1+len(u.value))
	terms = append(terms, relation.IntegralTerm{Coefficient: integer(1), Integral: s.integral(u)})
	for _, t := range u.value {
		terms = append(terms, relation.IntegralTerm{Coefficient: *t.coefficient.Neg(&t.coefficient), Integral: s.integral(t.unknown)})
	}
	return relation.Relation{Integrals: terms}
}
