package momenta

import (
	"errors"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// These limits are far past any propagator, and keep a mistake from running for ever.
const (
	maxTerms = 200
	maxPower = 64
	maxBits  = 1 << 17
)

var errTooLarge = errors.New("it is too large for a propagator")

// Bounded refuses a polynomial that is past the limits.
func Bounded(p Polynomial) (Polynomial, error) {
	for _, t := range p {
		tooHigh := slices.ContainsFunc(t.names, func(f amplitude.SymbolPower) bool { return max(f.Power, -f.Power) > maxPower })
		if tooHigh || len(p) > maxTerms || t.coefficient.Num().BitLen()+t.coefficient.Denom().BitLen() > maxBits {
			return nil, errTooLarge
		}
	}
	return p, nil
}

// Quotient returns p/q.
func Quotient(p, q Polynomial) (Polynomial, error) {
	inverse, err := Inverse(q)
	if err != nil {
		return nil, err
	}
	return Bounded(p.Times(inverse))
}

// Raise returns an integer power. The exponent is nil if it is no number.
func Raise(base Polynomial, exponent *big.Rat) (power Polynomial, err error) {
	switch {
	case exponent == nil || !exponent.IsInt():
		return nil, errors.New("an exponent must be an integer")
	case exponent.Num().CmpAbs(big.NewInt(maxPower)) > 0:
		return nil, errTooLarge
	case exponent.Sign() < 0:
		base, err = Inverse(base)
	}
	power = Constant(big.NewRat(1, 1))
	for n := new(big.Int).Abs(exponent.Num()).Int64(); n > 0 && err == nil; n-- {
		power, err = Bounded(power.Times(base))
	}
	return power, err
}
