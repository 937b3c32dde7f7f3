package massless

import (
	"math/big"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// A diagram is a master of three loops with the lines −q².
type diagram struct {
	momenta []string
	// complete gives a product the value at p² = −1.
	complete func(*known.Product, *rules.RuleSet)
}

var diagrams = []diagram{
	{[]string{"k1", "k1+p", "k2", "k2+p", "k3", "k1-k2+k3"}, withInsertion},
	{[]string{"k1", "k1+p", "k2", "k2+p", "k3", "k1-k3", "k2-k3", "k1+k2-k3+p"}, nonPlanar},
}

// withInsertion is G₁·G(1,1,1,1,2−d/2). The basis integral M423 has that core, with other Γ functions.
func withInsertion(p *known.Product, ruleSet *rules.RuleSet) {
	p.Master = ruleSet.Master("M423")
	p.Gammas = ruleSet.Gammas(ruleSet.Master("P1").Times(p.Master, -1))
}

func nonPlanar(p *known.Product, ruleSet *rules.RuleSet) {
	p.Gammas = nonPlanarGammas.Times(ruleSet.Gammas(ruleSet.Master("P1")), mostLoops)
	p.Series = nonPlanarSeries()
}

var bySignature = sync.OnceValue(func() map[shape.Signature]diagram {
	known := map[shape.Signature]diagram{}
	for _, d := range diagrams {
		var momenta []rational.Vector
		for _, text := range d.momenta {
			q := lines.Momentum(text)
			momentum := make(rational.Vector, mostLoops+1)
			for k := range mostLoops {
				momentum[k] = rational.Int(int64(q[1+k]))
			}
			momentum[mostLoops] = rational.Int(int64(q[0]))
			momenta = append(momenta, momentum)
		}
		signature, _ := signatureOf(&shape.Space{Loops: mostLoops, Gram: []rational.Vector{{rational.Int(-1)}}}, momenta)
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
