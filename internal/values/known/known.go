// Package known describes what a source knows of a master: a formula, or the first terms of a series.
package known

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A Source returns what it knows of a master, the best first. It may be called from several goroutines at once.
type Source func(element feynman.Element) []Value

// A Value is Units·Σ Products: a master as it stands in results, with no factor for a loop but the measure's.
// Without a product it is 0.
type Value struct {
	// Units is the scale that a reduction has taken out of the master's coefficient.
	Units    feynman.Scale
	Products []Product
	// Origin names the source in messages, as in "the stored table".
	Origin string
}

// IsClosed reports whether the value is a formula, which gives any order and any digits at any d.
func (v *Value) IsClosed() bool {
	return !slices.ContainsFunc(v.Products, func(p Product) bool { return p.Series != nil })
}

// A Product is Number·√Root·π^Pi·Function·Factor·Master·Gammas·(−1 − i0)^Phase·Series. The zero value of each field stands for 1.
type Product struct {
	Number   *big.Rat
	Root     *big.Rat // positive
	Pi       int
	Function reconstruct.Function // of d
	// Factor is treated like one of the input: it may hold scales, I, π, ζ values, Γ functions and other symbols.
	Factor amplitude.Factor
	// Master is a product of built-in masters that have formulas.
	Master feynman.Master
	Gammas gamma.Product
	Phase  dim.Exponent
	Series *Series
}

// A Series is a real function of d = Center − 2ε, of which only the first terms are known. An imaginary part is a
// product of its own, with the factor I.
type Series struct {
	Center *big.Rat
	// Euler says that the terms are those of e^(Euler·γε) times the function.
	Euler int
	// Exact and Numbers both start at or before the first term that is not 0. Either may be empty, and exact terms count
	// where there are both. The radii of the numbers say how many digits are known.
	Exact   zeta.Series
	Numbers ball.Series
	// Beside, unless it is exactly 0, is the size of the whole master. It says what small means if all Numbers may be 0.
	Beside ball.Ball
}

// Low returns a power below which all terms are 0.
func (s *Series) Low() int {
	if len(s.Exact.Terms) == 0 && len(s.Numbers.Coefficients) > 0 {
		return s.Numbers.Low
	}
	return s.Exact.Low
}

// End returns the first power that is not known.
func (s *Series) End() int {
	end := s.Low() + len(s.Exact.Terms)
	if len(s.Numbers.Coefficients) > 0 {
		end = max(end, s.Numbers.End())
	}
	return end
}
