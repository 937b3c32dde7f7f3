package slurm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A batch is one call of sbatch. The options are arguments and not #SBATCH
// lines, which cannot hold every path and yield to the environment.
type batch struct {
	options []string
	script  string
}

func (b batch) String() string {
	return "# sbatch " + commentSafe(quoteAll(b.options)) + "\n" + b.script
}

// on sends the batch to one cluster, whichever the user's options allow: a dependency does not reach another.
func (b batch) on(cluster string) batch {
	if cluster != "" {
		b.options = append(slices.Clone(b.options), "--clusters="+cluster)
	}
	return b
}

func (r *Request) prepareBatch(name, program string) batch {
	return batch{
		options: r.options(name, prepareLog("%j")),
		script:  r.preamble(prepareLog("${SLURM_JOB_ID}")) + fmt.Sprintf("exec %s %s\n", Quote(program), quoteAll(r.Prepare)),
	}
}

// arrayBatch runs the given shards, after some job if one is named. That need not succeed: a task does what it left.
func (r *Request) arrayBatch(name, program string, shards []int, after string) batch {
	log := arrayLog("${SLURM_ARRAY_JOB_ID}", "${SLURM_ARRAY_TASK_ID}")
	tasks := ranges(shards)
	if r.Throttle > 0 {
		tasks += "%" + strconv.Itoa(r.Throttle)
	}
	own := []string{"--array=" + tasks}
	if after != "" {
		own = append(own, "--dependency=afterany:"+after)
	}
	return batch{
		options: r.options(name, arrayLog("%A", "%a"), own...),
		script: r.preamble(log) + fmt.Sprintf("exec %s %s --shard \"${SLURM_ARRAY_TASK_ID}/%d\"\n",
			Quote(program), quoteAll(r.Work), r.Shards),
	}
}

// mergeBatch runs once the dependencies are met, and is cancelled once they cannot be.
func (r *Request) mergeBatch(name, program string, dependencies []string) batch {
	var own []string
	if len(dependencies) > 0 {
		own = []string{"--dependency=" + strings.Join(dependencies, ","), "--kill-on-invalid-dep=yes"}
	}
	const id = "${SLURM_JOB_ID}"
	return batch{
		options: r.options(name, mergeLog("%j"), own...),
		script:  r.preamble(mergeLog(id)) + fmt.Sprintf("%s %s\n: >%s\n", Quote(program), quoteAll(r.Merge), r.inFolder(mergeReceipt(id))),
	}
}

func (r *Request) options(name, logPattern string, own ...string) []string {
	// Slurm adds its own messages to the log, such as that the time is up. It
	// expands no pattern that holds a backslash, so there only the script writes.
	output := Folder(strings.ReplaceAll(string(r.Folder), "%", "%%")).path(logPattern)
	if strings.Contains(output, `\`) {
		output = "/dev/null"
	}
	common := []string{"--parsable", "--job-name=" + name, "--output=" + output, "--open-mode=append", "--requeue"}
	return slices.Concat(common, own, r.Options)
}

func (r *Request) preamble(log string) string {
	text := "#!/bin/sh\nset -eu\nexec >>" + r.inFolder(log) + " 2>&1\n"
	if r.Dir != "" {
		text += "cd " + Quote(r.Dir) + "\n"
	}
	return text
}

// inFolder returns a shell word for a file of the folder, in whose name alone variables are expanded.
func (r *Request) inFolder(name string) string { return Quote(r.Folder.path("")) + `"` + name + `"` }

// Quote returns text as one word of a POSIX shell.
func Quote(text string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=_"
	if text != "" && strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// commentSafe keeps text of several lines within a comment.
func commentSafe(text string) string { return strings.ReplaceAll(text, "\n", "\n# ") }

// ranges writes ascending numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		part := strconv.Itoa(numbers[0])
		if length > 1 {
			part += "-" + strconv.Itoa(numbers[length-1])
		}
		parts = append(parts, part)
		numbers = numbers[length:]
	}
	return strings.Join(parts, ",")
}
