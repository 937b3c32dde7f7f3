package massless

import (
	"math/big"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// A diagram is a master with the lines −q², at p² = −1. Its value is its Γ functions, times its core.
type diagram struct {
	loops   int
	momenta []string
	gammas  gamma.Product
	core    core
}

// A core is the part of a value that is no product of Γ functions.
type core uint8

const (
	noCore core = iota
	// insertionCore is G(1,1,1,1,2−d/2).
	insertionCore
	// nonPlanarCore is known only by nonPlanarSeries.
	nonPlanarCore
)

// loop returns G(a,b), and the index of the line that it acts as.
func loop(a, b dim.Exponent) (gamma.Product, dim.Exponent) {
	half := dim.Exponent{Halves: 1}
	index := a.Plus(1, b).Plus(-1, half)
	var product gamma.Product
	for _, n := range []dim.Exponent{a, b, half.Plus(-1, index)} {
		product = product.Times(gamma.Product{{Exponent: half.Plus(-1, n), Power: 1}, {Exponent: n, Power: -1}}, 1)
	}
	return product, index
}

// diagrams lists all masters through three loops.
func diagrams() []diagram {
	one := dim.Exponent{Whole: 1}
	bubble, bubbleIndex := loop(one, one)
	second, sunsetIndex := loop(one, bubbleIndex)
	third, _ := loop(one, sunsetIndex)
	aroundChain, _ := loop(one, bubbleIndex.Plus(1, bubbleIndex))
	sunset := bubble.Times(second, 1)
	return []diagram{
		{1, []string{"k1", "k1+p"}, bubble, noCore},
		{2, []string{"k1", "k1+p", "k2", "k2+p"}, bubble.Times(bubble, 1), noCore},
		{2, []string{"k1", "k1-k2", "k2+p"}, sunset, noCore},
		{3, []string{"k1", "k1+p", "k2", "k2+p", "k3", "k3+p"}, bubble.Times(bubble, 2), noCore},
		{3, []string{"k1", "k1-k2", "k2+p", "k3", "k3+p"}, sunset.Times(bubble, 1), noCore},
		{3, []string{"k1", "k1-k2", "k2-k3", "k3+p"}, sunset.Times(third, 1), noCore},
		{3, []string{"k1", "k1-k3", "k2", "k2-k3", "k3+p"}, aroundChain.Times(bubble, 2), noCore},
		{3, []string{"k1", "k1+p", "k2", "k2+p", "k3", "k1-k2+k3"}, bubble, insertionCore},
		{3, []string{"k1", "k1+p", "k2", "k2+p", "k3", "k1-k3", "k2-k3", "k1+k2-k3+p"}, bubble.Times(bubble, 2), nonPlanarCore},
	}
}

var bySignature = sync.OnceValue(func() map[shape.Signature]diagram {
	known := map[shape.Signature]diagram{}
	for _, d := range diagrams() {
		var momenta []rational.Vector
		for _, text := range d.momenta {
			q := lines.Momentum(text)
			momentum := make(rational.Vector, d.loops+1)
			for k := range d.loops {
				momentum[k] = rational.Int(int64(q[1+k]))
			}
			momentum[d.loops] = rational.Int(int64(q[0]))
			momenta = append(momenta, momentum)
		}
		signature, _ := signatureOf(&shape.Space{Loops: d.loops, Gram: []rational.Vector{{rational.Int(-1)}}}, momenta)
		known[signature] = d
	}
	return known
})

// nonPlanarWeights are the terms, of weight 5 to 9, of the non-planar master over (εG₁)³(1 − 2ε)². The series is that
// of Lee, Smirnov and Smirnov (arXiv:1108.0732), as Forcer's Masters.prc has it.
var nonPlanarWeights = []string{
	"20*zeta(5)",
	"10/189*pi^6 + 68*zeta(3)^2",
	"34/15*pi^4*zeta(3) + 450*zeta(7)",
	"59633/94500*pi^8 - 9072/5*zeta53 - 2448*zeta(3)*zeta(5)",
	"88036/9*zeta(9) + 552/5*pi^4*zeta(5) - 1292/189*pi^6*zeta(3) - 4640/3*zeta(3)^3",
}

// nonPlanarGammas are ε³(1 − 2ε)², as (Γ(1+ε)/Γ(ε))³·(Γ(2−2ε)/Γ(1−2ε))².
var nonPlanarGammas = gamma.Product{gamma.Of(3, -1, 3), gamma.Of(2, -1, -3), gamma.Of(-2, 2, 2), gamma.Of(-3, 2, -2)}

var nonPlanarSeries = sync.OnceValue(func() *known.Series {
	terms := make([]zeta.Polynomial, len(nonPlanarWeights))
	for i, text := range nonPlanarWeights {
		term, err := zeta.Parse(text)
		if err != nil {
			panic(err)
		}
		terms[i] = term
	}
	return &known.Series{Center: big.NewRat(4, 1), Exact: zeta.Series{Terms: terms}}
})
