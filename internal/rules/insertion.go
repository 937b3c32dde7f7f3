package rules

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An insertion is the action of a rule that integrates a propagator subdiagram. By its dimension, the
// subdiagram is a number times a power of the line that it sits in. So the integral is the product of
// the inner and the outer diagram, one of which is a product of Γ functions.
type insertion struct {
	moves   [2][]move // into the inner and the outer diagram
	weights Indices   // of the inner indices in the index of the host line
	host    int       // the line of the outer diagram that holds the insertion, or −1
	closed  side      // the diagram with a formula
	formula *formula
	origin  Key // of the other diagram
}

type side int

const (
	inner side = iota
	outer
)

func (s side) other() side { return inner + outer - s }

func (in *Interpreter) newInsertion(v *variant, rule *Rule, guard pattern) *insertion {
	families := [2]*Family{in.ruleSet.Family(rule.Inner), in.ruleSet.Family(rule.Outer)}
	ins := &insertion{host: rule.OuterLine - 1}
	ins.match(v.family, guard, families)

	// The host is a light line of weight 1 in the units of a massless insertion, and a heavy one in HQET.
	for i := range families[inner].Denominators() {
		ins.weights[i] = int16(families[inner].Weight(i))
	}
	halves := ins.split(&v.halves)
	if ins.host >= 0 {
		halves[outer][ins.host] -= int16(families[inner].LoopWeight())
	}
	if families[inner].Formula == "" {
		ins.closed = outer
	}
	ins.formula = in.formula(families[ins.closed], halves[ins.closed])
	open := ins.closed.other()
	ins.origin = in.numbering.origin(variantID{families[open], halves[open], v.cofactor.times(ins.formula.class)})
	return ins
}

// match finds where each line that the guard allows goes.
func (ins *insertion) match(from *Family, guard pattern, families [2]*Family) {
	var q lines.Vector
	if ins.host >= 0 {
		q = families[outer].Lines[ins.host].Momentum
	} else if from.Massless() {
		q = lines.Momentum("p")
	}
	diagram := families[outer].Inserted(families[inner].Set, q)
	outerLines := len(families[outer].Denominators())
	mask, nonZero := from.denominatorsUnder(guard, anyRange&^zero)
	for routing := range lines.Routings(from.Loops, nonZero, diagram) {
		for i := range mask.All() {
			if to := lines.Find(diagram, routing.Line(from.Lines[i])); to < outerLines {
				ins.moves[outer] = append(ins.moves[outer], move{i, to})
			} else {
				ins.moves[inner] = append(ins.moves[inner], move{i, to - outerLines})
			}
		}
		return
	}
	panic(fmt.Sprintf("rules: %s has no %s in line %d of %s", from.ID, families[inner].ID, ins.host+1, families[outer].ID))
}

func (ins *insertion) split(n *Indices) (parts [2]Indices) {
	for s, moves := range ins.moves {
		for _, m := range moves {
			parts[s][m.to] = n[m.from]
		}
	}
	if ins.host >= 0 {
		for _, m := range ins.moves[inner] {
			parts[outer][ins.host] += ins.weights[m.to] * n[m.from]
		}
	}
	return parts
}

func (ins *insertion) apply(_ Key, n *Indices, step *Step) error {
	parts := ins.split(n)
	if step.Factor = ins.formula.at(&parts[ins.closed]); step.Factor != nil {
		step.Terms = append(step.Terms, unitTerm(ins.origin.plus(offset(&parts[ins.closed.other()]))))
	}
	return nil
}
