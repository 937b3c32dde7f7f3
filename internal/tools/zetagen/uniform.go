package main

import (
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A series has uniform weight if each power of ε has one weight, which rises by one with the power. Its term of weight 9
// is then made of 5 monomials with small coefficients, where that of a master has 20 with large ones, and
// an integer relation takes a quarter of the digits. Near most masters lie integrals whose series are uniform but for
// a rational function. The known terms show which: the multiples of all monomials have that function as their series.

// A prospect is a combination in which the next term of a master is the first that is not known.
type prospect struct {
	combination
	// order is the power of ε that has this term, without the power in the combination's factor.
	order int
	// weight is the highest that this power should have.
	weight int
	// confirmations and defects count the known coefficients that fit a uniform series, and that do not.
	confirmations, defects int
	// shape is the known series of the rational function, from 1 on.
	shape []ff.Element
}

// examine returns a combination as a prospect for a master, unless it lacks that master or needs an unknown term of another.
func (f *fitter) examine(c combination, m *master) (p prospect, ok bool) {
	own, ok := c.coefficientOf(m.Name)
	if !ok {
		return p, false
	}
	p = prospect{combination: c, order: own.low + m.exact.End()}
	low := p.order
	for _, t := range c.terms {
		other := f.masters[t.master]
		if other != m && (len(other.exact.Terms) == 0 || t.coefficient.low+other.exact.End() <= p.order) {
			return p, false
		}
		low = min(low, t.coefficient.low+other.exact.Low)
	}
	rows := f.knownRows(c, low, p.order)
	for i, row := range rows {
		if first := slices.IndexFunc(row, isNonZero); first >= 0 {
			p.weight = max(p.weight, monomials[i].Weight()+len(row)-first)
		}
	}
	for i, row := range rows {
		// A uniform series has this monomial at one power, and the function takes it to later ones.
		start := len(row) - (p.weight - monomials[i].Weight())
		if start >= len(row) {
			continue
		}
		if start < 0 {
			row, start = append(make([]ff.Element, -start), row...), 0
		}
		p.compare(row[start:])
	}
	return p, p.shape != nil && p.weight <= maxWeight
}

func isNonZero(x ff.Element) bool { return x != 0 }

// compare holds the multiples of one monomial against the shape. The first that start in time give it.
func (p *prospect) compare(row []ff.Element) {
	if p.shape == nil && row[0] != 0 {
		inverse := residues.Inv(row[0])
		for _, x := range row {
			p.shape = append(p.shape, residues.Mul(x, inverse))
		}
		return
	}
	if p.shape != nil {
		row = quotient(residues, row, p.shape)
	}
	for _, x := range row[1:] {
		if x == 0 {
			p.confirmations++
		} else {
			p.defects++
		}
	}
}

// knownRows returns, for each monomial, the residues of its multiples in a combination, from ε^low to before ε^end.
func (f *fitter) knownRows(c combination, low, end int) [][]ff.Element {
	rows := make([][]ff.Element, len(monomials))
	for i := range rows {
		rows[i] = make([]ff.Element, end-low)
	}
	factor := taylor(residues, c.factor, end-low)
	for _, t := range c.terms {
		m := f.masters[t.master]
		start := t.coefficient.low + m.exact.Low
		if start >= end {
			continue
		}
		coefficient := make([]ff.Element, end-start)
		addProduct(coefficient, taylor(residues, t.coefficient, end-start), factor)
		for i, row := range m.rows {
			addProduct(rows[i][start-low:], row, coefficient)
		}
	}
	return rows
}

func addProduct(sum, a, b []ff.Element) {
	for i, x := range a {
		for j := 0; x != 0 && i+j < len(sum); j++ {
			sum[i+j] = residues.Add(sum[i+j], residues.Mul(x, b[j]))
		}
	}
}

// A linearPower is (1 + slope·ε)^power.
type linearPower struct {
	slope *big.Rat
	power int
}

// linearPowers lists the factors that the rational function is sought among, with 1 first.
var linearPowers = sync.OnceValue(func() []linearPower {
	list := []linearPower{{new(big.Rat), 0}}
	for _, power := range []int{1, -1, 2, -2, 3, -3, 4, -4} {
		for below := int64(1); below <= 4; below++ {
			for above := int64(-8); above <= 8; above++ {
				slope := big.NewRat(above, below)
				if above != 0 && slope.Denom().Int64() == below && (below == 1 || power*power == 1) {
					list = append(list, linearPower{slope, power})
				}
			}
		}
	}
	return list
})

// inverseOfShape returns 1 over a short product of linear factors that has a prospect's shape, if there is one.
func inverseOfShape(shape []ff.Element) (fraction, bool) {
	// The logarithmic derivative turns products into sums, and its value at some point stands for all its terms.
	const point = 0x2545f4914f6cdd1d
	valueOf := func(series []ff.Element) (sum ff.Element) {
		for _, x := range series {
			sum = residues.Add(residues.Mul(sum, point), x)
		}
		return sum
	}
	derivative := make([]ff.Element, len(shape)-1)
	for n := range derivative {
		derivative[n] = residues.Mul(residues.FromInt(int64(n+1)), shape[n+1])
	}
	wanted := valueOf(quotient(residues, derivative, shape))

	list := linearPowers()
	values, positions := make([]ff.Element, len(list)), map[ff.Element]int{}
	for i, l := range slices.Backward(list) {
		slope := residueOf(l.slope)
		term := residues.Mul(slope, residues.FromInt(int64(l.power)))
		for n := range derivative {
			derivative[n], term = term, residues.Neg(residues.Mul(term, slope))
		}
		values[i] = valueOf(derivative)
		positions[values[i]] = i
	}
	for i := range list {
		for j := i; j < len(list); j++ {
			if k, found := positions[residues.Sub(wanted, residues.Add(values[i], values[j]))]; found {
				return list[i].inverse().times(list[j].inverse()).times(list[k].inverse()), true
			}
		}
	}
	return fraction{}, false
}

// inverse returns 1 over the power, but for a constant factor.
func (l linearPower) inverse() fraction {
	return linear(int(l.slope.Denom().Int64()), int(l.slope.Num().Int64()), -l.power)
}
