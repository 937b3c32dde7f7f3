package univariate

import (
	"iter"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// This file has what it takes to store finished functions, and to check them again without their boxes.

// Witnessed returns the point of the check, and what the witnesses gave there for each function of an image.
// It returns false unless all the boxes were checked at one point modulo the Goldilocks prime.
func (s *Solver) Witnessed() (x uint64, values []uint64, ok bool) {
	values = make([]uint64, 0, s.functions)
	for i, r := range s.runs {
		w := r.checker.witness
		if w.modulus != goldilocksPrime || i > 0 && w.x != x {
			return 0, nil, false
		}
		x = w.x
		values = append(values, w.values...)
	}
	return x, values, true
}

// Factors lists the polynomials in the denominators of some functions.
type Factors struct {
	table  *factorTable
	places map[*factorTable][]int32 // of the entries of the functions' own tables
}

// NewFactors returns the list of some polynomials, or false if they are not in the order of the normal form.
func NewFactors(list []wide.Row) (*Factors, bool) {
	for i := 1; i < len(list); i++ {
		if Unpacked(list[i-1]).Compare(Unpacked(list[i])) >= 0 {
			return nil, false
		}
	}
	return &Factors{table: &factorTable{list}}, true
}

// FactorsOf returns the list of the factors that some functions have.
func FactorsOf(functions iter.Seq[Function]) *Factors {
	type entry struct {
		polynomial poly.Poly
		place      *int32
	}
	all := &Factors{table: new(factorTable), places: map[*factorTable][]int32{}}
	var used []entry
	for f := range functions {
		if len(f.powers) == 0 {
			continue
		}
		places := all.places[f.factors]
		if places == nil {
			places = slices.Repeat([]int32{-1}, len(f.factors.list))
			all.places[f.factors] = places
		}
		for _, p := range f.powers {
			if places[p.Factor] < 0 {
				places[p.Factor] = 0
				used = append(used, entry{Unpacked(f.factors.list[p.Factor]), &places[p.Factor]})
			}
		}
	}
	slices.SortFunc(used, func(a, b entry) int { return a.polynomial.Compare(b.polynomial) })
	for i, e := range used {
		if i == 0 || e.polynomial.Compare(used[i-1].polynomial) != 0 {
			all.table.list = append(all.table.list, wide.Pack(e.polynomial...))
		}
		*e.place = int32(len(all.table.list) - 1)
	}
	return all
}

// List returns the polynomials.
func (all *Factors) List() []wide.Row { return all.table.list }

// AppendPowers appends the factors of one of the functions that [FactorsOf] was given, by their places in the list.
func (all *Factors) AppendPowers(dst []residue.Power, f Function) []residue.Power {
	places := all.places[f.factors]
	for _, p := range f.powers {
		dst = append(dst, power{Factor: places[p.Factor], Exponent: p.Exponent})
	}
	return dst
}

// Function puts together a function from the parts of its normal form.
func (all *Factors) Function(numerator, content wide.Row, powers []residue.Power) Function {
	return Function{numerator, content, all.table, powers}
}

// An Evaluator gives the values of functions at one point modulo the Goldilocks prime.
type Evaluator struct {
	point   witness
	factors []goldilocks.Element
}

// At returns an evaluator of the functions that [Factors.Function] makes.
func (all *Factors) At(x uint64) *Evaluator {
	e := &Evaluator{point: witness{modulus: goldilocksPrime, x: x % goldilocksPrime, powers: []uint64{1}}}
	for _, factor := range all.table.list {
		e.factors = append(e.factors, e.polynomial(factor))
	}
	return e
}

// Value returns the values of a function's numerator and denominator.
func (e *Evaluator) Value(f Function) (above, below goldilocks.Element) {
	below.SetOne()
	if f.content.Len() > 0 {
		below = e.polynomial(f.content)
	}
	for _, p := range f.powers {
		for range p.Exponent {
			below.Mul(&below, &e.factors[p.Factor])
		}
	}
	return e.polynomial(f.numerator), below
}

func (e *Evaluator) polynomial(p wide.Row) goldilocks.Element {
	e.point.reachTerms(p.Len())
	return goldilocks.NewElement(e.point.at(p))
}
