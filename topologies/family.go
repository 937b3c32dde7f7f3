package topologies

import (
	_ "embed"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

//go:embed printed.txt
var printed string

var ruleSet = sync.OnceValue(func() *rules.RuleSet {
	b := &rules.RuleSet{
		Families: []*rules.Family{
			oneLoopG(), oneLoopI(), twoLoopG(), twoLoopI(), twoLoopJ(),
			threeLoopA(), threeLoopB(), threeLoopC(), threeLoopD(), threeLoopE(),
			threeLoopF(), threeLoopG(), threeLoopH(), threeLoopI(), threeLoopJ(),
		},
		MakeFourLoopFamilies: fourLoops,
		FourLoopPrefix:       "M4",
		Basis:                basis(),
		Printed:              printed,
	}
	b.MakeFourLoopBasis = sync.OnceValue(func() []rules.BasisIntegral { return fourLoopBasis(b) })
	return b
})

var families = sync.OnceValue(func() []*Family { return public(ruleSet().Families) })

func public(data []*rules.Family) []*Family {
	var list []*Family
	for _, f := range data {
		family := Family(feynman.Hide(entry{ruleSet(), f}))
		list = append(list, &family)
	}
	return list
}

// A Family is a list of lines. Its integrals differ in the powers of those lines.
type Family feynman.Opaque[entry]

// An entry is a family with the rule set that holds it.
type entry struct {
	RuleSet *rules.RuleSet
	Family  *rules.Family
}

func (f *Family) data() *rules.Family { return feynman.Reveal(*f).Family }

// Families lists the families of up to three loops, in the paper's order. See also [FourLoopFamilies].
func Families() []*Family { return slices.Clone(families()) }

// Name returns the family's name. G and I each name two families, which differ in their number of lines.
func (f *Family) Name() string { return f.data().Name }

// Loops returns the number of loop momenta.
func (f *Family) Loops() int { return f.data().Loops }

// A Definition is a line or a numerator.
type Definition struct {
	Index   string // the name of its power, such as "n4"
	Formula string // such as "-(k1 - k3)^2", where a dot is the scalar product
}

// Lines returns the denominators.
func (f *Family) Lines() []Definition { return f.definitions()[:len(f.data().Denominators())] }

// Numerators returns the scalar products that no denominator cancels.
func (f *Family) Numerators() []Definition { return f.definitions()[len(f.data().Denominators()):] }

func (f *Family) definitions() []Definition {
	list := make([]Definition, len(f.data().Lines))
	for i, l := range f.data().Lines {
		list[i] = Definition{Index: f.data().IndexName(i), Formula: l.Format(f.data().External())}
	}
	return list
}

// Scale returns the power of −2ω, or of −p², that the paper divides out of the family's integrals.
func (f *Family) Scale() string {
	base := "(-2*w)"
	if f.data().Massless() {
		base = "(-p^2)"
	}
	exponent := []notation.Term{notation.Halves(f.data().LoopWeight())}
	for i := range f.data().Lines {
		exponent = append(exponent, notation.Term{Coefficient: f.data().ScaleWeight(i), Symbol: f.data().IndexName(i)})
	}
	return base + "^(" + notation.Format(exponent) + ")"
}
