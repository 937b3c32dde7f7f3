package verifier

import (
	"context"
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/check/evaluator"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

// Found rules are dear to start, and families share their sectors. So the checks that need them are postponed until
// all tasks are done, and one walk takes all their integrals. Those checks are all at one value of d.
const sharedPoint = "found rules"

// postponed is the checks that one task has left for that walk.
type postponed struct {
	checks    []postponedCheck
	census    *census
	integrals []catalog.Integral
	positions map[catalog.Integral]int
}

type postponedCheck struct {
	id      checkID
	suite   string
	subject catalog.Integral
	terms   []integralTerm
	known   sum // more terms, already evaluated
	claim   claim
}

// A claim is what a check says of its sum.
type claim int

const (
	cancels claim = iota // It is 0, which is trivial if all its terms are.
	isZero
	isNotZero
)

// An integralTerm is a multiple of the integral at a position.
type integralTerm struct {
	coefficient element
	position    int
}

// refused is the position of an integral that its family does not take.
const refused = -1

// position lists an integral, unless it is known or refused.
func (p *postponed) position(integral catalog.Integral) int {
	position, known := p.positions[integral]
	if known {
		return position
	}
	position = refused
	if integral.Family.Check(&integral.Whole, &integral.Halves) == nil {
		position = len(p.integrals)
		p.integrals = append(p.integrals, integral)
	}
	if p.positions == nil {
		p.positions = map[catalog.Integral]int{}
	}
	p.positions[integral] = position
	return position
}

func (s *session) postpone(label string, c postponedCheck) {
	if s.only == "" || s.only == label {
		c.id = checkID{s.current.task, s.current.number, label}
		s.postponed.checks = append(s.postponed.checks, c)
	}
}

// catchUp makes the checks that each task has postponed. If found rules break down, that is a failure of each such task.
func (p *plan) catchUp(ctx context.Context, waiting []postponed, tallies []*tally) error {
	var integrals []catalog.Integral
	for _, w := range waiting {
		integrals = append(integrals, w.integrals...)
	}
	var results reductions
	err := panics.AsError(func() (err error) {
		results, err = p.evaluate(ctx, integrals)
		return err
	})()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if errors.Is(err, graph.ErrMemory) || errors.Is(err, evaluator.ErrSingular) {
		return err
	}
	for i, w := range waiting {
		switch {
		case err == nil:
			if err := w.settle(ctx, results, tallies[i]); err != nil {
				return err
			}
			results.nodes, results.values = results.nodes[len(w.integrals):], results.values[len(w.integrals):]
		case w.census != nil:
			tallies[i].failAt("reduction", w.census.id, "", err.Error())
		case len(w.checks) > 0:
			tallies[i].failAt("reduction", w.checks[0].id, "", err.Error())
		}
	}
	return nil
}

// reductions is what the reducer makes of some integrals.
type reductions struct {
	evaluator *evaluator.Evaluator
	nodes     []graph.Node
	values    []element
}

// evaluate returns the values of integrals at the shared point. The user's go by the rules that a reduction would take.
func (p *plan) evaluate(ctx context.Context, integrals []catalog.Integral) (reductions, error) {
	options := p.options.engine()
	options.FindRules = p.options.Own == nil
	e := newSession(ctx, p.catalog.RuleSet(), sharedPoint, p.options, nil).evaluators[0]
	nodes, err := engine.NewRecorder(p.catalog, options).RecordInUnits(e.Walker, integrals)
	if err != nil {
		return reductions{}, err
	}
	if err := e.CatchUp(); err != nil {
		return reductions{}, err
	}
	values := make([]element, len(nodes))
	for i, node := range nodes {
		if node != graph.Zero {
			values[i] = inStatedUnits(integrals[i], e.Value(node))
		}
	}
	return reductions{e, nodes, values}, nil
}

func (p *postponed) settle(ctx context.Context, results reductions, t *tally) error {
	for _, c := range p.checks {
		for _, term := range c.terms {
			c.known.add(term.coefficient, results.values[term.position])
		}
		switch vanishes := c.known.value.IsZero(); {
		case c.claim == isZero && !vanishes:
			t.failAt(c.suite, c.id, c.subject.String(), "the sector is scaleless, but the result is not 0")
		case c.claim == isNotZero && vanishes:
			t.failAt(c.suite, c.id, c.subject.String(), "the sector has a scale, but the result is 0")
		case c.claim != cancels:
			t.counts(c.suite).Checks++
		case !t.passes(c.suite, c.known):
			t.failAt(c.suite, c.id, c.subject.String(), sidesDiffer)
		}
	}
	if p.census == nil {
		return nil
	}
	return p.census.settle(ctx, results, t)
}
