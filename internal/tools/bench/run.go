package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// benchmark is one invocation: the options, and what all workloads share.
type benchmark struct {
	options
	reference reference
	fire      fireRows // of the current family, if it has open invariants
	scratch   string

	familyFlags []string // for each run of our binary
	cacheFlags  []string // for each reduction
}

// outcome is everything learnt about one workload. A cost is nil if it was not measured.
type outcome struct {
	workload
	results int
	phases  []phase

	oneThread, twoThreads *cost // from an empty cache
	warm                  *cost // on one thread, with the rules in the cache
	baseline              *cost // of the other build, on one thread
	builtin               *cost // of the original, for a table in a family that disguises it
	series                *cost // of expand, on one thread
	peers                 []timing
	folder                *folderCosts

	checks []string // what the results agree with
}

type timing struct {
	program string
	cost
}

func run(ctx context.Context, opts options, out io.Writer) (err error) {
	b := benchmark{options: opts}
	if b.reference, err = readFile(opts.residues, readReference); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "grinder-ff-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if err := writeDefinitions(b.scratch); err != nil {
		return err
	}
	if b.binary == "" {
		b.binary = filepath.Join(b.scratch, "grinder-ff")
		build := exec.CommandContext(ctx, "go", "build", "-o", b.binary, "github.com/grinder-ff/grinder-ff/cmd/grinder-ff")
		if messages, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building grinder-ff: %w\n%s", err, messages)
		}
	}
	printHeader(out, opts)
	if opts.scaling != "" {
		return b.runScaling(ctx, growingSeries, out)
	}
	return b.runWorkloads(ctx, out)
}

func (b benchmark) runWorkloads(ctx context.Context, out io.Writer) error {
	var outcomes []outcome
	if len(b.workloads) > 0 {
		printTitles(out, "Times", 2, "Workload", "Program", "CPU time", "Wall time", "Peak memory")
		for _, w := range b.workloads {
			o, err := b.runWorkload(ctx, w)
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			printTimings(out, o)
			outcomes = append(outcomes, o)
		}
		printRatios(out, outcomes)
		printMeans(out, outcomes)
		printPhases(out, outcomes)
		printFolders(out, outcomes)
		printChecks(out, outcomes)
	}
	if err := b.runMasters(ctx, out); err != nil {
		return err
	}
	if !b.kernels {
		return nil
	}
	rates, err := measureKernels(ctx, b.runs)
	if err != nil {
		return fmt.Errorf("%s: %w", kernelsName, err)
	}
	printKernels(out, rates)
	return nil
}

func (b benchmark) runWorkload(ctx context.Context, w workload) (outcome, error) {
	b = b.in(w.family)
	if w.long {
		b.runs = 1
	}
	j := w.job()
	o := outcome{workload: w, results: len(j.names)}
	if w.family.withFIRERows {
		var err error
		if b, err = b.withFIRERows(w.family); err != nil {
			return o, err
		}
	} else if w.family.open {
		b.reference.point.isGeneric = true
	}
	ours, err := b.timeVariants(ctx, j, &o)
	if err != nil {
		return o, err
	}
	if w.workdir {
		if o.folder, err = b.timeFolder(ctx); err != nil {
			return o, err
		}
	}
	if w.expands {
		if o.series, err = b.timeExpansion(ctx); err != nil {
			return o, err
		}
	}
	if err := b.verify(ctx, j, ours); err != nil {
		return o, err
	}
	o.checks = append(o.checks, "`verify --result`")
	residues, err := b.reference.check(ours)
	if err != nil {
		return o, err
	}
	if residues > 0 {
		o.checks = append(o.checks, fmt.Sprintf("the Laporta residues (%d of %d have one)", residues, o.results))
	}
	if w.family.withFIRERows {
		check, err := b.checkFIRERows(ctx, ours)
		if err != nil {
			return o, err
		}
		o.checks = append(o.checks, check)
	}
	if w.family.original != nil {
		builtin, err := b.timeOriginal(ctx, w, ours)
		if err != nil {
			return o, err
		}
		o.builtin = &builtin
		o.checks = append(o.checks, "the built-in table, where there is no numerator")
	}
	err = b.timePeers(ctx, ours, &o)
	return o, err
}

// timeVariants times each way to run grinder-ff that suits the workload of o, and returns their common results.
func (b benchmark) timeVariants(ctx context.Context, j job, o *outcome) (table, error) {
	var variants []variant
	var costs []*cost
	add := func(v variant) *cost {
		c := new(cost)
		variants = append(variants, v)
		costs = append(costs, c)
		return c
	}
	o.oneThread = add(variant{binary: b.binary, threads: 1, emptyCache: true})
	if o.family.found && !o.large {
		o.warm = add(variant{binary: b.binary, threads: 1})
	}
	if o.twoCores {
		o.twoThreads = add(variant{binary: b.binary, threads: 2, emptyCache: true})
	}
	if b.baseline != "" && !o.family.open && o.family.loopMomenta == "" {
		o.baseline = add(variant{binary: b.baseline, threads: 1, emptyCache: true})
		o.checks = append(o.checks, "the baseline's bytes")
	}
	samples, results, err := b.reduce(ctx, j, textFormat, b.runs, variants...)
	if err != nil {
		return nil, err
	}
	for i, s := range samples {
		*costs[i] = s.cost
	}
	o.phases, err = parsePhases(samples[0].messages)
	return results, err
}

func (b benchmark) readTable(path string, read func(io.Reader, point) (table, error)) (table, error) {
	return readFile(path, func(r io.Reader) (table, error) { return read(r, b.reference.point) })
}

func readFile[T any](path string, read func(io.Reader) (T, error)) (value T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return value, err
	}
	if value, err = read(file); err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return value, errors.Join(err, file.Close())
}

func digest(r io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, r)
	return string(hash.Sum(nil)), err
}
