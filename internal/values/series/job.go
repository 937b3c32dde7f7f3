package series

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// A job goes in rounds. In each, every unfinished result either finishes, or says how deep it needs the masters that
// must be computed. Those are then computed in one batch. Most jobs need none, and most others one.
//
// A result starts with the first value of each of its masters. Where one has too few orders or digits, the next takes
// over for the later terms. So a result is the same in every job, and keeps the exact terms that a table has.

// Compute answers a request for results whose coefficients are functions of d, on up to jobs goroutines.
func Compute(ctx context.Context, ruleSet *rules.RuleSet, reduced []amplitude.Result, request Request, jobs int) (*Table, error) {
	c, err := newCalculator(ruleSet, reduced, request)
	if err != nil {
		return nil, err
	}
	return c.compute(ctx, reduced, jobs)
}

func (c *calculator) compute(ctx context.Context, reduced []amplitude.Result, jobs int) (*Table, error) {
	table := &Table{Request: c.Request, Reduced: reduced, Results: make([]Result, len(reduced))}
	tasks := make([]*task, len(reduced))
	for i := range tasks {
		tasks[i] = &task{reduced: &reduced[i], result: &table.Results[i], position: i}
	}
	for len(tasks) > 0 {
		if err := c.round(ctx, tasks, jobs); err != nil {
			return nil, err
		}
		tasks = slices.DeleteFunc(tasks, func(t *task) bool { return len(t.demands) == 0 })
		if err := c.computation.meet(ctx, tasks); err != nil {
			return nil, err
		}
	}
	table.Obstacles = c.obstacles(table.Results)
	return table, nil
}

// A calculator has what the results of a job share.
type calculator struct {
	Request
	basis       *basis
	library     *library
	computation *computation
	numbers     *numeric.Evaluator
	field       *fractions.Field
}

func newCalculator(ruleSet *rules.RuleSet, reduced []amplitude.Result, request Request) (*calculator, error) {
	if invariants := amplitude.InvariantsOf(reduced); invariants != nil {
		request.Invariants = invariants
	}
	if len(request.Invariants) > fractions.MaxInvariants {
		return nil, fmt.Errorf("series and values keep at most %d invariants open; give others values with --set", fractions.MaxInvariants)
	}
	return &calculator{
		Request:     request,
		basis:       newBasis(ruleSet, request),
		library:     newLibrary(ruleSet, request),
		computation: &computation{request: request, ruleSet: ruleSet},
		numbers:     numeric.NewEvaluator(ruleSet),
		field:       fractions.NewField(request.Invariants),
	}, nil
}

// round works on each task. They are started in order and always finished, so the fault that is reported does not
// depend on timing.
func (c *calculator) round(ctx context.Context, tasks []*task, jobs int) error {
	faults := make([]error, len(tasks))
	var next atomic.Int64
	var failed atomic.Bool
	var group errgroup.Group
	for range min(jobs, len(tasks)) {
		group.Go(panics.AsError(func() error {
			for !failed.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= len(tasks) {
					break
				}
				if err := c.work(ctx, tasks[i]); err != nil {
					faults[i] = fmt.Errorf("%v: %w", tasks[i].reduced.Name, err)
					failed.Store(true)
				}
			}
			return nil
		}))
	}
	return cmp.Or(group.Wait(), context.Cause(ctx), cmp.Or(faults...))
}

// A task is the work on one result.
type task struct {
	reduced  *amplitude.Result
	result   *Result
	position int
	// skipped counts the values of each master that have ended.
	skipped map[feynman.Element]int
	// earlier has the passes that have ended before the order, if they are still to be made.
	earlier []*pass
	// partial has the terms that are found, if there are any.
	partial *partial
	demands map[feynman.Element]depth
}

// work finishes a task, or leaves it with demands.
func (c *calculator) work(ctx context.Context, t *task) error {
	t.demands = nil
	for {
		p, err := c.newPass(t, t.skipped)
		if err != nil {
			return err
		}
		if t.moveOn(c, p, p.shortOfOrders) {
			t.earlier = append(t.earlier, p)
			continue
		}
		if len(t.demands) > 0 {
			return nil
		}
		if p, err = c.makePasses(ctx, t, p); err != nil {
			return err
		}
		if t.moveOn(c, p, p.shortOfBits) {
			continue
		}
		if len(t.demands) > 0 {
			return nil
		}
		return t.finish(p)
	}
}

// makePasses makes the earlier passes, with what has been computed since, and then the last, which it returns.
func (c *calculator) makePasses(ctx context.Context, t *task, last *pass) (*pass, error) {
	for _, earlier := range t.earlier {
		p, err := c.newPass(t, earlier.skipped)
		if err != nil {
			return nil, err
		}
		if t.partial, err = p.extend(ctx, t.partial); err != nil {
			return nil, err
		}
	}
	t.earlier = nil
	var err error
	t.partial, err = last.extend(ctx, t.partial)
	return last, err
}

// moveOn lets the next value take over for each master that is short, and reports whether any has.
// Of a master that is being computed it demands more.
func (t *task) moveOn(c *calculator, p *pass, short map[feynman.Element]depth) (moved bool) {
	for element, needed := range short {
		switch later := len(c.library.values(element)) - 1 - t.skipped[element]; {
		case later > 0, later == 0 && c.computation.canImprove(element):
			if t.skipped == nil {
				t.skipped = map[feynman.Element]int{}
			}
			t.skipped[element]++
			moved = true
		case later < 0 && c.computation.canImprove(element):
			if t.demands == nil {
				t.demands = map[feynman.Element]depth{}
			}
			t.demands[element] = c.computation.demand(element, needed, p)
		}
	}
	return moved
}

// finish stores the result of the last pass.
func (t *task) finish(p *pass) error {
	*t.result = t.partial.Result
	if t.result.Order >= p.Order {
		return nil
	}
	t.result.Limit = p.limit()
	if p.D != nil {
		return errors.New(t.result.Limit)
	}
	return nil
}

// choose returns the value of each master in a result, after those that are skipped.
func (c *calculator) choose(reduced *amplitude.Result, skipped map[feynman.Element]int) choice {
	values := choice{}
	for i := range reduced.Terms {
		for element := range reduced.Terms[i].Master.Factors() {
			if _, seen := values[element]; !seen {
				values[element] = c.valueOf(element, skipped[element])
			}
		}
	}
	return values
}

func (c *calculator) valueOf(element feynman.Element, skipped int) *known.Value {
	list := c.library.values(element)
	if skipped < len(list) {
		return &list[skipped]
	}
	if value := c.computation.value(element); value != nil || len(list) == 0 {
		return value
	}
	return &list[len(list)-1]
}
