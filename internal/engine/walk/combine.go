package walk

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// add records a node.
func (n *Network) add(scale Scalar, terms ...ff.Term) Node {
	n.Scales = append(room(n.Scales, 1), scale)
	n.AllTerms = append(room(n.AllTerms, len(terms)), terms...)
	n.Ends = append(room(n.Ends, 1), uint32(len(n.AllTerms)))
	return Node(n.Len() - 1)
}

// room doubles a slice that is too short. Append would copy a long one five times over.
func room[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	grown := make([]T, 2*(len(s)+more))
	hugepage.Advise(grown)
	return append(grown[:0], s...)
}

// sum returns the node of scale·Σ terms, and records one only if it must.
func (n *Network) sum(scale Scalar, terms []ff.Term) Node {
	switch {
	case len(terms) == 0:
		return Zero
	case isCopy(scale, terms):
		return terms[0].X
	default:
		return n.add(scale, terms...)
	}
}

// isCopy reports whether scale·Σ terms is just the node of its first term.
func isCopy(scale Scalar, terms []ff.Term) bool {
	return len(terms) == 1 && scale == One && terms[0].A == 1 && terms[0].B == 0
}

// combine returns the node of ±scale·Σ terms, where children holds the node of each term's integral.
func (w *Walker) combine(scale Scalar, negated bool, terms []rules.StepTerm, children []Node) Node {
	sum := w.scratch[:0]
	for i, x := range children {
		if x == Zero {
			continue
		}
		a, b, c := terms[i].Coefficient[0], terms[i].Coefficient[1], terms[i].Coefficient[2]
		if negated {
			a, b, c = -a, -b, -c
		}
		if terms[i].Large != nil {
			x = w.graph.add(w.scalars.sharedConstant(terms[i].Large), ff.Term{A: 1, X: x})
		}
		sum = w.appendTerm(sum, a, b, x)
		if c != 0 {
			sum = w.appendTerm(sum, 0, c, w.graph.add(One, ff.Term{B: 1, X: x}))
		}
	}
	w.scratch = sum
	return w.graph.sum(scale, sum)
}

// appendTerm appends (a + b·d)·x. A coefficient that is too large for a term becomes the scale of a new node.
func (w *Walker) appendTerm(terms []ff.Term, a, b int64, x Node) []ff.Term {
	if small(a, b) {
		return append(terms, ff.Term{A: int32(a), B: int32(b), X: x})
	}
	if a != 0 {
		terms = append(terms, ff.Term{A: 1, X: w.graph.add(w.scalars.sharedConstant(big.NewInt(a)), ff.Term{A: 1, X: x})})
	}
	if b != 0 {
		terms = append(terms, ff.Term{B: 1, X: w.graph.add(w.scalars.sharedConstant(big.NewInt(b)), ff.Term{A: 1, X: x})})
	}
	return terms
}
