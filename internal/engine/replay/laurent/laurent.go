// Package laurent expands the columns of a graph around one value of d, so that single orders of the outputs can be
// reconstructed as functions of the invariants alone.
//
// A [Probe] finds the power at which each scalar and each node of a column starts, whatever cancels in it. A [Truncation]
// goes down from the orders that are wanted to those that they need, and records these in a graph that is free of d.
// A [Witness] checks the outcome. It expands the original columns on its own, and takes no power from the probe.
package laurent

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// ErrUnsuited says that the whole functions are the better way: they are cheaper, or a prime was unlucky for the series.
var ErrUnsuited = errors.New("the job does not suit a reconstruction order by order")

// A Power is an exponent of ε, where d = center − 2ε.
type Power int16

const (
	// Never is the power at which 0 starts.
	Never Power = math.MaxInt16
	// farthest bounds all other powers in size, so that their sums do not overflow.
	farthest = 1 << 12
	// longest is the most terms of a series.
	longest = 64
)

// A Column is a source, which is fed with 1, and the nodes that it reaches, in order.
type Column struct {
	Nodes []graph.Node // the source first
	Reads []Read

	lows []Power // No node starts earlier.
}

// A Read adds a multiple of a node of a column to an output.
type Read struct {
	Sink   graph.Node
	Weight graph.Scalar
	Output graph.Output
}

// A Network is what columns are taken from.
type Network struct {
	nodes   *graph.Network
	scalars *graph.Scalars
	// used lists in order the scalars that some column needs. Most of those of a search for relations are not among them.
	used []graph.Scalar
}

// NewNetwork takes all the columns that will be expanded.
func NewNetwork(nodes *graph.Network, scalars *graph.Scalars, columns []*Column) *Network {
	isUsed := make([]bool, scalars.Len())
	isUsed[graph.One] = true
	for _, c := range columns {
		for _, node := range c.Nodes {
			isUsed[nodes.Scales[node]] = true
		}
		for _, r := range c.Reads {
			isUsed[r.Weight] = true
		}
	}
	n := &Network{nodes: nodes, scalars: scalars}
	for x := range slices.Backward(isUsed) {
		if !isUsed[x] {
			continue
		}
		n.used = append(n.used, graph.Scalar(x))
		for _, t := range scalars.Terms(graph.Scalar(x)) {
			isUsed[t.X], isUsed[scalars.Scales[x]] = true, true
		}
	}
	slices.Reverse(n.used)
	return n
}

// Scalars counts those that the columns need.
func (n *Network) Scalars() int { return len(n.used) }

// A Sum is a function of the invariants that is to be reconstructed.
type Sum []Part

// A Part is a weight times the coefficient of one power of ε in an output.
type Part struct {
	Output graph.Output
	Power  Power
	Weight *Weight
}

// A Weight is a number other than 0 times powers of invariants.
type Weight struct {
	Number     *big.Rat
	Invariants amplitude.Monomial
}

// A center is the value of d at ε = 0.
type center struct {
	*big.Rat
	above, below int64 // both 0 if one is too long to matter to a term
}

func newCenter(d *big.Rat) center {
	if max(d.Num().BitLen(), d.Denom().BitLen()) >= 32 {
		return center{Rat: d}
	}
	return center{d, d.Num().Int64(), d.Denom().Int64()}
}

// start returns the power at which the coefficient of a term starts.
func (c center) start(t ff.Term) Power {
	if t.B != 0 && c.below != 0 && int64(t.A)*c.below+int64(t.B)*c.above == 0 {
		return 1
	}
	return 0
}

// shifted returns the coefficients of a polynomial in powers of d − center.
func (c center) shifted(p poly.Poly) []*big.Rat {
	coefficients := make([]*big.Rat, len(p))
	for i := range p {
		coefficients[i] = new(big.Rat).SetInt(p[i])
	}
	var product big.Rat
	for k := range coefficients {
		for i := len(p) - 2; i >= k; i-- {
			coefficients[i].Add(coefficients[i], product.Mul(coefficients[i+1], c.Rat))
		}
	}
	return coefficients
}
