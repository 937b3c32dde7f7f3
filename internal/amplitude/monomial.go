package amplitude

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Monomial is a product of powers: first those that commute, sorted by name, then the others in their order.
// Only an atom may have the power 0.
type Monomial []SymbolPower

// A SymbolPower is Symbol^Power.
type SymbolPower struct {
	Symbol string
	Power  int
	// Node is set if the symbol is no name, but the text of a function, a scalar product, a power or a sum in brackets.
	Node *Node
}

// Carried returns the power of an expression that is carried along like a symbol.
func Carried(n *Node, power int) SymbolPower {
	if n.Kind == SymbolNode {
		return SymbolPower{Symbol: n.Text, Power: power}
	}
	return SymbolPower{n.String(), power, n}
}

// AtomMark starts the symbol of an atom, which stands for an expression in loop momenta while an integrand is read.
// No name has it, and it sorts atoms to the front of a monomial.
const AtomMark = "#"

// IsAtom reports whether the symbol is an atom. That stays when its powers cancel, as its momenta are still integrated over.
func (p SymbolPower) IsAtom() bool { return strings.HasPrefix(p.Symbol, AtomMark) }

// IsOrdered reports whether the factor must keep its place among others of its kind.
func (p SymbolPower) IsOrdered() bool { return p.Node != nil && p.Node.Ordered }

// NeedsBrackets reports whether the exponent would be misread without brackets around the symbol.
func (p SymbolPower) NeedsBrackets() bool {
	return p.Power != 1 && p.Node != nil && p.Node.Kind > GroupNode
}

// String writes the monomial as in "CF^2*xi^-1". It is empty for 1.
func (m Monomial) String() string {
	words := make([]string, len(m))
	for i, p := range m {
		words[i] = p.Symbol
		if p.NeedsBrackets() {
			words[i] = "(" + p.Symbol + ")"
		}
		if p.Power != 1 {
			words[i] += "^" + strconv.Itoa(p.Power)
		}
	}
	return strings.Join(words, "*")
}

// Split parts the factors that commute from those that may not.
func (m Monomial) Split() (commuting, ordered Monomial) {
	i := len(m)
	for i > 0 && m[i-1].IsOrdered() {
		i--
	}
	return m[:i], m[i:]
}

// Times returns m·n, in new memory.
func (m Monomial) Times(n Monomial) Monomial {
	product := make(Monomial, 0, len(m)+len(n))
	m, left := m.Split()
	n, right := n.Split()
	for len(m) > 0 && len(n) > 0 {
		switch {
		case m[0].Symbol == n[0].Symbol:
			product = product.appendJoined(m[0], n[0].Power)
			m, n = m[1:], n[1:]
		case m[0].Symbol < n[0].Symbol:
			product, m = append(product, m[0]), m[1:]
		default:
			product, n = append(product, n[0]), n[1:]
		}
	}
	product = append(product, m...)
	product = append(product, n...)
	product = append(product, left...)
	for _, p := range right {
		if last := len(product) - 1; last >= 0 && product[last].Symbol == p.Symbol {
			product = product[:last].appendJoined(p, product[last].Power)
		} else {
			product = append(product, p)
		}
	}
	return product
}

func (m Monomial) appendJoined(p SymbolPower, power int) Monomial {
	p.Power += power
	if p.Power == 0 && !p.IsAtom() {
		return m
	}
	return append(m, p)
}

// Power returns mⁿ, in new memory.
func (m Monomial) Power(n int) Monomial {
	if n == 0 {
		m = slices.DeleteFunc(slices.Clone(m), func(p SymbolPower) bool { return !p.IsAtom() })
	}
	if len(m) == 0 {
		return nil
	}
	commuting, ordered := m.Split()
	if len(ordered) < 2 {
		commuting, ordered = m, nil
	}
	power := slices.Clone(commuting)
	for i := range power {
		power[i].Power *= n
	}
	ordered = slices.Clone(ordered)
	if n < 0 {
		slices.Reverse(ordered)
		for i := range ordered {
			ordered[i].Power *= -1
		}
	}
	if len(ordered) == 0 {
		return power
	}
	return power.Times(slices.Repeat(ordered, max(n, -n)))
}

// WithoutSquaresOfI returns the monomial with i to the power 0 or 1, and whether that changes its sign.
func (m Monomial) WithoutSquaresOfI() (rest Monomial, negative bool) {
	i := slices.IndexFunc(m, func(p SymbolPower) bool { return p.Symbol == ImaginaryUnit })
	if i < 0 || m[i].Power == 1 {
		return m, false
	}
	power := m[i].Power
	return m.Times(Monomial{{Symbol: ImaginaryUnit, Power: power&1 - power}}), power&2 != 0
}

// AsNode returns the power as an expression.
func (p SymbolPower) AsNode() *Node {
	base := p.Node
	if base == nil {
		base = Leaf(SymbolNode, p.Symbol)
	}
	if p.Power == 1 {
		return base
	}
	return NewNode(PowerNode, base.AsOperand(), Multiple(big.NewInt(int64(p.Power))).AsOperand())
}
