package catalog

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A builtin is a family of the rule set.
type builtin struct {
	ruleSet *rules.RuleSet
	data    *rules.Family
	energy  func() feynman.Base
}

// refuse says why no insertion adds halves·d/2 to the index of a line, if that is so.
func (f *builtin) refuse(line, halves int) string {
	perLoop := 1
	if f.data.Lines[line].Kind == lines.KindHeavy {
		perLoop = 2
	}
	switch room := f.ruleSet.MaxLoops() - f.Loops(); {
	case f.data.Sign(line) < 0:
		return "the power of a numerator is an integer"
	case halves > 0 || halves%perLoop != 0:
		return "each loop of an insertion adds -d/2 to the index of a light line, or -d to that of a heavy line"
	case -halves/perLoop > room:
		return fmt.Sprintf("its insertion would make %d loops", f.Loops()-halves/perLoop)
	}
	return ""
}

func (f *builtin) Name() string { return f.data.Name }

func (f *builtin) Signature() feynman.Signature { return f.data.Signature() }

func (f *builtin) Loops() int { return f.data.Loops }

func (f *builtin) Custom() *custom.Family { return nil }

func (f *builtin) Shape() (*shape.Family, error) { return shape.OfSet(f.data.Set), nil }

func (f *builtin) Check(_, _ *feynman.Indices) error { return nil }

func (f *builtin) Covered(_, _ *feynman.Indices) bool { return true }

func (f *builtin) Scale(whole, halves *feynman.Indices) (feynman.Scale, bool) {
	power := feynman.ScalePower{Base: feynman.Momentum, Exponent: dim.Exponent{Halves: f.data.LoopWeight()}}
	if !f.data.Massless() {
		power.Base = f.energy()
	}
	if power.Base == (feynman.Base{Numerator: 1, Denominator: 1}) {
		return nil, false
	}
	for i := range f.data.Lines {
		power.Exponent.Whole += f.data.ScaleWeight(i) * f.data.Sign(i) * int(whole[i])
		power.Exponent.Halves += f.data.ScaleWeight(i) * int(halves[i])
	}
	return feynman.Scale(nil).Times(feynman.Scale{power}), false
}

func (f *builtin) Expand(whole, halves *feynman.Indices, _ rules.Spender) ([]rules.Multiple, error) {
	return []rules.Multiple{{Coefficient: rational.Int(1), Integral: rules.Integral{Family: f.data, Whole: *whole, Halves: *halves}}}, nil
}

// InRuleSet returns an integral as one of the rule set's, unless its family is one of the user's, or has no rules there.
func InRuleSet(integral Integral) (rules.Integral, bool) {
	family, ok := integral.Family.(*builtin)
	if !ok {
		return rules.Integral{}, false
	}
	return rules.Integral{Family: family.data, Whole: integral.Whole, Halves: integral.Halves}, true
}

// SharesName reports whether a built-in family has a namesake in its rule set, with another number of loops.
func SharesName(family Family) bool {
	f, isBuiltin := family.(*builtin)
	return isBuiltin && slices.ContainsFunc(f.ruleSet.Families, func(other *rules.Family) bool {
		return other.Name == f.data.Name && other.Loops != f.data.Loops
	})
}
