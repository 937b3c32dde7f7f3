package rules

import (
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A formula is a family's product of Γ functions, for given multiples of d/2 in the indices.
type formula struct {
	factors []formulaFactor
	class   gamma.Class
	values  map[Key]*gamma.Product
}

type formulaID struct {
	family *Family
	halves Indices
}

// A formulaFactor is Γ(argument)^power. The argument's halves include those of the indices.
type formulaFactor struct {
	argument linear
	power    int
}

func (in *Interpreter) formula(family *Family, halves Indices) *formula {
	id := formulaID{family, halves}
	if in.formulas[id] == nil {
		in.formulas[id] = newFormula(family, halves)
	}
	return in.formulas[id]
}

func newFormula(family *Family, halves Indices) *formula {
	f := &formula{values: map[Key]*gamma.Product{}}
	for word := range strings.FieldsSeq(family.Formula) {
		factor := formulaFactor{power: 1}
		if word[0] == '/' {
			factor.power = -1
		}
		factor.argument = family.linear(strings.TrimLeft(word, "/Γ"))
		factor.argument.constant.Halves += factor.argument.dot(&halves)
		f.factors = append(f.factors, factor)
	}
	f.class = f.product(&Indices{}).Class()
	return f
}

func (f *formula) product(n *Indices) gamma.Product {
	product := make(gamma.Product, len(f.factors))
	for k := range f.factors {
		factor := &f.factors[k]
		product[k] = gamma.Factor{Exponent: factor.argument.constant, Power: factor.power}
		product[k].Whole += factor.argument.dot(n)
	}
	return product
}

// at returns the value for the given whole parts of the indices, or nil if it is 0.
func (f *formula) at(n *Indices) *gamma.Product {
	id := offset(n)
	value, known := f.values[id]
	if !known {
		if product := f.product(n); !product.IsZero() {
			value = &product
		}
		f.values[id] = value
	}
	return value
}

// Gammas returns the value of an integral whose family has a formula.
func Gammas(in Integral) gamma.Product { return newFormula(in.Family, in.Halves).product(&in.Whole) }

// A closedForm is the action for a family that has a formula.
type closedForm struct {
	formula *formula
	master  Key
}

func (in *Interpreter) newClosedForm(v *variant) *closedForm {
	f := in.formula(v.family, v.halves)
	return &closedForm{f, in.numbering.origin(variantID{family: unity, cofactor: v.cofactor.times(f.class)})}
}

func (c *closedForm) apply(_ Key, n *Indices, step *Step) error {
	if step.Factor = c.formula.at(n); step.Factor != nil {
		step.Terms = append(step.Terms, unitTerm(c.master))
	}
	return nil
}

// unity is the family without loops, whose one integral is 1. What is left of a product of
// Γ functions, once all its loops are integrated, is that integral with a cofactor.
var unity = &Family{ID: "1", Name: "1"}

// A terminal is the action that ends the recursion: a cofactor, alone or times an
// irreducible integral, is a master divided by the rational part of that master's Γ functions.
type terminal struct {
	master feynman.Master
	factor gamma.Product
}

func (in *Interpreter) newTerminal(v *variant, irreducible string) *terminal {
	master, gammas, ok := in.ruleSet.quotient(v.cofactor, irreducible)
	if !ok {
		panic(fmt.Sprintf("rules: no basis integral has the Γ functions %v", v.cofactor.class))
	}
	return &terminal{master, gamma.Product{}.Times(gammas, -1)}
}

func (t *terminal) apply(_ Key, _ *Indices, step *Step) error {
	step.Factor, step.Master = &t.factor, t.master
	return nil
}
