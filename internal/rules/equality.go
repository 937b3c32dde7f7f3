package rules

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// This file spells out for a reader, with symbols for the indices, what the actions do with numbers.

// An Equality says that Left is the product of Right, with the operators of Powers applied to it.
type Equality struct {
	Left   Symbolic
	Powers []Power
	Right  []Symbolic
}

// A Symbolic is an integral each of whose indices, with the paper's sign, is a sum of indices and multiples of d.
type Symbolic struct {
	Family  *Family
	Indices [][]notation.Term
}

// A Power is an operator on the integrals of the right side, applied Exponent times.
type Power struct {
	Operator ibp.Identity
	Exponent notation.Term
}

// Recurrence returns the identity of a rule with Solve, at the indices that leave its unknown unshifted.
func (d *Derivation) Recurrence(rule *Rule) ibp.Identity {
	return d.Identity(rule.Label).Shifted(d.shift(rule.Solve).Negated())
}

// Equality returns what a rule with Become or Inner makes of an integral of the family.
func (b *RuleSet) Equality(f *Family, rule *Rule) Equality {
	if rule.Become != "" {
		return f.reroutedEquality(f.guard(rule.Guard), b.Family(rule.Become))
	}
	return f.insertedEquality(f.guard(rule.Guard), [2]*Family{b.Family(rule.Inner), b.Family(rule.Outer)}, rule.OuterLine-1)
}

// Generic returns the family's integral with a symbol for each index.
func (f *Family) Generic() Symbolic {
	generic := f.blank()
	for i := range f.Lines {
		generic.add(i, f.symbol(i, 1))
	}
	return generic
}

func (f *Family) blank() Symbolic { return Symbolic{f, make([][]notation.Term, len(f.Lines))} }

// symbol returns a multiple of the exponent of 1/Dᵢ.
func (f *Family) symbol(i, times int) notation.Term {
	return notation.Term{Coefficient: times * f.Sign(i), Symbol: f.IndexName(i)}
}

// add raises the exponent of 1/Dᵢ.
func (s Symbolic) add(i int, t notation.Term) {
	t.Coefficient *= s.Family.Sign(i)
	s.Indices[i] = append(s.Indices[i], t)
}

func (f *Family) reroutedEquality(guard pattern, onto *Family) Equality {
	present, _ := f.denominatorsUnder(guard, one|many)
	rerouting, ok := Reroute(f.Lines, present, onto)
	if !ok {
		panic(fmt.Sprintf("rules: %s does not become %s", f.ID, onto.ID))
	}
	e := Equality{Left: f.blank(), Right: []Symbolic{onto.blank()}}
	for i, image := range rerouting.Images {
		if !guard.admits(i, anyRange&^zero) {
			continue
		}
		e.Left.add(i, f.symbol(i, 1))
		if to, ok := image.SingleLine(); ok {
			e.Right[0].add(to, f.symbol(i, 1))
		} else {
			e.Powers = append(e.Powers, Power{lowering(image), f.symbol(i, -1)})
		}
	}
	return e
}

// lowering returns the operator that puts a combination of lines in the numerator.
func lowering(c lines.Combination) ibp.Identity {
	terms := ibp.Identity{{Coefficient: ibp.Constant(c.Constant)}}
	for i, times := range c.Lines {
		var lowered ibp.Shift
		lowered[i] = -1
		terms = append(terms, ibp.ShiftedIntegral{Shift: lowered, Coefficient: ibp.Constant(times)})
	}
	return ibp.Identity{}.Plus(terms) // drops the zeros
}

func (f *Family) insertedEquality(guard pattern, families [2]*Family, host int) Equality {
	ins := &insertion{host: host}
	ins.match(f, guard, families)
	e := Equality{Left: f.blank(), Right: []Symbolic{families[inner].blank(), families[outer].blank()}}
	for s, moves := range ins.moves {
		for _, m := range moves {
			e.Left.add(m.from, f.symbol(m.from, 1))
			e.Right[s].add(m.to, f.symbol(m.from, 1))
		}
	}
	if host >= 0 {
		for _, m := range ins.moves[inner] {
			e.Right[outer].add(host, f.symbol(m.from, families[inner].Weight(m.to)))
		}
		e.Right[outer].add(host, notation.Halves(-families[inner].LoopWeight()))
	}
	return e
}
