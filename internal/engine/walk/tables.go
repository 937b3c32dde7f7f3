package walk

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// Tables writes integrals with high numerators in masters and a few others near the corners of their sectors, by a [found.Table]
// for each sector. They stay in one frame and use no symmetry, so that what cancels between sectors is seen to.
type Tables struct {
	// Left has the integrals that are left: masters, and some for the rules.
	Left []found.Key

	list    *shape.List
	masters []found.Key
	frame   *found.Frame
	walker  *Walker // of a graph whose sources are those integrals, and the ones that cancel

	roots, left, cancelled []graph.Node
}

// For tables, the sectors of a schedule are those of one list.
type (
	tableTask    = task[lines.Mask, []found.Weighted]
	tableRequest = request[lines.Mask, []found.Weighted]
)

// Tabulate walks from integrals of a list that is a frame. It checks that what it drops does cancel.
func (r *FoundRules) Tabulate(w *Walker, list *shape.List, targets, masters []found.Key) (*Tables, error) {
	ts := &Tables{list: list, masters: masters, frame: r.frame(list).Frame, walker: w.Sibling()}
	start := ts.newWorker(0)
	for weight := range found.RandomWeights {
		if len(ts.roots) == len(targets) {
			break
		}
		key := targets[len(ts.roots)]
		start.weigh(found.Weighted{Key: key, Weight: weight})
		ts.roots = append(ts.roots, start.Given(key))
	}
	fragment, requests := start.fragment.Detach(len(start.imports)), start.wants()
	for _, r := range requests {
		r.imports = fragment.Imports
	}
	if err := runSchedule(ts.walker, ts, requests, nil); err != nil {
		return nil, err
	}
	for i, root := range ts.roots {
		ts.roots[i] = fragment.Node(root)
	}
	return ts, ts.walker.CheckCancelled(ts.roots, ts.left, rand.Uint64())
}

// Record returns the node of each target in a graph that has those of the integrals that are left. It uses the tables up.
func (ts *Tables) Record(g *graph.Graph, left []graph.Node) []graph.Node {
	copier := graph.NewSubstitution(ts.walker.Graph, g)
	for i, source := range ts.left {
		copier.Give(source, left[i])
	}
	for _, source := range ts.cancelled {
		copier.Give(source, graph.Zero)
	}
	return copier.Copies(ts.roots)
}

func (*Tables) level(sector lines.Mask) int { return sector.Count() }

func (*Tables) feeds(upper, lower lines.Mask) bool { return lower&^upper == 0 }

func (*Tables) workers(int) int { return math.MaxInt }

func (ts *Tables) walk(ctx context.Context, t *tableTask) error {
	w := ts.newWorker(t.sector)
	asked := map[found.Key]ff.Element{}
	sum := addUp(t.requests, asked)
	left, solved := sum, map[found.Key]graph.Node{}
	if len(sum) > 0 && ts.list.IsDefined(t.sector) {
		masters := slices.DeleteFunc(slices.Clone(ts.masters), func(m found.Key) bool { return m.Sector() != t.sector })
		table, err := found.NewTable(ctx, ts.frame, t.sector, sum, masters)
		if err != nil {
			return err
		}
		for term := range table.Below {
			w.weigh(term)
		}
		if solved, err = table.Record(ctx, w.recording, w); err != nil {
			return err
		}
		left = table.Left
	}
	for _, term := range left {
		w.weigh(term)
	}
	for _, r := range t.requests {
		r.nodes = make([]graph.Node, len(r.asked))
		for i, term := range r.asked {
			node, isSolved := solved[term.Key]
			switch {
			case asked[term.Key] == 0:
				node = w.cancelling(term.Key)
			case !isSolved:
				node = w.Given(term.Key)
			}
			r.nodes[i] = node
		}
		r.asked = nil
	}
	t.fragment, t.wants = w.fragment.Detach(len(w.imports)), w.wants()
	own := w.imports
	t.leaves = func() { ts.addSources(t, own) }
	return nil
}

