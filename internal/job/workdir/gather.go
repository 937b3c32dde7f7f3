package workdir

import (
	"context"
	"io"
	"os"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

// A Gathering collects the results of a job's parts, and writes them in the order of the input.
type Gathering struct {
	// Collect takes the results of each part.
	Collect Collector
	// Write writes them all.
	Write func(context.Context, io.Writer) error
	// Close frees what the gathering holds.
	Close func()
	// Degrees are those of the results so far, if the job is open.
	Degrees amplitude.Degrees
}

// Gather returns a gathering for a format. If the results would not fit in memory and the format allows it,
// their text is kept in a file of the folder.
func (j *Job) Gather(format *output.Format, options engine.Options) (*Gathering, error) {
	g, err := j.gather(format, options)
	if err != nil || !j.IsOpen() {
		return g, err
	}
	var mutex sync.Mutex
	collect := g.Collect
	g.Collect = func(positions []int, results []amplitude.Result) error {
		mutex.Lock()
		g.Degrees = g.Degrees.With(results, len(j.content.Families.Invariants()))
		mutex.Unlock()
		return collect(positions, results)
	}
	return g, nil
}

func (j *Job) gather(format *output.Format, options engine.Options) (*Gathering, error) {
	statements, err := j.Statements()
	if err != nil {
		return nil, err
	}
	format = format.In(j.content.Families.Notation())
	if !format.CanSpool() || len(statements) <= MostAtOnce(options.MaxMemory) {
		return j.gatherInMemory(format, len(statements), options.Jobs), nil
	}
	file, err := j.scratch()
	if err != nil {
		return nil, err
	}
	spool := format.NewSpool(file, len(statements), j.Form().Variable)
	discard := func() { _ = file.Close() }
	return &Gathering{Collect: spool.Add, Write: spool.Write, Close: discard}, nil
}

// collectorInto returns the collector that puts each result at its position.
func collectorInto(all []amplitude.Result) Collector {
	return func(positions []int, results []amplitude.Result) error {
		for i, position := range positions {
			all[position] = results[i]
		}
		return nil
	}
}

func (j *Job) gatherInMemory(format *output.Format, count, jobs int) *Gathering {
	all := make([]amplitude.Result, count)
	write := func(ctx context.Context, w io.Writer) error {
		return format.Write(ctx, w, all, j.Form().Variable, jobs)
	}
	return &Gathering{Collect: collectorInto(all), Write: write, Close: func() {}}
}

// scratch returns an empty file in the folder, for the caller to close. It has no name, so a kill leaves nothing behind.
func (j *Job) scratch() (*os.File, error) {
	file, err := os.CreateTemp(j.dir, atomicfile.TemporaryPattern)
	if err == nil {
		_ = os.Remove(file.Name()) // Where an open file cannot be removed, a later sweep takes it.
	}
	return file, err
}
