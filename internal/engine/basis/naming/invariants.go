package naming

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// In an open job, whatever is rational in the invariants belongs to a term's coefficient, and not to its factor.

// withoutInvariants returns what stays of a factor, and the rest as a weight, which is NoScalar if it is 0.
func (n *Namer) withoutInvariants(factor *amplitude.Factor) (*amplitude.Factor, graph.Scalar, error) {
	rest, taken, err := n.splitter.Split(factor)
	if len(taken) == 0 {
		return factor, graph.One, err
	}
	weight := graph.One
	for _, p := range taken {
		if p.Base.IsZero() {
			return &rest, graph.NoScalar, nil
		}
		weight = n.walker.Table.Times(weight, n.walker.Table.Power(p.Base, p.Power))
	}
	return &rest, weight, nil
}

// A Part of a statement is a factor times a node.
type Part struct {
	Factor *amplitude.Factor
	Root   graph.Node
}

// Gathered adds up the parts whose factors differ only in invariants, so that the replay has fewer roots.
func (n *Namer) Gathered(parts []Part) ([]Part, error) {
	if !n.families.IsOpen() {
		return parts, nil
	}
	var weighted []Part
	for _, part := range parts {
		factor, weight, err := n.withoutInvariants(part.Factor)
		if err != nil {
			return nil, err
		}
		if weight != graph.NoScalar {
			weighted = append(weighted, Part{factor, n.walker.Scaled(weight, part.Root)})
		}
	}
	slices.SortStableFunc(weighted, func(a, b Part) int { return a.Factor.Compare(*b.Factor) })
	var gathered []Part
	for len(weighted) > 0 {
		factor := weighted[0].Factor
		var roots []graph.Node
		for ; len(weighted) > 0 && weighted[0].Factor.Compare(*factor) == 0; weighted = weighted[1:] {
			roots = append(roots, weighted[0].Root)
		}
		gathered = append(gathered, Part{factor, n.walker.Plus(roots...)})
	}
	return gathered, nil
}

// holdsInvariants reports whether the factor of any term has a part that belongs to its coefficient.
func (n *Namer) holdsInvariants(terms []Term) bool {
	return n.families.IsOpen() && slices.ContainsFunc(terms, func(t Term) bool {
		_, taken, err := n.splitter.Split(t.Factor)
		return len(taken) > 0 || err != nil
	})
}

// absorbInvariants moves those parts into the weights of some probed terms.
func (n *Namer) absorbInvariants(terms []Term) (absorbed []Term, err error) {
	if !n.holdsInvariants(terms) {
		return terms, nil
	}
	for _, t := range terms {
		var weight graph.Scalar
		if t.Factor, weight, err = n.withoutInvariants(t.Factor); err != nil {
			return nil, err
		} else if weight == graph.NoScalar {
			continue
		}
		if t, err = n.weighted(t, weight); err != nil {
			return nil, err
		}
		absorbed = append(absorbed, t)
	}
	return n.collected(absorbed)
}
