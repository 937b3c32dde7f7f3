package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// peer is another reducer. It runs on one thread, in a folder of ready inputs.
type peer struct {
	name      string
	binary    string
	arguments string
	scans     string // further arguments, for the workloads that ask for them
	input     string // the peer runs the workloads whose folder has this file
	output    string // unless the input names another
	read      func(r io.Reader, at point, w workload) (table, error)
	ownBasis  bool // its masters are symbols of its own, and not integrals that we can reduce
}

var knownPeers = []peer{
	{
		// eqs.kira has the equations, and keep.txt the outputs that are wanted.
		name: "ratracer",
		arguments: "load-equations eqs.kira solve-equations choose-equation-outputs drop-equations " +
			"keep-outputs keep.txt optimize finalize reconstruct --inmem --threads=1 --to=result.txt",
		scans:  "--factor-scan --shift-scan",
		input:  "eqs.kira",
		output: "result.txt",
		read:   readRatracer,
	},
	{
		// job.config names the family's start file, the integrals and the output.
		name:      "FIRE",
		arguments: "-c job -t 1 -lt 1 -tp 1",
		input:     "job.config",
		output:    "result.tables",
		read:      readFIRE,
	},
	{
		// job.frm includes a package, and writes the sum of mytag(i) times the integral number i, from 0.
		name:      "FORM",
		arguments: "-q job.frm",
		input:     "job.frm",
		output:    "result.txt",
		read:      readFORM,
		ownBasis:  true,
	},
}

var (
	fireOutput  = regexp.MustCompile(`(?m)^#output +(\S+)`)
	formInclude = regexp.MustCompile(`(?m)^#include-? +(\S+)`)

	formPackageNames = map[string]string{"minceex.h": "Mincer", "forcer.h": "Forcer", "fmft.hh": "FMFT"}
)

func (opts options) hasInputs(p peer, w workload) bool {
	_, err := os.Stat(filepath.Join(opts.peerInputs, w.name, p.input))
	return err == nil
}

// adaptTo takes from the peer's input the name of the output, or of the package that does the work.
func (p peer) adaptTo(input string) peer {
	if match := fireOutput.FindStringSubmatch(input); match != nil {
		p.output = match[1]
	}
	if match := formInclude.FindStringSubmatch(input); match != nil && formPackageNames[match[1]] != "" {
		p.name = formPackageNames[match[1]]
	}
	return p
}

// timePeers runs each peer that has inputs for the workload of o, and compares its results with ours.
func (b benchmark) timePeers(ctx context.Context, ours table, o *outcome) error {
	for _, p := range b.peers {
		if !b.hasInputs(p, o.workload) {
			continue
		}
		input, err := os.ReadFile(filepath.Join(b.peerInputs, o.name, p.input))
		if err != nil {
			return err
		}
		p = p.adaptTo(string(input))
		c, theirs, err := b.runPeer(ctx, p, o.workload)
		if err != nil {
			return err
		}
		check, err := b.compareWithPeer(ctx, p, o.job().names, ours, theirs)
		if err != nil {
			return fmt.Errorf("after %s took %s of CPU time: %w", p.name, duration(c.CPU), err)
		}
		o.peers = append(o.peers, timing{p.name, c})
		o.checks = append(o.checks, check)
	}
	return nil
}

// runPeer times a peer, each time in a new copy of its inputs. The result is in its own basis.
func (b benchmark) runPeer(ctx context.Context, p peer, w workload) (cost, table, error) {
	var output string
	var costs []cost
	if w.scans {
		p.arguments += " " + p.scans
	}
	for range b.peerRuns {
		dir, err := os.MkdirTemp(b.scratch, p.name)
		if err != nil {
			return cost{}, nil, err
		}
		if err := os.CopyFS(dir, os.DirFS(filepath.Join(b.peerInputs, w.name))); err != nil {
			return cost{}, nil, err
		}
		output = filepath.Join(dir, p.output)
		if err := os.RemoveAll(output); err != nil {
			return cost{}, nil, err
		}
		s, err := measure(ctx, dir, append([]string{p.binary}, strings.Fields(p.arguments)...), b.peerEnvironment()...)
		if err != nil {
			return cost{}, nil, err
		}
		costs = append(costs, s.cost)
	}
	results, err := b.readTable(output, func(r io.Reader, at point) (table, error) { return p.read(r, at, w) })
	return medianCost(costs), results, err
}

func (opts options) peerEnvironment() []string {
	if opts.formPackages == "" {
		return nil
	}
	return []string{"FORMPATH=" + opts.formPackages}
}

// compareWithPeer returns the words for the table of checks.
func (b benchmark) compareWithPeer(ctx context.Context, p peer, integrals []string, ours, theirs table) (string, error) {
	if p.ownBasis {
		relations, err := b.reference.point.compareRelations(integrals, ours, theirs, p.name)
		return fmt.Sprintf("%s (in the %d linear relations among the %d results)", p.name, relations, len(integrals)), err
	}
	masters, err := b.reduceToJSON(ctx, listJob(theirs.basis()))
	if err != nil {
		return "", err
	}
	return p.name, compare(integrals, ours, theirs.substitute(masters, b.reference.point), p.name)
}
