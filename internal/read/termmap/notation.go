package termmap

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// Within this package every vector is a name, and every scalar product is a.b. This file leads there from
// the user's notation, and back. A vector such as Polarization[p, I] or p[1] has its own text for a name.

const polarization = "Polarization"

// nameCalls makes a vector of each call that is a term of a momentum, since it can be nothing else.
func (m *Mapper) nameCalls(n *amplitude.Node) {
	isNoNumber := func(part *amplitude.Node) bool {
		return part.Holds(func(n *amplitude.Node) bool { return n.Kind == amplitude.SymbolNode || n.Kind == amplitude.CallNode })
	}
	switch n.Kind {
	case amplitude.SumNode, amplitude.NegativeNode, amplitude.GroupNode:
		for _, part := range n.Parts {
			m.nameCalls(part)
		}
	case amplitude.ProductNode:
		if i := slices.IndexFunc(n.Parts, isNoNumber); i >= 0 && !slices.ContainsFunc(n.Parts[i+1:], isNoNumber) {
			m.nameCalls(n.Parts[i])
		}
	case amplitude.CallNode:
		m.nameCall(n)
	default:
	}
}

// nameCall makes a vector of a call, unless that has another meaning or is not constant.
func (m *Mapper) nameCall(n *amplitude.Node) {
	name := n.String()
	hasMeaning := n.Text == "Momentum" || IsHead(n.Text) || n.Function() != amplitude.UnknownFunction || strings.HasSuffix(n.Text, "Index")
	if hasMeaning || n.DependsD || m.HoldsLoop(n) || strings.Contains(name, ".") || m.called[name] != nil {
		return
	}
	vector := *n
	vector.Ordered = false // Scalar products commute.
	m.called[name] = &vector
	m.vectors = append(m.vectors, name)
}

// calledVector returns the name of a call, if that is a vector.
func (m *Mapper) calledVector(n *amplitude.Node) (name string, isVector bool) {
	if n.Text == polarization {
		m.nameCall(n)
	}
	name = n.String()
	return name, m.called[name] != nil
}

// A Notation is the way that one source writes scalar products.
type Notation struct {
	// Head is the function that it uses, or empty.
	Head string
	// IsDotted reports whether it has written the product of two names with a '.'.
	IsDotted func(left, right string) bool
}

// HeadOf returns the function in which to answer a scalar product, or "" for a '.'.
// FeynCalc's Pair is answered with its short form.
func HeadOf(product *amplitude.Node) string {
	hasDimension := func(n *amplitude.Node) bool { return n.Text == "Momentum" && len(n.Parts) > 1 }
	switch {
	case product.Text != "Pair":
		return product.Text
	case product.Holds(hasDimension):
		return "SPD"
	}
	return "SP"
}

// InNotation returns the sums with the scalar products in their factors as the user writes them.
func (m *Mapper) InNotation(sums []amplitude.Sum, notation Notation) []amplitude.Sum {
	if notation.Head == "" && len(m.called) == 0 {
		return sums
	}
	var written []amplitude.Sum
	positions := map[string]int{}
	for _, sum := range sums {
		var symbols amplitude.Monomial
		for _, p := range sum.Factor.Symbols {
			if p.Node != nil {
				p = amplitude.Carried(p.Node.Replaced(func(n *amplitude.Node) *amplitude.Node { return m.written(n, notation) }), p.Power)
			}
			symbols = symbols.Times(amplitude.Monomial{p})
		}
		sum.Factor.Symbols = symbols
		key := sum.Factor.Format(dim.D)
		if i, isKnown := positions[key]; isKnown {
			written[i].Terms = slices.Concat(written[i].Terms, sum.Terms)
			continue
		}
		positions[key] = len(written)
		written = append(written, sum)
	}
	return written
}

// written returns a scalar product in a notation, a call as it is, and nil for all else.
func (m *Mapper) written(n *amplitude.Node, notation Notation) *amplitude.Node {
	switch {
	case n.Kind == amplitude.CallNode:
		return n
	case !isProductOfNames(n):
		return nil
	}
	vectors := slices.Clone(n.Parts)
	for i, vector := range vectors {
		if call := m.called[vector.Text]; call != nil {
			vectors[i] = call
		}
	}
	if notation.Head == "" || notation.IsDotted(n.Parts[0].Text, n.Parts[1].Text) {
		return amplitude.NewNode(amplitude.DotNode, vectors...)
	}
	return amplitude.NewCall(notation.Head, true, vectors...)
}
