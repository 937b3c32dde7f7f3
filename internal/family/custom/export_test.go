package custom

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// The tests reduce integrals, so they stand outside the package, above the engine.
var (
	TermsOf = termsOf
	Power   = power
)

func (t Monomial) Dimension() int { return t.dimension() }

// EnergyBase returns −2ω as the base of a scale, and whether it is 1.
func EnergyBase(factor *big.Rat, symbol string) (feynman.Base, bool) {
	e := energy{factor, symbol}
	return e.base(), e.isOne()
}
