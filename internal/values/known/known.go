// Package known describes what a source knows of a master: a formula, or the first terms of a series.
package known

import (
	"math/big"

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

// A Product is Number·Function·Factor·Master·Gammas·(−1 − i0)^Phase·Series. The zero value of each field stands for 1.
type Product struct {
	Number   *big.Rat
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
}
