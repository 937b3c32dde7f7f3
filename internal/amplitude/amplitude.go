// Package amplitude is what users bring and what they get back: named sums of integrals with rational
// coefficients, and the same sums over the basis.
package amplitude

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Name is the left side of a statement: a label such as "dia1" or, if there is none, an integral.
type Name struct {
	Label    string
	Integral catalog.Integral
	// IsBasis tells that the label is that of a basis integral: it is an expression, and nothing is assigned to it.
	IsBasis bool
	// AlsoByFamily tells that the integral needs a rule under its family's name, beside the one in its spelling.
	AlsoByFamily bool
	// Spelling is how the integral was typed, or nil if that was by its family's name and with all indices.
	Spelling *catalog.Spelling
}

// Typed returns how the integral was typed.
func (n Name) Typed() catalog.Spelling {
	if n.Spelling == nil {
		return catalog.Spelling{}
	}
	return *n.Spelling
}

func (n Name) String() string {
	if n.Label != "" {
		return n.Label
	}
	return n.Integral.String()
}

// A Statement is a name and its value, with one sum for each distinct factor, in any order.
type Statement struct {
	Name Name
	Sums []Sum
}

// Listed returns the statement for an entry in a list of integrals.
func Listed(integral catalog.Integral) Statement {
	product := catalog.Product{Integrals: []catalog.Integral{integral}}
	return Statement{Name{Integral: integral}, []Sum{{Terms: []Term{{Product: product}}}}}
}

// RedefinesIntegral reports whether the statement has the name of an integral, and a value other than just that integral.
func (s *Statement) RedefinesIntegral() bool {
	if s.Name.Label != "" {
		return false
	}
	if len(s.Sums) != 1 || len(s.Sums[0].Terms) != 1 || s.Sums[0].Factor.Compare(Factor{}) != 0 {
		return true
	}
	t := &s.Sums[0].Terms[0]
	isBare := t.Numerator == nil && t.Denominator == nil && t.Weight.IsZero() && len(t.Restored) == 0 && t.Product.Master.IsOne()
	return !isBare || len(t.Product.Integrals) != 1 || t.Product.Integrals[0] != s.Name.Integral
}

// CountIntegrals counts the entries of lists and the terms of sums.
func CountIntegrals(statements []Statement) (count int) {
	for _, statement := range statements {
		for _, sum := range statement.Sums {
			count += len(sum.Terms)
		}
	}
	return count
}

// A Sum is Factor·Σ Terms.
type Sum struct {
	Factor Factor
	Terms  []Term
}

// A Term is Product·Numerator/Denominator, with non-zero polynomials in d. A nil polynomial is 1.
// The fraction need not be in lowest terms, and a product may occur in many terms.
type Term struct {
	Numerator, Denominator poly.Poly
	// Weight, if it is not 0, multiplies the term. It may hold the invariants of an open job, and d.
	Weight  rational.Number
	Product catalog.Product
	// Restored is a power of −2ω that the term has beside its product's, in results with all their scales.
	Restored feynman.Scale
}

// A Factor is the part of a coefficient that is not a rational function of d. The zero value is 1.
type Factor struct {
	Symbols Monomial
	Scale   feynman.Scale
}

// Format writes the factor as in "CF^2*(-2*w)^(d - 3)". It is empty for 1.
func (f Factor) Format(v dim.Variable) string {
	return strings.Trim(f.Symbols.String()+"*"+f.Scale.Format(v), "*")
}

// Compare is the order of factors in a result.
func (f Factor) Compare(g Factor) int {
	bySymbols := slices.CompareFunc(f.Symbols, g.Symbols, func(a, b SymbolPower) int {
		return cmp.Or(cmp.Compare(a.Symbol, b.Symbol), a.Power-b.Power)
	})
	return cmp.Or(bySymbols, f.Scale.Compare(g.Scale))
}

// A Result is a statement reduced to the basis. Its terms are sorted by factor, then by master.
type Result struct {
	Name  Name
	Terms []ResultTerm
}

// A ResultTerm is Factor·Coefficient·Master, and is not 0. Terms with one factor share its pointer.
type ResultTerm struct {
	Factor      *Factor
	Master      feynman.Master
	Coefficient Coefficient
}

// A Form is the way that results are written. Unlike the options of the engine, it changes them.
type Form struct {
	Variable dim.Variable
	// Scale restores the powers of −2ω and −p².
	Scale bool
}
