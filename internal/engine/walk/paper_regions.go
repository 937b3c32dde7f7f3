package walk

import (
	"cmp"
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// For the paper's rules, the sectors of a schedule are regions: a sector with its mirror images.
type (
	paperTask    = task[rules.Region, []rules.Key]
	paperRequest = request[rules.Region, []rules.Key]
)

type paperRegions struct {
	walker *Walker
	pool   pool[regionWorker]
}

// A regionWorker keeps to one region at a time.
type regionWorker struct {
	*paperWorker
	fragment *graph.Fragment
}

// scheduleRegions puts the node of each key into the place with its number.
func (w *Walker) scheduleRegions(keys []rules.Key, numbers []uint32, nodes []graph.Node) error {
	requests := byRegion(w.Interpreter, keys, numbers)
	for _, r := range requests {
		r.imports = nodes
	}
	p := &paperRegions{walker: w}
	err := runSchedule(w, p, requests, w.visitEach)
	for _, worker := range p.pool.idle {
		err = cmp.Or(err, worker.report(0))
	}
	return err
}

func byRegion(in *rules.Interpreter, keys []rules.Key, numbers []uint32) []*paperRequest {
	var requests []*paperRequest
	var sizes []int
	positions := make([]int32, len(keys))
	for i, key := range keys {
		region := in.Region(key)
		position := slices.IndexFunc(requests, func(r *paperRequest) bool { return r.sector == region })
		if position < 0 {
			position = len(requests)
			requests, sizes = append(requests, &paperRequest{sector: region}), append(sizes, 0)
		}
		positions[i] = int32(position)
		sizes[position]++
	}
	for position, r := range requests {
		r.asked, r.numbers = make([]rules.Key, 0, sizes[position]), make([]uint32, 0, sizes[position])
	}
	for i, position := range positions {
		r := requests[position]
		r.asked, r.numbers = append(r.asked, keys[i]), append(r.numbers, numbers[i])
	}
	return requests
}

func (*paperRegions) level(r rules.Region) int { return r.Level() }

func (p *paperRegions) feeds(upper, lower rules.Region) bool {
	return p.walker.Interpreter.MayLead(upper, lower)
}

// workers counts one for about the work that pays for deriving the rules anew.
func (*paperRegions) workers(integrals int) int { return 1 + integrals>>10 }

func (p *paperRegions) newWorker() *regionWorker {
	w := &regionWorker{fragment: graph.NewFragment()}
	w.paperWorker = newPaperWorker(&w.fragment.Network, p.walker.Table, p.walker.meter)
	w.interpreter = p.walker.Interpreter.Fork(w.spend)
	return w
}

func (p *paperRegions) walk(_ context.Context, t *paperTask) error {
	w := p.pool.take(p.newWorker)
	defer p.pool.giveBack(w)
	w.region, w.imports = t.sector, 0
	w.postponed, w.numbers = w.postponed[:0], w.numbers[:0]
	w.memo.Reset(2 * t.size)
	var masters []feynman.Master
	var leaves []uint32
	w.leaf = func(master feynman.Master) graph.Node {
		if i := slices.Index(masters, master); i >= 0 {
			return graph.Import(int(leaves[i]))
		}
		masters, leaves = append(masters, master), append(leaves, w.imports)
		w.imports++
		return graph.Import(int(w.imports - 1))
	}
	for _, r := range t.requests {
		r.nodes = make([]graph.Node, len(r.asked))
		for i, key := range r.asked {
			var err error
			if r.nodes[i], err = w.visit(key); err != nil {
				return err
			}
		}
		r.asked = nil
	}

	t.fragment = w.fragment.Detach(int(w.imports))
	t.wants = byRegion(w.interpreter, w.postponed, w.numbers)
	t.leaves = func() {
		for i, master := range masters {
			t.fragment.Imports[leaves[i]] = p.walker.Leaf(master)
		}
	}
	return w.afford(0)
}
