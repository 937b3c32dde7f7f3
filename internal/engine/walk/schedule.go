package walk

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

// A ruleKind is what the scheduler needs of one kind of rule, whose sectors are S and whose lists of integrals are A.
type ruleKind[S comparable, A any] interface {
	// level orders sectors. Nearly every step stays in its sector or leads to a lower level.
	level(S) int
	// feeds reports whether the steps from a sector may lead, in the end, to one of a lower level.
	feeds(upper, lower S) bool
	// workers returns how many goroutines it pays to have for so many integrals.
	workers(integrals int) int
	// walk answers the requests of a task, and sets its fragment, wants and leaves. It is safe for concurrent use.
	walk(context.Context, *task[S, A]) error
}

// A task is the walk of one sector, with a memo that is small enough for the processor's cache.
type task[S comparable, A any] struct {
	sector   S
	round    int
	requests []*request[S, A]
	size     int          // the integrals in them
	origin   origin[S, A] // of the first of them

	fragment *graph.Fragment
	wants    []*request[S, A] // for those of its imports that are integrals of other sectors
	leaves   func()           // fills in the other imports
}

// A request is the integrals that a task needs of one sector.
type request[S comparable, A any] struct {
	sector S
	asked  A
	origin origin[S, A]
	// The answer for integral i is nodes[i], in the fragment that has walked it. It goes to imports[numbers[i]].
	nodes, imports []graph.Node
	numbers        []uint32
}

// An origin is the place of a request among those of a task, which is nil for the targets of the whole walk.
type origin[S comparable, A any] struct {
	task  *task[S, A]
	place int
}

// bytesPerImport is about the memory of an integral in a request.
const bytesPerImport = 40

// A schedule walks many integrals sector by sector.
//
// A sector starts once all that feed it are done, so that it has all its requests. The rare step that leads to no
// lower level waits for the next round, which walks that sector afresh. At the end the fragments join the graph, from
// the bottom up. The graph does not depend on the number of goroutines.
type schedule[S comparable, A any] struct {
	ruleKind[S, A]
	jobs  int
	held  account // for the fragments that are done
	round int

	waiting, running, done []*task[S, A]
	waitingFor             map[S]*task[S, A]
	later                  []*request[S, A]
}

// mostRounds is several times what any rules need. Those that need more may be going round in a circle.
const mostRounds = 16

// runSchedule answers requests with nodes of the walker's graph. It leaves to rest what too many rounds have not answered.
func runSchedule[S comparable, A any](w *Walker, kind ruleKind[S, A], requests []*request[S, A], rest func(*request[S, A]) error) error {
	s := &schedule[S, A]{ruleKind: kind, jobs: w.meter.Jobs, held: account{meter: w.meter}, waitingFor: map[S]*task[S, A]{}, later: requests}
	for i, r := range requests {
		r.origin.place = i
	}
	for ; s.later != nil && s.round < mostRounds; s.round++ {
		requests, s.later = s.later, nil
		for _, r := range requests {
			s.post(r)
		}
		if err := s.walkRound(w.ctx); err != nil {
			return err
		}
	}
	for _, r := range s.later {
		if err := rest(r); err != nil {
			return err
		}
	}
	if err := s.join(w); err != nil {
		return err
	}
	return s.held.report(0)
}

func (s *schedule[S, A]) post(r *request[S, A]) {
	t := s.waitingFor[r.sector]
	if t == nil {
		t = &task[S, A]{sector: r.sector, round: s.round}
		s.waitingFor[r.sector] = t
		s.waiting = append(s.waiting, t)
	}
	t.requests = append(t.requests, r)
	t.size += len(r.numbers)
}

func (s *schedule[S, A]) walkRound(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	ended := make(chan *task[S, A], s.jobs)
	var err error
	for err == nil && len(s.waiting)+len(s.running) > 0 {
		workers := s.usefulWorkers()
		switch t := s.start(workers); {
		case t != nil && workers == 1:
			if err = s.walk(ctx, t); err == nil {
				err = s.end(t)
			}
		case t != nil:
			group.Go(panics.AsError(func() error {
				err := s.walk(ctx, t)
				if err == nil {
					ended <- t
				}
				return err
			}))
		default:
			select {
			case t := <-ended:
				err = s.end(t)
			case <-ctx.Done():
				err = ctx.Err()
			}
		}
	}
	group.Go(func() error { return err }) // This stops the others, and yields to an earlier error.
	return group.Wait()
}

