package termmap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// IsHead reports whether a function is a scalar product or a propagator of LiteRed or FeynCalc.
func IsHead(name string) bool {
	switch name {
	case "sp", "SP", "SPD", "Pair", "FAD", "SFAD", "GFAD", "FeynAmpDenominator":
		return true
	}
	return false
}

// A Propagator is 1/Base^Power.
type Propagator struct {
	Base  Scalar
	Power int
}

// Propagators returns the factors of FAD, SFAD, GFAD or FeynAmpDenominator.
func (m *Mapper) Propagators(call *amplitude.Node) ([]Propagator, error) {
	var list []Propagator
	for _, argument := range call.Parts {
		parts, ok := feynCalc.Propagator(call.Text, argument, feynCalc.One)
		if !ok {
			return nil, fmt.Errorf("%.60s is no propagator of %s", argument, call.Text)
		}
		propagator, err := m.propagator(parts)
		if err != nil {
			return nil, err
		}
		list = append(list, propagator)
	}
	return list, nil
}

var feynCalc = momenta.FeynCalc[*amplitude.Node]{
	Zero: amplitude.Leaf(amplitude.NumberNode, "0"),
	One:  amplitude.Leaf(amplitude.NumberNode, "1"),
	Split: func(n *amplitude.Node) (string, []*amplitude.Node) {
		return map[amplitude.NodeKind]string{amplitude.ListNode: "List", amplitude.CallNode: n.Text}[n.Kind], n.Parts
	},
	Apply: func(head string, parts ...*amplitude.Node) *amplitude.Node {
		kinds := map[string]amplitude.NodeKind{"Plus": amplitude.SumNode, "Minus": amplitude.NegativeNode, "Times": amplitude.ProductNode}
		return amplitude.NewNode(kinds[head], parts...)
	},
}

func (m *Mapper) propagator(p momenta.Propagator[*amplitude.Node]) (Propagator, error) {
	side, ok := m.integer(p.Side)
	if !ok || side != 1 && side != -1 {
		return Propagator{}, fmt.Errorf("the sign of i0 is 1 or -1, and not %.60s", p.Side)
	}
	power, ok := m.integer(p.Power)
	if !ok {
		return Propagator{}, fmt.Errorf("the power of a propagator is an integer, and not %.60s", p.Power)
	}
	square, err := m.product(p.Momentum, p.Momentum)
	if err != nil {
		return Propagator{}, err
	}
	rest, err := m.evaluate(p.Rest)
	if err != nil {
		return Propagator{}, err
	}
	if !m.isLinear(rest) {
		return Propagator{}, fmt.Errorf("%.60s is not real and linear in the scalar products", rest)
	}
	return Propagator{m.scalar(square.Plus(rest), side), power}, nil
}

func (m *Mapper) isLinear(form momenta.Polynomial) bool {
	for _, names := range form.Terms() {
		products := 0
		for _, p := range names {
			if strings.Contains(p.Symbol, ".") {
				products++
			}
			isOdd := p.Symbol == amplitude.ImaginaryUnit || slices.Contains(m.vectors, p.Symbol)
			if isOdd || products > 1 || p.Power != 1 && strings.Contains(p.Symbol, ".") {
				return false
			}
		}
	}
	return true
}

func (m *Mapper) integer(n *amplitude.Node) (int, bool) {
	value, err := m.evaluate(n)
	number := value.Number()
	if err != nil || number == nil || !number.IsInt() || number.Num().BitLen() > 16 {
		return 0, false
	}
	return int(number.Num().Int64()), true
}
