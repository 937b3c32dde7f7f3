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
		parts, ok := partsOf(call.Text, argument)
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

// parts are those of (momentum² + rest + side·i0)^power.
type parts struct{ momentum, rest, side, power *amplitude.Node }

var zero, one = amplitude.Leaf(amplitude.NumberNode, "0"), amplitude.Leaf(amplitude.NumberNode, "1")

// items returns those of a list, or else the node alone, with defaults for the second and later ones.
func items(n *amplitude.Node, defaults ...*amplitude.Node) ([]*amplitude.Node, bool) {
	given := []*amplitude.Node{n}
	if n.Kind == amplitude.ListNode && len(n.Parts) > 0 {
		given = n.Parts
	}
	return slices.Concat(given, defaults[min(len(given)-1, len(defaults)):]), len(given) <= 1+len(defaults)
}

// partsOf takes an argument apart. The short forms subtract the mass, and StandardPropagatorDenominator adds it.
func partsOf(head string, n *amplitude.Node) (parts, bool) {
	minus := func(x *amplitude.Node) *amplitude.Node { return amplitude.NewNode(amplitude.NegativeNode, x) }
	massive := func(list *amplitude.Node) (parts, bool) { // {q, m, power}
		given, fits := items(list, zero, one)
		return parts{given[0], minus(amplitude.NewNode(amplitude.ProductNode, given[1], given[1])), one, given[2]}, fits
	}
	switch {
	case head == "FAD":
		return massive(n)
	case head == "SFAD": // {{q, a.b}, {m^2, side}, power}
		given, fits := items(n, zero, one)
		flow, hasFlow := items(given[0], zero)
		mass, hasMass := items(given[1], one)
		return parts{flow[0], amplitude.NewNode(amplitude.SumNode, flow[1], minus(mass[0])), mass[1], given[2]}, fits && hasFlow && hasMass
	case head == "GFAD": // {{x, side}, power}
		given, fits := items(n, one)
		value, hasValue := items(given[0], one)
		return parts{zero, value[0], value[1], given[1]}, fits && hasValue
	case head != "FeynAmpDenominator" || n.Kind != amplitude.CallNode:
	case (n.Text == "PropagatorDenominator" || n.Text == "PD") && len(n.Parts) <= 2:
		return massive(amplitude.NewNode(amplitude.ListNode, n.Parts...))
	case n.Text == "StandardPropagatorDenominator" && len(n.Parts) == 4:
		last, fits := items(n.Parts[3], one)
		return parts{n.Parts[0], amplitude.NewNode(amplitude.SumNode, n.Parts[1], n.Parts[2]), last[1], last[0]}, fits
	case n.Text == "GenericPropagatorDenominator" && len(n.Parts) == 2:
		last, fits := items(n.Parts[1], one)
		return parts{zero, n.Parts[0], last[1], last[0]}, fits
	}
	return parts{}, false
}

func (m *Mapper) propagator(p parts) (Propagator, error) {
	side, ok := m.integer(p.side)
	if !ok || side != 1 && side != -1 {
		return Propagator{}, fmt.Errorf("the sign of i0 is 1 or -1, and not %.60s", p.side)
	}
	power, ok := m.integer(p.power)
	if !ok {
		return Propagator{}, fmt.Errorf("the power of a propagator is an integer, and not %.60s", p.power)
	}
	square, err := m.product(p.momentum, p.momentum)
	if err != nil {
		return Propagator{}, err
	}
	rest, err := m.evaluate(p.rest)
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
