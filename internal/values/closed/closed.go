// Package closed gives the values of the user's masters that are products of Γ functions, at any number of loops.
package closed

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/oneloop"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// Source is the [known.Source] of the masters whose loops can be integrated one after another.
func Source(element feynman.Element) []known.Value {
	integral, ok := catalog.IntegralOf(element)
	if !ok || integral.Family.Custom() == nil {
		return nil
	}
	geometry, err := integral.Family.Shape()
	if err != nil {
		return nil
	}
	product, ok := oneloop.OfFamily(geometry, &integral.Whole, &integral.Halves)
	if !ok {
		return nil
	}
	return ValueOf(integral, product)
}

// ValueOf returns the value of an integral of the user's that is a product in the units of its family's shape.
// It is nil if a number in the product is too long for a scale.
func ValueOf(integral catalog.Integral, product oneloop.Product) []known.Value {
	family := integral.Family.Custom()
	value := known.Value{Origin: "a product of Gamma functions"}
	if units, required := family.ShapeScale(&integral.Whole); required {
		value.Units = units
	}
	if product.Number.IsZero() {
		return []known.Value{value}
	}
	w := writer{definition: &family.Definition, units: value.Units}
	if !w.write(product, family.Loops()) {
		return nil
	}
	value.Products = []known.Product{w.product}
	return []known.Value{value}
}

// isDeclaredPositive reports whether a symbol is positive for a reason that the user has given.
func isDeclaredPositive(definition *custom.Definition, symbol string) bool {
	return slices.Contains(definition.Positive, symbol) || symbol == definition.Unit.Symbol
}
