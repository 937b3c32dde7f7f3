package verifier

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"github.com/grinder-ff/grinder-ff/internal/check/evaluator"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

// A check says that a sum is 0.
type check struct {
	suite, label string
	subject      rules.Integral // where the relation is taken
	relation.Relation
	unmerged []relation.IntegralTerm  // more terms, to be reduced without merging mirror images
	nodes    []evaluator.NodeMultiple // more terms, already walked with mirror images merged
	known    sum                      // more terms, already evaluated
}

// A session makes the checks of one task, at one value of d. It is for one goroutine.
//
// Checks are walked as they come and evaluated in batches, since each evaluation starts by inverting all divisors.
type session struct {
	ctx     context.Context
	ruleSet *rules.RuleSet
	options Options
	only    string // the label to keep, if any
	point
	d       element
	masters map[string]element
	tally   *tally
	// inScales has the symbols whose powers may be written in a scale or beside it.
	inScales map[string]bool
	// dimension is the name that d has in factors.
	dimension string

	current    checkID
	subject    rules.Integral
	evaluators [2]*evaluator.Evaluator // with mirror images merged, as in a reduction, and without
	terms      [2][]evaluator.NodeMultiple
	pending    []pendingCheck
	postponed  postponed
}

type pendingCheck struct {
	id      checkID
	suite   string
	subject rules.Integral
	known   sum
	ends    [2]int // in terms
}

const batchSize = 1 << 13

func newSession(ctx context.Context, ruleSet *rules.RuleSet, name string, options Options, alter alteration) *session {
	s := &session{ctx: ctx, ruleSet: ruleSet, options: options, point: newPoint(options.Seed, options.Own), tally: newTally(), current: checkID{task: name}}
	for i := range s.evaluators {
		merged := i == 0
		walker := walk.New(ctx, ruleSet, walk.Options{MaxMemory: options.MaxMemory, Observe: func(step *rules.Step) {
			if merged && step.Rule != nil {
				s.tally.fired[step.Rule]++
			}
			if alter != nil {
				alter(s.evaluators[i].Walker.Interpreter, step)
			}
		}})
		walker.Interpreter.KeepImages = !merged
		s.evaluators[i] = evaluator.New(ruleSet, walker, s.master, s.invariant)
	}
	s.moveTo(name)
	return s
}

// moveTo draws d and the masters for the point of that name.
func (s *session) moveTo(point string) {
	s.d = randomElement(s.options.Seed, "d in "+point)
	s.masters = map[string]element{}
	for i := range s.evaluators {
		s.evaluators[i].MoveTo(s.d)
	}
}

func (s *session) master(name string) element {
	value, known := s.masters[name]
	if !known {
		value = randomElement(s.options.Seed, name+" at "+s.d.String())
		s.masters[name] = value
	}
	return value
}

// random returns the random numbers of the current case.
func (s *session) random() *rand.Rand {
	return stream(s.options.Seed, checkID{task: s.current.task, number: s.current.number}.String())
}

// perform makes the checks of some cases. If the reducer breaks down, that is a failure, and it ends the task.
func (s *session) perform(t task, cases iter.Seq[int]) error {
	if t.postpones {
		s.moveTo(sharedPoint)
	}
	err := panics.AsError(func() error {
		for number := range cases {
			if err := s.ctx.Err(); err != nil {
				return err
			}
			s.current = checkID{task: t.id, number: number}
			s.subject = rules.Integral{}
			if err := t.state(s, number); err != nil {
				return err
			}
		}
		return nil
	})()
	if s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	if errors.Is(err, graph.ErrMemory) || errors.Is(err, evaluator.ErrSingular) {
		return err
	}
	if err := s.settle(); err != nil {
		return err
	}
	if err != nil {
		s.tally.fail("reduction", s.current, s.subject, err.Error())
	}
	return nil
}

// add walks a check, and keeps no reference to it.
func (s *session) add(c *check) (err error) {
	if s.only != "" && s.only != c.label {
		return nil
	}
	s.current.label = c.label
	s.subject = c.subject
	p := pendingCheck{id: s.current, suite: c.suite, subject: c.subject, known: c.known}
	for _, t := range c.Masters {
		p.known.add(t.Coefficient, s.master(t.Master.String()))
	}
	s.terms[0] = append(s.terms[0], c.nodes...)
	for i, integrals := range [][]relation.IntegralTerm{c.Integrals, c.unmerged} {
		if s.terms[i], err = s.evaluators[i].Visit(s.terms[i], integrals); err != nil {
			return err
		}
		p.ends[i] = len(s.terms[i])
	}
	s.pending = append(s.pending, p)
	if len(s.pending) < batchSize {
		return nil
	}
	return s.settle()
}

// settle evaluates the pending checks.
func (s *session) settle() error {
	for i := range s.evaluators {
		e, first := s.evaluators[i], 0
		if err := e.CatchUp(); err != nil {
			return err
		}
		for k := range s.pending {
			p := &s.pending[k]
			for _, t := range s.terms[i][first:p.ends[i]] {
				p.known.add(t.Coefficient, e.Value(t.Node))
			}
			first = p.ends[i]
		}
		s.terms[i] = s.terms[i][:0]
	}
	for k := range s.pending {
		s.tally.record(&s.pending[k])
	}
	s.pending = s.pending[:0]
	return nil
}
