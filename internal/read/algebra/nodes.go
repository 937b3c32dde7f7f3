package algebra

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// Operators reach into what is otherwise only carried along.

// valueOf multiplies an expression out, as far as it is arithmetic.
func (a *Algebra) valueOf(n *amplitude.Node) (x Value) {
	switch n.Kind {
	case amplitude.NumberNode:
		return a.Integer(n.Text)
	case amplitude.DimensionNode:
		return a.Variable(dim.D)
	case amplitude.EpsilonNode:
		return a.Variable(dim.Eps)
	case amplitude.GroupNode, amplitude.SumNode:
		for _, part := range n.Parts {
			x = a.Add(x, a.valueOf(part))
		}
		return a.Collect(x)
	case amplitude.NegativeNode:
		return a.Negate(a.valueOf(n.Parts[0]))
	case amplitude.ProductNode:
		return a.productOf(n.Parts)
	case amplitude.InverseNode:
		return a.Power(a.valueOf(n.Parts[0]), -1)
	case amplitude.PowerNode:
		return a.Raise(a.valueOf(n.Parts[0]), a.valueOf(n.Parts[1]), func() *amplitude.Node { return n.Parts[1] })
	}
	if n.Kind == amplitude.SymbolNode && n.Text == amplitude.ImaginaryUnit {
		return a.ImaginaryUnit()
	}
	return a.Carry(n)
}

func (a *Algebra) productOf(factors []*amplitude.Node) Value {
	product := a.unit()
	for _, factor := range factors {
		product = a.Multiply(product, a.valueOf(factor))
	}
	return product
}

// derivative returns that of an expression by a symbol.
func (a *Algebra) derivative(n *amplitude.Node, symbol string) (x Value) {
	switch {
	case !n.Holds(func(part *amplitude.Node) bool { return part.Names(symbol) }):
		return nil
	case n.Ordered && n.Kind != amplitude.CallNode:
		return a.fail(fmt.Errorf("%.200s depends on %s, and holds a function that may not commute", n, symbol))
	case n.Kind == amplitude.GroupNode, n.Kind == amplitude.SumNode:
		for _, part := range n.Parts {
			x = a.Add(x, a.derivative(part, symbol))
		}
		return a.Collect(x)
	case n.Kind == amplitude.NegativeNode:
		return a.Negate(a.derivative(n.Parts[0], symbol))
	case n.Kind == amplitude.ProductNode:
		for i, part := range n.Parts {
			x = a.Add(x, a.Multiply(a.derivative(part, symbol), a.productOf(slices.Concat(n.Parts[:i], n.Parts[i+1:]))))
		}
		return x
	case n.Kind == amplitude.SymbolNode && n.Text == symbol:
		return a.unit()
	}
	outer, isKnown := a.outerDerivative(n, symbol)
	if !isKnown {
		return a.fail(fmt.Errorf("%.200s depends on %s, and is only carried along, so its derivative is not known", n, symbol))
	}
	return a.Multiply(outer, a.derivative(n.Parts[0], symbol))
}

// outerDerivative returns the derivative of a power or a function by its base or argument.
func (a *Algebra) outerDerivative(n *amplitude.Node, symbol string) (x Value, isKnown bool) {
	inverse := func(power int) Value { return a.Power(a.valueOf(n.Parts[0]), -power) }
	switch {
	case n.Kind == amplitude.InverseNode:
		return a.Negate(inverse(2)), true
	case n.Kind == amplitude.PowerNode && len(a.derivative(n.Parts[1], symbol)) == 0:
		if e, isLinear := a.Linear(a.valueOf(n.Parts[1])); isLinear && e.Halves == 0 {
			return a.Multiply(a.valueOf(n.Parts[1]), inverse(1-e.Whole)), true
		}
		return a.Multiply(a.Multiply(a.valueOf(n.Parts[1]), a.Carry(n)), inverse(1)), true
	case n.Function() == amplitude.ExpFunction:
		return a.Carry(n), true
	case n.Function() == amplitude.LogFunction:
		return inverse(1), true
	case n.Function() == amplitude.SqrtFunction:
		return a.Multiply(a.Multiply(a.Power(a.Integer("2"), -1), a.Carry(n)), inverse(1)), true
	}
	return nil, false
}

// shiftedSymbol returns a power of a symbol at d + 2·steps.
func (a *Algebra) shiftedSymbol(p amplitude.SymbolPower, steps int) Value {
	same := a.Symbols(amplitude.Monomial{p})
	n := amplitude.SymbolPower{Symbol: p.Symbol, Power: 1, Node: p.Node}.AsNode()
	if !n.DependsD {
		return same
	}
	if n.Kind == amplitude.PowerNode && !n.Parts[0].DependsD {
		if e, isLinear := a.Linear(a.valueOf(n.Parts[1])); isLinear {
			return a.Multiply(same, a.Power(a.valueOf(n.Parts[0]), e.Halves*steps*p.Power))
		}
	}
	moved := n.Replaced(func(part *amplitude.Node) *amplitude.Node {
		plus := func(number int) *amplitude.Node {
			return amplitude.NewNode(amplitude.SumNode, part, amplitude.Multiple(big.NewInt(int64(number)))).AsOperand()
		}
		switch {
		case part.Kind == amplitude.DimensionNode:
			return plus(2 * steps)
		case part.Kind == amplitude.EpsilonNode:
			return plus(-steps)
		case part.DependsD && part.Function() == amplitude.UnknownFunction && (part.Kind <= amplitude.ListNode || part.Kind == amplitude.DotNode):
			a.fail(fmt.Errorf("%.200s depends on d, and is only carried along, so its value in another dimension is not known", part))
		}
		return nil
	})
	return a.Power(a.valueOf(moved), p.Power)
}
