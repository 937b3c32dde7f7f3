package descent

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A Descent is one walk. Add its roots, run it, and then graft it onto a graph.
type Descent struct {
	// KeepImages makes each symmetric image of an integral take its own way, so that they can be compared.
	KeepImages bool

	system  *System
	starts  map[*shape.List]*start
	tasks   []*task // those with more lines first
	waiting [shape.MaxLines + 1][]request
	spent   atomic.Int64
}

// A start is the roots in one list.
type start struct {
	*task
	known   table
	circuit *found.Recording
}

// A Root is a sum of integrals that a descent starts from.
type Root struct {
	task *task
	node walk.Node
}

// A Leftover is an integral of the home of a class that no rule reduces.
type Leftover struct {
	Class *shape.Class
	Key   found.Key
}

// A task is the work on one class, or on one sector with dependent lines.
type task struct {
	home      shape.Place // in which the imports are written
	class     *shape.Class
	members   []member
	size      int // of the requests
	fragment  *walk.Fragment
	imports   []found.Key // until they have become requests
	leftovers []requested
	sources   []Root // by import; without a task for a leftover
	graft     walk.Graft
}

// A member is a sector of a task, with what is asked of it.
type member struct {
	*shape.Sector
	requests []request
}

// A request is those imports of a task that are in one sector.
type request struct {
	place   shape.Place
	from    *task
	imports []requested
}

type requested struct {
	key    found.Key
	number int32 // among the imports
}

// NewDescent returns a descent without roots.
func (s *System) NewDescent() *Descent { return &Descent{system: s, starts: map[*shape.List]*start{}} }

// Add adds a root that is an integral of a list.
func (d *Descent) Add(list *shape.List, key found.Key) Root {
	s := d.startIn(list)
	return Root{s.task, s.lower(&s.known, key)}
}

// AddIdentity adds a root that is the sum of an identity's terms, which are integrals of a list.
func (d *Descent) AddIdentity(list *shape.List, identity found.Identity) Root {
	s := d.startIn(list)
	sum := identity.Sum(s.circuit)
	children := make([]walk.Node, len(sum.Terms))
	for i, t := range sum.Terms {
		children[i] = s.lower(&s.known, t.Key)
	}
	return Root{s.task, s.fragment.Step(sum.Groups, sum.Terms, children)}
}

func (d *Descent) startIn(list *shape.List) *start {
	s := d.starts[list]
	if s == nil {
		s = &start{task: &task{home: shape.Place{List: list}, fragment: walk.NewFragment()}}
		s.circuit = found.NewRecording(s.fragment)
		s.known.Reset(0)
		d.starts[list] = s
		d.tasks = append(d.tasks, s.task)
	}
	return s
}

// lower returns the node of an integral that another task reduces.
func (t *task) lower(known *table, key found.Key) walk.Node {
	if t.home.List.Scaleless(key.Sector()) {
		return walk.Zero
	}
	node, seen := known.Find(key, key.Hash())
	if !seen {
		*node = t.newImport(key)
	}
	return *node
}

func (t *task) newImport(key found.Key) walk.Node {
	t.imports = append(t.imports, key)
	return walk.Import(len(t.imports) - 1)
}

// isLeftover reports whether an import is of the task's own sector.
func (t *task) isLeftover(key found.Key) bool { return t.class != nil && key.Sector() == t.home.Lines }

// requests sorts the imports by sector.
func (t *task) requests() []request {
	t.sources = make([]Root, len(t.imports))
	var requests []request
	positions := map[lines.Mask]int{}
	for i, key := range t.imports {
		if t.isLeftover(key) {
			t.leftovers = append(t.leftovers, requested{key, int32(i)})
			continue
		}
		sector := key.Sector()
		position, seen := positions[sector]
		if !seen {
			position = len(requests)
			positions[sector] = position
			requests = append(requests, request{place: shape.Place{List: t.home.List, Lines: sector}, from: t})
		}
		requests[position].imports = append(requests[position].imports, requested{key, int32(i)})
	}
	t.imports = nil
	slices.SortFunc(requests, func(a, b request) int { return cmp.Compare(a.place.Lines, b.place.Lines) })
	return requests
}

