package amplitude

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// Degrees has the highest power of each variable in a numerator: first that of d or ε, and then those of the invariants.
type Degrees []int

// With returns the degrees raised to those of some results, which have so many invariants. It may change the receiver.
func (d Degrees) With(results []Result, invariants int) Degrees {
	if d == nil {
		d = make(Degrees, 1+invariants)
	}
	for i := range results {
		for _, t := range results[i].Terms {
			if f, isInD := t.Coefficient.InD(); isInD {
				d[0] = max(d[0], f.Numerator().Degree())
				continue
			}
			for variable := range d {
				d[variable] = max(d[variable], t.Coefficient.Open().Numerator().Degree(variable))
			}
		}
	}
	return d
}

// ByName returns the degrees under the names of their variables.
func (d Degrees) ByName(variable dim.Variable, invariants []string) map[string]int {
	named := map[string]int{}
	for i, name := range slices.Concat([]string{variable.String()}, invariants)[:len(d)] {
		named[name] = d[i]
	}
	return named
}
