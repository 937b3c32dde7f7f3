package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/job/slurm"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
)

// A slurmRun hands a reduction to Slurm, as the steps of the job command, or the values of its masters.
type slurmRun struct {
	*reduction
	shards       int
	throttle     int
	options      slurm.Options
	wait, dryRun bool
}

func runAgainAdvice(command string) string {
	return "run the same '" + command + " --slurm' command again, with more time or memory if need be: it submits only what is missing"
}

func (s *slurmRun) flags() []cli.Flag {
	return []cli.Flag{
		valueFlag("slurm", "submit the work to Slurm as `N` tasks and a merge job; needs --workdir and -o; N%K runs at most K at a time", s.setTasks),
		valueFlag(sbatchFlag, "pass `OPTIONS` to sbatch, such as '-p long --time 2:00:00'; repeatable", s.options.Add),
		switchFlag("wait", "wait until the Slurm jobs have written the result", &s.wait),
		switchFlag("dry-run", "print the Slurm scripts, and submit nothing", &s.dryRun),
	}
}

// setTasks reads "N", or "N%K" as in sbatch's --array.
func (s *slurmRun) setTasks(text string) error {
	count := countUpTo(workdir.MostShards)
	shards, throttle, isThrottled := strings.Cut(text, "%")
	s.throttle = 0
	if isThrottled {
		if err := store(&s.throttle, count)(throttle); err != nil {
			return err
		}
	}
	return store(&s.shards, count)(shards)
}

// wanted reports whether any of the flags was given.
func (s *slurmRun) wanted() bool { return s.shards > 0 || s.wait || s.dryRun || len(s.options) > 0 }

func (s *slurmRun) checkFlags(dir string) error {
	isStream := func(prefix string) bool { return strings.HasPrefix(s.destination.path, prefix) }
	switch {
	case s.shards == 0:
		return usagef("--wait, --sbatch and --dry-run need --slurm N")
	case dir == "":
		return usagef("--slurm needs --workdir DIR, a folder that all nodes share")
	case s.destination.isStdout() || slices.ContainsFunc([]string{"/dev/std", "/dev/fd/", "/dev/tty", "/proc/"}, isStream):
		return usagef("--slurm needs -o FILE, a file that the merge job can write")
	}
	return s.checkOutputPlace(dir)
}

func (s *slurmRun) run(c *cli.Context) error {
	ctx, began := c.Context, time.Now()
	if err := s.checkFlags(s.workdir); err != nil {
		return err
	}
	request, err := s.request(c)
	if err != nil {
		return err
	}
	if entries, err := os.ReadDir(s.workdir); s.dryRun && (errors.Is(err, os.ErrNotExist) || err == nil && len(entries) == 0) {
		// The input is checked and planned all the same, but somewhere else.
		if s.workdir, err = os.MkdirTemp("", programName+"-"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(s.workdir) }()
	}
	job, err := s.plan(ctx, s.shards)
	if err != nil {
		return err
	}
	previous, err := s.previous(ctx, request.Folder)
	if err != nil {
		return err
	}
	options := s.runner.options
	status, err := job.StatusAt(s.shards, options.MinPrimes)
	if err != nil {
		return err
	}
	// A merge that would walk a part again is no work for a login node.
	if status.Complete && !previous.Active() && job.HasResults(options.MinPrimes, options.MaxPrimes) {
		if s.dryRun {
			s.runner.note("all the work is done: nothing would be submitted")
			return nil
		}
		s.runner.note("all the work is done: writing the result without Slurm")
		return s.merge(ctx, job, merging{complete: true}, began)
	}
	if !job.IsPrepared() {
		request.Prepare = append(slices.Clone(request.Work), "--"+prepareFlag)
	}
	return s.submit(ctx, request, previous, status.Missing, func(shards int) ([]int, error) {
		status, err := job.StatusAt(shards, options.MinPrimes)
		return status.Missing, err
	})
}

// previous returns the report on the folder's latest jobs, or nil.
func (s *slurmRun) previous(ctx context.Context, folder slurm.Folder) (*slurm.Report, error) {
	ask := folder.Report
	if s.wait {
		ask = func(ctx context.Context) (*slurm.Report, error) { return folder.AwaitReport(ctx, s.runner.note) }
	}
	return slurm.Settled(ctx, ask)
}

// A census returns which of so many shards are known to have work left.
type census func(shards int) ([]int, error)

