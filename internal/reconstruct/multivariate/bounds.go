package multivariate

import (
	"math"
	"slices"
)

// bounds limits the exponents of a polynomial. With a monomial it admits all its divisors, which Newton's form needs.
type bounds struct {
	degrees []int // by variable
	others  int   // of the sum over all but variable 0
	total   int
}

func newBounds(variables int) bounds {
	return bounds{make([]int, variables), math.MaxInt, math.MaxInt}
}

// boundsOf returns the least bounds of some monomials.
func boundsOf(variables int, exponents []uint16) bounds {
	b := bounds{degrees: make([]int, variables)}
	for term := range slices.Chunk(exponents, variables) {
		for v, e := range term {
			b.degrees[v] = max(b.degrees[v], int(e))
		}
		total := sum(term)
		b.others, b.total = max(b.others, total-int(term[0])), max(b.total, total)
	}
	return b
}

// tighten lowers the sums to what the degrees allow.
func (b *bounds) tighten() {
	others := 0
	for _, degree := range b.degrees[1:] {
		others += degree
	}
	b.others = min(b.others, others, b.total)
	b.total = min(b.total, b.others+b.degrees[0])
}

// include widens b to admit what c does.
func (b *bounds) include(c bounds) {
	for v, degree := range c.degrees {
		b.degrees[v] = max(b.degrees[v], degree)
	}
	b.others, b.total = max(b.others, c.others), max(b.total, c.total)
}

// held returns the variables that may occur.
func (b bounds) held() (variables []int) {
	for v, degree := range b.degrees {
		if degree > 0 {
			variables = append(variables, v)
		}
	}
	return variables
}

// within returns the bounds of the monomials in some of the variables.
func (b bounds) within(variables []int) bounds {
	c := bounds{make([]int, len(b.degrees)), b.others, b.total}
	for _, v := range variables {
		c.degrees[v] = b.degrees[v]
	}
	c.tighten()
	return c
}

// size returns the number of monomials, which may be far beyond an int.
func (b bounds) size() (size float64) {
	counts := make([]float64, min(b.others, b.total)+1) // by the sum of the other exponents
	counts[0] = 1
	for _, degree := range b.degrees[1:] {
		for i := 1; i < len(counts); i++ {
			counts[i] += counts[i-1]
		}
		for i := len(counts) - 1; i > degree; i-- {
			counts[i] -= counts[i-degree-1]
		}
	}
	for others, count := range counts {
		size += count * float64(min(b.degrees[0], b.total-others)+1)
	}
	return size
}

// monomials lists them all, in ascending order.
func (b bounds) monomials() monomials {
	all := one(len(b.degrees))
	for _, v := range b.held() {
		all = b.extended(all, v)
	}
	return all
}

// extended returns some monomials without a variable, each times all the powers of it that b admits.
func (b bounds) extended(some monomials, variable int) monomials {
	all := monomials{variables: some.variables}
	for i := range some.len() {
		m := some.at(i)
		highest := min(b.degrees[variable], b.total-sum(m))
		if variable > 0 {
			highest = min(highest, b.others-sum(m[1:]))
		}
		for e := range highest + 1 {
			all.add(m)
			all.exponents[len(all.exponents)-len(m)+variable] = uint16(e)
		}
	}
	return all
}
