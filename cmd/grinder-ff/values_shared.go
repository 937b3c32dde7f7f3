package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/job/slurm"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// The folder of values belongs to no job. So each step of sharing them is the user's own command, with one more flag.

// A valueFunc makes series or numbers of the results.
type valueFunc func(context.Context, *recursion.Table) (*recursion.Values, error)

func (r *reduction) checkSharing() error {
	v := r.values
	switch {
	case v.share.isWanted() && v.onSlurm.wanted():
		return usagef("--slurm runs the shards itself; leave out --shard and --prepare")
	case v.share.isWanted() && v.workdir == "":
		return usagef("--shard and --prepare need --workdir DIR, in which the work is kept")
	case v.neededOrders || v.masters.KeepMasters || v.request.Digits == 0:
		return usagef("only masters that are computed can be shared; that takes --digits, and neither --keep-masters nor --needed-orders")
	}
	return v.share.check()
}

// shareValues puts a share of the batches in the folder, or has Slurm do so. It writes no results.
func (r *reduction) shareValues(ctx context.Context, compute valueFunc) error {
	if err := r.checkSharing(); err != nil {
		return err
	}
	if onSlurm := &r.values.onSlurm; onSlurm.wanted() {
		onSlurm.reduction = r
		return onSlurm.submitValues(ctx)
	}
	shard := r.values.share.shard
	r.values.masters.Share = computed.Share{I: shard.I, N: max(shard.N, 1)}
	return r.run(ctx, dim.D, func(table *recursion.Table) error {
		if _, err := r.computeValues(ctx, table, compute); !errors.Is(err, computed.ErrShareDone) {
			return err
		}
		return nil
	})
}

// submitValues submits the user's own command: to prepare, as each shard, and at last as it is.
func (s *slurmRun) submitValues(ctx context.Context) error {
	dir := s.values.workdir
	if err := s.checkFlags(dir); err != nil {
		return err
	}
	isStdin := func(from origin) bool { return from.path == standardStream }
	if len(s.inputs) == 0 || slices.ContainsFunc(slices.Concat(s.inputs, s.values.files), isStdin) {
		return usagef("with --slurm each job reads the input anew, so it cannot come from standard input; give -i FILE")
	}
	if s.dryRun {
		s.values.workdir = "" // The input is checked all the same.
	}
	if _, err := s.read(ctx); err != nil {
		return err
	}
	here, hereErr := os.Getwd()
	dir, dirErr := absolute(dir)
	if err := errors.Join(hereErr, dirErr); err != nil {
		return err
	}
	command := withoutSlurmFlags(os.Args[1:])
	request := &slurm.Request{
		Folder: slurmFolder(dir), Dir: here, Shards: s.shards, Throttle: s.throttle, Options: s.options,
		Prepare: append(slices.Clone(command), "--"+prepareFlag), Work: command, Merge: command, Result: strings.Join(command, " "),
	}
	if slices.Contains(command, "--") {
		return usagef("--slurm adds flags to this command, so that cannot have --; put the integrals in a file")
	}
	previous, err := s.previous(ctx, request.Folder)
	if err != nil {
		return err
	}
	return s.submit(ctx, request, previous, previous.Unfinished(s.shards), func(int) ([]int, error) { return nil, nil })
}

func withoutSlurmFlags(arguments []string) (kept []string) {
	takesValue := map[string]bool{"slurm": true, sbatchFlag: true, "wait": false, "dry-run": false}
	for i := 0; i < len(arguments); i++ {
		name, _, hasValue := strings.Cut(strings.TrimLeft(arguments[i], "-"), "=")
		if needsValue, isSlurms := takesValue[name]; !isSlurms || !strings.HasPrefix(arguments[i], "-") {
			kept = append(kept, arguments[i])
		} else if needsValue && !hasValue {
			i++
		}
	}
	return kept
}
