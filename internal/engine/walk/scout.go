package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A scout is the part of a walker that works for a sweep, and keeps to one region at a time.
type scout struct {
	sweep    *sweep
	region   rules.Region
	imports  []rules.Key
	reported int // the bytes that the sweep's walker knows of
}

// takeScout returns a walker that shares the keys and the scalars of the sweep's own.
func (s *sweep) takeScout() *Walker {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if last := len(s.idle) - 1; last >= 0 {
		w := s.idle[last]
		s.idle = s.idle[:last]
		return w
	}
	w := &Walker{
		ruleSet: s.walker.ruleSet, cancelled: s.walker.cancelled, scalars: s.walker.scalars,
		factors: map[scaledFactor]Scalar{}, scout: &scout{sweep: s},
	}
	w.graph.Ends = []uint32{0}
	w.Interpreter = s.walker.Interpreter.Fork(w.Spend)
	return w
}

func (s *sweep) returnScout(w *Walker) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.idle = append(s.idle, w)
}

// walkPiece records all that the piece is asked for, as far as it is in its region.
func (w *Walker) walkPiece(p *piece) error {
	w.scout.region = p.region
	w.scout.imports = w.scout.imports[:0]
	w.memo.Reset(2 * p.asked)
	for _, r := range p.requests {
		r.nodes = make([]Node, len(r.keys))
		for i, key := range r.keys {
			node, err := w.Visit(key)
			if err != nil {
				return err
			}
			r.nodes[i] = node
		}
		r.keys = nil
	}
	g := &w.graph
	p.network = Network{slices.Clone(g.Scales), slices.Clone(g.Ends), slices.Clone(g.AllTerms)}
	p.leaves = g.Leaves
	p.imports = make([]Node, len(w.scout.imports))
	p.wants = sortIntoRequests(w.Interpreter, w.scout.imports, p.imports)
	g.Network = Network{g.Scales[:0], g.Ends[:1], g.AllTerms[:0]}
	g.Leaves = nil

	w.spent += p.network.Bytes() + len(p.imports)*requestedBytes - p.asked*keyBytes
	return w.afford(0)
}

// postpone makes a new integral of another region an import.
func (w *Walker) postpone(entry *record[rules.Key]) error {
	entry.node = Import(len(w.scout.imports))
	w.scout.imports = append(room(w.scout.imports, 1), entry.key)
	w.children = append(w.children, entry.node)
	return w.keepRoom()
}

// report hands a scout's counts and its use of memory to the sweep's walker, and fails if that can't afford it.
func (w *Walker) report(bytes int) error {
	s := w.scout.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.walker.Count(w.graph.Integrals, 0)
	w.graph.Integrals = 0
	s.walker.spent += bytes - w.scout.reported
	w.scout.reported = bytes
	return s.walker.afford(0)
}
