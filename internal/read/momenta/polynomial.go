package momenta

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A Polynomial is a sum of distinct monomials in order, with coefficients that are not 0. Vectors and scalars
// are alike in it, and powers may be negative: two vectors in one monomial are their scalar product.
// Operations leave their arguments as they are.
type Polynomial []monomial

type monomial struct {
	coefficient *big.Rat
	names       amplitude.Monomial
}

// Constant returns a number.
func Constant(c *big.Rat) Polynomial { return collect([]monomial{{coefficient: c}}) }

// Variable returns a vector or a symbol.
func Variable(name string) Polynomial { return Power(name, 1) }

// Power returns a name to a power that is not 0.
func Power(name string, n int) Polynomial {
	return Factor(amplitude.SymbolPower{Symbol: name, Power: n})
}

// Factor returns one of the factors that [Polynomial.Terms] yields.
func Factor(factor amplitude.SymbolPower) Polynomial {
	return Polynomial{{big.NewRat(1, 1), amplitude.Monomial{factor}}}
}

// Terms yields the coefficient and the names of each term. Callers must not change them.
func (p Polynomial) Terms() iter.Seq2[*big.Rat, amplitude.Monomial] {
	return func(yield func(*big.Rat, amplitude.Monomial) bool) {
		for _, t := range p {
			if !yield(t.coefficient, t.names) {
				return
			}
		}
	}
}

func compareNames(a, b monomial) int {
	return amplitude.Factor{Symbols: a.names}.Compare(amplitude.Factor{Symbols: b.names})
}

func collect(terms []monomial) Polynomial {
	slices.SortFunc(terms, compareNames)
	var sum Polynomial
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && compareNames(sum[last], t) == 0 {
			sum[last].coefficient = new(big.Rat).Add(sum[last].coefficient, t.coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t monomial) bool { return t.coefficient.Sign() == 0 })
}

// Plus returns p + q.
func (p Polynomial) Plus(q Polynomial) Polynomial { return collect(slices.Concat(p, q)) }

// Minus returns p − q.
func (p Polynomial) Minus(q Polynomial) Polynomial { return p.Plus(q.Negated()) }

// Negated returns −p.
func (p Polynomial) Negated() Polynomial { return p.Times(Constant(big.NewRat(-1, 1))) }

// Times returns p·q.
func (p Polynomial) Times(q Polynomial) Polynomial {
	var terms []monomial
	for _, a := range p {
		for _, b := range q {
			terms = append(terms, a.times(b))
		}
	}
	return collect(terms)
}

func (t monomial) times(u monomial) monomial {
	names := slices.Clone(t.names)
	for _, factor := range u.names {
		i, found := slices.BinarySearchFunc(names, factor.Symbol, func(p amplitude.SymbolPower, name string) int { return cmp.Compare(p.Symbol, name) })
		if !found {
			names = slices.Insert(names, i, amplitude.SymbolPower{Symbol: factor.Symbol, Node: factor.Node})
		}
		names[i].Power += factor.Power
	}
	names = slices.DeleteFunc(names, func(p amplitude.SymbolPower) bool { return p.Power == 0 })
	return monomial{new(big.Rat).Mul(t.coefficient, u.coefficient), names}
}

func (t monomial) inverse() monomial {
	names := slices.Clone(t.names)
	for i := range names {
		names[i].Power = -names[i].Power
	}
	return monomial{new(big.Rat).Inv(t.coefficient), names}
}

// Number returns the value of a polynomial without names, or nil.
func (p Polynomial) Number() *big.Rat {
	switch {
	case len(p) == 0:
		return new(big.Rat)
	case len(p) == 1 && len(p[0].names) == 0:
		return p[0].coefficient
	}
	return nil
}

// Names lists the names in order, each once.
func (p Polynomial) Names() []string {
	var names []string
	for _, t := range p {
		for _, factor := range t.names {
			if isBracket(factor) {
				names = append(names, inside(factor).Names()...)
			} else {
				names = append(names, factor.Symbol)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// split parts the term's factors into those among the vectors and the others.
func (t monomial) split(vectors []string) (among, others amplitude.Monomial) {
	for _, factor := range t.names {
		if slices.Contains(vectors, factor.Symbol) {
			among = append(among, factor)
		} else {
			others = append(others, factor)
		}
	}
	return among, others
}

// degree counts the term's factors among the vectors. It is −1 if the term divides by one.
func (t monomial) degree(vectors []string) int {
	if (Polynomial{t}).DividesBySumWith(func(name string) bool { return slices.Contains(vectors, name) }) {
		return -1
	}
	among, _ := t.split(vectors)
	degree := 0
	for _, factor := range among {
		if factor.Power < 0 {
			return -1
		}
		degree += factor.Power
	}
	return degree
}

// IsMomentum reports whether p is a sum of vectors with numbers as coefficients.
func (p Polynomial) IsMomentum(vectors []string) bool {
	return !slices.ContainsFunc(p, func(t monomial) bool { return len(t.names) != 1 || t.degree(vectors) != 1 })
}

// IsScalar reports whether the vectors in each term pair up.
func (p Polynomial) IsScalar(vectors []string) bool {
	return !slices.ContainsFunc(p, func(t monomial) bool { return t.degree(vectors)%2 != 0 })
}

// Replaced returns p with a value for some products of vectors, which are keyed as in "p*v" and "v^2".
func (p Polynomial) Replaced(vectors []string, values map[string]Polynomial) Polynomial {
	var terms []monomial
	for _, t := range p {
		among, others := t.split(vectors)
		if value, known := values[among.String()]; known {
			terms = append(terms, value.Times(Polynomial{{t.coefficient, others}})...)
		} else {
			terms = append(terms, t)
		}
	}
	return collect(terms)
}
