package graph

import (
	"sync"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/ff"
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

func newNetwork() Network { return Network{Ends: []uint32{0}} }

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

// Add records a node.
func (n *Network) Add(scale Scalar, terms ...ff.Term) Node {
	n.Scales = append(Room(n.Scales, 1), scale)
	n.AllTerms = append(Room(n.AllTerms, len(terms)), terms...)
	n.Ends = append(Room(n.Ends, 1), uint32(len(n.AllTerms)))
	return Node(n.Len() - 1)
}

// Sum returns the node of scale·Σ terms, and records one only if it must.
func (n *Network) Sum(scale Scalar, terms ...ff.Term) Node {
	switch {
	case len(terms) == 0:
		return Zero
	case isCopy(scale, terms):
		return terms[0].X
	default:
		return n.Add(scale, terms...)
	}
}

// isCopy reports whether scale·Σ terms is just the node of its first term.
func isCopy(scale Scalar, terms []ff.Term) bool {
	return len(terms) == 1 && scale == One && terms[0].A == 1 && terms[0].B == 0
}

// IsSmall reports whether a + b·d can be the coefficient of a term.
func IsSmall(a, b int64) bool {
	return max(a, b) <= ff.MaxCoefficient && min(a, b) >= -ff.MaxCoefficient
}

// Room doubles a slice that is too short. Append would copy a long one five times over.
func Room[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(hugepage.Advise(make([]T, 2*(len(s)+more)))[:0], s...)
}

// reserve makes room for more nodes and terms. It leaves fresh pages untouched, for whichever goroutine fills them.
func (n *Network) reserve(nodes, terms int) {
	const spare = 1 << 10
	n.Scales = withRoom(n.Scales, nodes+spare)
	n.Ends = withRoom(n.Ends, nodes+spare)
	n.AllTerms = withRoom(n.AllTerms, terms+spare)
	hugepage.Advise(n.AllTerms[:cap(n.AllTerms)])
}

func withRoom[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(len(s)+more, cap(s)+cap(s)/4)), s...)
}

// Under returns which nodes some roots depend on.
func (n *Network) Under(roots []Node) []bool {
	needed := make([]bool, n.Len())
	for _, root := range roots {
		if root != Zero {
			needed[root] = true
		}
	}
	for node := n.Len() - 1; node >= 0; node-- {
		if needed[node] {
			for _, t := range n.Terms(Node(node)) {
				needed[t.X] = true
			}
		}
	}
	return needed
}

// Bytes returns the memory that the network takes.
func (n *Network) Bytes() int {
	return cap(n.AllTerms)*int(unsafe.Sizeof(ff.Term{})) + (cap(n.Scales)+cap(n.Ends))*int(unsafe.Sizeof(One))
}
