package momenta

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// Expand multiplies out the numbers, sums, products and powers of an expression. Operand gives the value of any other part.
func Expand(n *amplitude.Node, operand func(*amplitude.Node) (Polynomial, error)) (Polynomial, error) {
	switch n.Kind {
	case amplitude.NumberNode:
		number, _ := new(big.Rat).SetString(n.Text)
		return Bounded(Constant(number))
	case amplitude.GroupNode, amplitude.SumNode, amplitude.NegativeNode, amplitude.ProductNode, amplitude.InverseNode, amplitude.PowerNode:
	default:
		return operand(n)
	}
	var result Polynomial
	for i, part := range n.Parts {
		value, err := Expand(part, operand)
		switch {
		case err != nil:
		case n.Kind == amplitude.NegativeNode:
			result = value.Negated()
		case n.Kind == amplitude.InverseNode:
			result, err = Inverse(value)
		case i == 0 || n.Kind == amplitude.SumNode:
			result, err = Bounded(result.Plus(value))
		case n.Kind == amplitude.ProductNode:
			result, err = Bounded(result.Times(value))
		default:
			result, err = Raise(result, value.Number())
		}
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}
