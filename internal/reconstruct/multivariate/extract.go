package multivariate

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// This file goes between fractions, which are in all the variables, and targets, which are in those of a chart.

var errDegree = fmt.Errorf("reconstruct: a numerator has a degree above %d", MaxDegree)

// extract hands over the fraction of each target of a solved batch.
func (n *interpolation) extract(b *batch, found func(*target, Fraction)) error {
	terms, places, lanes := b.layout.present(b.values)
	weights, order := make([]int, len(places)), make([]int, len(places))
	for i := range order {
		weights[i], order[len(order)-1-i] = n.weight(terms.at(i)), i
	}
	// The exponent of the scale falls as the weight of the others rises.
	before := max(n.scale, 0)
	slices.SortFunc(order, func(i, j int) int {
		x, y := terms.at(i), terms.at(j)
		if c := cmp.Or(slices.Compare(y[:before], x[:before]), cmp.Compare(weights[i], weights[j])); c != 0 {
			return c
		}
		return slices.Compare(y[before:], x[before:])
	})

	var counts, heaviest [ff.Lanes]int
	for lane := range heaviest {
		heaviest[lane] = math.MinInt
	}
	held := uint64(1)<<len(b.targets) - 1
	for i := range places {
		for rest := uint64(lanes[i]) & held; rest != 0; rest &= rest - 1 {
			lane := bits.TrailingZeros64(rest)
			counts[lane]++
			heaviest[lane] = max(heaviest[lane], weights[i])
		}
	}
	fractions, fullWeights := make([]Fraction, len(b.targets)), make([]int, len(b.targets))
	for lane, t := range b.targets {
		f := Fraction{Function: t.index, Powers: t.powers, Residues: make([]ff.Element, counts[lane], counts[lane]+1)}
		f.Exponents = make([]uint16, counts[lane]*n.Variables)
		weight := n.polynomialWeight(t)
		if n.scale != noScale && heaviest[lane] > weight {
			f.Powers = withPower(t.powers, Power{n.symbols[n.scale], heaviest[lane] - weight})
			weight = heaviest[lane]
		}
		fractions[lane], fullWeights[lane] = f, weight
	}

	// A term is dealt to all lanes at once, since a large batch is far larger than the cache.
	var filled [ff.Lanes]int
	union := 0
	for _, i := range order {
		block, term := &b.values[places[i]], terms.at(i)
		for rest := uint64(lanes[i]) & held; rest != 0; rest &= rest - 1 {
			lane := bits.TrailingZeros64(rest)
			f, lowest := &fractions[lane], b.targets[lane].lowest[:len(term)]
			f.Residues[filled[lane]] = block[lane]
			exponents := f.Exponents[filled[lane]*n.Variables:][:len(term)]
			filled[lane]++
			for v, reduced := range term {
				e := int(reduced) + lowest[v]
				if v == n.scale {
					e = fullWeights[lane] - weights[i]
				}
				exponents[v] = uint16(e)
				union |= e
			}
		}
	}
	if union > MaxDegree {
		return errDegree
	}
	for lane, t := range b.targets {
		found(t, fractions[lane])
	}
	return nil
}

// polynomialWeight returns the weight of a target's numerator without its lowest monomial.
func (c *chart) polynomialWeight(t *target) int {
	weight := t.weight + c.denominatorWeight(t.powers)
	for v, e := range t.lowest {
		weight -= c.weights[v] * e
	}
	return weight
}

func (c *chart) denominatorWeight(powers []Power) (weight int) {
	for _, p := range powers {
		weight += p.Exponent * c.weight(p.Factor.Exponents(0))
	}
	return weight
}

// withPower returns a denominator times one more power.
func withPower(powers []Power, more Power) []Power {
	i, found := slices.BinarySearchFunc(powers, more, func(a, b Power) int { return a.Factor.Compare(*b.Factor) })
	if found {
		powers = slices.Clone(powers)
		powers[i].Exponent += more.Exponent
		return powers
	}
	return slices.Concat(powers[:i], []Power{more}, powers[i:])
}

// admits reports whether a function is homogeneous.
func (c *chart) admits(h *history) bool {
	return c.isHomogeneous(h.exponents) &&
		!slices.ContainsFunc(h.powers, func(p Power) bool { return !c.isHomogeneous(p.Factor.exponents) })
}

// targetOf returns the target with the denominator and the least bounds of a function that is not 0.
func (c *chart) targetOf(index int, h *history) *target {
	t := &target{index: index, powers: h.powers, lowest: make([]int, c.variables), bounds: bounds{degrees: make([]int, c.variables)}}
	t.weight = c.weight(h.exponents[:c.variables]) - c.denominatorWeight(h.powers)
	for _, v := range c.free {
		t.lowest[v] = MaxDegree
	}
	for term := range slices.Chunk(h.exponents, c.variables) {
		others := 0
		for _, v := range c.free {
			e := int(term[v])
			t.lowest[v], t.degrees[v] = min(t.lowest[v], e), max(t.degrees[v], e)
			others += e
		}
		t.total = max(t.total, others)
		if c.scale != 0 {
			others -= int(term[0])
		}
		t.others = max(t.others, others)
	}
	for v, e := range t.lowest {
		t.degrees[v] -= e
		t.total -= e
		if v > 0 {
			t.others -= e
		}
	}
	return t
}
