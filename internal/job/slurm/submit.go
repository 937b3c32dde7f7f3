package slurm

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
)

// A Request says how to bring a job to its end. Every path in it is absolute, unless it has a Dir.
type Request struct {
	Folder   Folder
	Shards   int
	Throttle int      // the most tasks that run at a time, or 0
	Work     []string // this program's arguments for a task, but for --shard I/N
	Prepare  []string // its arguments for a job that does what all tasks need, or nil
	Dir      string   // in which the jobs run, if their arguments have relative paths
	Merge    []string // its arguments for the merge
	Result   string   // tells apart requests that write different files
	Options  Options
}

// A Plan holds what a request has yet to submit, given what is done and what is queued.
type Plan struct {
	request   *Request
	previous  *Report
	next      submission // with those earlier arrays that still run
	shards    []int      // missing, and in no one's hands
	keepMerge bool
}

// Plan decides what to submit. The previous report is nil if there is none, and
// must be older than the list of missing shards: a task may finish between the two.
func (r *Request) Plan(previous *Report, missing []int) (*Plan, error) {
	p := &Plan{request: r, previous: previous, shards: missing}
	p.next = submission{Name: "grinder-ff-" + digest([]byte(r.Folder)), Shards: r.Shards, Result: digest([]byte(r.Result))}
	p.next.User = strconv.Itoa(os.Getuid())
	if !previous.Active() {
		return p, nil
	}
	merge := previous.mergeState()
	if previous.Shards != r.Shards || merge.active() && previous.Result != p.next.Result {
		return nil, fmt.Errorf("jobs for this work directory are still in the queue, with another number of shards or another output; "+
			"let them end, or cancel them with: %s", previous.CancelCommand())
	}
	p.next.Name, p.next.Cluster = previous.Name, previous.Cluster
	if previous.User != p.next.User {
		p.next.User = ""
	}
	if previous.states[task{job: previous.Preparation}].active() {
		p.next.Preparation = previous.Preparation
	}
	queued := map[int]bool{}
	for _, earlier := range previous.Arrays {
		kept := array{ID: earlier.ID}
		for _, shard := range earlier.Shards {
			if previous.states[task{earlier.ID, shard}].active() {
				kept.Shards = append(kept.Shards, shard)
				queued[shard] = true
			}
		}
		if len(kept.Shards) > 0 {
			p.next.Arrays = append(p.next.Arrays, kept)
		}
	}
	p.shards = slices.DeleteFunc(slices.Clone(missing), func(shard int) bool { return queued[shard] })
	// A merge that has started does what is missing itself. One that waits for a failed task never starts.
	p.keepMerge = merge.active() && (merge.name != pending || len(p.shards) == 0 && !previous.anyTaskFailed())
	return p, nil
}

// Queued reports whether all that is needed is in the queue already.
func (p *Plan) Queued() bool { return p.keepMerge }

// prepares reports whether a job must be submitted for the array to wait for.
func (p *Plan) prepares() bool {
	return len(p.shards) > 0 && p.request.Prepare != nil && p.next.Preparation == 0
}

// dependencies returns what the merge waits for. An earlier array has lost some
// of its tasks, so it only has to end.
func (p *Plan) dependencies(earlier []array, newArray string) []string {
	var all []string
	for _, a := range earlier {
		all = append(all, fmt.Sprint("afterany:", a.ID))
	}
	if len(p.shards) > 0 {
		all = append(all, "afterok:"+newArray)
	}
	return all
}

// Print writes the scripts that Submit would submit, each below its sbatch command.
func (p *Plan) Print(w io.Writer) error {
	if p.keepMerge {
		return nil
	}
	program, err := p.request.Folder.programCopy()
	if err != nil {
		return err
	}
	text, after := "", p.next.preparationID()
	if p.prepares() {
		text, after = p.request.prepareBatch(p.next.Name, program.path).on(p.next.Cluster).String()+"\n", "PREPARATION_ID"
	}
	if len(p.shards) > 0 {
		text += p.request.arrayBatch(p.next.Name, program.path, p.shards, after).on(p.next.Cluster).String() + "\n"
	}
	_, err = fmt.Fprint(w, text, p.request.mergeBatch(p.next.Name, program.path, p.dependencies(p.next.Arrays, "ARRAY_ID")).on(p.next.Cluster))
	return err
}

