package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Stored is a reduction whose images are kept in a store. An image covers all the columns, so one solver takes them
// through the primes together.
type Stored struct {
	// Solver has a box for each bundle.
	Solver    *univariate.Solver
	job       *job
	recording *recording

	compiling  sync.Mutex
	compiler   *compiler
	workspaces *workspaces
}

// NewStored walks the recursion, and evaluates it for the check.
func NewStored(ctx context.Context, ruleSet *rules.RuleSet, record walk.Recorder, dimension dim.Linear, options Options) (*Stored, error) {
	j := newJob(ruleSet, dimension, options)
	rec, err := j.record(ctx, record)
	if err != nil {
		return nil, err
	}
	s := &Stored{job: j, recording: rec, workspaces: newWorkspaces(j.options.Jobs)}
	s.Solver, err = univariate.NewSolver(ctx, s.boxes(ctx), j.options.modular())
	return s, err
}

func (s *Stored) boxes(ctx context.Context) []univariate.Box {
	rec := s.recording
	var poles []dim.Linear
	for _, definition := range rec.scalars {
		if definition.Inverted {
			poles = appendPole(poles, definition.Polynomial)
		}
	}
	// A witness needs room for the whole network, so only a few are at work at a time.
	rooms := make(chan []goldilocks.Element, min(s.job.options.Jobs, columnsAtOnce, len(rec.sources)))
	for range cap(rooms) {
		rooms <- make([]goldilocks.Element, rec.network.Len())
	}
	var boxes []univariate.Box
	for c := range rec.bundles(rec.scalars) {
		lazy := lazyReplay(sync.OnceValues(func() (*replay, error) { return s.compile(ctx, c) }))
		testify := func(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (bool, error) {
			room := <-rooms
			defer func() { rooms <- room }()
			return witness{rec.network, rec.scalars, room, c, s.job.dimension}.evaluate(ctx, x, values)
		}
		box := s.job.box(c, lazy, poles, rec.scalars, testify)
		box.Ready = lazy.ready
		boxes = append(boxes, box)
	}
	return boxes
}

func (s *Stored) compile(ctx context.Context, c bundle) (*replay, error) {
	s.compiling.Lock()
	defer s.compiling.Unlock()
	if s.compiler == nil {
		s.compiler = newCompiler(s.recording.network, s.recording.scalars, s.job.options.Jobs)
	}
	s.job.begin(c, s.compiler)
	return s.job.finish(ctx, c, s.compiler, s.workspaces)
}

// Masters returns the masters that the roots may hold, in the order of the basis.
func (s *Stored) Masters() []feynman.Master {
	masters := make([]feynman.Master, len(s.recording.leaves))
	for i, leaf := range s.recording.leaves {
		masters[i] = leaf.Master
	}
	return masters
}

// Places returns, at root·len(Masters()) + master, the function of an image that is the coefficient of that master in
// that root. It is −1 where the recursion shows that the coefficient is 0.
func (s *Stored) Places() []int32 {
	rec := s.recording
	places := slices.Repeat([]int32{-1}, len(rec.roots)*len(rec.leaves))
	for i, root := range rec.roots {
		for master, at := range rec.places(root) {
			places[i*len(rec.leaves)+master] = int32(s.Solver.Position(at.bundle, at.output))
		}
	}
	return places
}

// Results returns the result of each root, once the solver is done.
func (s *Stored) Results(ctx context.Context) ([]Result, error) {
	columns, err := s.Solver.Results()
	if err != nil {
		return nil, err
	}
	return s.recording.results(ctx, columns, s.job.options.Jobs)
}

// Stats describes the work so far.
func (s *Stored) Stats() Stats { return s.job.stats }