func (d *Descent) post(requests []request) {
	for _, r := range requests {
		level := r.place.Lines.Count()
		d.waiting[level] = append(d.waiting[level], r)
	}
}

// Run walks from the roots. Its outcome does not depend on the number of jobs.
func (d *Descent) Run(ctx context.Context) error {
	for _, t := range d.tasks {
		d.post(t.requests())
	}
	d.starts = nil
	jobs := d.system.options.Jobs
	idle := d.system.idle
	for level := shape.MaxLines; level > 0; level-- {
		tasks, err := d.plan(ctx, level)
		if err != nil {
			return err
		}
		// The largest start first, so that the last to end is a small one.
		order := slices.SortedStableFunc(slices.Values(tasks), func(a, b *task) int { return b.size - a.size })
		requests := make([][]request, len(order))
		err = parallel.Do(ctx, jobs, len(order), func() parallel.Worker {
			return func(ctx context.Context, i int) (err error) {
				w := <-idle
				defer func() { idle <- w }()
				w.descent = d
				requests[i], err = w.run(ctx, order[i])
				return err
			}
		})
		if err != nil {
			return err
		}
		for _, own := range requests {
			d.post(own)
		}
		d.tasks = append(d.tasks, tasks...)
	}
	d.system.dismissLarge(d.spent.Load())
	return nil
}

// plan gathers the requests of a level into tasks.
func (d *Descent) plan(ctx context.Context, level int) ([]*task, error) {
	var places []shape.Place
	byPlace, asked := map[shape.Place][]request{}, map[shape.Place]int{}
	for _, r := range d.waiting[level] {
		if byPlace[r.place] == nil {
			places = append(places, r.place)
		}
		asked[r.place] += len(r.imports)
		byPlace[r.place] = append(byPlace[r.place], r)
	}
	d.waiting[level] = nil
	// A new class takes its first sector for its home, which saves the most mapping if that is asked for most.
	slices.SortStableFunc(places, func(a, b shape.Place) int { return asked[b] - asked[a] })
	sectors, err := d.system.Atlas.Sectors(ctx, places, d.system.options.Jobs)
	if err != nil {
		return nil, err
	}
	var tasks []*task
	byClass := map[*shape.Class]*task{}
	for _, sector := range sectors {
		t := byClass[sector.Class]
		if t == nil {
			t = &task{home: sector.Place, class: sector.Class}
			tasks = append(tasks, t)
		}
		if sector.Class != nil {
			t.home = sector.Class.Home
			byClass[sector.Class] = t
		}
		t.members = append(t.members, member{sector, byPlace[sector.Place]})
		t.size += asked[sector.Place]
	}
	return tasks, nil
}

// spend counts memory, and fails once there is too much of it.
func (d *Descent) spend(bytes int) error {
	spent := uint64(d.spent.Add(int64(bytes)))
	if limit := d.system.options.MaxMemory; limit != 0 && spent > limit {
		return fmt.Errorf("%w: the recursion has not ended", walk.ErrMemory)
	}
	return nil
}

// Leftovers lists the integrals that the descent has ended in.
func (d *Descent) Leftovers() []Leftover {
	var leftovers []Leftover
	for _, t := range d.tasks {
		for _, own := range t.leftovers {
			leftovers = append(leftovers, Leftover{t.class, own.key})
		}
	}
	return leftovers
}

// Graft adds the descent to a graph, in which each leftover is the given node. It can be done once.
func (d *Descent) Graft(w *walk.Walker, leftovers map[Leftover]walk.Node) error {
	var fragments []*walk.Fragment
	for _, t := range d.tasks {
		fragments = append(fragments, t.fragment)
	}
	if err := w.Reserve(fragments); err != nil {
		return err
	}
	for _, t := range slices.Backward(d.tasks) {
		imports := make([]walk.Node, len(t.sources))
		for i, source := range t.sources {
			if source.task != nil {
				imports[i] = source.Node()
			}
		}
		for _, own := range t.leftovers {
			imports[own.number] = leftovers[Leftover{t.class, own.key}]
		}
		t.graft = w.Graft(t.fragment, imports)
		t.sources = nil
	}
	return nil
}

// Node returns the root's node in the graph that its descent was grafted onto.
func (r Root) Node() walk.Node { return r.task.graft.Node(r.node) }
