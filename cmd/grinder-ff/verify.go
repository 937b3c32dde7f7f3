package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/check/verdict"
	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
	"github.com/grinder-ff/grinder-ff/internal/sys/progress"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// defaultVerifySeed is fixed, so that shards started apart make one run.
const defaultVerifySeed = 1

// A verification is one run of the verify command.
type verification struct {
	options       verifier.Options
	runner        *runner
	inputs        sources
	families      familySource
	result, junit string
	asJSON        bool
	coverage      bool
	values        bool
}

func verifyCommand() *cli.Command {
	v := &verification{runner: newRunner(), options: verifier.Options{Seed: defaultVerifySeed}}
	return &cli.Command{
		Name:      "verify",
		Usage:     "check the reducer, or a saved result",
		UsageText: programName + " verify [flags]\n" + programName + " verify --values [flags] [MASTER...]",
		Description: "Holds the reducer against identities, symmetries, closed formulas and a Laporta elimination,\n" +
			"modulo a prime. With --families it checks your own families instead, and counts their masters.\n" +
			"Exits with 1 if a check fails, and prints a command that repeats it.",
		Flags: slices.Concat([]cli.Flag{
			valueFlag("family", "check only family `F`, such as Ib (default: all)", store(&v.options.Family, parseWord)),
			valueFlag("level", "check at `LEVEL`: quick, default or deep", store(&v.options.Level, parseWord)),
			valueFlag("seed", "choose d and the random indices from the number `S` (default: 1; random with --result)", store(&v.options.Seed, parseSeed)),
			valueFlag("jobs", "work on `N` threads (default: the CPUs available)", store(&v.options.Jobs, countUpTo(mostJobs)), "j"),
			valueFlag("shard", "make only the share `I/N` of the checks, with I from 1 to N", v.setShard),
			valueFlag("only", "repeat the check with this `ID`, from a failure", store(&v.options.Only, parseWord)),
			valueFlag("result", "check the JSON results in `FILE` instead; - is standard input", store(&v.result, parsePath)),
			valueFlag("input", "read from `FILE` what was reduced, for --result, or the masters for --values; repeatable", v.inputs.addFile, "i"),
			switchFlag("values", "check the computed values of masters instead: those that are named, those of --families, or the smaller built-in ones", &v.values),
			switchFlag("coverage", "print how often each rule fired", &v.coverage),
			valueFlag("junit", "also write a JUnit report to `FILE`", store(&v.junit, parsePath)),
			valueFlag("format", "print the report in `FORMAT`: text or json (default: text)", store(&v.asJSON, parseIsJSON)),
			v.runner.memoryFlag(),
			operands(v.inputs.addArgument),
		}, v.families.flags(), v.families.nameFlags(), ignoredCacheFlags()),
		Action: v.run,
	}
}

// ignoredCacheFlags lets one set of flags serve all commands.
func ignoredCacheFlags() []cli.Flag {
	return []cli.Flag{
		valueFlag("cache", "ignore the folder `DIR`: a verification finds all its rules afresh", store(new(string), parsePath)),
		switchFlag("no-cache", "change nothing: a verification never uses the cache", new(bool)),
	}
}

func parseWord(text string) (string, error) {
	if text == "" {
		return "", errors.New("the value is empty")
	}
	return text, nil
}

func (v *verification) setShard(text string) error {
	shard, err := parseShard(text)
	v.options.Shard, v.options.Shards = shard.I, shard.N
	return err
}

func (v *verification) run(c *cli.Context) error {
	if err := v.prepare(c); err != nil {
		return err
	}
	var report *verifier.Report
	err := v.runner.withinMemory(c.Context, func(ctx context.Context) (err error) {
		report, err = v.check(ctx)
		return err
	})
	if _, mistake := errors.AsType[*verifier.InputError](err); mistake {
		return usageError{err}
	} else if err != nil {
		return err
	}
	if v.junit != "" {
		err = atomicfile.Write(c.Context, v.junit, func(w io.Writer) error { return verdict.WriteJUnit(w, report) })
	}
	if err = errors.Join(err, v.print(report)); err == nil && !report.Passed {
		return errors.New("verification failed")
	}
	return err
}

