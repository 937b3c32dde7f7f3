package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A problem of the public benchmark is a folder with Kira's two files, integrals.txt, and perhaps masters.txt.
const (
	problemIntegrals = "integrals.txt"
	problemMasters   = "masters.txt"
)

// publicProblems returns the problem that a folder is, or else those in it.
func publicProblems(folder string) ([]workload, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	if exists(filepath.Join(folder, problemIntegrals)) {
		problem, err := publicProblem(folder)
		return []workload{problem}, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var problems []workload
	for _, entry := range entries {
		if !exists(filepath.Join(folder, entry.Name(), problemIntegrals)) {
			continue
		}
		problem, err := publicProblem(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		problems = append(problems, problem)
	}
	if problems == nil {
		return nil, fmt.Errorf("neither %s nor a folder in it has an %s", folder, problemIntegrals)
	}
	return problems, nil
}

func publicProblem(folder string) (workload, error) {
	text, err := os.ReadFile(filepath.Join(folder, problemIntegrals))
	f := family{definition: folder, found: true, open: true}
	if masters := filepath.Join(folder, problemMasters); exists(masters) {
		f.flags = []string{"--masters", masters}
	}
	asPrinted := strings.NewReplacer("[", "(", "]", ")", " ", "")
	list := strings.Fields(asPrinted.Replace(string(text)))
	if err == nil && len(list) == 0 {
		err = fmt.Errorf("%s has no integrals", filepath.Join(folder, problemIntegrals))
	}
	return workload{name: filepath.Base(folder), family: f, list: list, large: true, long: true, twoCores: true, expands: true}, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// timeExpansion times expand through ε⁰ on one thread, with the masters left as symbols. Two threads must write the same bytes.
func (b benchmark) timeExpansion(ctx context.Context) (*cost, error) {
	_, output := b.files()
	var costs []cost
	digests := map[string]bool{}
	for _, threads := range []int{1, 2} {
		s, err := b.runOnce(ctx, "expand", []string{"--keep-masters"}, variant{binary: b.binary, threads: threads, emptyCache: true})
		if err != nil {
			return nil, err
		}
		sum, err := readFile(output, digest)
		if err != nil {
			return nil, err
		}
		costs, digests[sum] = append(costs, s.cost), true
	}
	if len(digests) > 1 {
		return nil, errors.New("the series differ between one thread and two")
	}
	return &costs[0], nil
}
