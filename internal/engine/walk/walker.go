// Package walk follows rules from some integrals, the targets, down to those that no rule reduces, and records each
// step in a graph. There are two kinds of rule, the paper's and found ones, and one schedule of sectors for both.
package walk

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Options tunes a Walker.
type Options struct {
	// Jobs limits the goroutines at work. Zero means one.
	Jobs int
	// MaxMemory is in bytes. Zero means no limit.
	MaxMemory uint64
	// Observe sees each step of the paper's rules before it is recorded, with only that step's terms, and may change it.
	Observe func(*rules.Step)
	// Progress is told the counts now and then, by one goroutine at a time.
	Progress func(Counts)
}

// A Walker records integrals in one graph. It is for one goroutine, and of no use after an error.
type Walker struct {
	*graph.Graph
	// Interpreter gives the keys that Visit takes.
	Interpreter *rules.Interpreter
	RuleSet     *rules.RuleSet

	ctx   context.Context
	meter *meter
	paper *paperWorker
}

// A Recorder records some integrals, or sums of them, and returns their nodes.
type Recorder func(*Walker) ([]graph.Node, error)

// New returns a walker that stops when ctx is done.
func New(ctx context.Context, ruleSet *rules.RuleSet, options Options) *Walker {
	options.Jobs = max(options.Jobs, 1)
	return newWalker(ctx, ruleSet, graph.NewTable(), &meter{Options: options, cancelled: ctx.Err})
}

// Sibling returns a walker with an empty graph, which shares this one's table, limits and counts.
func (w *Walker) Sibling() *Walker { return newWalker(w.ctx, w.RuleSet, w.Table, w.meter) }

func newWalker(ctx context.Context, ruleSet *rules.RuleSet, table *graph.Table, m *meter) *Walker {
	w := &Walker{Graph: graph.New(table), RuleSet: ruleSet, ctx: ctx, meter: m}
	w.paper = newPaperWorker(&w.Network, table, m)
	w.paper.observe, w.paper.leaf = m.Observe, w.Leaf
	w.Interpreter = rules.NewInterpreter(ruleSet, w.paper.spend)
	w.paper.interpreter = w.Interpreter
	return w
}

// Context returns the context that the walker stops with.
func (w *Walker) Context() context.Context { return w.ctx }

// Jobs returns the most goroutines that may be at work.
func (w *Walker) Jobs() int { return w.meter.Jobs }

// Counts returns the work of the walker and its siblings so far.
func (w *Walker) Counts() Counts {
	counts := w.meter.counts
	counts.Integrals += w.paper.visits
	return counts
}

// Release frees what only further walks would need.
func (w *Walker) Release() { w.paper, w.Interpreter = nil, nil }

// Visit returns the node of an integral, by the paper's rules, or Zero. It shares the integrals of earlier calls.
func (w *Walker) Visit(key rules.Key) (graph.Node, error) { return w.paper.visit(key) }

// products returns the node of each product. Unless they are to share the integrals of Visit, they go by a schedule,
// which is faster for all but the smallest walks.
func (w *Walker) products(products []rules.Product, shared bool) ([]graph.Node, error) {
	keys := make([]rules.Key, 0, len(products))
	numbers := make([]uint32, 0, len(products))
	nodes := make([]graph.Node, len(products))
	for i := range products {
		switch p := &products[i]; {
		case p.Gammas.IsZero():
			nodes[i] = graph.Zero
		case p.Core.Family == nil:
			nodes[i] = w.Leaf(p.Master)
		default:
			keys, numbers = append(keys, w.Interpreter.CoreKey(p)), append(numbers, uint32(i))
		}
	}
	var err error
	if shared || w.meter.Observe != nil {
		err = w.visitEach(&paperRequest{asked: keys, numbers: numbers, imports: nodes})
	} else {
		err = w.scheduleRegions(keys, numbers, nodes)
	}
	if err != nil {
		return nil, err
	}
	for i := range products {
		if gammas := products[i].Gammas; len(gammas) > 0 && nodes[i] != graph.Zero {
			nodes[i] = w.Scaled(w.Table.Gammas(&gammas), nodes[i])
		}
	}
	return nodes, nil
}

// visitEach answers a request without a schedule, which shows each step to Observe, and sees any cycle.
func (w *Walker) visitEach(r *paperRequest) (err error) {
	for i, key := range r.asked {
		if r.imports[r.numbers[i]], err = w.Visit(key); err != nil {
			return err
		}
	}
	return nil
}
