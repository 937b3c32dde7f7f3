package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/job/slurm"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
	"github.com/grinder-ff/grinder-ff/internal/sys/progress"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// These bounds are far above any use. They turn a slip of the finger into a message.
const (
	mostJobs   = 4096
	mostPrimes = 10000
)

// A runner runs reductions as its flags say. None of them changes a result.
type runner struct {
	options   engine.Options
	maxMemory memory.Size
	noCache   bool
	quiet     bool
}

func newRunner() *runner {
	return &runner{options: engine.Options{Jobs: slurm.LimitCPUs(runtime.GOMAXPROCS(0)), Seed: rand.Uint64()}}
}

func (e *runner) flags() []cli.Flag {
	return append([]cli.Flag{
		valueFlag("primes", "use at least `N` primes (default: as few as will do)", store(&e.options.MinPrimes, countUpTo(mostPrimes))),
		valueFlag("max-primes", "fail if `N` primes are not enough", store(&e.options.MaxPrimes, countUpTo(mostPrimes))),
		valueFlag("seed", "choose the sample points from the number `S` (default: random)", store(&e.options.Seed, parseSeed)),
		valueFlag("kernel", "do arithmetic with kernel `NAME`, such as portable (default: the fastest here)", store(&e.options.Kernel, ff.ParseKernel)),
		valueFlag("rules", "use the rules of `KIND`: auto for the paper's where they apply, or found (default: auto)", store(&e.options.FindRules, parseIsFound)),
	}, e.searchFlags()...)
}

// searchFlags returns the flags that a search for rules heeds.
func (e *runner) searchFlags() []cli.Flag {
	return append(e.cacheFlags(),
		valueFlag("jobs", "work on `N` threads (default: the CPUs available)", store(&e.options.Jobs, countUpTo(mostJobs)), "j"),
		e.memoryFlag(),
		switchFlag("quiet", "show no progress bar and no notes", &e.quiet, "q"),
	)
}

func (e *runner) cacheFlags() []cli.Flag {
	return []cli.Flag{
		valueFlag("cache", "keep found rules in the folder `DIR` (default: $GRINDER_FF_CACHE, or grinder-ff in your cache folder)", store(&e.options.Cache, parsePath)),
		switchFlag("no-cache", "neither read nor keep found rules", &e.noCache),
	}
}

func (e *runner) memoryFlag() cli.Flag {
	return valueFlag("max-memory", "stop if the job outgrows `SIZE`, such as 4G (default: most of what the system allows)", store(&e.maxMemory, memory.ParseSize))
}

// settle checks the flags against each other, and sets the limits on threads and memory.
func (e *runner) settle() error {
	if least, most := e.options.MinPrimes, e.options.MaxPrimes; most > 0 && least > most {
		return usagef("--primes %d is more than --max-primes %d", least, most)
	}
	if e.options.Jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(e.options.Jobs) // The collector keeps to --jobs too.
	}
	if e.maxMemory == 0 {
		e.maxMemory = memory.DefaultLimit(slurm.Memory())
	}
	e.options.MaxMemory = uint64(e.maxMemory)
	e.options.Note = e.note
	if e.noCache && e.options.Cache != "" {
		return usagef("--cache and --no-cache do not go together")
	}
	if !e.noCache && e.options.Cache == "" {
		e.options.Cache = recursion.UserCache()
	}
	return nil
}

// withinMemory runs work, and gives it up at once if the process outgrows the limit.
func (e *runner) withinMemory(ctx context.Context, work func(context.Context) error) error {
	ctx, stop := memory.Watch(ctx, e.maxMemory)
	defer stop()
	err := abandonOnCancel(ctx, 0, func() error { return work(ctx) })
	if errors.Is(err, memory.ErrLimit) || errors.Is(err, engine.ErrMemory) {
		return fmt.Errorf("%w; --max-memory is %v: raise it, or reduce fewer integrals at a time", err, e.maxMemory)
	}
	return err
}

func (e *runner) reduce(ctx context.Context, in *recursion.Input, form recursion.Form) (*recursion.Table, error) {
	var table *recursion.Table
	_, err := e.run(ctx, func(ctx context.Context, options workdir.Options) (stats workdir.Stats, err error) {
		table, err = in.Reduce(ctx, form, publicOptions(options.Options))
		if err == nil {
			stats.Stats = engine.Stats(table.Stats())
		}
		return stats, err
	})
	if err != nil {
		return nil, err // Abandoned work may still write to table.
	}
	return table, nil
}

func publicOptions(o engine.Options) recursion.Options {
	options := recursion.Options{MinPrimes: o.MinPrimes, MaxPrimes: o.MaxPrimes, Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel, MaxMemory: o.MaxMemory,
		Cache: o.Cache, FindRules: o.FindRules, Note: o.Note}
	if o.Progress != nil {
		options.Progress = func(stats recursion.Stats) { o.Progress(engine.Stats(stats)) }
	}
	return options
}

// workOptions returns the options of work in a folder. A faulty file is worth a warning even under --quiet.
func (e *runner) workOptions() workdir.Options {
	return workdir.Options{Options: e.options, Warn: func(message string) { notef("warning: %s", message) }}
}

// run runs work within the memory limit, under a progress bar.
func (e *runner) run(ctx context.Context, work func(context.Context, workdir.Options) (workdir.Stats, error)) (workdir.Stats, error) {
	options := e.workOptions()
	var bar *progress.Bar
	if !e.quiet {
		bar = progress.Start(os.Stderr)
	}
	if bar != nil {
		options.Progress = func(s engine.Stats) {
			status := fmt.Sprintf("nodes %d, points %d, primes %d", s.Nodes, s.Points, s.Primes)
			if s.Searches > 0 {
				status = fmt.Sprintf("searches %d, %s", s.Searches, status)
			}
			bar.SetStatus(status)
			bar.SetCompleted(s.Completed)
		}
	}
	var stats workdir.Stats
	err := e.withinMemory(ctx, func(ctx context.Context) (err error) {
		stats, err = work(ctx, options)
		return err
	})
	bar.Stop()
	if errors.Is(err, reconstruct.ErrTooFewPrimes) && options.MaxPrimes > 0 {
		err = fmt.Errorf("%w; raise --max-primes %d, or leave it out", err, options.MaxPrimes)
	}
	if err != nil {
		return workdir.Stats{}, err // Abandoned work may still write to stats.
	}
	if options.MinPrimes > 0 && stats.Primes > options.MinPrimes && stats.Reused == 0 {
		e.note(fmt.Sprintf("--primes %d was not enough: used %d primes", options.MinPrimes, stats.Primes))
	}
	return stats, nil
}

// note tells the user something that is not an error.
func (e *runner) note(message string) {
	if !e.quiet {
		notef("%s", message)
	}
}
