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
	random *rand.Rand
	order  []int            // of the variables
	bounds map[label]bounds // of each polynomial
	// cut returns a section on a random line, on which all but the moving variables have fixed random values.
	cut func(ctx context.Context, moving []int) (section, error)
	// spare holds sections in all the variables that have been made already.
	spare []section
	// fits returns an error if so many bytes are too many.
	fits func(bytes int64, b bounds) error
}

// A surface is a polynomial modulo a prime, whose last coefficient is 1.
type surface struct {
	monomials
	residues []ff.Element
}

func (s *surfaces) interpolate(ctx context.Context) (map[label]surface, error) {
	first := len(s.order)
	for _, b := range s.bounds {
		for first > 1 && b.within(s.order[:first]).size() > maxUnknowns {
			first--
		}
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
			systems[name] = &system{ring: s.ring, monomials: candidates, rows: make([][]ff.Element, candidates.len())}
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
		var next section
		if len(moving) == len(s.order) && len(s.spare) > 0 {
			next, s.spare = s.spare[0], s.spare[1:]
		} else if next, err = s.cut(ctx, moving); err != nil {
			return err
		}
		for _, name := range open {
			part := next.parts[name]
			if part == nil {
				part = modular{1}
			}
			if !systems[name].addLine(ctx, next.line, part, s.randoms(s.random, s.bounds[name].total+1)) {
				return errUnlucky
			}
		}
	}
}

// system is homogeneous linear equations for the coefficients of some monomials, in echelon form.
type system struct {
	ring
	monomials
	rows [][]ff.Element // row i starts at column i, with 1, or is nil
	rank int
}

func (s *system) isSolved() bool { return s.rank == len(s.rows)-1 }

// addLine asks that the polynomial be one multiple of part at several points, and reports whether that was news.
func (s *system) addLine(ctx context.Context, l line, part modular, ts []ff.Element) bool {
	before := s.rank
	var first []ff.Element
	for _, t := range ts {
		x, scale := s.pointOn(l, t), s.Inv(s.value(part, t))
		row := make([]ff.Element, len(s.rows))
		for i := range row {
			row[i] = s.Mul(scale, s.monomial(x, s.at(i)))
		}
		if first == nil {
			first = row
			continue
		}
		s.addMultiple(row, s.Neg(1), first)
		if s.isSolved() || ctx.Err() != nil || !s.addRow(row) {
			break
		}
	}
	return s.rank > before
}

func (s *system) addRow(row []ff.Element) (isNew bool) {
	for i := range row {
		if row[i] != 0 && s.rows[i] == nil {
			s.rows[i] = s.scaled(row[i:], s.Inv(row[i]))
			s.rank++
			return true
		}
		s.addMultiple(row[i:], s.Neg(row[i]), s.rows[i])
	}
	return false
}

func (s *system) solution() surface {
	all := make([]ff.Element, len(s.rows))
	for i, row := range slices.Backward(s.rows) {
		if row == nil {
			all[i] = 1
		}
		for j := 1; j < len(row); j++ {
			all[i] = s.Sub(all[i], s.Mul(row[j], all[i+j]))
		}
	}
	found := surface{monomials: monomials{variables: s.variables}}
	for i, c := range all {
		if c != 0 {
			found.add(s.at(i))
			found.residues = append(found.residues, c)
		}
	}
	return found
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
