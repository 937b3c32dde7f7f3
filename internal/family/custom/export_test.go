package custom

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// The tests reduce integrals, so they stand outside the package, above the engine.

func (t Monomial) Dimension() int { return t.dimension() }

// TermsOf writes out the form of a line in which v² does not occur.
func TermsOf(f lines.Form) []Monomial {
	var terms []Monomial
	f.Matrix[0][0] = f.Constant
	for left, row := range f.Matrix {
		for right := left; right < len(row); right++ {
			if times := row[right] * (1 + min(right-left, 1)); times != 0 {
				terms = append(terms, Monomial{Coefficient: big.NewRat(int64(times), 1), Left: left, Right: right})
			}
		}
	}
	return terms
}

func Power(x *big.Rat, exponent int) *big.Rat { return rational.FromRat(x).Pow(exponent).Rat() }

// EnergyBase returns −2ω as the base of a scale, and whether it is 1.
func EnergyBase(factor *big.Rat, symbol string) (feynman.Base, bool) {
	e := energy{rational.FromRat(factor), symbol}
	return e.base(), e.isOne()
}
