package walk

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A Targets is the sums of integrals that one walk by found rules starts from. Add them, and then run it.
type Targets struct {
	// KeepImages makes each symmetric image of an integral take its own way, so that they can be compared.
	KeepImages bool
	// OnCut takes each integral on its maximal cut: all that a rule leaves in lower sectors counts as 0.
	OnCut bool

	rules  *FoundRules
	walker *Walker
	name   func(Irreducible) feynman.Master
	starts []*importer
	byList map[*shape.List]*importer
}

// A Target is a sum of integrals that a walk starts from.
type Target struct {
	start *importer
	node  graph.Node
}

// An Irreducible is an integral of the representative sector of a class that no rule reduces.
type Irreducible struct {
	Class *shape.Class
	Key   found.Key
}

// For found rules, the sectors of a schedule are canonical forms. A request is integrals of one sector with that form.
type (
	foundTask    = task[*shape.Form, inSector]
	foundRequest = request[*shape.Form, inSector]

	inSector struct {
		*shape.Sector
		keys []found.Key
	}
)

// A memo maps the integrals of one list to nodes.
type memo = Memo[found.Key]

// An importer records sums in a fragment, and leaves the integrals of lower sectors of one list to other tasks.
type importer struct {
	*circuit
	list    *shape.List
	known   memo
	imports []found.Key
	first   int // the number of the first of them
}

// NewTargets returns an empty list of targets, which will be recorded in the walker's graph. There each irreducible
// integral is the leaf of the master that name returns.
func (r *FoundRules) NewTargets(w *Walker, name func(Irreducible) feynman.Master) *Targets {
	return &Targets{rules: r, walker: w, name: name, byList: map[*shape.List]*importer{}}
}

// Add adds an integral of a list.
func (ts *Targets) Add(list *shape.List, key found.Key) Target {
	start := ts.startIn(list)
	return Target{start, start.lower(key)}
}

// AddIdentity adds the sum of an identity's terms, which are integrals of a list.
func (ts *Targets) AddIdentity(list *shape.List, identity found.Identity) Target {
	start := ts.startIn(list)
	sum := identity.Sum(start.recording)
	children := make([]graph.Node, len(sum.Terms))
	for i, t := range sum.Terms {
		children[i] = start.lower(t.Key)
	}
	return Target{start, start.step(sum.Groups, sum.Terms, children)}
}

func (ts *Targets) startIn(list *shape.List) *importer {
	if ts.byList[list] == nil {
		start := &importer{circuit: newCircuit(ts.walker.Table), list: list}
		start.known.Reset(0)
		ts.byList[list], ts.starts = start, append(ts.starts, start)
	}
	return ts.byList[list]
}

// Run walks from the targets.
func (ts *Targets) Run() error {
	if ts.rules.table != ts.walker.Table {
		ts.rules.table, ts.rules.pool.idle = ts.walker.Table, nil
	}
	var requests []*foundRequest
	fragments := make([]*graph.Fragment, len(ts.starts))
	for i, start := range ts.starts {
		start.fragment = start.fragment.Detach(len(start.imports))
		fragments[i] = start.fragment
		for _, r := range start.requests(ts.rules.Atlas, nil) {
			r.imports = start.fragment.Imports
			requests = append(requests, r)
		}
		start.known, start.imports = memo{}, nil
	}
	// Every step leads to fewer lines, so there is one round.
	if err := runSchedule(ts.walker, ts, requests, nil); err != nil {
		return err
	}
	if err := ts.rules.dismissLargeWorkers(); err != nil {
		return err
	}
	return ts.walker.Join(ts.walker.ctx, 1, fragments, func(int) {})
}

// Node returns the target's node, once the walk has run.
func (t Target) Node() graph.Node { return t.start.fragment.Node(t.node) }

func (*Targets) level(f *shape.Form) int { return f.Lines }

func (ts *Targets) feeds(upper, lower *shape.Form) bool {
	return ts.rules.Atlas.MayContain(upper, lower)
}

// workers knows no limit, since even one integral may call for a long search.
func (*Targets) workers(int) int { return math.MaxInt }

func (ts *Targets) walk(ctx context.Context, t *foundTask) error {
	w := ts.rules.pool.take(func() *foundWorker { return newFoundWorker(ts.walker) })
	defer ts.rules.pool.giveBack(w)
	w.ctx, w.targets = ctx, ts
	return w.run(t)
}

// lower returns the node of an integral that another task reduces.
func (im *importer) lower(key found.Key) graph.Node {
	if im.list.Scaleless(key.Sector()) {
		return graph.Zero
	}
	node, seen := im.known.Find(key, key.Hash())
	if !seen {
		*node = im.newImport(key)
	}
	return *node
}

func (im *importer) newImport(key found.Key) graph.Node {
	im.imports = append(im.imports, key)
	return graph.Import(im.first + len(im.imports) - 1)
}

// requests sorts the imports by sector. It passes over those that isOwn takes, if that is set.
func (im *importer) requests(atlas *shape.Atlas, isOwn func(key found.Key, number int) bool) []*foundRequest {
	bySector := map[lines.Mask]*foundRequest{}
	for i, key := range im.imports {
		if isOwn != nil && isOwn(key, im.first+i) {
			continue
		}
		r := bySector[key.Sector()]
		if r == nil {
			sector := atlas.Sector(shape.Place{List: im.list, Lines: key.Sector()})
			r = &foundRequest{sector: sector.Form, asked: inSector{Sector: sector}}
			bySector[key.Sector()] = r
		}
		r.asked.keys, r.numbers = append(r.asked.keys, key), append(r.numbers, uint32(im.first+i))
	}
	return slices.SortedFunc(maps.Values(bySector), func(a, b *foundRequest) int { return cmp.Compare(a.asked.Lines, b.asked.Lines) })
}
