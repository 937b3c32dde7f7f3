// Package residue holds rational functions modulo one prime, as they pass between a reconstruction and a work directory.
package residue

import (
	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// An Image is a list of functions modulo the prime ff.Prime(Prime).
type Image struct {
	Prime int
	// Complete means that no function is left out, so that an absent one is 0.
	Complete  bool
	Factors   []dim.Linear // each with B > 0
	Fractions []Fraction   // by function
}

// A Power is an entry of a list of factors, with a positive exponent. Lists of them ascend by factor.
type Power struct{ Factor, Exponent int32 }

// A Fraction is N/(H·R), where H is a product of the image's factors and R is monic. The zero value is absent.
type Fraction struct {
	Poles []Power // H
	// Residues are the coefficients of N and then of R, each from x⁰ upward. So the last is 1.
	Residues []ff.Element
	// Terms counts the coefficients of N. The function 0 has none.
	Terms int
}

// Absent reports whether f says nothing about its function.
func (f *Fraction) Absent() bool { return f.Residues == nil }

// Rest returns the degree of R.
func (f *Fraction) Rest() int { return len(f.Residues) - f.Terms - 1 }
