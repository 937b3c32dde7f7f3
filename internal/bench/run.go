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
	"strconv"
	"strings"
)

// benchmark is one invocation: the options, and what all workloads share.
type benchmark struct {
	options
	reference reference
	scratch   string
}

// outcome is everything learnt about one workload.
type outcome struct {
	workload    string
	integrals   int
	ours, peers []timing
	residues    int // how many integrals were compared with the reference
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
	if b.binary == "" {
		b.binary = filepath.Join(b.scratch, "grinder-ff")
		build := exec.CommandContext(ctx, "go", "build", "-o", b.binary, "github.com/grinder-ff/grinder-ff/cmd/grinder-ff")
		if messages, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building grinder-ff: %w\n%s", err, messages)
		}
	}
	printHeader(out, opts)
	var outcomes []outcome
	for _, w := range opts.workloads {
		o, err := b.runWorkload(ctx, w)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		printRows(out, o, opts.peers)
		outcomes = append(outcomes, o)
	}
	printChecks(out, outcomes)
	return nil
}

func (b benchmark) runWorkload(ctx context.Context, w workload) (outcome, error) {
	integrals := w.integrals()
	o := outcome{workload: w.name, integrals: len(integrals)}
	var ours table
	for _, f := range []format{textFormat, jsonFormat} {
		timings, results, err := b.reduce(ctx, integrals, f)
		if err == nil && ours != nil {
			err = compare(integrals, ours, results, "the "+f.name+" format")
		}
		if err != nil {
			return o, err
		}
		o.ours, ours = append(o.ours, timings...), results
	}
	var err error
	if o.residues, err = b.reference.check(ours); err != nil || !b.hasPeerInputs(w) {
		return o, err
	}
	for _, p := range b.peers {
		c, theirs, err := b.runPeer(ctx, p, w)
		if err == nil {
			theirs, err = b.toOurBasis(ctx, theirs)
		}
		if err == nil {
			err = compare(integrals, ours, theirs, p.name)
		}
		if err != nil {
			return o, err
		}
		o.peers = append(o.peers, timing{p.name, c})
	}
	return o, nil
}

// reduce times our binary with each number of jobs. Every run must write the
// same bytes, with a result for each integral.
func (b benchmark) reduce(ctx context.Context, integrals []string, f format) ([]timing, table, error) {
	input, output := filepath.Join(b.scratch, "integrals"), filepath.Join(b.scratch, "results")
	if err := os.WriteFile(input, []byte(strings.Join(integrals, "\n")+"\n"), 0o600); err != nil {
		return nil, nil, err
	}
	var timings []timing
	digests := map[string]bool{}
	for _, jobs := range b.jobs {
		command := append([]string{b.binary, "reduce", "-i", input, "-o", output, "--jobs", strconv.Itoa(jobs)}, f.flags...)
		c, err := b.repeat(ctx, b.scratch, command, output, func() error {
			sum, err := readFile(output, digest)
			if digests[sum] = true; err == nil && len(digests) > 1 {
				return fmt.Errorf("the %s output differs between runs", f.name)
			}
			return err
		})
		if err != nil {
			return nil, nil, err
		}
		timings = append(timings, timing{fmt.Sprintf("grinder-ff, %s, `--jobs %d`", f.name, jobs), c})
	}
	results, err := b.readTable(output, f.read)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range integrals {
		if results[name] == nil {
			return nil, nil, fmt.Errorf("the %s output lacks %s", f.name, name)
		}
	}
	return timings, results, nil
}

// runPeer times a peer in a copy of its inputs. The result is in its own basis.
func (b benchmark) runPeer(ctx context.Context, p peer, w workload) (cost, table, error) {
	dir, err := os.MkdirTemp(b.scratch, p.name)
	if err != nil {
		return cost{}, nil, err
	}
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(b.peerInputs, w.name))); err != nil {
		return cost{}, nil, err
	}
	output := filepath.Join(dir, p.output)
	c, err := b.repeat(ctx, dir, append([]string{p.binary}, strings.Fields(p.arguments)...), output, func() error {
		_, err := os.Stat(output)
		return err
	})
	if err != nil {
		return cost{}, nil, err
	}
	results, err := b.readTable(output, func(r io.Reader, at point) (table, error) { return p.read(r, at, w.family) })
	return c, results, err
}

// repeat returns the median cost of a command that writes output afresh each time.
func (b benchmark) repeat(ctx context.Context, dir string, command []string, output string, check func() error) (cost, error) {
	costs := make([]cost, b.runs)
	for i := range costs {
		err := os.RemoveAll(output)
		if err == nil {
			costs[i], err = measure(ctx, dir, command)
		}
		if err == nil {
			err = check()
		}
		if err != nil {
			return cost{}, err
		}
	}
	return medianCost(costs), nil
}

// toOurBasis has our binary reduce a peer's master integrals, and puts them in.
func (b benchmark) toOurBasis(ctx context.Context, theirs table) (table, error) {
	b.runs, b.jobs = 1, []int{1}
	_, masters, err := b.reduce(ctx, theirs.basis(), jsonFormat)
	if err != nil {
		return nil, err
	}
	return theirs.substitute(masters, b.reference.point), nil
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
