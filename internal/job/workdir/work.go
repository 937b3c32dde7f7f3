package workdir

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// Options tunes the work on a job. None of it is stored.
type Options struct {
	engine.Options
	// Warn, if set, is told about each faulty file, from any goroutine.
	Warn func(message string)
	// Recheck makes a merge pass over the stored results, and check the units of every part against a fresh walk.
	Recheck bool
}

func (o *Options) warnf(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}

// Work computes the units of a shard that are needed and not yet stored. When it returns without an error, each part
// that the shard has a share in is done. So of several shards that share a part, those that come late find nothing to do.
// The shards of an open job do only their own pieces, and leave only the merge once all have run.
func (j *Job) Work(ctx context.Context, shard Shard, options Options) (Stats, error) {
	s := &session{Options: options}
	var pending []int
	for i, p := range j.parts {
		at := partFolder{j, p}
		if !slices.Contains(j.owners(i, shard.N), shard.I) {
			continue
		}
		if at.isDone(at.moduli(), s.MinPrimes) {
			sound, _, err := at.checkUnits()
			if err != nil {
				return s.stats, err
			}
			if at.isDone(sound, s.MinPrimes) {
				s.stats.Reused += len(sound)
				continue
			}
		}
		pending = append(pending, i)
	}
	err := s.each(ctx, pending, func(ctx context.Context, t *task, i int) error {
		sharers := j.owners(i, shard.N)
		own := univariate.Share{First: slices.Index(sharers, shard.I), Stride: len(sharers)}
		if j.IsOpen() {
			return t.shareOpen(ctx, j.folderOf(i), own.First, own.Stride)
		}
		_, err := t.finish(ctx, j.folderOf(i), own)
		return err
	})
	return s.stats, err
}

// A Collector takes the results of one part, with the positions of their statements in the input.
// It is called from several goroutines.
type Collector func(positions []int, results []amplitude.Result) error

// A Gap is a part that lacks units.
type Gap struct {
	// Part counts from 1.
	Part int
	// Modulus is the first prime that it needs, or 0 if it has no unit at all or the job is open.
	Modulus uint64
	// IsBegun tells that it has some units.
	IsBegun bool
	// Shards supply what it lacks.
	Shards []Shard
}

// An IncompleteError lists what keeps a job from being merged.
type IncompleteError struct{ Gaps []Gap }

func (e *IncompleteError) Error() string {
	return fmt.Sprintf("the job is not complete: units are missing in %d of its parts", len(e.Gaps))
}

// Finish computes whatever is missing, and hands the checked results to collect, part by part.
func (j *Job) Finish(ctx context.Context, options Options, collect Collector) (Stats, error) {
	s := &session{Options: options}
	unfinished, err := s.collectFinished(ctx, j, collect)
	if err != nil {
		return s.stats, err
	}
	err = s.each(ctx, unfinished, func(ctx context.Context, t *task, i int) error {
		v, err := t.finish(ctx, j.folderOf(i), univariate.Share{Stride: 1})
		if err != nil {
			return err
		}
		return v.deliver(ctx, collect)
	})
	return s.stats, err
}

// Merge is Finish that computes no unit. If some are missing, the error is an *IncompleteError, which speaks of
// so many shards; 0 means as planned.
func (j *Job) Merge(ctx context.Context, shards int, options Options, collect Collector) (Stats, error) {
	s := &session{Options: options}
	unfinished, err := s.collectFinished(ctx, j, collect)
	if err != nil {
		return s.stats, err
	}
	var withoutReceipt, withReceipt []int
	for _, i := range unfinished {
		if at := j.folderOf(i); at.isDone(at.moduli(), s.MinPrimes) {
			withReceipt = append(withReceipt, i)
		} else {
			withoutReceipt = append(withoutReceipt, i)
		}
	}
	var gaps []Gap
	merge := func(parts []int) error {
		return s.each(ctx, parts, func(ctx context.Context, t *task, i int) error {
			gap, err := t.mergePart(ctx, j, i, cmp.Or(shards, j.shards), collect)
			if gap != nil {
				s.mutex.Lock()
				defer s.mutex.Unlock()
				gaps = append(gaps, *gap)
			}
			return err
		})
	}
	// The parts without a receipt come first. If one has a gap, the others are worth a walk only if they are damaged.
	err = merge(withoutReceipt)
	if len(gaps) > 0 {
		withReceipt = slices.DeleteFunc(withReceipt, func(i int) bool { return j.folderOf(i).isSound() })
	}
	if err == nil {
		err = merge(withReceipt)
	}
	if err == nil && len(gaps) > 0 {
		err = &IncompleteError{slices.SortedFunc(slices.Values(gaps), func(a, b Gap) int { return a.Part - b.Part })}
	}
	return s.stats, err
}

// mergePart hands the results of part i to collect, or tells what it lacks.
func (t *task) mergePart(ctx context.Context, j *Job, i, shards int, collect Collector) (*Gap, error) {
	at := j.folderOf(i)
	gap := &Gap{Part: i + 1, IsBegun: len(at.moduli()) > 0}
	sharers := j.owners(i, shards)
	if j.IsOpen() {
		status, missing, err := j.partStatus(i, shards, t.MinPrimes)
		if err != nil {
			return nil, err
		}
		if sharers = missing; len(missing) == 0 {
			v, err := t.solveOpen(ctx, at)
			if err != nil {
				return nil, err
			}
			return nil, v.deliver(ctx, collect)
		}
		gap.IsBegun = status.IsBegun()
	} else if gap.IsBegun || at.isDone(nil, 0) {
		v, done, err := t.solve(ctx, at, nil)
		if err != nil {
			return nil, err
		} else if done {
			return nil, v.deliver(ctx, collect)
		}
		prime := v.reduction.Solver.NextPrime(univariate.Share{Stride: 1})
		gap.Modulus = ff.Prime(prime).Modulus()
		sharers = sharers[prime%len(sharers):][:1]
	}
	for _, sharer := range sharers {
		gap.Shards = append(gap.Shards, Shard{sharer, shards})
	}
	return gap, nil
}

func (f partFolder) isSound() bool {
	_, damaged, err := f.checkUnits()
	return err == nil && len(damaged) == 0
}
