package amplitude

import (
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// NamedPower returns the power of a symbol, or of a scalar product whose name is such as "p.q".
func NamedPower(name string, power int) SymbolPower {
	left, right, isProduct := strings.Cut(name, ".")
	if !isProduct {
		return SymbolPower{Symbol: name, Power: power}
	}
	return SymbolPower{name, power, NewNode(DotNode, Leaf(SymbolNode, left), Leaf(SymbolNode, right))}
}

// Bracket returns a sum of invariants as an expression in brackets.
func Bracket(p mpoly.Poly) *Node {
	sum := NewNode(SumNode)
	for coefficient, powers := range p.Terms() {
		var factors []*Node
		for _, power := range powers {
			factors = append(factors, NamedPower(power.Name, power.Exponent).AsNode())
		}
		sum.Extend(Multiple(coefficient, factors...))
	}
	return sum.AsOperand()
}

// PowerOfSum returns (sum^d)ⁿ as a factor to carry along, since a scale has no such base.
func PowerOfSum(sum mpoly.Poly, dimension string, n int) SymbolPower {
	return Carried(NewNode(PowerNode, Bracket(sum), Leaf(DimensionNode, dimension)), n)
}

// Sum returns the polynomial in some invariants that [PowerOfSum] was given, or false for any other symbol.
// Its symbols are all positive.
func (p SymbolPower) Sum(invariants []string) (rational.Number, bool) {
	if p.Node == nil || p.Node.Kind != PowerNode || p.Node.Parts[1].Kind != DimensionNode {
		return rational.Number{}, false
	}
	if sum, isRational := p.Node.Parts[0].number(invariants); isRational && sum != nil {
		return *sum, true
	}
	return rational.Number{}, false
}

// AsSum writes an expression as a positive number times a sum with coprime integers, if it is a polynomial in plain symbols.
func (n *Node) AsSum() (content *big.Rat, sum mpoly.Poly, ok bool) {
	names := n.variables()
	if names == nil || n.DependsD {
		return nil, sum, false
	}
	value, _ := n.number(names)
	if value == nil {
		return nil, sum, false
	}
	above, below := value.Fraction()
	if _, _, isMonomial := value.AsMonomial(); isMonomial || below.Constant() == nil {
		return nil, sum, false
	}
	common := new(big.Int)
	for coefficient := range above.Terms() {
		common.GCD(nil, nil, common, coefficient)
	}
	sum, _ = above.Quo(mpoly.Integer(common))
	return new(big.Rat).SetFrac(common, below.Constant()), sum, true
}
