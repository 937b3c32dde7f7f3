package walk

import (
	"cmp"
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A foundWorker does one task at a time, and within it one class at a time.
type foundWorker struct {
	account
	importer
	reducer found.Reducer
	asked   memo // the integrals of the sector that is being mapped

	// These are stacks, with a part for each integral whose terms are being walked.
	terms     []found.Term
	groups    []found.Group
	children  []graph.Node
	multiples []found.Multiple

	ctx     context.Context
	targets *Targets
	// The steps are taken in this sector. It has rules, or else a relation between its lines.
	sector   lines.Mask
	class    *shape.Class
	rules    *found.Sector
	relation *shape.Relation

	expanded, unreported int // bytes of expansions
}

func newFoundWorker(w *Walker) *foundWorker {
	return &foundWorker{account: account{meter: w.meter}, importer: importer{circuit: newCircuit(w.Table)}}
}

// A StuckError names an integral that the rules cannot take further.
type StuckError struct {
	List  *shape.List
	Key   found.Key
	Cause error
}

func (e *StuckError) Error() string { return e.Cause.Error() }

func (e *StuckError) Unwrap() error { return e.Cause }

// run answers the requests to a task. After an error the rules are of no more use.
func (w *foundWorker) run(t *foundTask) error {
	w.recording, w.first = found.NewRecording(w.circuit), 0
	var irreducible []Irreducible
	var numbers []int
	for _, members := range w.classify(t.requests) {
		if err := w.enter(members[0][0].asked.Sector); err != nil {
			return err
		}
		for _, requests := range members {
			if err := w.answer(requests); err != nil {
				return err
			}
		}
		t.wants = append(t.wants, w.requests(w.targets.rules.Atlas, func(key found.Key, number int) bool {
			if key.Sector() == w.sector {
				irreducible, numbers = append(irreducible, Irreducible{w.class, key}), append(numbers, number)
			}
			return key.Sector() == w.sector
		})...)
		w.first += len(w.imports)
	}
	t.fragment = w.fragment.Detach(w.first)
	targets := w.targets
	t.leaves = func() {
		for i, integral := range irreducible {
			t.fragment.Imports[numbers[i]] = targets.walker.Leaf(targets.name(integral))
		}
	}
	return w.afford()
}

// classify groups requests by class, and within that by sector.
func (w *foundWorker) classify(requests []*foundRequest) (classes [][][]*foundRequest) {
	var sectors []*shape.Sector
	bySector, sizes := map[*shape.Sector][]*foundRequest{}, map[*shape.Sector]int{}
	for _, r := range requests {
		sector := r.asked.Sector
		if bySector[sector] == nil {
			sectors = append(sectors, sector)
		}
		bySector[sector] = append(bySector[sector], r)
		sizes[sector] += len(r.numbers)
	}
	// A new class is represented by its first sector, which saves the most mapping if that is asked for most.
	slices.SortStableFunc(sectors, func(a, b *shape.Sector) int { return sizes[b] - sizes[a] })
	for _, sector := range sectors {
		w.targets.rules.Atlas.Classify(sector)
		i := slices.IndexFunc(classes, func(members [][]*foundRequest) bool { return members[0][0].asked.Class == sector.Class })
		if i < 0 {
			i, classes = len(classes), append(classes, nil)
		}
		classes[i] = append(classes[i], bySector[sector])
	}
	return classes
}

// enter starts on the class of a sector, or on the sector itself if its lines are dependent.
func (w *foundWorker) enter(sector *shape.Sector) (err error) {
	place := sector.Place
	w.class, w.relation, w.rules = sector.Class, sector.Relation, nil
	if w.class != nil {
		place = w.class.Representative
		w.rules, err = w.targets.rules.Rules(w.class)
	}
	w.list, w.sector, w.imports = place.List, place.Lines, w.imports[:0]
	w.known.Reset(0)
	return err
}

// answer answers the requests for one sector.
func (w *foundWorker) answer(requests []*foundRequest) (err error) {
	reduce := w.visit
	if sector := requests[0].asked.Sector; sector.List != w.list || sector.Lines != w.sector {
		reduce = w.newMapping(sector).visit
	}
	for _, r := range requests {
		r.nodes = make([]graph.Node, len(r.asked.keys))
		for i, key := range r.asked.keys {
			if r.nodes[i], err = reduce(key); err != nil {
				return err
			}
		}
		r.asked.keys = nil
	}
	w.expanded = 0
	return nil
}

// afford fails if the walk must stop.
func (w *foundWorker) afford() error {
	return cmp.Or(w.ctx.Err(), w.report(w.fragment.Bytes()+len(w.imports)*bytesPerImport+w.expanded))
}

// tick counts a visit.
func (w *foundWorker) tick() error {
	const interval, searchInterval = 1 << 10, 1 << 4
	if w.visits++; w.visits < interval && w.searches < searchInterval {
		return nil
	}
	return w.afford()
}

// visit returns the node of an integral of the task's list.
func (w *foundWorker) visit(key found.Key) (graph.Node, error) {
	if key.Sector() != w.sector {
		if w.targets.OnCut {
			return graph.Zero, nil
		}
		return w.lower(key), nil
	}
	place, seen := w.known.Find(key, key.Hash())
	if seen {
		return *place, nil
	}
	if err := w.tick(); err != nil {
		return graph.Zero, err
	}
	var err error
	if w.class == nil {
		*place, err = w.splitFraction(key)
	} else {
		*place, err = w.useRule(key)
	}
	return *place, err
}

func (w *foundWorker) stuck(key found.Key, cause error) error {
	return &StuckError{w.list, key, cause}
}

func (w *foundWorker) useRule(key found.Key) (graph.Node, error) {
	if !w.targets.KeepImages {
		if image := w.rules.Simplest(key, w.class.Orders); image != key {
			return w.visit(image)
		}
	}
	before := w.rules.Searches()
	step, err := w.reducer.Reduce(w.ctx, w.rules, key, w.recording)
	w.searches += w.rules.Searches() - before
	if err != nil {
		return graph.Zero, cmp.Or(w.ctx.Err(), w.stuck(key, err))
	}
	if step.Irreducible {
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
			return graph.Zero, err
		}
		w.children = append(w.children, child)
	}
	node := w.step(w.groups[firstGroup:], w.terms[firstTerm:], w.children[firstChild:])
	w.terms, w.groups, w.children = w.terms[:firstTerm], w.groups[:firstGroup], w.children[:firstChild]
	return node, nil
}

