// Package massless knows the masters of massless propagator diagrams through three loops that are no products of
// Γ functions. In a result they are integrals of the user's families. Each is recognised by the canonical form of its
// sector, in any momenta.
package massless

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/oneloop"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/closed"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// Origin names this source.
const Origin = "the table of massless propagators"

const mostLoops = 3

// Source returns the source of all massless propagator masters through three loops.
// Unless it is complex, it knows none whose momentum is known to be time-like.
func Source(ruleSet *rules.RuleSet, isComplex bool) known.Source {
	return func(element feynman.Element) []known.Value {
		values := valuesOf(ruleSet, element)
		for _, value := range values {
			for _, product := range value.Products {
				if !isComplex && product.Phase != (dim.Exponent{}) {
					return nil
				}
			}
		}
		return values
	}
}

func valuesOf(ruleSet *rules.RuleSet, element feynman.Element) []known.Value {
	integral, ok := catalog.IntegralOf(element)
	if !ok || integral.Family.Custom() == nil || integral.Family.Loops() > mostLoops {
		return nil
	}
	geometry, err := integral.Family.Shape()
	if err != nil {
		return nil
	}
	momenta, square := asPropagator(geometry.List, &integral.Whole)
	if square.IsZero() {
		return nil
	}
	d, ok := recognise(geometry.List.Space, momenta, square)
	if !ok {
		return closed.Source(element)
	}
	flow := oneloop.Power{Base: square.Neg(), Exponent: dim.Exponent{Whole: -len(momenta), Halves: mostLoops}}
	values := closed.ValueOf(integral, oneloop.Product{Number: geometry.Factor(&integral.Whole), Powers: []oneloop.Power{flow}})
	for i := range values {
		values[i].Origin = Origin
		d.complete(&values[i].Products[0], ruleSet)
	}
	return values
}
