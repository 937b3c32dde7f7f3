// Bench times grinder-ff on the standard workloads, beside other reducers if
// they are given, and prints Markdown tables. It checks every result that it
// times, and fails if one is wrong. Run it from the top of the repository:
//
//	go run ./internal/tools/bench [options] [workload…]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
)

type options struct {
	binary       string // ours; empty to build it
	baseline     string // another build, or empty
	residues     string
	runs         int
	peerRuns     int
	peers        []peer // those with a binary
	peerInputs   string
	formPackages string
	workloads    []workload
	kernels      bool
	masters      []timedMaster
	prototype    []string // the command of another program for their values, or empty
	scaling      string   // the plot to write, instead of running the workloads
}

func main() {
	launchIfAsked()
	opts, err := parseOptions(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	exitOn(err, 2)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err = run(ctx, opts, os.Stdout)
	stop()
	exitOn(err, 1)
}

func exitOn(err error, status int) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(status)
	}
}

func parseOptions(args []string, usage io.Writer) (options, error) {
	var opts options
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(io.Discard) // the caller reports errors
	flags.Func("binary", "the grinder-ff `executable` to time (default: build this checkout)", func(path string) (err error) {
		opts.binary, err = findExecutable(path)
		return err
	})
	flags.Func("baseline", "also time this other grinder-ff `executable`, on the jobs in d alone", func(path string) (err error) {
		opts.baseline, err = findExecutable(path)
		return err
	})
	flags.IntVar(&opts.runs, "runs", 5, "how many runs each median is taken over")
	flags.IntVar(&opts.peerRuns, "peer-runs", 1, "the same for the peers, which are slow")
	flags.StringVar(&opts.scaling, "scaling", "", "measure ever larger jobs instead, and plot them in this SVG `file`")
	var public []workload
	flags.Func("public", "time the problems of the public benchmark in this `directory`, or the one problem that it is", func(path string) error {
		problems, err := publicProblems(path)
		public = append(public, problems...)
		return err
	})
	flags.StringVar(&opts.residues, "residues", "recursion/testdata/residues.tsv", "`file` of independent results modulo a prime")
	for _, p := range knownPeers {
		flags.Func(strings.ToLower(p.name), "also time this "+p.name+" `executable`", func(path string) (err error) {
			p.binary, err = findExecutable(path)
			opts.peers = append(opts.peers, p)
			return err
		})
	}
	flags.StringVar(&opts.peerInputs, "peer-inputs", "", "`directory` of the peers' inputs, with a folder named after each workload that they run")
	flags.Func("form-packages", "`directory` of the packages that FORM includes: minceex.h, forcer.h and fmft.hh", func(path string) (err error) {
		opts.formPackages, err = filepath.Abs(path)
		return err
	})
	flags.Func("prototype", "also time the values of masters by this `command`, which takes a master's name and d", func(text string) error {
		opts.prototype = strings.Fields(text)
		return nil
	})

	var names []string
	for err := flags.Parse(args); err != nil || flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		if errors.Is(err, flag.ErrHelp) {
			fmt.Fprintf(usage, "usage: bench [options] [workload…]\nworkloads: %s\n", workloadNames())
			flags.SetOutput(usage)
			flags.PrintDefaults()
		}
		if err != nil {
			return opts, err
		}
		names = append(names, flags.Arg(0))
	}
	if opts.scaling != "" && (len(names)+len(public) > 0 || len(opts.peers) > 0 || opts.baseline != "") {
		return opts, errors.New("--scaling takes no workloads, no peers and no baseline")
	}
	if len(public) > 0 && len(names) == 0 {
		opts.workloads = public
		return opts, opts.validate()
	}
	opts.kernels = len(names) == 0 || slices.Contains(names, kernelsName)
	opts.masters = selectMasters(names)
	var err error
	if opts.workloads, err = selectWorkloads(names); err != nil {
		return opts, err
	}
	opts.workloads = slices.Concat(opts.workloads, public)
	return opts, opts.validate()
}

func (opts options) validate() error {
	switch {
	case opts.runs < 1 || opts.peerRuns < 1:
		return errors.New("--runs and --peer-runs must be at least 1")
	case (len(opts.peers) == 0) != (opts.peerInputs == ""):
		return errors.New("a peer and --peer-inputs must be given together")
	case len(opts.prototype) > 0 && len(opts.masters) == 0:
		return errors.New("--prototype needs a workload of the group " + valuesGroup)
	}
	for _, p := range opts.peers {
		if !slices.ContainsFunc(opts.workloads, func(w workload) bool { return opts.hasInputs(p, w) }) {
			return fmt.Errorf("%s has no folder with a %s for any of the chosen workloads, so %s would not run", opts.peerInputs, p.input, p.name)
		}
	}
	return nil
}

// findExecutable returns an absolute path, since programs run in other directories.
func findExecutable(path string) (string, error) {
	path, err := exec.LookPath(path)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
