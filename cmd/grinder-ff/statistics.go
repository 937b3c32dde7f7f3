package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
)

// statistics is what --stats reports.
type statistics struct {
	workdir.Stats
	inFolder  bool
	options   engine.Options
	integrals int
	// variables are d or ε and the invariants of an open job, and degrees has their highest powers in the results.
	variables               []string
	degrees                 map[string]int
	reading, writing, total time.Duration
}

func (s statistics) write(w io.Writer) error {
	var text []byte
	row := func(label string, value any) { text = fmt.Appendf(text, "%-14s %v\n", label, value) }
	phase := func(label string, took time.Duration) { row(label, fmt.Sprintf("%.3f ms", 1000*took.Seconds())) }

	row("integrals", s.integrals)
	row("nodes", s.Nodes)
	if s.Searches > 0 {
		row("searches", s.Searches)
	}
	if len(s.variables) > 1 {
		var degrees []string
		for _, name := range s.variables {
			degrees = append(degrees, strconv.Itoa(s.degrees[name]))
		}
		row("variables", strings.Join(s.variables, " "))
		row("degrees", strings.Join(degrees, " "))
	}
	row("steps", s.Steps)
	row("points", s.Points)
	row("primes", s.Primes)
	if s.inFolder {
		row("units reused", s.Reused)
		row("units computed", s.Computed)
	}
	row("kernel", s.options.Kernel)
	row("jobs", s.options.Jobs)
	row("seed", s.options.Seed)
	phase("read", s.reading)
	phase("walk", s.Walk)
	phase("compile", s.Compile)
	phase("sampling", s.Sampling)
	phase("interpolation", s.Interpolation)
	phase("lifting", s.Lifting)
	phase("check", s.Check)
	if s.inFolder {
		phase("units", s.Storing)
	}
	phase("write", s.writing)
	phase("total", s.total)
	_, err := w.Write(text)
	return err
}
