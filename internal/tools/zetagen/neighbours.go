package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A combination is factor·Σ coefficient·master, where the sum is the reduction of an integral.
type combination struct {
	integral string
	factor   fraction
	terms    []multiple
}

type multiple struct {
	coefficient fraction
	master      string
}

// definitionOf returns the integral that a four-loop master is.
func definitionOf(families *catalog.Catalog, master rules.BasisIntegral) (rules.Integral, error) {
	statements, err := input.NewReader(families).Read(master.Name, strings.NewReader(master.Diagram))
	if err != nil {
		return rules.Integral{}, err
	}
	integral, _ := catalog.WithLines(statements[0].Name.Integral)
	return integral, nil
}

// neighbours lists the integrals that are so many steps from one. A step puts a dot on a line, adds a line or adds
// a numerator.
func neighbours(center rules.Integral, steps int) (list []rules.Integral) {
	var extend func(integral rules.Integral, line, left int)
	extend = func(integral rules.Integral, line, left int) {
		if left == 0 {
			list = append(list, integral)
			return
		}
		if line == len(center.Family.Lines) {
			return
		}
		for change := left; change >= -left; change-- {
			isNumerator := line >= len(center.Family.Denominators())
			if change > 0 && isNumerator || change < 0 && center.Whole[line] > 0 {
				continue
			}
			next := integral
			next.Whole[line] += int16(change)
			extend(next, line+1, left-max(change, -change))
		}
	}
	extend(center, 0, steps)
	return list
}

// reduce returns some integrals as combinations. The factor of each takes it to coordinate space.
func reduce(ctx context.Context, families *catalog.Catalog, integrals []rules.Integral, options engine.Options) ([]combination, error) {
	statements := make([]amplitude.Statement, len(integrals))
	for i, integral := range integrals {
		statements[i] = amplitude.Listed(families.Builtin(integral))
	}
	results, _, err := engine.Reduce(ctx, families, statements, amplitude.Form{Variable: dim.Eps}, options)
	if err != nil {
		return nil, err
	}
	list := make([]combination, len(results))
	for i, result := range results {
		list[i] = combination{integral: integrals[i].String(), factor: toCoordinateSpace(integrals[i])}
		for _, t := range result.Terms {
			function, isInD := t.Coefficient.InD()
			if !isInD {
				return nil, fmt.Errorf("%v has a coefficient with invariants", integrals[i])
			}
			list[i].terms = append(list[i].terms, multiple{newFraction(amplitude.Fraction(function)), t.Master.String()})
		}
	}
	return list, nil
}

// toCoordinateSpace returns Γ(1+8ε)/Γ(n−4d), for an integral whose lines have the mass dimension n.
func toCoordinateSpace(integral rules.Integral) fraction {
	whole := -16
	for i, line := range integral.Family.Lines {
		isLinear := line.Kind == lines.KindHeavy || line.Other[0] != 0
		if whole += int(integral.Whole[i]); !isLinear {
			whole += int(integral.Whole[i])
		}
	}
	f := unit()
	for j := 1; j < whole; j++ {
		f = f.times(linear(j, 8, -1))
	}
	for j := whole; j <= 0; j++ {
		f = f.times(linear(j, 8, 1))
	}
	return f
}

// coefficientOf returns that of a master, if the combination has it.
func (c combination) coefficientOf(master string) (fraction, bool) {
	i := slices.IndexFunc(c.terms, func(t multiple) bool { return t.master == master })
	if i < 0 {
		return fraction{}, false
	}
	return c.terms[i].coefficient, true
}
