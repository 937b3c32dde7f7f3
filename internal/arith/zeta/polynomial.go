package zeta

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Term is Coefficient·Monomial.
type Term struct {
	Coefficient *big.Rat
	Monomial    Monomial
}

// A Polynomial is a sum of non-zero terms with distinct monomials, in their order. It is never changed. Nil is 0.
type Polynomial []Term

// Sum returns the sum of any terms.
func Sum(terms ...Term) Polynomial {
	sums := map[Monomial]*big.Rat{}
	for _, t := range terms {
		if sum, ok := sums[t.Monomial]; ok {
			sum.Add(sum, t.Coefficient)
		} else {
			sums[t.Monomial] = new(big.Rat).Set(t.Coefficient)
		}
	}
	var p Polynomial
	for monomial, sum := range sums {
		if sum.Sign() != 0 {
			p = append(p, Term{sum, monomial})
		}
	}
	slices.SortFunc(p, func(a, b Term) int { return a.Monomial.Compare(b.Monomial) })
	return p
}

// AppendProduct appends the terms of p·q, for Sum to collect.
func AppendProduct(terms []Term, p, q Polynomial) []Term {
	for _, a := range p {
		for _, b := range q {
			terms = append(terms, Term{new(big.Rat).Mul(a.Coefficient, b.Coefficient), a.Monomial.Times(b.Monomial)})
		}
	}
	return terms
}

// Value returns ζ(n), for n from 2 to MaxWeight.
func Value(n int) Term {
	if n%2 == 1 {
		return Term{big.NewRat(1, 1), Odd(n).Power(1)}
	}
	// Euler: (k + 1/2)·ζ(2k) = Σ ζ(2j)·ζ(2k−2j), over 0 < j < k.
	even := []*big.Rat{nil, big.NewRat(1, 6)}
	for k := 2; 2*k <= n; k++ {
		sum := new(big.Rat)
		for j := 1; j < k; j++ {
			sum.Add(sum, new(big.Rat).Mul(even[j], even[k-j]))
		}
		even = append(even, sum.Mul(sum, big.NewRat(2, int64(2*k+1))))
	}
	return Term{even[n/2], PiSquared.Power(n / 2)}
}

// IsOne reports whether p is 1.
func (p Polynomial) IsOne() bool {
	if len(p) != 1 || p[0].Monomial != (Monomial{}) || !p[0].Coefficient.IsInt() {
		return false
	}
	return p[0].Coefficient.Num().IsInt64() && p[0].Coefficient.Num().Int64() == 1
}

// String writes the polynomial as in "-1/3 + 2*pi^2*zeta(3) - zeta(5)", or "0".
func (p Polynomial) String() string {
	if len(p) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, t := range p {
		size, negative := strings.CutPrefix(t.Coefficient.RatString(), "-")
		switch {
		case i > 0 && negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		case negative:
			text.WriteString("-")
		}
		switch {
		case t.Monomial == Monomial{}:
			text.WriteString(size)
		case size == "1":
			text.WriteString(t.Monomial.String())
		default:
			text.WriteString(size + "*" + t.Monomial.String())
		}
	}
	return text.String()
}

// Parse reads what String writes. Terms and factors may come in any order.
func Parse(text string) (Polynomial, error) {
	var terms []Term
	for word := range strings.SplitSeq(strings.ReplaceAll(text, " - ", " + -"), " + ") {
		term := Term{Coefficient: big.NewRat(1, 1)}
		word, negative := strings.CutPrefix(word, "-")
		if negative {
			term.Coefficient.SetInt64(-1)
		}
		for factor := range strings.SplitSeq(word, "*") {
			if monomial, ok := parsePower(factor); ok {
				term.Monomial = term.Monomial.Times(monomial)
			} else if number, ok := new(big.Rat).SetString(factor); ok {
				term.Coefficient.Mul(term.Coefficient, number)
			} else {
				return nil, fmt.Errorf("%q is no number and no power of a constant", factor)
			}
		}
		terms = append(terms, term)
	}
	return Sum(terms...), nil
}

func parsePower(text string) (Monomial, bool) {
	name, exponent, raised := strings.Cut(text, "^")
	if !raised {
		exponent = "1"
	}
	power, err := strconv.Atoi(exponent)
	if err != nil || power < 1 || power > MaxWeight || name == "" || name[0] <= '9' {
		return Monomial{}, false
	}
	for c := range constants {
		if c.Name() == name && c == PiSquared {
			return c.Power(power / 2), power%2 == 0
		} else if c.Name() == name {
			return c.Power(power), true
		}
	}
	return Monomial{}, false
}
