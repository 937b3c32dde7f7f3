// Package walk follows the rules from some integrals down to the basis, once, and records what it
// did as a Graph. Which rule applies never depends on d, so the graph holds for every d and every prime.
package walk

import (
	"sync"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A Node is a position in a Network.
type Node = ff.Slot

// Zero stands for a node whose value is 0. It is in no network.
const Zero = ^Node(0)

// A Network is a list of linear steps, each of which uses earlier nodes only:
//
//	node = Scale · Σ (A + B·d)·X
//
// Every coefficient is within ff.MaxCoefficient. A node without terms is a source, and its value is given from outside.
type Network struct {
	Scales   []Scalar
	Ends     []uint32 // node i has AllTerms[Ends[i]:Ends[i+1]]
	AllTerms []ff.Term
}

// Len returns the number of nodes.
func (n *Network) Len() int { return len(n.Scales) }

// Terms returns the terms of a node.
func (n *Network) Terms(node Node) []ff.Term { return n.AllTerms[n.Ends[node]:n.Ends[node+1]] }

// Transposed returns the network with every edge turned round, in which node i has become node Mirror(i).
// The weight with which a source reaches a node is the same in both directions.
func (n *Network) Transposed(jobs int) *Network {
	t := &Network{
		Scales: make([]Scalar, n.Len()), Ends: hugepage.Advise(make([]uint32, n.Len()+2)),
		AllTerms: hugepage.Advise(make([]ff.Term, len(n.AllTerms))),
	}
	n.inRanges(jobs, func(from, to Node) {
		for _, term := range n.AllTerms[n.Ends[from]:] {
			if term.X-from < to-from {
				t.Ends[n.Mirror(term.X)+2]++
			}
		}
	})
	for i := 2; i < len(t.Ends); i++ {
		t.Ends[i] += t.Ends[i-1]
	}
	n.inRanges(jobs, func(from, to Node) {
		for turned := range Node(n.Len()) - from {
			node := n.Mirror(turned)
			if node < to {
				t.Scales[turned] = n.Scales[node]
			}
			for _, term := range n.Terms(node) {
				if term.X-from < to-from {
					end := &t.Ends[n.Mirror(term.X)+1]
					t.AllTerms[*end] = ff.Term{A: term.A, B: term.B, X: turned}
					*end++
				}
			}
		}
	})
	t.Ends = t.Ends[:n.Len()+1]
	return t
}

// inRanges splits the nodes among a few goroutines. Each reads the terms in order, which is cheap, and writes at
// random only for those of its own range.
func (n *Network) inRanges(jobs int, work func(from, to Node)) {
	const mostRanges, leastNodes = 8, 1 << 14
	ranges := min(jobs, mostRanges, 1+n.Len()/leastNodes)
	var group sync.WaitGroup
	for k := range ranges {
		group.Go(func() { work(Node(k*n.Len()/ranges), Node((k+1)*n.Len()/ranges)) })
	}
	group.Wait()
}

// Mirror returns the position of a node in the transposed network.
func (n *Network) Mirror(node Node) Node { return Node(n.Len()) - 1 - node }

// A Graph is the record of a walk: a network whose sources are masters.
type Graph struct {
	Network
	Scalars Scalars
	Leaves  []Leaf
	// Vanishing has nodes that are 0 whatever the leaves are.
	Vanishing []Node
	Counts
}

// Counts tell the size of a walk.
type Counts struct {
	// Integrals counts the distinct integrals that a rule rewrote.
	Integrals int
	// Searches counts those for which a new rule was sought.
	Searches int
}

// A Leaf is the node of a master.
type Leaf struct {
	Master feynman.Master
	Node   Node
}

// Bytes returns the memory that the network takes.
func (n *Network) Bytes() int {
	return cap(n.AllTerms)*int(unsafe.Sizeof(ff.Term{})) + (cap(n.Scales)+cap(n.Ends))*int(unsafe.Sizeof(One))
}
