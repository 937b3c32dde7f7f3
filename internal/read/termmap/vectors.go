package termmap

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// Product returns a node that [IsProduct] accepts. A name that stands alone in a term of a factor becomes a vector.
func (m *Mapper) Product(n *amplitude.Node) (Scalar, error) {
	form, err := m.productIn(n)
	return m.scalar(form, 0), err
}

func (m *Mapper) productIn(n *amplitude.Node) (momenta.Polynomial, error) {
	left, right := n.Parts[0], n.Parts[len(n.Parts)-1]
	if n.Text == "SP" && m.HoldsLoop(left) && m.HoldsLoop(right) {
		return nil, fmt.Errorf("%.60s has only four of the D dimensions of the loop momenta; if all are meant, write SPD, "+
			"as FeynCalc's ChangeDimension[…, D] does", n)
	}
	if n.Kind == amplitude.CallNode && n.Text != "Pair" { // A call beside a '.' may be a matrix, and one in Pair an index.
		m.nameCalls(left)
		m.nameCalls(right)
	}
	return m.product(left, right)
}

func (m *Mapper) product(left, right *amplitude.Node) (momenta.Polynomial, error) {
	a, err := m.momentum(left)
	if err != nil {
		return nil, err
	}
	b, err := m.momentum(right)
	if err != nil {
		return nil, err
	}
	return m.dot(a, b)
}

// dot returns the product of two sums of vectors as a form.
func (m *Mapper) dot(a, b momenta.Polynomial) (momenta.Polynomial, error) {
	var form momenta.Polynomial
	for number, names := range a.Times(b).Replaced(m.vectors, m.Kinematics.Products).Terms() {
		names, isNegative := names.WithoutSquaresOfI()
		part := momenta.Constant(number)
		if isNegative {
			part = part.Negated()
		}
		var pair []string
		for _, p := range names {
			switch {
			case p.Symbol == amplitude.ImaginaryUnit:
				return nil, errors.New("this scalar product is not real")
			case slices.Contains(m.vectors, p.Symbol):
				pair = append(pair, slices.Repeat([]string{p.Symbol}, p.Power)...)
			default:
				part = part.Times(momenta.Factor(p))
			}
		}
		if len(pair) > 0 {
			part = part.Times(momenta.Variable(strings.Join(pair, ".")))
		}
		form = form.Plus(part)
	}
	return form, nil
}

// momentum evaluates a sum of multiples of vectors.
func (m *Mapper) momentum(n *amplitude.Node) (momenta.Polynomial, error) {
	sum, err := m.evaluate(n)
	if err != nil {
		return nil, err
	}
	for _, names := range sum.Terms() {
		names = slices.DeleteFunc(slices.Clone(names), func(p amplitude.SymbolPower) bool { return p.Symbol == amplitude.ImaginaryUnit || p.Node != nil })
		if len(names) == 1 && names[0].Power == 1 && !strings.Contains(names[0].Symbol, ".") && !slices.Contains(m.vectors, names[0].Symbol) {
			m.vectors = append(m.vectors, names[0].Symbol)
		}
	}
	if !sum.IsVector(m.vectors) || slices.ContainsFunc(sum.Names(), func(name string) bool { return strings.Contains(name, ".") }) {
		return nil, fmt.Errorf("%.60s is no sum of vectors: each term must be one vector, times numbers and symbols", n)
	}
	return sum, nil
}

// evaluate returns a polynomial in vectors, symbols and scalar products.
func (m *Mapper) evaluate(n *amplitude.Node) (momenta.Polynomial, error) {
	value, err := momenta.Expand(n, m.operand)
	if value.DividesBySumWith(func(name string) bool { return !m.catalog.IsOpen() || m.isNoSymbol(name) }) {
		return nil, fmt.Errorf("%.60s divides by a sum of more than numbers and real symbols", n)
	}
	return value, err
}

func (m *Mapper) operand(n *amplitude.Node) (momenta.Polynomial, error) {
	switch {
	case n.Kind == amplitude.SymbolNode && !amplitude.IsBracketed(n.Text) && !strings.Contains(n.Text, "."):
		if value, isEliminated := m.Kinematics.Eliminated[n.Text]; isEliminated {
			return value, nil
		}
		return momenta.Variable(n.Text), nil
	case n.Kind == amplitude.CallNode && n.Text == "Momentum" && len(n.Parts) > 0:
		if len(n.Parts) > 1 && n.Parts[1].Kind != amplitude.SymbolNode {
			return nil, fmt.Errorf("%.60s is only a part of a vector, and integrands need all D dimensions of it", n)
		}
		m.nameCalls(n.Parts[0])
		return m.momentum(n.Parts[0])
	case IsProduct(n):
		return m.productIn(n)
	case n.Kind == amplitude.CallNode:
		if name, isVector := m.calledVector(n); isVector {
			return momenta.Variable(name), nil
		}
		if n.Text == polarization && m.HoldsLoop(n) {
			return nil, fmt.Errorf("%.60s depends on a loop momentum; sum over the polarizations first", n)
		}
	}
	return nil, fmt.Errorf("%.60s cannot stand in a momentum or a propagator", n)
}

// IsProduct reports whether a node has the shape of a scalar product, in the notation of FORM, LiteRed or FeynCalc.
func IsProduct(n *amplitude.Node) bool {
	isIndex := func(part *amplitude.Node) bool { return strings.HasSuffix(part.Text, "LorentzIndex") }
	isMatrix := func(part *amplitude.Node) bool {
		return part.Kind == amplitude.CallNode && part.Text != "Momentum" && part.Text != polarization
	}
	switch count := len(n.Parts); {
	case n.Kind == amplitude.DotNode:
		return count == 2 && !slices.ContainsFunc(n.Parts, isMatrix)
	case n.Kind != amplitude.CallNode:
		return false
	case n.Text == "sp" || n.Text == "SP" || n.Text == "SPD":
		return count == 1 || count == 2
	default:
		return n.Text == "Pair" && count == 2 && !slices.ContainsFunc(n.Parts, isIndex)
	}
}