func (w *foundWorker) addMultiple(times int64, node graph.Node) {
	if node != graph.Zero {
		w.multiples = append(w.multiples, found.Multiple{A: times, X: node})
	}
}

// scaled returns the node of a multiple of another.
func (w *foundWorker) scaled(c rational.Number, node graph.Node) graph.Node {
	if node == graph.Zero {
		return graph.Zero
	}
	return w.node(w.Constant(c), found.Multiple{A: 1, X: node})
}

// splitFraction takes one step of partial fractions. It lowers the same lines until one of them is gone.
func (w *foundWorker) splitFraction(key found.Key) (graph.Node, error) {
	weights, raised := w.relation.PartialFractions()
	if raised >= 0 {
		if key.At(raised) >= found.MaxIndex {
			return graph.Zero, w.stuck(key, found.ErrIndex)
		}
		key = key.Plus(found.ShiftOf(raised, 1))
	}
	var parts []graph.Node
	for line, weight := range weights {
		if weight.IsZero() {
			continue
		}
		child, err := w.visit(key.Plus(found.ShiftOf(line, -1)))
		if err != nil {
			return graph.Zero, err
		}
		parts = append(parts, w.scaled(weight, child))
	}
	w.multiples = w.multiples[:0]
	for _, part := range parts {
		w.addMultiple(1, part)
	}
	return w.node(graph.One, w.multiples...), nil
}
