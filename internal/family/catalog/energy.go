package catalog

import (
	"cmp"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// EnergyName returns the symbol of the residual energy in the built-in families.
func (c *Catalog) EnergyName() string { return cmp.Or(c.notation.Energy, feynman.Energy.Symbol) }

// Energy returns the −2ω of the built-in families, for results with all their scales.
// It is a number if the user has given ω a negative value, unless that is too long for a base.
func (c *Catalog) Energy() feynman.Base {
	base := feynman.Energy
	base.Symbol = c.EnergyName()
	value := c.values[base.Symbol]
	if value == nil || value.IsSymbolic() || value.Sign() >= 0 {
		return base
	}
	number := new(big.Rat).Mul(value.Rat(), big.NewRat(base.Numerator, base.Denominator))
	if !number.Num().IsInt64() || !number.Denom().IsInt64() {
		return base
	}
	return feynman.Base{Numerator: number.Num().Int64(), Denominator: number.Denom().Int64()}
}

// restoredSymbol returns the ω that is restored in a family of the user's at −2ω = 1. There is none if it has a value,
// since the family's numbers may come from that very value, or if it is an open invariant.
func (c *Catalog) restoredSymbol() string {
	if c.values[c.EnergyName()] != nil || c.isOpen && c.own.Sign(c.EnergyName()) != 0 {
		return ""
	}
	return c.EnergyName()
}
