package multivariate

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A chart is the variables in which some functions are interpolated. Homogeneous functions are known from their values
// where one variable, the scale, is 1. Their factors and terms are kept in all the variables even so.
type chart struct {
	variables int
	free      []int // all but the scale
	scale     int   // noScale for the whole space
	weights   []int // in units of the scale's, and all 0 without one
}

const (
	noScale = -1
	// A function of a higher mass dimension is treated as if it had none.
	maxWeight = 1024
)

func newChart(variables, scale int, weights []int) *chart {
	c := &chart{variables: variables, scale: scale, weights: make([]int, variables)}
	for v := range variables {
		if scale != noScale {
			c.weights[v] = weights[v] / weights[scale]
		}
		if v != scale {
			c.free = append(c.free, v)
		}
	}
	return c
}

// scaleOf returns a variable whose weight divides all. Another would not do: s − m² is irreducible, but 1 − m² is not.
func scaleOf(weights []int) int {
	for v, unit := range slices.Backward(weights) {
		if unit != 0 && !slices.ContainsFunc(weights, func(w int) bool { return w%unit != 0 || w/unit > maxWeight || w/unit < -maxWeight }) {
			return v
		}
	}
	return noScale
}

func (c *chart) weight(exponents []uint16) (total int) {
	for v, e := range exponents {
		total += c.weights[v] * int(e)
	}
	return total
}

// isHomogeneous reports whether all the monomials of a list have one weight.
func (c *chart) isHomogeneous(exponents []uint16) bool {
	if c.scale == noScale || len(exponents) == 0 {
		return true
	}
	first := c.weight(exponents[:c.variables])
	for term := range slices.Chunk(exponents, c.variables) {
		if c.weight(term) != first {
			return false
		}
	}
	return true
}

// restored returns the factor that has some terms where the scale is 1.
func (c *chart) restored(terms []Term) Polynomial {
	if c.scale != noScale {
		lowest := math.MaxInt
		for _, t := range terms {
			for _, v := range c.free {
				t.Exponents[c.scale] -= c.weights[v] * t.Exponents[v]
			}
			lowest = min(lowest, t.Exponents[c.scale])
		}
		for _, t := range terms {
			t.Exponents[c.scale] -= lowest
		}
	}
	return primitive(c.variables, terms)
}

// A class is the targets that share a chart, with a point of it at which none is singular or 0.
type class struct {
	*chart
	base    []ff.Element
	targets []*target
}

// classify compares each function at a random point and at its multiple by λ^weights: that of weight h grows by λʰ.
func (r *run) classify(ctx context.Context, k ring, functions []int) (classes []class, zeros []int, err error) {
	const pairs = ff.Lanes / 2
	c, points, values := r.homogeneous, ff.NewBlocks(r.Variables), ff.NewBlocks(r.Count)
	var regular ff.Mask
	var lambda ff.Element
	for blank := 0; regular == 0; blank++ {
		if blank == maxBlankBlocks {
			return nil, nil, errUnlucky
		}
		lambda = k.Random(r.random)
		for v := range points {
			factor := k.pow(lambda, c.weights[v])
			for lane := range pairs {
				points[v][lane] = 1
				if v != c.scale {
					points[v][lane] = k.Random(r.random)
				}
				points[v][pairs+lane] = k.Mul(factor, points[v][lane])
			}
		}
		singular, err := r.evaluateAlone(ctx, k, points, values)
		if err != nil {
			return nil, nil, err
		}
		regular = ^(singular | singular>>pairs) & (1<<pairs - 1)
	}
	lane := firstLane(regular)
	classes = []class{{chart: c, base: column(points, lane)}, {chart: r.whole, base: column(points, pairs+lane)}}

	weights := map[ff.Element]int{1: 0}
	if c.scale != noScale {
		power := k.pow(lambda, -maxWeight)
		for h := -maxWeight; h <= maxWeight; h++ {
			weights[power] = h
			power = k.Mul(power, lambda)
		}
	}
	for _, i := range functions {
		at, scaled := values[i][lane], values[i][pairs+lane]
		if at == 0 && scaled == 0 {
			zeros = append(zeros, i)
		} else if h, isHomogeneous := weights[k.Mul(scaled, k.Inv(at))]; isHomogeneous {
			classes[0].targets = append(classes[0].targets, &target{index: i, weight: h})
		} else {
			classes[1].targets = append(classes[1].targets, &target{index: i})
		}
	}
	return classes, zeros, nil
}

func firstLane(m ff.Mask) int { return bits.TrailingZeros32(uint32(m)) }

// column returns one lane of some blocks.
func column(blocks []ff.Block, lane int) []ff.Element {
	elements := make([]ff.Element, len(blocks))
	for i := range blocks {
		elements[i] = blocks[i][lane]
	}
	return elements
}
