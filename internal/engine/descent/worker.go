package descent

import (
	"cmp"
	"context"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A table maps the integrals of one list to nodes.
type table = walk.Memo[found.Key]

// A worker does one task at a time.
type worker struct {
	descent *Descent
	reducer found.Reducer
	known   table // the integrals of the task's list
	asked   table // those of the member that is being mapped

	// These are stacks, with a part for each integral whose terms are being walked.
	terms    []found.Term
	groups   []found.Group
	children []walk.Node

	multiples []found.Multiple
	// A task is recorded in these, and gets a copy when it is done.
	scratch        *walk.Fragment
	scratchImports []found.Key

	*task
	ctx     context.Context
	rules   *found.Sector
	circuit *found.Recording
	// What is visited, searched and spent is reported now and then.
	visits, searchesReported, bytesReported, expanding int
}

// A StuckError names an integral that the rules cannot take further.
type StuckError struct {
	List  *shape.List
	Key   found.Key
	Class *shape.Class // nil if its lines are dependent
	Cause error
}

func (e *StuckError) Error() string { return e.Cause.Error() }

func (e *StuckError) Unwrap() error { return e.Cause }

// run answers the requests to a task, and returns its own. After an error the system is of no more use.
func (w *worker) run(ctx context.Context, t *task) ([]request, error) {
	w.task, w.ctx, w.rules = t, ctx, nil
	w.searchesReported, w.bytesReported = 0, 0
	if w.scratch == nil {
		w.scratch = walk.NewFragment()
	}
	t.fragment, t.imports = w.scratch, w.scratchImports[:0]
	w.circuit = found.NewRecording(t.fragment)
	w.known.Reset(0)
	if t.class != nil {
		var err error
		if w.rules, err = w.descent.system.Rules(t.class); err != nil {
			return nil, err
		}
		w.searchesReported = w.rules.Searches()
	}
	for _, m := range t.members {
		reduce := w.visit
		if m.Place != t.home {
			reduce = w.newMapping(m.Sector).visit
		}
		for _, r := range m.requests {
			for _, asked := range r.imports {
				node, err := reduce(asked.key)
				if err != nil {
					return nil, err
				}
				r.from.sources[asked.number] = Root{t, node}
			}
		}
	}
	if err := w.report(); err != nil {
		return nil, err
	}
	w.scratchImports = t.imports
	t.members, t.fragment = nil, t.fragment.Detach()
	return t.requests(), nil
}

// report passes on the work since the last report, and fails if the descent must stop.
func (w *worker) report() error {
	searches := 0
	if w.rules != nil {
		searches = w.rules.Searches()
	}
	if progress := w.descent.system.options.Progress; progress != nil {
		progress(w.visits, searches-w.searchesReported)
	}
	bytes := w.fragment.Bytes() + len(w.imports)*int(unsafe.Sizeof(found.Key{})+unsafe.Sizeof(Root{}))
	more := bytes - w.bytesReported
	w.visits, w.searchesReported, w.bytesReported = 0, searches, bytes
	return cmp.Or(w.ctx.Err(), w.descent.spend(more))
}

// tick counts a visit.
func (w *worker) tick() error {
	const interval, searchInterval = 1 << 10, 1 << 4
	w.visits++
	if w.visits < interval && (w.rules == nil || w.rules.Searches() < w.searchesReported+searchInterval) {
		return nil
	}
	return w.report()
}

// visit returns the node of an integral of the task's list.
func (w *worker) visit(key found.Key) (walk.Node, error) {
	if key.Sector() != w.home.Lines {
		return w.lower(&w.known, key), nil
	}
	place, seen := w.known.Find(key, key.Hash())
	if seen {
		return *place, nil
	}
	if err := w.tick(); err != nil {
		return walk.Zero, err
	}
	var err error
	if w.class == nil {
		*place, err = w.splitFraction(key)
	} else {
		*place, err = w.useRule(key)
	}
	return *place, err
}

func (w *worker) stuck(key found.Key, cause error) error {
	return &StuckError{w.home.List, key, w.class, cause}
}

func (w *worker) useRule(key found.Key) (walk.Node, error) {
	if !w.descent.KeepImages {
		if image := w.rules.Simplest(key, w.class.Orders); image != key {
			return w.visit(image)
		}
	}
	step, err := w.reducer.Reduce(w.ctx, w.rules, key, w.circuit)
	if err != nil {
		return walk.Zero, cmp.Or(w.ctx.Err(), w.stuck(key, err))
	}
	if step.Leftover {
		return w.newImport(key), nil
	}
	firstTerm, firstGroup, firstChild := len(w.terms), len(w.groups), len(w.children)
	w.terms = append(w.terms, step.Terms...)
	for i := range step.Terms {
		w.known.Touch(step.Terms[i].Key.Hash())
	}
	w.groups = append(w.groups, step.Groups...)
	for i := range len(step.Terms) {
		child, err := w.visit(w.terms[firstTerm+i].Key)
		if err != nil {
			return walk.Zero, err
		}
		w.children = append(w.children, child)
	}
	node := w.fragment.Step(w.groups[firstGroup:], w.terms[firstTerm:], w.children[firstChild:])
	w.terms, w.groups, w.children = w.terms[:firstTerm], w.groups[:firstGroup], w.children[:firstChild]
	return node, nil
}

func (w *worker) addMultiple(times int64, node walk.Node) {
	if node != walk.Zero {
		w.multiples = append(w.multiples, found.Multiple{A: times, X: node})
	}
}

// scaled returns the node of a multiple of another.
func (w *worker) scaled(c rational.Number, node walk.Node) walk.Node {
	if node == walk.Zero {
		return walk.Zero
	}
	return w.fragment.Node(w.fragment.Constant(c), found.Multiple{A: 1, X: node})
}

// splitFraction takes one step of partial fractions. It lowers the same lines until one of them is gone.
func (w *worker) splitFraction(key found.Key) (walk.Node, error) {
	weights, raised := w.members[0].Relation.PartialFractions()
	if raised >= 0 {
		if key.At(raised) >= found.MaxIndex {
			return walk.Zero, w.stuck(key, found.ErrIndex)
		}
		key = key.Plus(found.ShiftOf(raised, 1))
	}
	var parts []walk.Node
	for line, weight := range weights {
		if weight.IsZero() {
			continue
		}
		child, err := w.visit(key.Plus(found.ShiftOf(line, -1)))
		if err != nil {
			return walk.Zero, err
		}
		parts = append(parts, w.scaled(weight, child))
	}
	w.multiples = w.multiples[:0]
	for _, part := range parts {
		w.addMultiple(1, part)
	}
	return w.fragment.Node(walk.One, w.multiples...), nil
}
