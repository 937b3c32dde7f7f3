package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
)

func jobCommand() *cli.Command {
	return &cli.Command{
		Name:      "job",
		Usage:     "reduce in steps that can run on many machines",
		UsageText: programName + " job plan|work|merge|status --workdir DIR [flags]",
		Description: "Plan once, run each shard anywhere that sees the folder, and merge. Every step can be killed and\n" +
			"run again. The result is the same bytes as that of reduce.",
		Subcommands: []*cli.Command{planCommand(), workCommand(), mergeCommand(), statusCommand()},
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usagef("unknown step %q; the steps of job are plan, work, merge and status", c.Args().First())
			}
			return usagef("job needs a step: plan, work, merge or status")
		},
	}
}

// step returns a step of the job command. Each needs --workdir.
func (r *reduction) step(name, usage, arguments string, flags []cli.Flag, action cli.ActionFunc) *cli.Command {
	return &cli.Command{
		Name: name, Usage: usage, UsageText: programName + " job " + name + " --workdir DIR " + arguments,
		Flags: append([]cli.Flag{r.workdirFlag("the job's folder `DIR`")}, flags...),
		Action: func(c *cli.Context) error {
			if r.workdir == "" {
				return usagef("job %s needs --workdir DIR", name)
			}
			return action(c)
		},
	}
}

func shardsFlag(usage string, shards *int) cli.Flag {
	return valueFlag("shards", usage, store(shards, countUpTo(workdir.MostShards)))
}

func planCommand() *cli.Command {
	r, shards := &reduction{runner: newRunner()}, 0
	flags := slices.Concat([]cli.Flag{shardsFlag("split the input for `N` shards (default: one for every 2000 statements)", &shards)},
		r.inputs.flags(), r.families.flags(), r.families.nameFlags(),
		[]cli.Flag{r.destination.variableFlag(), r.destination.scaleFlag()}, r.runner.flags(), []cli.Flag{r.statsFlag()})
	return r.step("plan", "copy the input into the folder, and split it into parts", "[flags] [INTEGRAL...]", flags, func(c *cli.Context) error {
		job, err := r.plan(c.Context, shards)
		if err != nil {
			return err
		}
		if err := r.prepareJob(c.Context, job); err != nil {
			return err
		}
		status, err := job.Status(shards)
		if err == nil {
			_, err = fmt.Println(describeJob(status))
		}
		if least, most := r.runner.options.MinPrimes, r.runner.options.MaxPrimes; least+most > 0 {
			r.runner.note("--primes and --max-primes are not stored: give them to job work and job merge")
		}
		if !job.IsOpen() && (c.IsSet("rules") || c.IsSet("cache") || c.IsSet("no-cache")) {
			r.runner.note("--rules, --cache and --no-cache are not stored: give them to job work")
		}
		return err
	})
}

func workCommand() *cli.Command {
	r := &reduction{runner: newRunner()}
	var share sharing
	flags := slices.Concat(share.flags(), r.runner.flags(), []cli.Flag{r.statsFlag()})
	return r.step("work", "compute and store what one shard still lacks", "--shard I/N [flags]", flags, func(c *cli.Context) error {
		if !share.isWanted() {
			return usagef("job work needs --shard I/N; 1/1 is all the work")
		}
		return r.work(c.Context, share)
	})
}

// sharing says which share of the work in a folder a process does.
type sharing struct {
	shard    workdir.Shard
	prepares bool
}

const prepareFlag = "prepare"

func (s *sharing) flags() []cli.Flag {
	return []cli.Flag{
		valueFlag("shard", "do the share `I/N` of the work, with I from 1 to N", store(&s.shard, parseShard)),
		switchFlag(prepareFlag, "do only the work that all shards need, so that none repeats it", &s.prepares),
	}
}

func (s *sharing) isWanted() bool { return s.shard.N > 0 || s.prepares }

func (s *sharing) check() error {
	if s.shard.N > 0 && s.prepares {
		return usagef("--shard and --prepare do not go together")
	}
	return nil
}

func mergeCommand() *cli.Command {
	r := &reduction{runner: newRunner()}
	var how merging
	flags := slices.Concat([]cli.Flag{
		switchFlag("complete", "compute whatever is missing, instead of naming it", &how.complete),
		switchFlag("recheck", "check every part against a fresh walk, and not against the values that its shard stored", &how.recheck),
		shardsFlag("name missing work as shards of `N` (default: as planned)", &how.shards),
	}, r.destination.fileFlags(), r.runner.flags(), []cli.Flag{r.statsFlag()})
	return r.step("merge", "join the stored work, check it, and write the results", "[flags]", flags, func(c *cli.Context) error {
		began := time.Now()
		job, err := r.open(c.Context)
		if err != nil {
			return err
		}
		return r.merge(c.Context, job, how, began)
	})
}

func statusCommand() *cli.Command {
	r, shards, asJSON := &reduction{}, 0, false
	flags := []cli.Flag{
		shardsFlag("speak of `N` shards (default: as planned)", &shards),
		valueFlag("format", "print in `FORMAT`: text or json (default: text)", store(&asJSON, parseIsJSON)),
	}
	return r.step("status", "tell what is done and what is missing", "[flags]", flags, func(c *cli.Context) error {
		job, err := workdir.Open(r.workdir)
		if err != nil {
			return err
		}
		status, err := job.Status(shards)
		if err != nil {
			return err
		}
		onSlurm, err := slurmStatusOf(c.Context, r.workdir, job)
		if err != nil {
			return err
		}
		if asJSON {
			return printJSON(struct {
				workdir.Status
				Slurm *slurmStatus `json:"slurm,omitempty"`
			}{status, onSlurm})
		}
		return printStatus(status, onSlurm)
	})
}

func describeJob(status workdir.Status) string {
	return fmt.Sprintf("job %.16s: statements %d, parts %d, shards %d", status.Fingerprint, status.Statements, len(status.Parts), status.Shards)
}

func printStatus(status workdir.Status, onSlurm *slurmStatus) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\npart\tstatements\tunits\tstate\tshards\n", describeJob(status))
	var damaged []string
	for i, p := range status.Parts {
		fmt.Fprintf(w, "%d\t%d\t%d\t%s\t%s\n", i+1, p.Statements, p.Units, stateOf(p), listNumbers(p.Shards))
		damaged = append(damaged, p.Damaged...)
	}
	for _, path := range damaged {
		fmt.Fprintln(w, "damaged:", path)
	}
	fmt.Fprintln(w, "missing shards:", cmp.Or(listNumbers(status.Missing), "none; the job is ready to merge"))
	if err := w.Flush(); err != nil {
		return err
	}
	_, err := fmt.Print(onSlurm)
	return err
}

func stateOf(p workdir.PartStatus) string {
	switch {
	case p.Done:
		return "done"
	case !p.IsBegun():
		return "waiting"
	case p.Pieces > 0:
		return fmt.Sprintf("%d of %d pieces", p.Sampled, p.Pieces)
	}
	return "begun"
}

func listNumbers(numbers []int) string { return strings.Trim(fmt.Sprint(numbers), "[]") }

func printJSON[T any](report T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}
