package slurm

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

// A Report tells how the jobs of a folder's latest submission were doing at one moment.
type Report struct {
	submission
	folder Folder
	states map[task]state
}

// Report asks Slurm about the folder's jobs. It returns nil if none was submitted.
func (f Folder) Report(ctx context.Context) (*Report, error) {
	s, err := f.load()
	if s == nil {
		return nil, err
	}
	states, err := s.queue(ctx)
	if err != nil {
		return nil, err
	}
	if merge := (task{job: s.Merge}); states[merge].name == "" {
		if _, err := os.Stat(f.path(mergeReceipt(fmt.Sprint(s.Merge)))); err == nil {
			states[merge] = state{name: completed}
		}
	}
	return &Report{*s, f, states}, nil
}

func (r *Report) mergeState() state { return r.states[task{job: r.Merge}] }

// tasks returns the tasks of the arrays, by shard.
func (r *Report) tasks() []task {
	var tasks []task
	for _, a := range r.Arrays {
		for _, shard := range a.Shards {
			tasks = append(tasks, task{a.ID, shard})
		}
	}
	slices.SortFunc(tasks, func(a, b task) int { return a.shard - b.shard })
	return tasks
}

// Active reports whether any job runs or may yet run. A nil report has none.
func (r *Report) Active() bool {
	return r != nil && (r.mergeState().active() || r.states[task{job: r.Preparation}].active() ||
		slices.ContainsFunc(r.tasks(), func(t task) bool { return r.states[t].active() }))
}

// Succeeded reports whether the merge job has written the result.
func (r *Report) Succeeded() bool { return r.mergeState().name == completed }

func (r *Report) anyTaskFailed() bool {
	return slices.ContainsFunc(r.tasks(), func(t task) bool { return r.states[t].failed() })
}

// Unfinished is for work that cannot tell which of its shards are missing. It returns them all,
// but for those whose tasks are known to have succeeded for a result that is still to come.
func (r *Report) Unfinished(shards int) (unfinished []int) {
	for shard := 1; shard <= shards; shard++ {
		isDone := func(t task) bool { return t.shard == shard && r.states[t].name == completed }
		if !r.Active() || !slices.ContainsFunc(r.tasks(), isDone) {
			unfinished = append(unfinished, shard)
		}
	}
	return unfinished
}

// Summary counts the tasks by their state, in one line.
func (r *Report) Summary() string {
	counts := map[string]int{}
	for _, t := range r.tasks() {
		counts[r.states[t].String()]++
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprint(counts[name], " ", name))
	}
	merge := fmt.Sprintf("merge job %d: %v", r.Merge, r.mergeState())
	if r.Merge == 0 {
		merge = "no merge job"
	}
	if r.Preparation != 0 {
		merge = fmt.Sprintf("preparing job %d: %v; %s", r.Preparation, r.states[task{job: r.Preparation}], merge)
	}
	if len(parts) == 0 {
		return merge
	}
	return "tasks: " + strings.Join(parts, ", ") + "; " + merge
}

// A Failure is a job that ended with its work undone.
type Failure struct {
	Shard    int    `json:"shard,omitempty"` // 0 for the merge
	Job      string `json:"job"`
	State    string `json:"state"`
	Log      string `json:"log,omitempty"` // empty if it left none
	LastLine string `json:"lastLine,omitempty"`
}

func (f Failure) String() string {
	text := fmt.Sprintf("shard %d (job %s) did not finish: %s", f.Shard, f.Job, f.State)
	if f.Shard == 0 {
		text = fmt.Sprintf("the merge (job %s) did not finish: %s", f.Job, f.State)
	}
	switch {
	case f.Log == "":
		return text + "; it left no log"
	case f.LastLine == "":
		return text + "; its log is " + Quote(f.Log)
	}
	return text + "; its log " + Quote(f.Log) + " ends with: " + f.LastLine
}

// Failures returns the tasks that have ended though their shards are missing, or
// whose failure kept the merge from starting; or else the merge if it failed.
func (r *Report) Failures(missing []int) []Failure {
	var failures []Failure
	for _, t := range r.tasks() {
		_, isMissing := slices.BinarySearch(missing, t.shard)
		if s := r.states[t]; isMissing && !s.active() || s.failed() && r.mergeState().name == cancelled {
			failures = append(failures, r.failure(t, fmt.Sprintf("%d_%d", t.job, t.shard), arrayLog(fmt.Sprint(t.job), fmt.Sprint(t.shard))))
		}
	}
	if len(failures) == 0 && r.Merge != 0 && !r.mergeState().active() && !r.Succeeded() {
		id := fmt.Sprint(r.Merge)
		failures = append(failures, r.failure(task{job: r.Merge}, id, mergeLog(id)))
	}
	return failures
}

func (r *Report) failure(t task, job, logName string) Failure {
	failure := Failure{Shard: t.shard, Job: job, State: r.states[t].String()}
	log := r.folder.path(logName)
	if _, err := os.Stat(log); err == nil {
		failure.Log, failure.LastLine = log, lastLine(log)
	}
	return failure
}
