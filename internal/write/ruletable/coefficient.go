package ruletable

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A product is a number times linear factors, such as "n4" and "(d-2n4-1)".
type product struct {
	number  int
	factors []string
}

// inPaperIndices rewrites a coefficient in the powers of the numerators, which are minus their indices as lines.
func inPaperIndices(f *rules.Family, p ibp.Polynomial) ibp.Polynomial {
	p = slices.Clone(p)
	for k := range p {
		for i := range f.Lines {
			if p[k].Powers[i]%2 == 1 {
				p[k].Coefficient *= f.Sign(i)
			}
		}
	}
	return p
}

// products writes a polynomial as a sum of products. It takes out the factors that shifts, derivatives
// and recipes bring, and splits what has none of them.
func products(f *rules.Family, p ibp.Polynomial) []product {
	if len(p) == 0 {
		return nil
	}
	nonLinear := slices.IndexFunc(p, func(m ibp.Monomial) bool { return degree(m) > 1 })
	if nonLinear < 0 {
		return []product{linear(f, p)}
	}
	for x := range ibp.Variable(len(f.Lines)) {
		for _, c := range likelyOffsets() {
			if quotient, remainder := divide(p, x, c); len(remainder) == 0 {
				return multiples(f, x, c, quotient)
			}
		}
	}
	x := ibp.Variable(slices.IndexFunc(p[nonLinear].Powers[:], func(power uint8) bool { return power > 0 }))
	quotient, remainder := divide(p, x, nil)
	return append(multiples(f, x, nil, quotient), products(f, remainder)...)
}

// likelyOffsets lists the c for which x + c is tried as a factor: a small integer, or that less d.
func likelyOffsets() []ibp.Polynomial {
	var offsets []ibp.Polynomial
	for c := -4; c <= 4; c++ {
		offsets = append(offsets, ibp.Constant(c), ibp.Constant(c).Plus(ibp.Multiple(-2, ibp.HalfD)))
	}
	return offsets
}

// multiples returns the products of (x + c)·p.
func multiples(f *rules.Family, x ibp.Variable, c, p ibp.Polynomial) []product {
	factor := linear(f, ibp.Multiple(1, x).Plus(c))
	list := products(f, p)
	for i := range list {
		list[i].number *= factor.number
		list[i].factors = slices.Concat(factor.factors, list[i].factors)
	}
	return list
}

func degree(m ibp.Monomial) int {
	sum := 0
	for _, power := range m.Powers {
		sum += int(power)
	}
	return sum
}

// divide divides p by x + c.
func divide(p ibp.Polynomial, x ibp.Variable, c ibp.Polynomial) (quotient, remainder ibp.Polynomial) {
	for _, m := range p.Substitute(x, c.Times(ibp.Constant(-1))) {
		if m.Powers[x] == 0 {
			remainder = append(remainder, m)
			continue
		}
		m.Powers[x]--
		quotient = append(quotient, m)
	}
	return quotient.Substitute(x, c), remainder
}

// linear writes a non-zero polynomial of degree 0 or 1: d, then the indices, then the constant.
func linear(f *rules.Family, p ibp.Polynomial) product {
	terms := make([]notation.Term, len(f.Lines)+2)
	for _, m := range p {
		switch x := slices.Index(m.Powers[:], 1); {
		case x < 0:
			terms[len(terms)-1].Coefficient = m.Coefficient
		case ibp.Variable(x) == ibp.HalfD:
			terms[0] = notation.Halves(m.Coefficient)
		default:
			terms[1+x] = notation.Term{Coefficient: m.Coefficient, Symbol: f.IndexName(x)}
		}
	}
	terms = slices.DeleteFunc(terms, func(t notation.Term) bool { return t.Coefficient == 0 })
	content := 0
	for _, t := range terms {
		content = int(integer.GCD(int64(content), int64(t.Coefficient)))
	}
	if terms[0].Coefficient < 0 {
		content = -content
	}
	for i := range terms {
		terms[i].Coefficient /= content
	}
	switch {
	case len(terms) > 1:
		return product{content, []string{"(" + tight(terms) + ")"}}
	case terms[0].Symbol == "":
		return product{number: content}
	default:
		return product{content, []string{terms[0].Symbol}}
	}
}
