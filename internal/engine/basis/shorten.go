package basis

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A shortening shares the targets of a basis between the rules and [walk.Tables].
type shortening struct {
	targets []part
	// rows has what the rules reduce: the targets that no table takes, and then what tables leave beside masters.
	rows   []*row
	direct []int // the positions of the former among the targets
	lists  []*shortenedList
}

// A shortenedList is the targets of one list that go to tables.
type shortenedList struct {
	list      *shape.List
	keys      []found.Key
	positions []int // among the targets

	tables *walk.Tables
	// An integral that is left has the row that names it as a master, or else a position among the shortening's rows.
	masters map[found.Key]*row
	walked  map[found.Key]int
}

// newShortening chooses tables for the lists in which some target calls for them.
func newShortening(targets []part) *shortening {
	s := &shortening{targets: targets}
	byList := map[*shape.List]*shortenedList{}
	for _, t := range targets {
		if byList[t.list] == nil && found.CallsForTable(t.list, t.key) {
			byList[t.list] = &shortenedList{list: t.list, walked: map[found.Key]int{}}
			s.lists = append(s.lists, byList[t.list])
		}
	}
	for i, t := range targets {
		if l := byList[t.list]; l != nil && found.SuitsTable(t.key) {
			l.keys, l.positions = append(l.keys, t.key), append(l.positions, i)
		} else {
			s.rows, s.direct = append(s.rows, &row{parts: []part{t}}), append(s.direct, i)
		}
	}
	return s
}

// tabulate makes the tables, and walks what they leave. That may meet more irreducible integrals, so it chooses anew.
func (b *Basis) tabulate(s *shortening, chosen selection) (_ selection, err error) {
	for _, l := range s.lists {
		masters := slices.Collect(maps.Keys(b.mastersOf(l.list, chosen)))
		if l.tables, err = b.rules.Tabulate(b.job, l.list, l.keys, masters); err != nil {
			return nil, err
		}
	}
	for {
		walked := len(s.rows)
		for _, l := range s.lists {
			l.masters = b.mastersOf(l.list, chosen)
			for _, key := range l.tables.Left {
				if _, isWalked := l.walked[key]; !isWalked && l.masters[key] == nil {
					l.walked[key] = len(s.rows)
					s.rows = append(s.rows, &row{parts: []part{single(l.list, rational.Int(1), key)}})
				}
			}
		}
		if len(s.rows) == walked {
			return chosen, nil
		}
		if err := b.record(s.rows[walked:]); err != nil {
			return nil, err
		}
		if chosen, err = b.choose(); err != nil {
			return nil, err
		}
	}
}

// mastersOf returns the rows that name the masters in a list.
func (b *Basis) mastersOf(list *shape.List, chosen selection) map[found.Key]*row {
	masters := map[found.Key]*row{}
	for _, p := range chosen {
		if p.purpose != fact && p.parts[0].list == list && chosen[b.column(p.names)] == nil {
			masters[p.parts[0].key] = p.row
		}
	}
	return masters
}

// record returns the node of each target, given those of the rows.
func (s *shortening) record(g *graph.Graph, ofRows []graph.Node) []graph.Node {
	times := func(c rational.Number, node graph.Node) graph.Node {
		return g.Fractions([]graph.Fraction{graph.Multiple(c, node)})
	}
	nodes := make([]graph.Node, len(s.targets))
	for i, position := range s.direct {
		nodes[position] = ofRows[i]
	}
	for _, l := range s.lists {
		left := make([]graph.Node, len(l.tables.Left))
		for i, key := range l.tables.Left {
			if naming := l.masters[key]; naming != nil {
				left[i] = times(naming.parts[0].factor.Inv(), g.Leaf(naming.names))
			} else {
				left[i] = ofRows[l.walked[key]]
			}
		}
		for i, node := range l.tables.Record(g, left) {
			nodes[l.positions[i]] = times(s.targets[l.positions[i]].factor, node)
		}
	}
	return nodes
}
