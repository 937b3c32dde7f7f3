package momenta

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// Integer returns a small number.
func Integer(n int64) Polynomial { return Constant(big.NewRat(n, 1)) }

// IsVector reports whether each term has one vector.
func (p Polynomial) IsVector(vectors []string) bool {
	return !slices.ContainsFunc(p, func(t monomial) bool { return t.degree(vectors) != 1 })
}

// IsFlow reports whether p is a sum of loop momenta, shifted by any multiples of the other vectors, as k − w·v is.
func (p Polynomial) IsFlow(loops, vectors []string) bool {
	flow := p.withDegree(loops, 1)
	return p.IsVector(vectors) && len(flow) > 0 && flow.IsMomentum(loops)
}

// IsFreeOf reports whether p has none of the names.
func (p Polynomial) IsFreeOf(names []string) bool { return len(p.withDegree(names, 0)) == len(p) }

// DividesBy reports whether one of the vectors has a negative power.
func (p Polynomial) DividesBy(vectors []string) bool { return len(p.withDegree(vectors, -1)) > 0 }

// Meets reports whether a vector multiplies a loop momentum.
func (p Polynomial) Meets(loops []string, vector string) bool {
	return slices.ContainsFunc(p, func(t monomial) bool { return t.degree(loops) > 0 && t.degree([]string{vector}) > 0 })
}

func (p Polynomial) withDegree(vectors []string, degree int) Polynomial {
	return slices.DeleteFunc(slices.Clone(p), func(t monomial) bool { return t.degree(vectors) != degree })
}

// Coefficient returns what multiplies a product of vectors, given as one term.
func (p Polynomial) Coefficient(vectors []string, product Polynomial) Polynomial {
	var terms []monomial
	for _, t := range p {
		if among, others := t.split(vectors); slices.Equal(among, product[0].names) {
			terms = append(terms, monomial{t.coefficient, others})
		}
	}
	return collect(terms)
}

// Substituted returns p with values for some names that stand in no bracket, all at once.
func (p Polynomial) Substituted(values map[string]Polynomial) (Polynomial, error) {
	var sum Polynomial
	for _, t := range p {
		product := Constant(t.coefficient)
		for _, factor := range t.names {
			value, known := values[factor.Symbol]
			if !known {
				value = Factor(amplitude.SymbolPower{Symbol: factor.Symbol, Power: 1, Node: factor.Node})
			}
			power, err := Raise(value, big.NewRat(int64(factor.Power), 1))
			if err != nil {
				return nil, err
			}
			product, err = Bounded(product.Times(power))
			if err != nil {
				return nil, err
			}
		}
		var err error
		sum, err = Bounded(sum.Plus(product))
		if err != nil {
			return nil, err
		}
	}
	return sum, nil
}

func (p Polynomial) derivative(name string) Polynomial {
	var terms []monomial
	for _, t := range p {
		if power := t.power(name); power != 0 {
			terms = append(terms, t.times(monomial{big.NewRat(int64(power), 1), amplitude.Monomial{{Symbol: name, Power: -1}}}))
		}
	}
	return collect(terms)
}

func (t monomial) power(name string) int {
	for _, factor := range t.names {
		if factor.Symbol == name {
			return factor.Power
		}
	}
	return 0
}

// solvedFor returns what the names of term i equal if p is 0.
func (p Polynomial) solvedFor(i int) Polynomial {
	return p[i : i+1].Minus(p).Times(Constant(new(big.Rat).Inv(p[i].coefficient)))
}

// String writes p as input would have it.
func (p Polynomial) String() string {
	text := ""
	for i, t := range p {
		word := new(big.Rat).Abs(t.coefficient).RatString()
		if len(t.names) > 0 {
			word = strings.TrimPrefix(word+"*"+t.names.String(), "1*")
		}
		switch negative := t.coefficient.Sign() < 0; {
		case i > 0 && negative:
			text += " - "
		case i > 0:
			text += " + "
		case negative:
			text += "-"
		}
		text += word
	}
	return cmp.Or(text, "0")
}

// IsRule reports whether p is fit for [Kinematics.Require]: each term is a number times a scalar product, or has no vector.
func (p Polynomial) IsRule(vectors []string) bool {
	return !slices.ContainsFunc(p, func(t monomial) bool {
		among, others := t.split(vectors)
		return len(among) > 0 && (t.degree(vectors) != 2 || len(others) > 0)
	})
}