// addUp fills in the total weight of each integral in some requests, and returns those that are not 0.
func addUp(requests []*tableRequest, weights map[found.Key]ff.Element) (sum []found.Weighted) {
	for _, r := range requests {
		for _, term := range r.asked {
			total, seen := weights[term.Key]
			if !seen {
				sum = append(sum, term)
			}
			weights[term.Key] = found.AddWeights(total, term.Weight)
		}
	}
	for i := range sum {
		sum[i].Weight = weights[sum[i].Key]
	}
	return slices.DeleteFunc(sum, func(term found.Weighted) bool { return term.Weight == 0 })
}

// addSources gives a source to each import of a task that is in its own sector.
func (ts *Tables) addSources(t *tableTask, imports []found.Weighted) {
	for number, term := range imports {
		if term.Key.Sector() != t.sector {
			continue
		}
		source := ts.walker.Add(graph.One)
		t.fragment.Imports[number] = source
		if term.Weight == 0 {
			ts.cancelled = append(ts.cancelled, source)
		} else {
			ts.Left, ts.left = append(ts.Left, term.Key), append(ts.left, source)
		}
	}
}

// A tableWorker records the table of one sector. It is its found.Network.
type tableWorker struct {
	*circuit
	list    *shape.List
	sector  lines.Mask
	imports []found.Weighted
	numbers map[found.Key]int
	// unasked has the integrals whose weights from above add up to 0. The table may still give them one.
	unasked map[found.Key]graph.Node

	sum []found.Multiple
}

func (ts *Tables) newWorker(sector lines.Mask) *tableWorker {
	return &tableWorker{
		circuit: newCircuit(ts.walker.Table), list: ts.list, sector: sector,
		numbers: map[found.Key]int{}, unasked: map[found.Key]graph.Node{},
	}
}

// number returns that of an integral among the imports, or −1 if it is scaleless.
func (w *tableWorker) number(key found.Key) int {
	number, seen := w.numbers[key]
	if !seen {
		if number = -1; !w.list.Scaleless(key.Sector()) {
			number, w.imports = len(w.imports), append(w.imports, found.Weighted{Key: key})
		}
		w.numbers[key] = number
	}
	return number
}

func (w *tableWorker) weigh(term found.Weighted) {
	if number := w.number(term.Key); number >= 0 {
		w.imports[number].Weight = found.AddWeights(w.imports[number].Weight, term.Weight)
	}
}

func (w *tableWorker) cancelling(key found.Key) graph.Node {
	node, seen := w.unasked[key]
	if !seen {
		node, w.imports = graph.Import(len(w.imports)), append(w.imports, found.Weighted{Key: key})
		w.unasked[key] = node
	}
	return node
}

// Given implements found.Network.
func (w *tableWorker) Given(key found.Key) graph.Node {
	if number := w.number(key); number >= 0 {
		return graph.Import(number)
	}
	return graph.Zero
}

// Combine implements found.Network. Terms with one scalar share the multiplication.
func (w *tableWorker) Combine(scale graph.Scalar, terms []found.Scaled) graph.Node {
	terms = slices.DeleteFunc(terms, func(t found.Scaled) bool { return t.Node == graph.Zero })
	slices.SortStableFunc(terms, func(a, b found.Scaled) int { return cmp.Compare(a.X, b.X) })
	w.sum = w.sum[:0]
	for len(terms) > 0 {
		scalar, first := terms[0].X, len(w.sum)
		for ; len(terms) > 0 && terms[0].X == scalar; terms = terms[1:] {
			w.sum = append(w.sum, found.Multiple{A: terms[0].A, B: terms[0].B, X: terms[0].Node})
		}
		if scalar != graph.One {
			w.sum = append(w.sum[:first], found.Multiple{A: 1, X: w.node(scalar, w.sum[first:]...)})
		}
	}
	return w.node(scale, w.sum...)
}

// wants sorts the imports of other sectors.
func (w *tableWorker) wants() (requests []*tableRequest) {
	bySector := map[lines.Mask]*tableRequest{}
	for number, term := range w.imports {
		sector := term.Key.Sector()
		if sector == w.sector {
			continue
		}
		r := bySector[sector]
		if r == nil {
			r = &tableRequest{sector: sector}
			bySector[sector], requests = r, append(requests, r)
		}
		r.asked, r.numbers = append(r.asked, term), append(r.numbers, uint32(number))
	}
	return requests
}
