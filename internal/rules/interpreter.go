package rules

import (
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Step rewrites one integral as
//
//	Factor · Σ Terms / Divisor,   or, if Master is set, as   Factor · Master.
//
// With neither terms nor a master, the integral is 0.
type Step struct {
	Rule    *Rule          // nil for a scaleless integral, a symmetry and a bare cofactor
	Factor  *gamma.Product // stands for its rational part; nil is 1; equal factors mostly share a pointer
	Divisor dim.Linear
	Terms   []StepTerm
	Master  feynman.Master
}

// A StepTerm is (Coefficient[0] + Coefficient[1]·d + Coefficient[2]·d²)·Large·Integral(Key).
type StepTerm struct {
	Key         Key
	Coefficient [3]int64
	Large       *big.Int // nil is 1
}

func unitTerm(key Key) StepTerm { return StepTerm{Key: key, Coefficient: [3]int64{1}} }

// An Interpreter applies the rules of a rule set. It is for one goroutine.
type Interpreter struct {
	// KeepImages makes each mirror image take its own way through the rules, so that checks can compare them.
	KeepImages bool

	ruleSet     *RuleSet
	spend       Spender
	derivations map[*Family]*Derivation
	numbering   *numbering
	variants    []*variant // by number; nil until this interpreter meets it
	formulas    map[formulaID]*formula
}

// A Spender hears of memory that a long computation has taken, and can stop it with an error.
type Spender func(bytes int) error

// NewInterpreter returns an interpreter that has derived nothing yet.
func NewInterpreter(ruleSet *RuleSet, spend Spender) *Interpreter {
	return &Interpreter{
		ruleSet:     ruleSet,
		spend:       spend,
		derivations: map[*Family]*Derivation{},
		numbering:   &numbering{numbers: map[variantID]int{}},
		formulas:    map[formulaID]*formula{},
	}
}

// Fork returns an interpreter with the same keys, for another goroutine.
func (in *Interpreter) Fork(spend Spender) *Interpreter {
	fork := NewInterpreter(in.ruleSet, spend)
	fork.KeepImages = in.KeepImages
	fork.numbering = in.numbering
	return fork
}

// Key names the integral times the product of Γ(b·d/2) in class.
// Its non-integer indices must be such as the rule set has rules for.
func (in *Interpreter) Key(integral Integral, class gamma.Class) Key {
	return in.numbering.origin(variantID{integral.Family, integral.Halves, cofactor{class: class}}).Shifted(&integral.Whole)
}

// Integral undoes Key.
func (in *Interpreter) Integral(key Key) (Integral, gamma.Class) {
	v := in.variant(key)
	integral := Integral{Family: v.family, Halves: v.halves}
	key.unpack(&integral.Whole)
	return integral, v.cofactor.class
}

// Expand fills in the step that rewrites an integral. It appends to the step's terms.
func (in *Interpreter) Expand(key Key, step *Step) error {
	step.Rule, step.Factor, step.Divisor, step.Master = nil, nil, dim.Linear{A: 1}, feynman.Master{}
	v := in.variant(key)
	n := &v.scratch
	if v.family == unity {
		return in.newTerminal(v, "").apply(key, n, step)
	}
	normal, nonZero := in.normal(key)
	if !nonZero {
		return nil
	}
	if normal != key {
		step.Terms = append(step.Terms, unitTerm(normal))
		return nil
	}
	key.unpack(n)
	ranges, size := v.classify(n)
	if size > maxGrowth {
		return in.failure(key, "the rules raise its indices without end")
	}
	c := v.choose(ranges, n)
	if c == nil {
		return in.failure(key, "no rule covers it")
	}
	if c.action == nil {
		c.action = in.prepare(v, c)
	}
	step.Rule = c.rule
	kept := len(step.Terms)
	if err := c.action.apply(key, n, step); err != nil {
		return err
	}
	if step.Divisor == (dim.Linear{}) {
		return in.failure(key, "rule "+c.rule.Label+" divides by zero")
	}
	// Half of all terms are scaleless or a mirror image. It is cheaper to see that here than to look them up.
	for i := kept; i < len(step.Terms); i++ {
		if normal, nonZero := in.normal(step.Terms[i].Key); nonZero {
			if kept < i {
				step.Terms[kept] = step.Terms[i]
			}
			step.Terms[kept].Key = normal
			kept++
		}
	}
	step.Terms = step.Terms[:kept]
	return nil
}

// normal returns the first of an integral's symmetric images, so that they share one node, unless it is scaleless.
func (in *Interpreter) normal(key Key) (first Key, nonZero bool) {
	v := in.variant(key)
	if v.family == unity {
		return key, true
	}
	if v.derivation.isScaleless(key.sector() | v.nonInteger) {
		return key, false
	}
	first = key
	if !in.KeepImages {
		for i := range v.symmetries {
			if image := key.gathered(&v.symmetries[i]); image.less(first) {
				first = image
			}
		}
	}
	return first, true
}

func (in *Interpreter) failure(key Key, cause string) error {
	integral, _ := in.Integral(key)
	return fmt.Errorf("cannot reduce %s: %s", integral, cause)
}

// An action is a rule made ready for one variant and one image.
type action interface {
	apply(key Key, n *Indices, step *Step) error
}

func (in *Interpreter) prepare(v *variant, c *candidate) action {
	switch rule := c.rule; {
	case rule.Solve != "":
		return newRecurrence(v, rule, c.symmetry)
	case rule.Become != "":
		return in.newRerouting(v, rule, c.guard)
	case rule.Inner != "":
		return in.newInsertion(v, rule, c.guard)
	case rule.Basis != "":
		return in.newTerminal(v, rule.Basis)
	default:
		return in.newClosedForm(v)
	}
}

// denominatorsUnder returns the denominators that the guard lets into the ranges.
func (f *Family) denominatorsUnder(guard pattern, ranges pattern) (mask lines.Mask, list []lines.Line) {
	for i, l := range f.Denominators() {
		if guard.admits(i, ranges) {
			mask |= 1 << i
			list = append(list, l)
		}
	}
	return mask, list
}
