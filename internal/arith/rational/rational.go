// Package rational is exact fractions as values. The short ones, which are nearly all, take no allocation.
package rational

import (
	"hash/fnv"
	"math/big"
	"math/bits"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
)

// A Number is a fraction in lowest terms. The zero value is 0. Compare numbers with Equal.
type Number struct {
	// Without a large form, the number is above/(belowLess1 + 1), and both are under the limit in size.
	above, belowLess1 int32
	large             *big.Rat // never changed
}

// limit keeps a sum of two products within an int64.
const limit = 1<<31 - 1

// Int returns n.
func Int(n int64) Number { return lowest(n, 1) }

// New returns above/below, for a positive denominator.
func New(above, below int64) Number {
	if below != 1 {
		common := integer.GCD(above, below)
		above /= common
		below /= common
	}
	return lowest(above, below)
}

func lowest(above, below int64) Number {
	if -limit <= above && above <= limit && below <= limit {
		return Number{above: int32(above), belowLess1: int32(below - 1)}
	}
	return Number{large: big.NewRat(above, below)}
}

// FromRat returns the value that x has now.
func FromRat(x *big.Rat) Number {
	if x.Num().IsInt64() && x.Denom().IsInt64() {
		return lowest(x.Num().Int64(), x.Denom().Int64())
	}
	return Number{large: new(big.Rat).Set(x)}
}

func (x Number) parts() (above, below int64) { return int64(x.above), int64(x.belowLess1) + 1 }

// Rat returns the number, which the caller must not change.
func (x Number) Rat() *big.Rat {
	if x.large != nil {
		return x.large
	}
	return big.NewRat(x.parts())
}

// Int64 returns the number, if it is an integer that fits.
// −2⁶³ does not count, since its size would overflow in any test of it.
func (x Number) Int64() (int64, bool) {
	if x.large != nil {
		return x.large.Num().Int64(), x.large.IsInt() && x.large.Num().BitLen() < 64
	}
	return int64(x.above), x.belowLess1 == 0
}

func (x Number) String() string { return x.Rat().RatString() }

// IsShort reports whether the numerator and the denominator have at most 31 bits.
func (x Number) IsShort() bool { return x.large == nil }

// Residue returns the number modulo a prime, or 0 if that divides its denominator.
func (x Number) Residue(field ff.Field) ff.Element {
	if x.large != nil {
		return field.Mul(field.FromBig(x.large.Num()), field.Inv(field.FromBig(x.large.Denom())))
	}
	above, below := x.parts()
	if below == 1 {
		return field.FromInt(above)
	}
	return field.Mul(field.FromInt(above), field.Inv(field.FromInt(below)))
}

// IsZero reports whether the number is 0.
func (x Number) IsZero() bool { return x.above == 0 && x.large == nil }

// Sign returns −1, 0 or 1.
func (x Number) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return int(min(max(x.above, -1), 1))
}

// Equal reports whether two numbers are the same.
func (x Number) Equal(y Number) bool {
	return x == y || x.large != nil && y.large != nil && x.large.Cmp(y.large) == 0
}

// Hash returns a word that equal numbers share, in every run.
func (x Number) Hash() uint64 {
	if x.large == nil {
		return uint64(uint32(x.above)) | uint64(x.belowLess1)<<32
	}
	hash := fnv.New64a()
	hash.Write([]byte(x.String()))
	return hash.Sum64()
}

// Neg returns −x.
func (x Number) Neg() Number {
	if x.large != nil {
		return Number{large: new(big.Rat).Neg(x.large)}
	}
	return Number{above: -x.above, belowLess1: x.belowLess1}
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if x.large != nil || y.large != nil {
		return FromRat(new(big.Rat).Add(x.Rat(), y.Rat()))
	}
	a, b := x.parts()
	c, d := y.parts()
	return New(a*d+c*b, b*d)
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number {
	if x.large != nil || y.large != nil {
		return FromRat(new(big.Rat).Mul(x.Rat(), y.Rat()))
	}
	a, b := x.parts()
	c, d := y.parts()
	return New(a*c, b*d)
}

// Inv returns 1/x. It panics if x is 0.
func (x Number) Inv() Number {
	if x.large != nil || x.above == 0 {
		return FromRat(new(big.Rat).Inv(x.Rat()))
	}
	above, below := x.parts()
	return lowest(below*int64(x.Sign()), max(above, -above))
}

// Quo returns x/y.
func (x Number) Quo(y Number) Number { return x.Mul(y.Inv()) }

// Pow returns xⁿ.
func (x Number) Pow(n int) Number {
	if n < 0 {
		return x.Inv().Pow(-n)
	}
	power := Int(1)
	for bit := bits.Len(uint(n)) - 1; bit >= 0; bit-- {
		if power = power.Mul(power); n>>bit&1 != 0 {
			power = power.Mul(x)
		}
	}
	return power
}

// GCD returns the largest number of which x and y are integer multiples. It is 0 if both are.
func GCD(x, y Number) Number {
	if x.large == nil && y.large == nil {
		a, b := x.parts()
		c, d := y.parts()
		return New(integer.GCD(a*d, c*b), b*d)
	}
	a, b := x.Rat(), y.Rat()
	above := new(big.Int).GCD(nil, nil, new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom()))
	return FromRat(new(big.Rat).SetFrac(above, new(big.Int).Mul(a.Denom(), b.Denom())))
}
