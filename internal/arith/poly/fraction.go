package poly

// A Fraction is a rational function modulo one fixed prime, in lowest terms. It is for searches that ask only for
// degrees, and whose outcome is checked. The zero value is 0.
type Fraction struct{ above, below image }

const fractionField = field(1<<31 - 1)

// NewFraction returns above/below. It is 0 if the prime divides either.
func NewFraction(above, below Poly) Fraction {
	return lowest(fractionField.reduce(above), fractionField.reduce(below))
}

func lowest(above, below image) Fraction {
	if len(above) == 0 || len(below) == 0 {
		return Fraction{}
	}
	k := fractionField
	common := k.gcd(above, below)
	return Fraction{k.quo(above, common), k.quo(below, common)}
}

// IsZero reports whether f is 0.
func (f Fraction) IsZero() bool { return len(f.above) == 0 }

// Inv returns 1/f, or 0 for 0.
func (f Fraction) Inv() Fraction { return Fraction{f.below, f.above} }

// Mul returns f·g.
func (f Fraction) Mul(g Fraction) Fraction {
	return lowest(fractionField.mul(f.above, g.above), fractionField.mul(f.below, g.below))
}

// Sub returns f − g.
func (f Fraction) Sub(g Fraction) Fraction {
	k := fractionField
	switch {
	case g.IsZero():
		return f
	case f.IsZero():
		return Fraction{k.sub(nil, g.above), g.below}
	}
	return lowest(k.sub(k.mul(f.above, g.below), k.mul(g.above, f.below)), k.mul(f.below, g.below))
}

// PolesBeside counts the poles of f that g does not have, with their orders.
func (f Fraction) PolesBeside(g Fraction) int {
	if f.IsZero() {
		return 0
	}
	return f.below.degree() - fractionField.gcd(f.below, g.below).degree()
}
