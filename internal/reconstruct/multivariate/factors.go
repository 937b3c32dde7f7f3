package multivariate

import (
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// Factors holds the factors of denominators that have been found. The zero value is empty, and goroutines may share it.
type Factors struct {
	mutex sync.Mutex
	list  []*Polynomial // in the order of Compare
}

// add returns the one copy of an irreducible polynomial in the normal form.
func (all *Factors) add(p Polynomial) *Polynomial {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	i, found := slices.BinarySearchFunc(all.list, &p, func(a, b *Polynomial) int { return a.Compare(*b) })
	if !found {
		all.list = slices.Insert(all.list, i, &p)
	}
	return all.list[i]
}

// in returns the factors that the functions of a chart can have, in order.
func (all *Factors) in(c *chart) []*Polynomial {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(all.list), func(p *Polynomial) bool { return !c.isHomogeneous(p.exponents) })
}

// primitive returns the sum of some terms, divided by their common factor and by the sign of the leading one.
func primitive(variables int, terms []Term) Polynomial {
	p := NewPolynomial(variables, terms)
	coefficients, common := make([]*big.Int, p.Terms()), new(big.Int)
	for i := range coefficients {
		coefficients[i] = p.Coefficient(i).Big()
		common.GCD(nil, nil, common, coefficients[i])
	}
	if p.Sign(0) < 0 {
		common.Neg(common)
	}
	for _, c := range coefficients {
		c.Quo(c, common)
	}
	p.coefficients = wide.Pack(coefficients...)
	return p
}

// termsOf pairs coefficients with monomials.
func termsOf(coefficients []*big.Int, exponents monomials) []Term {
	terms := make([]Term, len(coefficients))
	for i, c := range coefficients {
		terms[i].Coefficient = c
		for _, e := range exponents.at(i) {
			terms[i].Exponents = append(terms[i].Exponents, int(e))
		}
	}
	return terms
}

// inVariable returns the terms of a polynomial in one variable, whose coefficients come from the constant term upward.
func inVariable(variables, variable int, coefficients ...*big.Int) []Term {
	terms := make([]Term, len(coefficients))
	for e, c := range coefficients {
		terms[e] = Term{c, make([]int, variables)}
		terms[e].Exponents[variable] = e
	}
	return slices.DeleteFunc(terms, func(t Term) bool { return t.Coefficient.Sign() == 0 })
}

func (p Polynomial) terms() []Term {
	coefficients := make([]*big.Int, p.Terms())
	for i := range coefficients {
		coefficients[i] = p.Coefficient(i).Big()
	}
	return termsOf(coefficients, monomials{p.variables, p.exponents})
}

// monomials lists the exponents of one monomial after another, in at least one variable.
type monomials struct {
	variables int
	exponents []uint16
}

// one returns the list of the monomial 1.
func one(variables int) monomials { return monomials{variables, make([]uint16, variables)} }

func (m monomials) len() int { return len(m.exponents) / m.variables }

func (m monomials) at(i int) []uint16 { return m.exponents[i*m.variables:][:m.variables] }

func (m *monomials) add(exponents []uint16) { m.exponents = append(m.exponents, exponents...) }

// divisors returns all the monomials that divide one of m's, or false as soon as their count is not acceptable.
func (m monomials) divisors(isAcceptable func(count int) bool) (monomials, bool) {
	all, seen := monomials{m.variables, slices.Clone(m.exponents)}, make(map[uint64]bool, m.len())
	for i := range m.len() {
		seen[keyOf(m.at(i))] = true
	}
	for i := 0; i < all.len(); i++ { //nolint:intrange // the list grows
		key := keyOf(all.at(i))
		for v, e := range all.at(i) {
			if e > 0 && !seen[key-stride(v)] {
				seen[key-stride(v)] = true
				all.add(all.at(i))
				all.at(all.len() - 1)[v]--
			}
		}
		if !isAcceptable(all.len()) {
			return monomials{}, false
		}
	}
	return all, true
}

// keyOf returns a hash of exponents that is linear in them. A collision could only make an image fail its test.
func keyOf(exponents []uint16) (key uint64) {
	for v, e := range exponents {
		key += uint64(e) * stride(v)
	}
	return key
}

// stride returns what one more power of a variable adds to a key: the output of the generator SplitMix64.
func stride(variable int) uint64 {
	z := uint64(variable+1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
