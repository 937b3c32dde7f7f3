package laurent

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// A Truncation knows how many terms of each series some sums need.
type Truncation struct {
	*Probe
	columns []*Column
	sums    []Sum
	lasts   map[graph.Output]Power
	// counts is by column and position. For a divisor, scalarCounts has the terms of what is inverted, and
	// inverseCounts those of the inverse.
	counts                      [][]int16
	scalarCounts, inverseCounts []int16

	// Steps estimates the size of the graph, and Longest is the most terms of one series.
	Steps, Longest int
}

// Truncate finds what some sums need of explored columns, which must have all that adds to their outputs.
func (p *Probe) Truncate(columns []*Column, sums []Sum) (*Truncation, error) {
	t := &Truncation{Probe: p, columns: columns, sums: sums, lasts: map[graph.Output]Power{}}
	t.scalarCounts, t.inverseCounts = make([]int16, p.scalars.Len()), make([]int16, p.scalars.Len())
	for _, sum := range sums {
		for _, part := range sum {
			if last, seen := t.lasts[part.Output]; !seen || last < part.Power {
				t.lasts[part.Output] = part.Power
			}
		}
	}
	lows, counts := slices.Repeat([]Power{Never}, p.nodes.Len()), make([]int16, p.nodes.Len())
	for _, c := range columns {
		t.truncateColumn(c, lows, counts)
	}
	for _, x := range slices.Backward(p.used) {
		if t.inverseCounts[x] > 1 {
			t.Steps += t.products(x, int(t.inverseCounts[x]))
		}
		if t.scalarCounts[x] == 0 || p.scalars.Given(x) != nil {
			continue
		}
		t.needStep(p.scalars.Terms(x), p.scalars.Scales[x], p.definedLow(x), int(t.scalarCounts[x]), t.needScalar)
	}
	if t.Longest > longest {
		return nil, ErrUnsuited
	}
	return t, nil
}

// products returns the multiplications by a scalar that so many terms take.
func (p *Probe) products(scale graph.Scalar, count int) int {
	spread := min(int(p.spreads[scale]), count)
	return spread*count - spread*(spread-1)/2
}

// definedLow returns the power at which a scalar starts before any inversion.
func (p *Probe) definedLow(x graph.Scalar) Power {
	if p.scalars.Marks[x] == graph.Inverted {
		return -p.lows[x]
	}
	return p.lows[x]
}

// truncateColumn takes room for the power and the count of every node, and leaves it as it was.
func (t *Truncation) truncateColumn(c *Column, lows []Power, counts []int16) {
	for i, node := range c.Nodes {
		lows[node] = c.lows[i]
	}
	need := func(node graph.Node, last int) { raise(&counts[node], last-int(lows[node])+1) }
	for _, r := range c.Reads {
		if low, count := t.read(r, lows[r.Sink]); count > 0 {
			t.needStep([]ff.Term{{A: 1, X: r.Sink}}, r.Weight, low, count, need)
		}
	}
	own := make([]int16, len(c.Nodes))
	for i, node := range slices.Backward(c.Nodes) {
		if own[i] = counts[node]; own[i] > 0 {
			t.needStep(t.nodes.Terms(node), t.nodes.Scales[node], lows[node], int(own[i]), need)
		}
		lows[node], counts[node] = Never, 0
	}
	t.counts = append(t.counts, own)
}

// read returns where a read starts, and how many of its terms are needed.
func (t *Truncation) read(r Read, ofSink Power) (low Power, count int) {
	last, isWanted := t.lasts[r.Output]
	if !isWanted || ofSink == Never || t.lows[r.Weight] == Never {
		return Never, 0
	}
	low = ofSink + t.lows[r.Weight]
	return low, max(int(last-low)+1, 0)
}

// needStep notes what count terms of scale·Σ terms need, where that starts at low.
func (t *Truncation) needStep(terms []ff.Term, scale graph.Scalar, low Power, count int, need func(x ff.Slot, last int)) {
	t.Longest = max(t.Longest, count)
	t.Steps += t.products(scale, count)
	raise(&t.scalarCounts[scale], count)
	last := int(low-t.lows[scale]) + count - 1
	for _, term := range terms {
		need(term.X, last-int(t.center.start(term)))
	}
}

func (t *Truncation) needScalar(x graph.Scalar, last int) {
	count := last - int(t.lows[x]) + 1
	t.Longest = max(t.Longest, count)
	raise(&t.scalarCounts[x], count)
	if t.scalars.Marks[x] == graph.Inverted {
		raise(&t.inverseCounts[x], count)
	}
}

func raise(count *int16, least int) { *count = int16(max(int(*count), min(least, longest+1))) }
