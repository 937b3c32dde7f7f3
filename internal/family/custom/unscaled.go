package custom

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Unscaled is a family's lines in numbers that do not depend on its residual energy: the open symbol is 1 or −1,
// and the momenta are as the user wrote them. Families with different units can so be compared.
type Unscaled struct {
	*shape.Family
	owner *Family
	units units
}

// HasNegativeSymbol reports whether the open symbol is taken to be negative. The family must have a shape.
func (f *Family) HasNegativeSymbol() bool { return f.general().value.Sign() < 0 }

// Unscaled returns the lines with either sign of the symbol. A sector of squares may be compared with any sign.
// Every other needs the family's own, since the sign can turn a line's i0 round. The family must have a shape.
func (f *Family) Unscaled(negative bool) *Unscaled {
	return f.unscaled[negative && f.general().symbol != ""]()
}

func (f *Family) newUnscaled(sign int64) *Unscaled {
	g := *f.general()
	if value, one := rational.Int(sign), rational.Int(1); !g.value.Equal(value) || !g.stretch.Equal(one) {
		g.value, g.stretch = value, one
		_ = f.buildShape(&g) // It has passed the limits once.
	}
	u := &Unscaled{Family: g.shape, owner: f}
	if g.symbol != "" {
		u.units = units{feynman.Base{Numerator: sign, Denominator: 1, Symbol: g.symbol, Power: 1}, g.halves, true}
	}
	return u
}

// Scale returns the factor that an integral of these lines lacks.
func (u *Unscaled) Scale(whole *feynman.Indices) feynman.Scale {
	scale, _ := u.owner.scale(u.units, u.owner.general().lines, whole)
	return scale
}

// IsPlain reports whether the family's diagrams have only massless lines, and heavy ones with one velocity and
// residual energy. The family must have a shape.
func (f *Family) IsPlain() bool { return f.IsPlainSector(f.denominators()) }

// denominators returns the lines of the top sectors, or all if there are none.
func (f *Family) denominators() (denominators lines.Mask) {
	for _, top := range f.Definition.TopSectors {
		denominators |= top
	}
	if denominators == 0 {
		return lines.FirstLines(min(len(f.hqet), shape.MaxLines))
	}
	return denominators
}
