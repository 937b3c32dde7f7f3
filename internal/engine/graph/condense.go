package graph

import (
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Each step of a found rule is recorded by itself, so the same function turns up many times: most weights of a rule
// depend on few of the indices, and relations make many nodes equal. Scalars or nodes with one value at the probe's point
// are twins. A condensed graph has the first of each set of twins, and nothing that is 0.

// Condensed returns a smaller graph with the same outputs, for a replay alone. It first makes the check of
// CheckVanishing, and compares both graphs at the point of that check. If they differ, it returns the original.
func (g *Graph) Condensed(outputs *Outputs, seed uint64) (*Graph, *Outputs, error) {
	check, err := g.checkedProbe(seed)
	if err != nil {
		return nil, nil, err
	}
	// A longer integer could be a multiple of the primes of both points.
	const mostBits = 120
	scalars := g.Table.Scalars()
	if scalars.LongestInteger() > mostBits || g.Table.Probe.Extend(scalars) != nil {
		return g, outputs, nil //nolint:nilerr // Where the probe is singular, the original graph still serves.
	}
	ends := make([]Node, 0, 2*len(outputs.entries))
	for _, e := range outputs.entries {
		ends = append(ends, e.Root, e.Leaf)
	}
	c := condenser{from: g, scalars: scalars, outputs: outputs, needed: g.Under(ends)}
	c.condense()
	if !c.agreesAt(check) {
		return g, outputs, nil
	}
	return c.into, c.condensed, nil
}

type condenser struct {
	from, into         *Graph
	scalars            *Scalars
	outputs, condensed *Outputs

	needed []bool // the nodes under the outputs
	// These hold at first the earliest twin of each, and then its place in the condensed graph. Zero stands for 0, and for what is left out.
	nodeOf, scalarOf []ff.Slot
}

func (c *condenser) condense() {
	probe := c.from.Table.Probe
	c.nodeOf = earliestTwins(probe.nodes(&c.from.Network, c.needed))
	c.scalarOf = earliestTwins(probe.scalars[:c.scalars.Len()])

	keptNodes, keptScalars := make([]bool, c.from.Len()), make([]bool, c.scalars.Len())
	keptScalars[One] = true
	for _, e := range c.outputs.entries {
		keep(keptNodes, c.nodeOf[e.Root])
		keep(keptNodes, c.nodeOf[e.Leaf])
		keep(keptScalars, c.scalarOf[e.Weight])
	}
	c.keepParts(&c.from.Network, keptNodes, c.nodeOf, keptScalars)
	c.keepParts(&c.scalars.Network, keptScalars, c.scalarOf, keptScalars)

	table := &Table{scalars: Scalars{Invariants: c.scalars.Invariants, givens: c.scalars.givens}}
	for x, isKept := range keptScalars {
		if isKept {
			table.scalars.Marks = append(table.scalars.Marks, c.scalars.Marks[x])
		}
	}
	table.scalars.Network = c.copied(&c.scalars.Network, keptScalars, c.scalarOf)
	c.into = &Graph{Network: c.copied(&c.from.Network, keptNodes, c.nodeOf), Table: table}

	nothing := c.into.Add(One) // a source that is no leaf
	c.condensed = &Outputs{entries: make([]Entry, len(c.outputs.entries)), ends: c.outputs.ends}
	for i, e := range c.outputs.entries {
		e = Entry{c.nodeOf[e.Root], c.nodeOf[e.Leaf], c.scalarOf[e.Weight]}
		if e.Root == Zero || e.Weight == NoScalar {
			e.Root, e.Weight = nothing, One
		}
		c.condensed.entries[i] = e
	}
}

// earliestTwins returns for each value the first position that holds it, or Zero if it is 0.
func earliestTwins(values []ff.Element) []ff.Slot {
	size := bits.Len(uint(len(values) + len(values)/4))
	firsts := make([]ff.Slot, 1<<size) // a hash table of positions, counted from 1
	twins := make([]ff.Slot, len(values))
	for i, value := range values {
		if value == 0 {
			twins[i] = Zero
			continue
		}
		place := int(uint64(value) * hashFactor >> (64 - size))
		for firsts[place] != 0 && values[firsts[place]-1] != value {
			place = (place + 1) & (len(firsts) - 1)
		}
		if firsts[place] == 0 {
			firsts[place] = ff.Slot(i + 1)
		}
		twins[i] = firsts[place] - 1
	}
	return twins
}

func keep(kept []bool, x ff.Slot) {
	if x != Zero {
		kept[x] = true
	}
}

// keepParts keeps the twins of the terms and scales of all that is kept.
func (c *condenser) keepParts(n *Network, kept []bool, twins []ff.Slot, keptScalars []bool) {
	for x := n.Len() - 1; x >= 0; x-- {
		if !kept[x] || len(n.Terms(Node(x))) == 0 {
			continue
		}
		keep(keptScalars, c.scalarOf[n.Scales[x]])
		for _, t := range n.Terms(Node(x)) {
			keep(kept, twins[t.X])
		}
	}
}

// copied returns what is kept of a network, and replaces each twin by its place there.
func (c *condenser) copied(n *Network, kept []bool, twins []ff.Slot) Network {
	into := newNetwork()
	var terms []ff.Term
	for x := range Node(n.Len()) {
		switch twin := twins[x]; {
		case twin == Zero:
		case twin != x:
			twins[x] = twins[twin]
		case !kept[x]:
			twins[x] = Zero
		case len(n.Terms(x)) == 0:
			twins[x] = into.Add(n.Scales[x])
		default:
			terms = terms[:0]
			for _, t := range n.Terms(x) {
				if t.X = twins[t.X]; t.X != Zero {
					terms = append(terms, t)
				}
			}
			twins[x] = into.Add(c.scalarOf[n.Scales[x]], terms...)
		}
	}
	return into
}

// agreesAt reports whether each entry has one value in both graphs, at a point that had no part in finding the twins.
func (c *condenser) agreesAt(check *Probe) bool {
	twin := &Probe{field: check.field, d: check.d, salt: check.salt}
	if twin.Extend(c.into.Table.Scalars()) != nil {
		return false
	}
	before, after := check.nodes(&c.from.Network, c.needed), make([]ff.Element, c.into.Len())
	for x, isNeeded := range c.needed {
		if isNeeded && len(c.from.Terms(Node(x))) == 0 && c.nodeOf[x] != Zero {
			after[c.nodeOf[x]] = before[x]
		}
	}
	for x := range Node(c.into.Len()) {
		if len(c.into.Terms(x)) > 0 {
			after[x] = twin.step(&c.into.Network, x, after)
		}
	}
	f := check.field
	return slices.EqualFunc(c.outputs.entries, c.condensed.entries, func(old, fresh Entry) bool {
		return before[old.Leaf] == after[fresh.Leaf] &&
			f.Mul(before[old.Root], check.scalars[old.Weight]) == f.Mul(after[fresh.Root], twin.scalars[fresh.Weight])
	})
}