// prepare finds the faults that need no work.
func (v *verification) prepare(c *cli.Context) error {
	if v.result != "" {
		for _, name := range []string{"family", "level", "shard", "only", "coverage"} {
			if c.IsSet(name) {
				return usagef("--%s does not go with --result", name)
			}
		}
		if !c.IsSet("seed") {
			v.options.Seed = rand.Uint64()
		}
	}
	if err := v.checkValueFlags(c); err != nil {
		return err
	}
	readsInput := v.result != "" || v.values
	if len(v.inputs) > 0 && !readsInput {
		return usagef("--input goes only with --result or --values")
	}
	if v.families.declaresNames() && !readsInput {
		return usagef("--dimension, --epsilon and --energy go only with --result or --values")
	}
	if len(v.families.LoopMomenta) > 0 && !readsInput {
		return usagef("--loop-momenta goes only with --result or --values")
	}
	if v.families.Loops > 0 && !readsInput {
		return usagef("--loops goes only with --result or --values")
	}
	if v.families.AllPrints && !readsInput {
		return usagef("--all-prints goes only with --result or --values")
	}
	if v.coverage && v.families.isUsed() {
		return usagef("--coverage counts the paper's rules, and does not go with --families")
	}
	if v.result == standardStream && slices.Contains(v.inputs, origin{path: standardStream}) {
		return usagef("standard input can be read only once")
	}
	if err := v.runner.settle(); err != nil {
		return err
	}
	v.options.MaxMemory = v.runner.options.MaxMemory
	switch v.junit {
	case "":
		return nil
	case standardStream:
		return usagef("--junit needs a file, since the report goes to standard output")
	}
	read := slices.Concat(sources{{path: v.result}}, v.inputs, v.families.files())
	if written, err := os.Stat(v.junit); err == nil && written.Mode().IsRegular() && read.contain(written) {
		return usagef("%s is also an input, and would be lost; give --junit another file", v.junit)
	}
	return atomicfile.Check(v.junit)
}

// checkValueFlags refuses what belongs only to --values, or does not go with it.
func (v *verification) checkValueFlags(c *cli.Context) error {
	if !v.values {
		if i := slices.IndexFunc(v.inputs, func(from origin) bool { return from.path == "" }); i >= 0 {
			return usagef("verify takes no arguments without --values, but got %q", v.inputs[i].text)
		}
		return nil
	}
	for _, name := range []string{"result", "shard", "only", "coverage"} {
		if c.IsSet(name) {
			return usagef("--%s does not go with --values", name)
		}
	}
	if c.IsSet("family") && (v.families.Families == "" || len(v.inputs) > 0) {
		return usagef("with --values, --family chooses one of --families; name any other masters as arguments")
	}
	return nil
}

func (v *verification) checkValues(ctx context.Context, in *recursion.Input) (*verifier.Report, error) {
	if len(v.inputs) == 0 && len(v.families.LoopMomenta) > 0 {
		return nil, usagef("--loop-momenta needs integrands: give them as arguments, or with -i FILE")
	}
	if len(v.inputs) == 0 {
		if err := inside(in).TakeWholeFamilies(); err != nil {
			return nil, err
		}
	}
	if err := v.inputs.readInto(in); err != nil {
		return nil, err
	}
	v.options.OwnFlags = v.families.words()
	for _, from := range v.inputs {
		if from.path != "" {
			v.options.OwnFlags = append(v.options.OwnFlags, "-i")
		}
		v.options.OwnFlags = append(v.options.OwnFlags, cmp.Or(from.path, from.text))
	}
	if bar := progress.Start(os.Stderr); bar != nil {
		defer bar.Stop()
		bar.SetStatus("values")
		v.options.Progress = func(p computed.Progress) {
			bar.SetStatus(p.String())
			bar.SetCompleted(p.Completed())
		}
	}
	return verifier.Values(ctx, inside(in), v.options)
}

func (v *verification) check(ctx context.Context) (*verifier.Report, error) {
	in, err := recursion.NewInput(v.families.settings(v.runner.note))
	if err != nil {
		return nil, err
	}
	if v.values {
		return v.checkValues(ctx, in)
	}
	if v.result == "" {
		if v.families.isUsed() {
			if err := inside(in).TakeWholeFamilies(); err != nil {
				return nil, err
			}
			v.options.Own = inside(in).Families()
			v.options.OwnFlags = v.families.words()
		}
		return verifier.Run(ctx, paper.RuleSet(), v.options)
	}
	if err := v.inputs.readInto(in); err != nil {
		return nil, err
	}
	if v.result == standardStream {
		return verifier.Results(ctx, inside(in), "<stdin>", os.Stdin, v.options)
	}
	file, err := os.Open(v.result)
	if err != nil {
		return nil, err
	}
	report, err := verifier.Results(ctx, inside(in), v.result, file, v.options)
	return report, errors.Join(err, file.Close())
}

func (v *verification) print(report *verifier.Report) error {
	if !v.asJSON {
		return verdict.WriteText(os.Stdout, report, v.coverage)
	}
	return printJSON(report)
}
