package amplitude

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A NumberPower is a power of a rational function of invariants and d.
type NumberPower struct {
	Base  rational.Number
	Power int
}

// A Splitter takes all that is rational in some invariants out of factors. It is for one goroutine.
type Splitter struct {
	invariants []string
	variable   dim.Variable
	// A table has few distinct sums in its denominators, and each very often.
	bases map[string]splitBase
}

type splitBase struct {
	value      *rational.Number
	isRational bool
}

// NewSplitter returns a splitter for results in a variable.
func NewSplitter(invariants []string, variable dim.Variable) *Splitter {
	return &Splitter{invariants, variable, map[string]splitBase{}}
}

func (s *Splitter) baseOf(p SymbolPower) (value *rational.Number, isRational bool) {
	base, known := s.bases[p.Symbol]
	if !known {
		p.Power = 1
		base.value, base.isRational = p.AsNode().number(s.invariants)
		s.bases[p.Symbol] = base
	}
	return base.value, base.isRational
}

// Split returns what stays of a factor, and what is taken out. What stays of a scale in the invariants has an exponent
// that is a multiple of the variable, so that terms which differ by a rational function get one factor.
// A base that is 0 has a positive power.
func (s *Splitter) Split(f *Factor) (rest Factor, taken []NumberPower, err error) {
	for _, p := range f.Symbols {
		base, isRational := s.baseOf(p)
		switch {
		case !isRational:
			rest.Symbols = append(rest.Symbols, p)
		case base == nil || base.IsZero() && p.Power < 0:
			return rest, nil, fmt.Errorf("%s divides by 0", Monomial{p})
		default:
			taken = append(taken, NumberPower{*base, p.Power})
		}
	}
	for _, p := range f.Scale {
		kept := 0
		if s.variable == dim.Eps {
			kept = -2 * p.Exponent.Halves
		}
		if whole := p.Exponent.Whole - kept; whole != 0 && slices.Contains(s.invariants, p.Base.Symbol) {
			base := rational.Symbol(p.Base.Symbol, false).Pow(p.Base.Power).Mul(numberOf(p.Base))
			taken, p.Exponent.Whole = append(taken, NumberPower{base, whole}), kept
		}
		if p.Exponent != (dim.Exponent{}) {
			rest.Scale = append(rest.Scale, p)
		}
	}
	return rest, taken, nil
}

// WithCompanions adds to some invariants the symbols that share a rational expression with one, as t does with s in
// 1/(s + t). Only as variables of the coefficients can they cancel. The result is in order.
func WithCompanions(invariants []string, statements []Statement) []string {
	expressions := map[string][]string{}
	for _, statement := range statements {
		for _, sum := range statement.Sums {
			for _, p := range sum.Factor.Symbols {
				if _, seen := expressions[p.Symbol]; !seen && p.Node != nil {
					expressions[p.Symbol] = p.Node.variables()
				}
			}
		}
	}
	all := slices.Clone(invariants)
	for known := -1; known < len(all); {
		known = len(all)
		for _, names := range expressions {
			if slices.ContainsFunc(names, func(name string) bool { return slices.Contains(all, name) }) {
				all = slices.Compact(slices.Sorted(slices.Values(append(all, names...))))
			}
		}
	}
	return all
}

// variables lists the symbols of an expression that is rational in them, if all are free to take any value.
func (n *Node) variables() (names []string) {
	holdsOthers := n.Holds(func(part *Node) bool {
		if part.Kind != SymbolNode {
			return false
		}
		names = append(names, part.Text)
		return part.Text == ImaginaryUnit || MayBePlain(part.Text) || !plainName.MatchString(part.Text)
	})
	if holdsOthers {
		return nil
	}
	if _, isRational := n.number(names); !isRational {
		return nil
	}
	return names
}

var plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]*$`)

// number returns the node as a rational function of some invariants and d, if it is one. That is nil if it divides by 0.
func (n *Node) number(invariants []string) (value *rational.Number, isRational bool) {
	d := rational.Symbol(dim.D.String(), false)
	switch n.Kind {
	case NumberNode:
		whole, ok := new(big.Rat).SetString(n.Text)
		if !ok {
			return nil, false
		}
		return new(rational.FromRat(whole)), true
	case SymbolNode:
		return new(rational.Symbol(n.Text, false)), slices.Contains(invariants, n.Text)
	case DimensionNode:
		return &d, true
	case EpsilonNode:
		return new(rational.Int(2).Sub(d.Quo(rational.Int(2)))), true
	case CallNode, ListNode, DotNode:
		return nil, false
	default:
		var parts []rational.Number
		isFinite := true
		for _, part := range n.Parts {
			own, isRational := part.number(invariants)
			if !isRational {
				return nil, false
			} else if isFinite = isFinite && own != nil; isFinite {
				parts = append(parts, *own)
			}
		}
		if !isFinite {
			return nil, true
		}
		return combined(n.Kind, parts)
	}
}

// combined applies an operation to its parts. It returns what Node.number does.
func combined(kind NodeKind, parts []rational.Number) (value *rational.Number, isRational bool) {
	const highestPower = 1000 // A higher one is not multiplied out, and is carried along.
	result, power := parts[0], int64(1)
	switch kind {
	case NegativeNode:
		result = result.Neg()
	case InverseNode:
		power = -1
	case PowerNode:
		if power, isRational = parts[1].Int64(); !isRational || power > highestPower || power < -highestPower {
			return nil, false
		}
	case SumNode:
		for _, part := range parts[1:] {
			result = result.Add(part)
		}
	default:
		for _, part := range parts[1:] {
			result = result.Mul(part)
		}
	}
	if result.IsZero() && power < 0 {
		return nil, true
	}
	return new(result.Pow(int(power))), true
}
