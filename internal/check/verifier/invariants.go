package verifier

import (
	"cmp"
	"maps"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// In an open job the invariants are variables of the graph. Each is checked at one random fraction that has its sign,
// so that the lines, the graph, the factors and a file's coefficients are all taken at the same point.

// A point gives each symbol its value.
type point struct {
	seed uint64
	// signs has 1 or −1 for each invariant of an open job, and is empty in any other.
	signs symbolSigns
}

func newPoint(seed uint64, families *catalog.Catalog) point {
	p := point{seed, symbolSigns{}}
	if families == nil || !families.IsOpen() {
		return p
	}
	for _, name := range families.Invariants() {
		p.signs[name] = 1
	}
	for _, family := range families.Own() {
		maps.Copy(p.signs, family.Signs(lines.FirstLines(min(len(family.Definition.Lines), feynman.MaxIndices))))
	}
	return p
}

func (p point) isOpen() bool { return len(p.signs) > 0 }

// root returns the root of a symbol's size. A vector whose square is a symbol so has a length.
func (p point) root(symbol string) *big.Rat {
	return new(big.Rat).SetUint64(stream(p.seed, "symbol "+symbol).Uint64() | 1)
}

// symbol returns the value of one. The signs count only for those that are no invariants of an open job.
func (p point) symbol(name string, signs symbolSigns) *big.Rat {
	value := integrand.Power(p.root(name), 2)
	if cmp.Or(p.signs[name], signs[name]) < 0 {
		value.Neg(value)
	}
	return value
}

func (p point) invariant(name string) element { return integrand.Residue(p.symbol(name, nil)) }

// ownFactor returns the value of a factor of a statement, in which invariants and sums of them may be carried along.
func (s *session) ownFactor(f amplitude.Factor, variable dim.Variable) element {
	product, others := integer(1), amplitude.Monomial(nil)
	for _, p := range f.Symbols {
		if value, isRational := s.valueOf(p.AsNode()); isRational && s.isOpen() {
			product.Mul(&product, &value)
		} else {
			others = append(others, p)
		}
	}
	return *product.Mul(&product, new(s.factor(others.String(), f.Scale.Format(variable), variable)))
}

// valueOf evaluates an expression, if it is rational in the invariants and d.
func (s *session) valueOf(n *amplitude.Node) (value element, isRational bool) {
	switch n.Kind {
	case amplitude.NumberNode:
		return parseDecimal([]byte(n.Text))
	case amplitude.SymbolNode:
		return s.invariant(n.Text), s.signs[n.Text] != 0
	case amplitude.DimensionNode:
		return s.d, true
	case amplitude.EpsilonNode:
		return s.variable(dim.Eps), true
	case amplitude.CallNode, amplitude.ListNode, amplitude.DotNode:
		return value, false
	}
	parts := make([]element, len(n.Parts))
	for i, part := range n.Parts {
		if parts[i], isRational = s.valueOf(part); !isRational {
			return value, false
		}
	}
	return combined(n.Kind, parts)
}

func combined(kind amplitude.NodeKind, parts []element) (value element, isRational bool) {
	value = parts[0]
	switch kind {
	case amplitude.NegativeNode:
		value.Neg(&value)
	case amplitude.InverseNode:
		value.Inverse(&value)
	case amplitude.PowerNode:
		// Only an integer has a residue that is so near to 0.
		const highest = 1 << 20
		if size := parts[1].Uint64(); size < highest {
			return raised(value, int(size)), true
		}
		size := new(element).Neg(&parts[1]).Uint64()
		return raised(value, -int(size%highest)), size < highest
	case amplitude.SumNode:
		for _, part := range parts[1:] {
			value.Add(&value, &part)
		}
	default:
		for _, part := range parts[1:] {
			value.Mul(&value, &part)
		}
	}
	return value, true
}
