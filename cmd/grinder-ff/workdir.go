package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/job/slurm"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

const resumeUsage = "keep finished work in the folder `DIR`, so that the same command goes on where it stopped"

func (r *reduction) workdirFlag(usage string) cli.Flag {
	return valueFlag("workdir", usage, store(&r.workdir, parsePath))
}

// plan reads the input, and makes or reopens the work directory. With 0 shards, their number suits the input.
func (r *reduction) plan(ctx context.Context, shards int) (*workdir.Job, error) {
	if err := r.checkOutputPlace(r.workdir); err != nil {
		return nil, err
	}
	read, err := r.read(ctx)
	if err != nil {
		return nil, err
	}
	in := &workdir.Input{Form: r.destination.form, Texts: inside(read).Texts()}
	content := workdir.Content{Families: inside(read).Families(), Statements: inside(read).Statements(), IsRevised: inside(read).IsRevised()}
	shards = cmp.Or(shards, workdir.UsualShards(len(content.Statements)))
	return workdir.Plan(ctx, r.workdir, in, content, shards, r.runner.workOptions())
}

// prepareJob walks an open job, so that its shards need not.
func (r *reduction) prepareJob(ctx context.Context, job *workdir.Job) error {
	if job.IsPrepared() {
		return nil
	}
	return r.workIn(ctx, time.Now(), job.Prepare)
}

// checkOutputPlace keeps -o from replacing one of the folder's files.
func (r *reduction) checkOutputPlace(dir string) error {
	if dir != "" && !r.destination.isStdout() && workdir.Reserves(dir, r.destination.path) {
		return usagef("%s belongs to the work directory; give -o another file", r.destination.path)
	}
	return nil
}

// resume is reduce with a work directory.
func (r *reduction) resume(ctx context.Context) error {
	began := time.Now()
	job, err := r.plan(ctx, 1)
	if err != nil {
		return err
	}
	return r.merge(ctx, job, merging{complete: true}, began)
}

// open opens the work directory for a merge, and finds the faults that need no work.
func (r *reduction) open(ctx context.Context) (*workdir.Job, error) {
	if err := cmp.Or(r.runner.settle(), r.checkOutputPlace(r.workdir)); err != nil {
		return nil, err
	}
	memory.PreferHugePages(r.runner.maxMemory)
	job, err := workdir.Open(r.workdir)
	if err == nil {
		err = r.destination.check(nil)
	}
	if err != nil {
		return nil, err
	}
	r.destination.form = job.Form()
	return job, r.runner.withinMemory(ctx, func(context.Context) error {
		content, err := job.Content(r.noteOfPlan())
		if err != nil {
			return err
		}
		if len(content.Statements) == 0 {
			r.runner.note(noIntegrals)
		}
		return r.checkNotation(content.Families, content.Statements)
	})
}

// noteOfPlan returns what repeats the notes of a job's plan. They name flags that a merge does not take, so it says whose they are.
func (r *reduction) noteOfPlan() func(string) {
	var introduction sync.Once
	return func(message string) {
		introduction.Do(func() {
			r.runner.note("the input is read as it was planned; to follow the advice of a note, plan the job again in a new folder")
		})
		r.runner.note(message)
	}
}

func (r *reduction) work(ctx context.Context, share sharing) error {
	began := time.Now()
	if err := cmp.Or(share.check(), r.runner.settle()); err != nil {
		return err
	}
	memory.PreferHugePages(r.runner.maxMemory)
	job, err := workdir.Open(r.workdir)
	if err != nil {
		return err
	}
	return r.workIn(ctx, began, func(ctx context.Context, options workdir.Options) (workdir.Stats, error) {
		if share.prepares {
			return job.Prepare(ctx, options)
		}
		return job.Work(ctx, share.shard, options)
	})
}

// workIn runs a step that writes only to the folder, and then prints its statistics if they are wanted.
func (r *reduction) workIn(ctx context.Context, began time.Time, step func(context.Context, workdir.Options) (workdir.Stats, error)) error {
	stats, err := r.runner.run(ctx, step)
	if err != nil || !r.showStats {
		return err
	}
	return statistics{Stats: stats, inFolder: true, options: r.runner.options, integrals: stats.Integrals, reading: stats.Parsing, total: time.Since(began)}.write(os.Stderr)
}

// merging says what a merge does about missing units: compute them, or name them as the work of so many shards.
type merging struct {
	complete bool
	shards   int
	recheck  bool // see workdir.Options
}

// merge writes the results of a job whose statements are read.
func (r *reduction) merge(ctx context.Context, job *workdir.Job, how merging, began time.Time) error {
	content, err := job.Content(nil)
	if err != nil {
		return err
	}
	report := statistics{inFolder: true, integrals: amplitude.CountIntegrals(content.Statements), options: r.runner.options, reading: time.Since(began)}
	r.destination.resumable = true
	results, err := job.Gather(r.destination.chosenFormat(), r.runner.options)
	if err != nil {
		return err
	}
	defer results.Close()

	report.Stats, err = r.runner.run(ctx, func(ctx context.Context, options workdir.Options) (workdir.Stats, error) {
		options.Recheck = how.recheck
		if how.complete {
			return job.Finish(ctx, options, results.Collect)
		}
		return job.Merge(ctx, how.shards, options, results.Collect)
	})
	if incomplete, ok := errors.AsType[*workdir.IncompleteError](err); ok {
		return fmt.Errorf("%w:%s", err, r.remedies(incomplete.Gaps))
	} else if err != nil {
		return err
	}
	variable, invariants := job.Form().Variable, content.Families.Invariants()
	report.variables, report.degrees = append([]string{variable.String()}, invariants...), results.Degrees.ByName(variable, invariants)
	return r.finish(report, began, func() error {
		return r.destination.fill(ctx, func(w io.Writer) error { return results.Write(ctx, w) })
	})
}

// remedies returns a line for each gap, and then the command of each shard that fills one.
// The commands have no comments, which not every interactive shell knows.
func (r *reduction) remedies(gaps []workdir.Gap) string {
	var text strings.Builder
	var shards []workdir.Shard
	for _, gap := range gaps {
		shards = append(shards, gap.Shards...)
		switch {
		case gap.Modulus != 0:
			fmt.Fprintf(&text, "\n  part %d needs the prime %d", gap.Part, gap.Modulus)
		case gap.IsBegun:
			fmt.Fprintf(&text, "\n  part %d is not finished", gap.Part)
		default:
			fmt.Fprintf(&text, "\n  part %d has no units", gap.Part)
		}
	}
	text.WriteString("\nRun these and merge again, or merge with --complete:")
	slices.SortFunc(shards, func(a, b workdir.Shard) int { return a.I - b.I })
	for _, shard := range slices.Compact(shards) {
		fmt.Fprintf(&text, "\n  %s job work --workdir %s --shard %v", programName, slurm.Quote(r.workdir), shard)
		if least := r.runner.options.MinPrimes; least > 0 {
			fmt.Fprint(&text, " --primes ", least)
		}
	}
	return text.String()
}
