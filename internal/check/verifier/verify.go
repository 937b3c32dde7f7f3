// Package verifier plans and makes the checks that package verify offers, for any rule set.
package verifier

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
)

// Options chooses the checks. Package verify documents the fields.
type Options struct {
	Family        string
	Level         string
	Seed          uint64
	Shard, Shards int
	Only          string
	Jobs          int
	MaxMemory     uint64
	// Own, if set, has the user's families, which are checked instead of the built-in ones.
	Own *catalog.Catalog
	// OwnFlags are the words that give them to the command, for the line that repeats a failure.
	OwnFlags []string
	// Progress, if set, is told of each step in the computation of masters.
	Progress func(computed.Progress)
}

func (o *Options) jobs() int { return cmp.Or(max(o.Jobs, 0), runtime.GOMAXPROCS(0)) }

// engine gives the reducer no cache, so that nothing that an earlier run has stored can pass for a result.
func (o *Options) engine() engine.Options {
	return engine.Options{Jobs: o.Jobs, Seed: o.Seed, MaxMemory: o.MaxMemory}
}

// An InputError is a mistake in the options, or in a file of results.
type InputError struct{ cause string }

func (e *InputError) Error() string { return e.cause }

func inputErrorf(format string, args ...any) error { return &InputError{fmt.Sprintf(format, args...)} }

// Run makes the checks. A check that fails is in the report; an error means that there is no verdict.
func Run(ctx context.Context, ruleSet *rules.RuleSet, options Options) (*Report, error) {
	return run(ctx, ruleSet, options, nil)
}

// An alteration changes the steps of a walk. Tests use one to show that the checks can fail.
type alteration func(*rules.Interpreter, *rules.Step)

func run(ctx context.Context, ruleSet *rules.RuleSet, options Options, alter alteration) (*Report, error) {
	p, err := newPlan(ruleSet, options)
	if err != nil {
		return nil, err
	}
	tallies := make([]*tally, len(p.tasks))
	waiting := make([]postponed, len(p.tasks))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(options.jobs())
	// The long tasks come last in the plan, and start first.
	for i, t := range slices.Backward(p.tasks) {
		group.Go(func() error {
			s := newSession(groupCtx, ruleSet, t.id, options, alter)
			s.only = p.only.label
			tallies[i] = s.tally
			err := s.perform(t, p.cases(i))
			waiting[i] = s.postponed
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if err := p.catchUp(ctx, waiting, tallies); err != nil {
		return nil, err
	}
	report := p.report(tallies)
	if options.Only != "" && len(report.Groups) == 0 {
		return nil, inputErrorf("level %s has no check %q", p.level.name, options.Only)
	}
	return report, nil
}
