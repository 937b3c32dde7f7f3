package multivariate

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A polynomial of degree m that is known on a line, up to a constant, obeys m linear equations for its coefficients.
// So a few lines determine it. Where it could have too many terms, it is found in one more variable at a time, as in
// Zippel's method: a monomial that is missing at a random value of the next variable is missing at all.

// maxUnknowns is the number of monomials up to which all variables are taken at once.
const maxUnknowns = 256

// A label tells a polynomial from the others on every line.
type label string

// A section is what some polynomials are on a line, up to constants. It leaves out those that are constant there.
type section struct {
	line
	parts map[label]modular
}

// surfaces is square-free polynomials that are known by their sections.
type surfaces struct {
	ring
	kernel ff.Kernel
	random *rand.Rand
	order  []int            // of the variables
	bounds map[label]bounds // of each polynomial
	// cut returns a section on a random line, on which all but the moving variables have fixed random values.
	cut func(ctx context.Context, moving []int) (section, error)
	// spare holds sections that have been made already, on any lines.
	spare []section
	// fits returns an error if so many bytes are too many.
	fits func(bytes int64, b bounds) error
}

// A surface is a polynomial modulo a prime, whose last coefficient is 1.
type surface struct {
	monomials
	residues []ff.Element
}

// largest returns the most monomials in some variables that any of the polynomials may have.
func (s *surfaces) largest(variables []int) (size float64) {
	for _, b := range s.bounds {
		size = max(size, b.within(variables).size())
	}
	return size
}

func (s *surfaces) interpolate(ctx context.Context) (map[label]surface, error) {
	first := len(s.order)
	for first > 1 && s.largest(s.order[:first]) > maxUnknowns {
		first--
	}
	found := map[label]surface{}
	for n := first; n <= len(s.order); n++ {
		systems := map[label]*system{}
		for name, b := range s.bounds {
			var candidates monomials
			if n == first {
				candidates = b.within(s.order[:n]).monomials()
			} else {
				candidates = b.extended(found[name].monomials, s.order[n-1])
			}
			if err := s.fits(int64(candidates.len())*int64(candidates.len())*elementBytes, b); err != nil {
				return nil, err
			}
			systems[name] = newSystem(s.ring, s.kernel, candidates)
		}
		if err := s.solve(ctx, systems, s.order[:n]); err != nil {
			return nil, err
		}
		for name, system := range systems {
			found[name] = system.solution()
		}
	}
	return found, nil
}

// solve adds the equations of one line after another, until each system has one solution.
func (s *surfaces) solve(ctx context.Context, systems map[label]*system, moving []int) (err error) {
	for open := slices.Sorted(maps.Keys(systems)); ; {
		open = slices.DeleteFunc(open, func(name label) bool { return systems[name].isSolved() })
		if len(open) == 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		var next section
		isSpare := len(moving) == len(s.order) && len(s.spare) > 0
		if isSpare {
			next, s.spare = s.spare[0], s.spare[1:]
		} else if next, err = s.cut(ctx, moving); err != nil {
			return err
		}
		for _, name := range open {
			part := next.parts[name]
			if part == nil {
				part = modular{1}
			}
			isNews := systems[name].addLine(next.line, part, s.randoms(s.random, s.bounds[name].total+1))
			if !isNews && !isSpare {
				return errUnlucky
			}
		}
	}
}

// surfaceImages collects surfaces modulo several primes. An unlucky prime shows other monomials, and so stays apart.
type surfaceImages map[string]*images

// lift adds an image, and returns the terms of the polynomial, or nil if that takes more primes than it has.
func (all surfaceImages) lift(k ring, name label, s surface, spare margin) (terms []Term, primes int) {
	key := fmt.Sprint(name, s.exponents)
	if all[key] == nil {
		all[key] = new(images)
	}
	m := all[key]
	m.add(k.Field, s.residues)
	coefficients := newSmallLifter(spare, m.fields...).lift(m.residues...)
	if coefficients == nil {
		return nil, len(m.fields)
	}
	delete(all, key)
	return termsOf(coefficients, s.monomials), len(m.fields)
}
