// Package computed gives the values and series of masters that have no formula, with confirmed digits.
//
// A master becomes an integral whose lines are numbers (source.go), and joins a chain of package merging (group.go).
// That is sampled in batches (batch.go) on a grid of small ε (grid.go), first roughly (survey.go) and then twice in
// full, until the polynomials through the samples (fit.go) agree (confirm.go).
package computed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

// A Request asks for the Laurent series of a master at d = Center − 2ε, through ε^Last, to a relative accuracy of Bits.
// The accuracy of a term is relative to the largest of it and those before it, so a term that is 0 has one too.
type Request struct {
	Element feynman.Element
	Center  *big.Rat
	Last    int
	Bits    int
}

// A Series is Re + i·Im, which is a master divided by its Scale, with no factor for a loop but the measure's.
// Im is nil if the master is real. The radius of each term covers two computations, with a margin.
// It starts with the first term that is not 0 to that accuracy, even if that lies beyond the last that was asked for.
type Series struct {
	Re ball.Series
	Im *ball.Series
	// Zeros are balls about 0 that hold both parts of the terms before the first, from the highest pole that was sought.
	Zeros []ball.Ball
}

// Options say how a calculator works.
type Options struct {
	// Engine has the threads, the memory and the cache. Its Note is told of signs that are assumed, and of work that is not kept.
	Engine engine.Options
	Order  merging.Order
	// Folder, unless it is empty, keeps equations and finished batches, so that a later run resumes.
	Folder string
	// Share limits the work to some batches.
	Share Share
	// Progress, if set, is told of each step, by one goroutine at a time.
	Progress func(Progress)
}

// A Calculator computes masters, and keeps what it has found. It is safe for concurrent use.
type Calculator struct {
	families *catalog.Catalog
	options  engine.Options
	order    merging.Order
	pool     *pool
	noted    sync.Map // by feynman.Base

	mutex    sync.Mutex
	samplers map[string]*sampler
}

// NewCalculator returns the calculator of a catalog's masters, the built-in ones included.
func NewCalculator(families *catalog.Catalog, options Options) *Calculator {
	c := &Calculator{families: families, options: options.Engine, order: options.Order, samplers: map[string]*sampler{}}
	if c.options.Jobs <= 0 {
		c.options.Jobs = runtime.GOMAXPROCS(0)
	}
	c.pool = newPool(c.options.Jobs, &store{folder: cache.At(options.Folder), cache: cache.At(c.options.Cache), note: c.options.Note})
	c.pool.share = options.Share
	c.pool.meter.report = options.Progress
	c.options.Cache = cmp.Or(options.Folder, c.options.Cache)
	return c
}

// Scale returns the factor that a master's series lacks, or a *merging.OutOfReachError. It reduces nothing.
// It leaves out a power of −2ω that results show only on request, as catalog.MasterScale does.
func (c *Calculator) Scale(element feynman.Element) (feynman.Scale, error) {
	s, err := sourceOf(c.families, element)
	if err != nil {
		return nil, err
	}
	return s.scale, nil
}

// Series answers each request. Masters that lie under one sector share their work.
// One that proves to be out of reach has a *merging.OutOfReachError among the causes, and the others none.
func (c *Calculator) Series(ctx context.Context, requests []Request) (series []Series, causes []error, err error) {
	series, causes = make([]Series, len(requests)), make([]error, len(requests))
	var members []member
	for place, request := range requests {
		switch s, err := sourceOf(c.families, request.Element); {
		case err == nil:
			members = append(members, member{request, s, place})
		case isOutOfReach(err):
			causes[place] = err
		default:
			return nil, nil, err
		}
	}
	for pending := groups(members); len(pending) > 0; {
		failures := make([]error, len(pending))
		err := parallel.Do(ctx, c.options.Jobs, len(pending), func() parallel.Worker {
			return func(ctx context.Context, i int) error {
				if failures[i] = c.answerGroup(ctx, pending[i], series); !isOutOfReach(failures[i]) && !errors.Is(failures[i], ErrShareDone) {
					return failures[i]
				}
				return nil
			}
		})
		if err != nil {
			return nil, nil, err
		}
		// What stops a chain need not stop the masters under its top.
		var again []group
		for i, g := range pending {
			switch {
			case !isOutOfReach(failures[i]):
			case len(g) == 1:
				causes[g[0].place] = failures[i]
			default:
				again = append(append(again, g[:1]), groups(g[1:])...)
			}
		}
		pending = again
	}
	if c.pool.share.N > 0 && len(members) > 0 {
		return nil, nil, ErrShareDone
	}
	for _, m := range members {
		if series[m.place].Im != nil {
			c.noteSigns(m.assumed)
		}
	}
	return series, causes, nil
}

// noteSigns speaks once of each base in the scale of a complex master. A real one is continued by the power of
// base − i0, but this is not: with the other sign, other invariants are time-like.
func (c *Calculator) noteSigns(bases []feynman.Base) {
	for _, base := range bases {
		if _, isNoted := c.noted.LoadOrStore(base, true); !isNoted && c.options.Note != nil {
			c.options.Note(fmt.Sprintf("complex values hold only where %v is positive", base))
		}
	}
}

func isOutOfReach(err error) bool {
	var cause *merging.OutOfReachError
	return errors.As(err, &cause)
}

// answerGroup puts the series of a group's members in their places.
func (c *Calculator) answerGroup(ctx context.Context, g group, series []Series) error {
	integrals, goals := g.goals()
	t, err := c.samplerOf(integrals).newTask(ctx, g.center(), goals)
	if err != nil {
		return err
	}
	estimates, err := t.confirmed(ctx)
	if err != nil {
		return err
	}
	for i, m := range g {
		series[m.place] = estimates[i].series(ctx, m.number.Rat())
	}
	return nil
}

func (c *Calculator) samplerOf(integrals merging.Integrals) *sampler {
	name := samplerName(integrals, c.order)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.samplers[name] == nil {
		c.samplers[name] = c.pool.newSampler(name, len(integrals.Indices), integrals.List.Space.Loops, func(ctx context.Context) (chain, error) {
			return merging.PlanWithProgress(ctx, integrals, c.order, c.options.Quiet(), c.pool.meter.level)
		})
		c.samplers[name].hierarchy = hierarchyOf(integrals.List)
	}
	return c.samplers[name]
}

// series returns a multiple of the estimate, without the first terms that are 0.
func (e *estimate) series(ctx context.Context, number *big.Rat) Series {
	zeros := e.zeros()
	re, im := ball.Series{Low: e.low + zeros}, ball.Series{Low: e.low + zeros}
	for k := zeros; k < len(e.terms); k++ {
		term := e.terms[k]
		r := ball.NewConstants(int(max(term.Re.Prec(), term.Im.Prec())+64+uint(len(e.terms)))).Ring(ctx, 1)
		var radius ball.Ball
		if e.errors[k] > nothing {
			radius = ball.Within(int(math.Ceil(e.errors[k])))
		}
		part := func(x *big.Float) ball.Ball {
			mid, _ := x.Rat(nil)
			return r.Rat(mid.Mul(mid, number)).Add(radius.Mul(r.Rat(number)))
		}
		re.Coefficients = append(re.Coefficients, part(term.Re))
		im.Coefficients = append(im.Coefficients, part(term.Im))
	}
	s := Series{Re: re}
	for _, bound := range e.errors[:zeros] {
		size := number.Num().BitLen() - number.Denom().BitLen() + 1
		s.Zeros = append(s.Zeros, ball.Within(int(math.Ceil(bound))+size+1))
	}
	if !e.isReal {
		s.Im = &im
	}
	return s
}
