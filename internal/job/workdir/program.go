package workdir

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

// programFormat must change with the layout of a program, with the way in which a graph is cut into bundles, and with
// the points that an outline stands for. A program of another format is passed over, and its part is walked again.
const programFormat = 1

const programFile = "program"

// A program is what all who work on a part of an open job need, and what is found only once: the walk, the outline of
// each bundle, and the schedule. It only saves time. Units and results name their coefficients, and are of use without it.
type program struct {
	*schedule
	notes    []string // of the walk
	walk     *engine.Program
	outlines []json.RawMessage // by bundle
}

func (f partFolder) programPath() string { return f.job.path(partsDir, f.name, programFile) }

// openProgram reads up to the schedule. The error is errStale for another format.
func (f partFolder) openProgram() (*schedule, *decoder, error) {
	d, err := f.read(f.programPath(), programKind)
	if err != nil {
		return nil, nil, err
	}
	if d.number() != programFormat {
		return nil, nil, errStale
	}
	s := decodeSchedule(d)
	if d.failed {
		return nil, nil, errMalformed
	}
	return s, d, nil
}

func (v *openSolver) readProgram() (*program, error) {
	defer v.storing(time.Now())
	s, body, err := v.openProgram()
	if err != nil {
		return nil, err
	}
	d := newOpenDecoder(body, v.variables, nil)
	p := &program{schedule: s, notes: d.texts(), walk: d.walk(v.walked)}
	for range s.sweeps {
		p.outlines = append(p.outlines, d.take(d.count()))
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	for _, note := range p.notes {
		v.Note(note)
	}
	return p, nil
}

func (p *program) outline(bundle int) (*multivariate.Outline, error) {
	outline := new(multivariate.Outline)
	return outline, json.Unmarshal(p.outlines[bundle], outline)
}

// hasPowerOfSum is the test of that name for terms that are yet to be reconstructed.
func (p *program) hasPowerOfSum() bool {
	return slices.ContainsFunc(slices.Concat(p.walk.Terms...), func(t naming.Term) bool { return isPowerOfSum(t.Factor) })
}

// findProgram returns the part's program, and makes one for so many sharers if need be. A part that has units and no
// program gets none, since a schedule would sample them all again.
func (v *openSolver) findProgram(ctx context.Context, sharers int) (*program, error) {
	p, err := v.readProgram()
	if isDamage(err) {
		v.warnf("%s %v: walking the part again", v.programPath(), err)
	}
	if isDamage(err) || errors.Is(err, errStale) {
		_ = os.Remove(v.programPath()) // Someone else's folder can still be merged.
	} else if !errors.Is(err, fs.ErrNotExist) {
		return p, err
	}
	if len(v.moduli()) > 0 {
		return nil, nil //nolint:nilnil // see above
	}
	if p, err = v.newProgram(ctx, sharers); err != nil {
		return nil, err
	}
	began := time.Now()
	err = v.job.write(ctx, atomicfile.Create, v.programPath(), programKind, func(e *encoder) {
		e.text(v.name)
		e.number(programFormat)
		p.encode(e)
		e.texts(p.notes)
		encodeWalk(e, v.walked, p.walk)
		for _, outline := range p.outlines {
			e.text(string(outline))
		}
	})
	v.storing(began)
	if errors.Is(err, fs.ErrExist) { // Another process was faster, and all must follow one schedule.
		return v.readProgram()
	}
	return p, err
}

func (v *openSolver) walk(ctx context.Context) (*engine.Program, error) {
	walk, stats, err := v.walked.Walk(ctx, v.engineOptions())
	v.count(stats)
	return walk, err
}

func (v *openSolver) newProgram(ctx context.Context, sharers int) (*program, error) {
	walk, err := v.walk(ctx)
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	found := map[int]surveyed{}
	stats, err := v.walked.Visit(ctx, walk, v.engineOptions(), func(ctx context.Context, b *engine.Bundle) error {
		outline, err := multivariate.Survey(ctx, b.NewBox(), b.Options)
		mutex.Lock()
		defer mutex.Unlock()
		found[b.Number] = surveyed{outline, b.Steps}
		return err
	})
	stats.Completed = 0
	if v.count(stats); err != nil {
		return nil, err
	}
	p := &program{notes: slices.Clone(v.notes), walk: walk}
	bundles := make([]surveyed, len(found))
	for number := range bundles {
		bundles[number] = found[number]
		outline, err := json.Marshal(found[number].outline)
		if err != nil {
			return nil, err
		}
		p.outlines = append(p.outlines, outline)
	}
	p.schedule = newSchedule(v.Seed, bundles, sharers)
	return p, nil
}

// Prepare stores the program of each part of an open job that has yet to be begun, so that no shard walks it.
func (j *Job) Prepare(ctx context.Context, options Options) (Stats, error) {
	s := &session{Options: options}
	err := s.each(ctx, j.unprepared(), func(ctx context.Context, t *task, i int) error {
		v, err := t.newOpenSolver(j.folderOf(i))
		if err == nil {
			_, err = v.findProgram(ctx, len(j.owners(i, j.shards)))
		}
		return err
	})
	return s.stats, err
}

// IsPrepared reports whether Prepare has nothing to do.
func (j *Job) IsPrepared() bool { return len(j.unprepared()) == 0 }

func (j *Job) unprepared() []int {
	return slices.DeleteFunc(upTo(len(j.parts)), func(i int) bool {
		at := j.folderOf(i)
		if !j.IsOpen() || len(at.moduli()) > 0 || at.isDone(nil, 0) {
			return true
		}
		_, _, err := at.openProgram()
		return err == nil
	})
}

func (t *task) newOpenSolver(at partFolder) (*openSolver, error) {
	statements, err := t.readStatements(at)
	if err != nil {
		return nil, err
	}
	content := at.job.content
	return &openSolver{
		partFolder: at, task: t, variables: 1 + len(content.Families.Invariants()), factors: sharedFactors{},
		walked: engine.Task{Families: content.Families, Statements: statements, Whole: content.Statements, Form: at.job.Form()},
		units:  map[uint64]bool{}, written: map[uint64]bool{}, waiting: map[coefficientName][]storedFraction{}, solved: map[coefficientName]bool{},
	}, nil
}
