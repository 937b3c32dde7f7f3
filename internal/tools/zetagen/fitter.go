package main

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

const (
	// maxSteps is how far from a master its neighbours are looked at.
	maxSteps = 3
	// maxTries is how many neighbours at one distance are tried for one term.
	maxTries = 12
)

// A fitter finds the exact terms of masters from their decimals.
type fitter struct {
	*recognizer
	families *catalog.Catalog
	options  engine.Options
	masters  map[string]*master
}

func newFitter(ctx context.Context, options engine.Options) *fitter {
	return &fitter{newRecognizer(ctx, mostDigits), catalog.New(paper.RuleSet()), options, map[string]*master{}}
}

// fit finds as many terms of a master as its decimals and the terms of the other masters allow.
func (f *fitter) fit(ctx context.Context, m *master) error {
	var around [][]combination
	for m.weight() < maxWeight && m.exact.End() < m.numbers.End() && ctx.Err() == nil {
		found := f.fitDirectly(m)
		for steps := 0; !found && m.weight() >= 0 && m.Loops == 4 && steps <= maxSteps; steps++ {
			if steps == len(around) {
				center, err := definitionOf(f.families, m.BasisIntegral)
				if err != nil {
					return err
				}
				list, err := reduce(ctx, f.families, neighbours(center, steps), f.options)
				if err != nil {
					return err
				}
				around = append(around, list)
			}
			found = f.fitAmong(around[steps], m)
		}
		if !found {
			break
		}
	}
	return ctx.Err()
}

// fitDirectly seeks a master's next term among all monomials up to some weight.
func (f *fitter) fitDirectly(m *master) bool {
	lowest, highest := 0, maxWeight
	if m.weight() >= 0 {
		lowest, highest = m.weight()+1, min(m.weight()+2, maxWeight)
	}
	for weight := lowest; weight <= highest; weight++ {
		for _, among := range [][]zeta.Polynomial{ofWeights(weight, weight), ofWeights(0, weight)} {
			if term, spareDigits, found := f.recognize(m.numbers.At(m.exact.End()), among); found {
				m.add(term, finding{m.Name, spareDigits})
				return true
			}
		}
	}
	return false
}

// fitAmong seeks a master's next term through the combinations that are nearest to a uniform weight.
func (f *fitter) fitAmong(list []combination, m *master) bool {
	var prospects []prospect
	for _, c := range list {
		if p, ok := f.examine(c, m); ok {
			prospects = append(prospects, p)
		}
	}
	slices.SortStableFunc(prospects, func(a, b prospect) int {
		return cmp.Or(a.defects-b.defects, a.weight-b.weight, b.confirmations-a.confirmations)
	})
	for _, p := range prospects[:min(len(prospects), maxTries)] {
		if inverse, isProduct := inverseOfShape(p.shape); isProduct {
			// A short shape may be such a product by chance.
			divided := p
			divided.factor = p.factor.times(inverse)
			if f.fitThrough(divided, m) {
				return true
			}
		}
		if f.fitThrough(p, m) {
			return true
		}
	}
	return false
}

// fitThrough seeks a master's next term from that of a prospect.
func (f *fitter) fitThrough(p prospect, m *master) bool {
	// The prospect's term is known + slope·(the master's term), times a number that keeps its coefficients near integers.
	previous := f.knownPart(p, m, p.order-1)
	scale := inverseContent(previous)
	known := scaled(f.knownPart(p, m, p.order), scale)
	own, _ := p.coefficientOf(m.Name)
	slope := taylor(rationals{}, own.times(p.factor), 1)[0]
	slope.Mul(slope, scale)
	x := f.value(known).Add(m.numbers.At(m.exact.End()).Mul(f.ring.Rat(slope)))

	// If the rational function was guessed wrong in this order, the term has a multiple of the first one too.
	first := f.knownPart(p, m, p.order-len(p.shape))
	guesses := [][]zeta.Polynomial{ofWeights(p.weight, p.weight), append(ofWeights(p.weight, p.weight), scaled(first, inverseContent(first)))}
	if previous != nil && previous[0].Monomial.Weight() < p.weight-1 {
		guesses = [][]zeta.Polynomial{ofWeights(previous[0].Monomial.Weight(), p.weight)}
	}
	for _, among := range guesses {
		if sum, spareDigits, found := f.recognize(x, among); found {
			rest := zeta.Sum(slices.Concat(sum, scaled(known, big.NewRat(-1, 1)))...)
			m.add(scaled(rest, slope.Inv(slope)), finding{p.integral, spareDigits})
			return true
		}
	}
	return false
}

// knownPart returns a term of a prospect, without what the master's next term adds to it.
func (f *fitter) knownPart(p prospect, m *master, order int) zeta.Polynomial {
	var sum []zeta.Term
	for _, t := range p.terms {
		other := f.masters[t.master]
		n := order - t.coefficient.low - other.exact.Low
		if n < 0 {
			continue
		}
		var coefficient []zeta.Polynomial
		for _, q := range taylor(rationals{}, t.coefficient.times(p.factor), n+1) {
			coefficient = append(coefficient, constant(q))
		}
		terms := other.reduced
		if other == m {
			terms = append(slices.Clip(terms), m.nextReducedPart())
		}
		sum = append(sum, convolution(terms, coefficient, n)...)
	}
	return zeta.Sum(sum...)
}

// inverseContent returns the least positive factor that gives a polynomial integer coefficients, with ζ(2n) for π²ⁿ.
func inverseContent(p zeta.Polynomial) *big.Rat {
	if p == nil {
		return big.NewRat(1, 1)
	}
	above, below := big.NewInt(1), new(big.Int)
	for _, t := range p {
		q := new(big.Rat).Quo(t.Coefficient, evenZeta(t.Monomial))
		below.GCD(nil, nil, below, q.Num())
		shared := new(big.Int).GCD(nil, nil, above, q.Denom())
		above.Mul(above, shared.Quo(q.Denom(), shared))
	}
	return new(big.Rat).SetFrac(above, below)
}