// Submit submits what is needed, and writes a line for each job that the result now waits for.
func (p *Plan) Submit(ctx context.Context, w io.Writer) error {
	if p.keepMerge {
		return p.previous.writeIDs(w)
	}
	r, s := p.request, p.next
	program, err := r.Folder.programCopy()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(string(r.Folder), 0o777); err != nil {
		return err
	}
	if err := program.install(ctx); err != nil {
		return err
	}
	if p.previous != nil && p.previous.mergeState().name == pending {
		if err := p.previous.cancelMerge(ctx); err != nil {
			return err
		}
	}
	if p.prepares() {
		if s.Preparation, s.Cluster, err = r.prepareBatch(s.Name, program.path).on(s.Cluster).submit(ctx); err != nil {
			return err
		}
		if err := r.Folder.save(ctx, &s); err != nil {
			return s.unfinished(err)
		}
	}
	var id JobID
	if len(p.shards) > 0 {
		id, s.Cluster, err = r.arrayBatch(s.Name, program.path, p.shards, s.preparationID()).on(s.Cluster).submit(ctx)
		if err != nil {
			if err = explainArrayError(ctx, err, r.Shards); p.prepares() {
				return s.unfinished(err)
			}
			return err
		}
		s.Arrays = append(slices.Clone(s.Arrays), array{id, p.shards})
		if err := r.Folder.save(ctx, &s); err != nil {
			return s.unfinished(err)
		}
	}
	merge, cluster, err := r.mergeBatch(s.Name, program.path, p.dependencies(p.next.Arrays, fmt.Sprint(id))).on(s.Cluster).submit(ctx)
	if err != nil {
		return s.unfinished(fmt.Errorf("the merge job was not submitted: %w", err))
	}
	s.Merge, s.Cluster = merge, cluster
	if err := r.Folder.save(ctx, &s); err != nil {
		return s.unfinished(err)
	}
	return s.writeIDs(w)
}

// unfinished adds to an error which jobs it leaves behind.
func (s *submission) unfinished(err error) error {
	ids := s.ids()
	if len(ids) == 0 {
		return err
	}
	return fmt.Errorf("%w; job %s stays in the queue: run the same command again to submit the rest, or cancel it with: %s",
		err, quoteAll(ids), s.CancelCommand())
}

// preparationID is empty if there is no such job.
func (s *submission) preparationID() string {
	if s.Preparation == 0 {
		return ""
	}
	return fmt.Sprint(s.Preparation)
}

func (s *submission) ids() []string {
	var ids []string
	if s.Preparation != 0 {
		ids = append(ids, s.preparationID())
	}
	for _, a := range s.Arrays {
		ids = append(ids, fmt.Sprint(a.ID))
	}
	if s.Merge != 0 {
		ids = append(ids, fmt.Sprint(s.Merge))
	}
	return ids
}

// CancelCommand returns the command line that cancels all the jobs.
func (s *submission) CancelCommand() string { return "scancel " + quoteAll(s.onCluster(s.ids()...)) }

func (s *submission) writeIDs(w io.Writer) error {
	var text string
	if s.Preparation != 0 {
		text = fmt.Sprintf("preparing job %d\n", s.Preparation)
	}
	for _, a := range s.Arrays {
		text += fmt.Sprintf("array job %d: shards %s of %d\n", a.ID, ranges(a.Shards), s.Shards)
	}
	_, err := fmt.Fprintf(w, "%smerge job %d\n", text, s.Merge)
	return err
}