// submit submits some shards, and waits for the result if that is asked for.
func (s *slurmRun) submit(ctx context.Context, request *slurm.Request, previous *slurm.Report, shards []int, missing census) error {
	plan, err := request.Plan(previous, shards)
	if err != nil {
		return err
	}
	if plan.Queued() {
		s.runner.note("nothing to submit: the jobs are still in the queue")
	} else if previous != nil && !previous.Succeeded() {
		left, err := missing(s.shards)
		if err != nil {
			return err
		}
		for _, failure := range previous.Failures(left) {
			s.runner.note("last time, " + failure.String())
		}
	}
	if s.dryRun {
		return plan.Print(os.Stdout)
	}
	if err := plan.Submit(ctx, os.Stdout); err != nil || !s.wait {
		return err
	}
	return s.await(ctx, request.Folder, missing)
}

// request returns the steps' command lines. Flags that were not given are left
// to each node, whose CPUs, memory and best kernel may differ from this machine's.
func (s *slurmRun) request(c *cli.Context) (*slurm.Request, error) {
	dir, dirErr := absolute(s.workdir)
	file, fileErr := absolute(s.destination.path)
	cache, cacheErr := absolute(s.runner.options.Cache)
	if err := errors.Join(dirErr, fileErr, cacheErr); err != nil {
		return nil, err
	}
	common := []string{"--workdir=" + dir}
	options := s.runner.options
	rules := "auto"
	if options.FindRules {
		rules = "found"
	}
	for _, flag := range [][2]string{
		{"primes", fmt.Sprint(options.MinPrimes)},
		{"max-primes", fmt.Sprint(options.MaxPrimes)},
		{"jobs", fmt.Sprint(options.Jobs)},
		{"seed", fmt.Sprint(options.Seed)},
		{"kernel", options.Kernel.String()},
		{"max-memory", fmt.Sprint(uint64(s.runner.maxMemory))},
		{"rules", rules},
		{"cache", cache},
		{"no-cache", fmt.Sprint(s.runner.noCache)},
		{"stats", fmt.Sprint(s.showStats)},
		{"quiet", fmt.Sprint(s.runner.quiet)},
	} {
		if c.IsSet(flag[0]) {
			common = append(common, "--"+flag[0]+"="+flag[1])
		}
	}
	result := []string{"--output=" + file, "--format=" + s.destination.chosenFormat().String()}
	return &slurm.Request{
		Folder:   slurmFolder(dir),
		Shards:   s.shards,
		Throttle: s.throttle,
		Work:     slices.Concat([]string{"job", "work"}, common),
		Merge:    slices.Concat([]string{"job", "merge", "--complete"}, common, result),
		Result:   strings.Join(result, " "),
		Options:  s.options,
	}, nil
}

func (s *slurmRun) await(ctx context.Context, folder slurm.Folder, missing census) error {
	report, err := folder.Wait(ctx, s.runner.note)
	if err != nil {
		notef("the jobs keep running; the same command waits for them again, and scancel with their ids stops them")
		return err
	}
	if report.Succeeded() {
		return nil
	}
	left, err := missing(report.Shards)
	if err != nil {
		return err
	}
	for _, failure := range report.Failures(left) {
		notef("%v", failure)
	}
	return fmt.Errorf("the jobs ended without writing %s; %s", s.destination.path, runAgainAdvice(os.Args[1]))
}

func slurmFolder(dir string) slurm.Folder {
	return slurm.Folder(strings.TrimRight(dir, "/") + "/" + workdir.ExtrasDir)
}

// absolute is filepath.Abs without its cleaning, which misreads ".." after a symbolic link.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	if !slices.Contains(strings.Split(path, "/"), "..") {
		return filepath.Abs(path)
	}
	here, err := os.Getwd()
	return here + "/" + path, err
}

// A slurmStatus is what 'job status' tells of a folder's latest Slurm jobs.
type slurmStatus struct {
	Summary  string          `json:"summary"`
	Active   bool            `json:"active"`
	Failures []slurm.Failure `json:"failures,omitempty"`
}

// slurmStatusOf returns nil if nothing was submitted. It only warns if Slurm
// cannot be asked, since the folder may be read on any machine.
func slurmStatusOf(ctx context.Context, dir string, job *workdir.Job) (*slurmStatus, error) {
	dir, err := absolute(dir)
	if err != nil {
		return nil, err
	}
	report, err := slurmFolder(dir).Report(ctx)
	if err != nil {
		notef("the state of the Slurm jobs is unknown: %v", err)
	}
	if report == nil {
		return nil, nil
	}
	status, err := job.Status(report.Shards)
	if err != nil {
		return nil, err
	}
	return &slurmStatus{report.Summary(), report.Active(), report.Failures(status.Missing)}, nil
}

// String returns whole lines, and none for a nil status.
func (s *slurmStatus) String() string {
	if s == nil {
		return ""
	}
	text := "Slurm: " + s.Summary + "\n"
	for _, failure := range s.Failures {
		text += failure.String() + "\n"
	}
	if len(s.Failures) > 0 {
		text += "To go on, " + runAgainAdvice("reduce") + ".\n"
	}
	return text
}