func (s *schedule[S, A]) usefulWorkers() int {
	size := 0
	for _, t := range slices.Concat(s.waiting, s.running) {
		size += t.size
	}
	return max(1, min(s.jobs, s.workers(size)))
}

// start takes a task that none of the others can feed, if there is one and a worker is free.
func (s *schedule[S, A]) start(workers int) *task[S, A] {
	if len(s.running) >= workers {
		return nil
	}
	// The largest of a level come first, so that the last to end is a small one.
	slices.SortStableFunc(s.waiting, func(a, b *task[S, A]) int { return cmp.Or(s.level(b.sector)-s.level(a.sector), b.size-a.size) })
	for i, t := range s.waiting {
		feedsIt := func(u *task[S, A]) bool { return s.level(u.sector) > s.level(t.sector) && s.feeds(u.sector, t.sector) }
		if slices.ContainsFunc(s.waiting[:i], feedsIt) || slices.ContainsFunc(s.running, feedsIt) {
			continue
		}
		s.waiting, s.running = slices.Delete(s.waiting, i, i+1), append(s.running, t)
		delete(s.waitingFor, t.sector)
		slices.SortFunc(t.requests, func(a, b *request[S, A]) int { return s.compare(a.origin, b.origin) })
		t.origin = t.requests[0].origin
		return t
	}
	return nil
}

// fromAbove orders tasks so that each is before those that it feeds. The targets, which have none, are first.
func (s *schedule[S, A]) fromAbove(a, b *task[S, A]) int {
	switch {
	case a == b:
		return 0
	case a == nil:
		return -1
	case b == nil:
		return 1
	}
	if order := cmp.Or(a.round-b.round, s.level(b.sector)-s.level(a.sector)); order != 0 {
		return order
	}
	return s.compare(a.origin, b.origin)
}

// compare orders requests in the same way in every run.
func (s *schedule[S, A]) compare(a, b origin[S, A]) int {
	return cmp.Or(s.fromAbove(a.task, b.task), a.place-b.place)
}

func (s *schedule[S, A]) end(t *task[S, A]) error {
	s.running = slices.DeleteFunc(s.running, func(u *task[S, A]) bool { return u == t })
	s.done = append(s.done, t)
	for i, r := range t.wants {
		r.origin, r.imports = origin[S, A]{t, i}, t.fragment.Imports
		if s.level(r.sector) < s.level(t.sector) {
			s.post(r)
		} else {
			s.later = append(s.later, r)
		}
	}
	t.wants = nil
	return s.held.report(s.held.reported + t.fragment.Bytes() + len(t.fragment.Imports)*bytesPerImport)
}

// join adds the fragments to the graph, those of one level side by side.
func (s *schedule[S, A]) join(w *Walker) error {
	slices.SortStableFunc(s.done, func(a, b *task[S, A]) int { return s.fromAbove(b, a) })
	fragments := make([]*graph.Fragment, len(s.done))
	for i, t := range s.done {
		fragments[i] = t.fragment
		t.leaves()
	}
	if err := w.Reserve(fragments); err != nil {
		return err
	}
	for tasks := s.done; len(tasks) > 0; {
		count, size := 0, 0
		for ; count < len(tasks) && tasks[count].round == tasks[0].round && s.level(tasks[count].sector) == s.level(tasks[0].sector); count++ {
			size += tasks[count].size
		}
		const integralsPerJob = 1 << 10
		err := w.Join(w.ctx, min(s.jobs, 1+size/integralsPerJob), fragments[:count], func(i int) { tasks[i].answer() })
		if err != nil {
			return err
		}
		tasks, fragments = tasks[count:], fragments[count:]
	}
	return nil
}

// answer passes on the nodes that were asked of a task that has joined the graph. The task is used up.
func (t *task[S, A]) answer() {
	for _, r := range t.requests {
		for i, node := range r.nodes {
			r.imports[r.numbers[i]] = t.fragment.Node(node)
		}
	}
	*t.fragment, t.requests = graph.Fragment{}, nil
}

// A pool lends out workers, which are made when they are first needed.
type pool[W any] struct {
	mutex sync.Mutex
	idle  []*W
}

func (p *pool[W]) take(fresh func() *W) *W {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.idle) == 0 {
		return fresh()
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

func (p *pool[W]) giveBack(w *W) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, w)
}
