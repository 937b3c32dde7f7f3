package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
)

// variant is one way to run grinder-ff on a job.
type variant struct {
	binary     string
	threads    int
	emptyCache bool // otherwise it has the rules that the run before it found
}

// in returns the benchmark with the flags that a family needs.
func (b benchmark) in(f family) benchmark {
	b.familyFlags, b.cacheFlags = nil, nil
	if f.definition != "" {
		b.familyFlags = append([]string{"--families", f.definitionPath(b.scratch)}, f.flags...)
	}
	if f.loopMomenta != "" {
		b.familyFlags = []string{"--loop-momenta", f.loopMomenta}
	}
	if f.found {
		b.cacheFlags = []string{"--cache", b.cache()}
	}
	return b
}

func (b benchmark) cache() string { return filepath.Join(b.scratch, "cache") }

// files returns the paths that reduce uses.
func (b benchmark) files() (input, output string) {
	return filepath.Join(b.scratch, "integrals"), filepath.Join(b.scratch, "results")
}

// reduce returns the median sample of each variant. They take turns, so that a busy moment
// hits them alike. Every run must write the same bytes, with a result for each name.
func (b benchmark) reduce(ctx context.Context, j job, f format, runs int, variants ...variant) ([]sample, table, error) {
	input, output := b.files()
	if err := os.WriteFile(input, []byte(j.input), 0o600); err != nil {
		return nil, nil, err
	}
	samples := make([][]sample, len(variants))
	digests := map[string]bool{}
	for range runs {
		for i, v := range variants {
			s, err := b.runOnce(ctx, "reduce", f.flags, v)
			if err != nil {
				return nil, nil, err
			}
			samples[i] = append(samples[i], s)
			sum, err := readFile(output, digest)
			if err != nil {
				return nil, nil, err
			}
			digests[sum] = true
			if len(digests) > 1 {
				return nil, nil, fmt.Errorf("the %s output differs between runs; the last was of %s with --jobs %d", f.name, v.binary, v.threads)
			}
		}
	}
	results, err := b.readTable(output, f.read)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range j.names {
		if results[name] == nil {
			return nil, nil, fmt.Errorf("the %s output lacks %s", f.name, name)
		}
	}
	medians := make([]sample, len(variants))
	for i := range medians {
		medians[i] = medianSample(samples[i])
	}
	return medians, results, nil
}

// runOnce runs a command on the input that reduce was last given.
func (b benchmark) runOnce(ctx context.Context, name string, flags []string, v variant) (sample, error) {
	input, output := b.files()
	if err := os.RemoveAll(output); err != nil {
		return sample{}, err
	}
	if v.emptyCache {
		if err := os.RemoveAll(b.cache()); err != nil {
			return sample{}, err
		}
	}
	command := []string{v.binary, name, "-i", input, "-o", output, "--jobs", strconv.Itoa(v.threads), "--stats"}
	return measure(ctx, b.scratch, slices.Concat(command, flags, b.familyFlags, b.cacheFlags))
}

// reduceToJSON is a run that serves a check, and is not timed.
func (b benchmark) reduceToJSON(ctx context.Context, j job) (table, error) {
	_, results, err := b.reduce(ctx, j, jsonFormat, 1, variant{binary: b.binary, threads: runtime.NumCPU()})
	return results, err
}

// verify compares ours with the same results as JSON, which `verify --result` then checks.
func (b benchmark) verify(ctx context.Context, j job, ours table) error {
	saved, err := b.reduceToJSON(ctx, j)
	if err != nil {
		return err
	}
	if err := compare(j.names, ours, saved, "the JSON format"); err != nil {
		return err
	}
	input, output := b.files()
	_, err = measure(ctx, b.scratch, append([]string{b.binary, "verify", "--result", output, "-i", input}, b.familyFlags...))
	return err
}
