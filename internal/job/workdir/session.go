package workdir

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

// Stats describes the work of one process, summed over the parts. Primes is the most of any part.
type Stats struct {
	engine.Stats
	// Reused and Computed count units.
	Reused, Computed int
	// Integrals counts the terms of the parts that were walked or merged.
	Integrals int
	// Storing is the wall time of reading and writing units, and Parsing that of reading the folder's copy of the input.
	Storing, Parsing time.Duration
}

func (s *Stats) storing(since time.Time) { s.Storing += time.Since(since) }

func (s Stats) plus(part Stats) Stats {
	s.Stats = engine.Total(s.Stats, part.Stats)
	s.Reused += part.Reused
	s.Computed += part.Computed
	s.Integrals += part.Integrals
	s.Storing += part.Storing
	s.Parsing += part.Parsing
	return s
}

// A session is one call of Work, Finish or Merge.
type session struct {
	Options
	mutex sync.Mutex
	stats Stats // of the tasks that have ended
	noted []string
	parts int // that it is working through
}

// note passes on each note once, however many parts have it.
func (s *session) note(t *task, message string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !slices.Contains(t.notes, message) {
		t.notes = append(t.notes, message)
	}
	if s.Note != nil && !slices.Contains(s.noted, message) {
		s.noted = append(s.noted, message)
		s.Note(message)
	}
}

// A task is a session's work on one part.
type task struct {
	Options
	stats Stats
	notes []string
}

// bytesPerNode is about four times what a part takes for each integral of its recursion, since parts differ.
const bytesPerNode = 1 << 10

// each does a task for each part. A walk takes one thread, so several parts are done at once, as far as the parts that
// were done alone show that the memory allows it.
func (s *session) each(ctx context.Context, parts []int, work func(ctx context.Context, t *task, part int) error) error {
	s.parts, s.stats.Completed = len(parts), 0
	var size uint64
	for ; len(parts) > 0 && size == 0; parts = parts[1:] {
		stats, err := s.run(ctx, parts[0], work)
		if err != nil {
			return err
		}
		size = uint64(stats.Nodes)*bytesPerNode + uint64(stats.Integrals)*bytesPerStatement
	}
	atOnce := uint64(s.Jobs)
	if s.MaxMemory > 0 && size > 0 {
		atOnce = min(atOnce, s.MaxMemory/size)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, int(atOnce)))
	for _, part := range parts {
		group.Go(panics.AsError(func() error {
			_, err := s.run(ctx, part, work)
			return err
		}))
	}
	return group.Wait()
}

func (s *session) run(ctx context.Context, part int, work func(context.Context, *task, int) error) (Stats, error) {
	if err := ctx.Err(); err != nil {
		return Stats{}, err
	}
	t := &task{Options: s.Options}
	t.Note = func(message string) { s.note(t, message) }
	if s.Progress != nil {
		t.Progress = func(stats engine.Stats) {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			total := s.stats.plus(Stats{Stats: stats}).Stats
			total.Completed /= float64(s.parts)
			s.Progress(total)
		}
	}
	err := work(ctx, t, part)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stats = s.stats.plus(t.stats)
	return t.stats, err
}

// A finishedPart has results that have passed the check.
type finishedPart interface {
	deliver(context.Context, Collector) error
}

// finish computes what a part lacks, and begins with a share of it.
func (t *task) finish(ctx context.Context, at partFolder, own univariate.Share) (finishedPart, error) {
	atomicfile.Sweep(at.folder())
	atomicfile.Sweep(at.piecePath(""))
	if at.job.IsOpen() {
		return t.solveOpen(ctx, at)
	}
	v, _, err := t.solve(ctx, at, &own)
	return v, err
}

// solve takes a part as far as it can, and concludes it if it is done: see univariate.Solver.Solve.
func (t *task) solve(ctx context.Context, at partFolder, own *univariate.Share) (v *solver, done bool, err error) {
	v, err = t.newSolver(ctx, at)
	if err == nil {
		done, err = v.reduction.Solver.Solve(ctx, v, own)
		t.stats.Stats = v.reduction.Stats()
		t.stats.Primes = len(v.reduction.Solver.Primes())
	}
	if done {
		err = v.conclude(ctx)
	}
	if errors.Is(err, engine.ErrMemory) && len(at.statements) >= 2*smallestPart {
		err = fmt.Errorf("%w (a part has %d statements: 'job plan' with more --shards, in a new folder, makes smaller ones)", err, len(at.statements))
	}
	return v, done, err
}
