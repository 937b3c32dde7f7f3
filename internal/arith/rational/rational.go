// Package rational is exact fractions as values, whose numerators and denominators may be polynomials in invariants.
// The short ones, which are nearly all, take no allocation.
package rational

import (
	"hash/fnv"
	"math/big"
	"math/bits"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
)

// A Number is a fraction in lowest terms. The zero value is 0. Compare numbers with Equal.
type Number struct {
	// Without a long form, the number is above/(belowLess1 + 1), and both are under the limit in size.
	above, belowLess1 int32
	long              *long // never changed
}

// A long is a function of symbols or, if there is none, a large fraction.
type long struct {
	*function
	rat big.Rat
}

func fromLarge(x *big.Rat) Number {
	l := new(long)
	l.rat.Set(x)
	return Number{long: l}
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
	return fromLarge(big.NewRat(above, below))
}

// FromRat returns the value that x has now.
func FromRat(x *big.Rat) Number {
	if x.Num().IsInt64() && x.Denom().IsInt64() {
		return lowest(x.Num().Int64(), x.Denom().Int64())
	}
	return fromLarge(x)
}

func (x Number) parts() (above, below int64) { return int64(x.above), int64(x.belowLess1) + 1 }

// Rat returns the number, which the caller must not change. It panics if the number is symbolic.
func (x Number) Rat() *big.Rat {
	switch {
	case x.long == nil:
		return big.NewRat(x.parts())
	case x.IsSymbolic():
		panic("rational: " + x.String() + " is no fraction of integers")
	}
	return &x.long.rat
}

// Int64 returns the number, if it is an integer that fits.
// −2⁶³ does not count, since its size would overflow in any test of it.
func (x Number) Int64() (int64, bool) {
	if x.IsSymbolic() {
		return 0, false
	}
	if x.long != nil {
		return x.Rat().Num().Int64(), x.Rat().IsInt() && x.Rat().Num().BitLen() < 64
	}
	return int64(x.above), x.belowLess1 == 0
}

func (x Number) String() string {
	if x.IsSymbolic() {
		return x.long.text()
	}
	return x.Rat().RatString()
}

// IsShort reports whether the numerator and the denominator have at most 31 bits.
func (x Number) IsShort() bool { return x.long == nil }

// Residue returns the number modulo a prime, or 0 if that divides its denominator. Symbols have their generic values.
func (x Number) Residue(field ff.Field) ff.Element {
	if x.long != nil {
		above, below := x.Fraction()
		return field.Mul(above.Residue(field), field.Inv(below.Residue(field)))
	}
	above, below := x.parts()
	if below == 1 {
		return field.FromInt(above)
	}
	return field.Mul(field.FromInt(above), field.Inv(field.FromInt(below)))
}

// IsZero reports whether the number is 0.
func (x Number) IsZero() bool { return x.above == 0 && x.long == nil }

// Sign returns −1, 0 or 1. That of a symbolic number is for one point, unless [Number.HasOneSign].
func (x Number) Sign() int {
	if x.IsSymbolic() {
		return signOf(x.long.above) * signOf(x.long.below)
	}
	if x.long != nil {
		return x.Rat().Sign()
	}
	return int(min(max(x.above, -1), 1))
}

// Equal reports whether two numbers are the same.
func (x Number) Equal(y Number) bool {
	switch {
	case x == y || x.long == nil || y.long == nil:
		return x == y
	case x.IsSymbolic() && y.IsSymbolic():
		return x.long.above.Equal(y.long.above) && x.long.below.Equal(y.long.below)
	}
	return !x.IsSymbolic() && !y.IsSymbolic() && x.Rat().Cmp(y.Rat()) == 0
}

// Hash returns a word that equal numbers share, in every run.
func (x Number) Hash() uint64 {
	if x.long == nil {
		return uint64(uint32(x.above)) | uint64(x.belowLess1)<<32
	}
	hash := fnv.New64a()
	hash.Write([]byte(x.String()))
	return hash.Sum64()
}

// Neg returns −x.
func (x Number) Neg() Number {
	if x.long != nil {
		return x.Mul(Int(-1))
	}
	return Number{above: -x.above, belowLess1: x.belowLess1}
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if x.long != nil || y.long != nil {
		return x.longSum(y)
	}
	a, b := x.parts()
	c, d := y.parts()
	return New(a*d+c*b, b*d)
}

func (x Number) longSum(y Number) Number {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case !x.IsSymbolic() && !y.IsSymbolic():
		return FromRat(new(big.Rat).Add(x.Rat(), y.Rat()))
	}
	return symbolicSum(x, y)
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number {
	if x.long != nil || y.long != nil {
		return x.longProduct(y)
	}
	a, b := x.parts()
	c, d := y.parts()
	return New(a*c, b*d)
}

func (x Number) longProduct(y Number) Number {
	switch {
	case x.IsZero() || y == Int(1):
		return x
	case y.IsZero() || x == Int(1):
		return y
	case !x.IsSymbolic() && !y.IsSymbolic():
		return FromRat(new(big.Rat).Mul(x.Rat(), y.Rat()))
	}
	return symbolicProduct(x, y)
}

// Inv returns 1/x. It panics if x is 0.
func (x Number) Inv() Number {
	if x.IsSymbolic() {
		return fromCoprime(x.long.below, x.long.above)
	}
	if x.long != nil || x.above == 0 {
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

// GCD returns the largest positive number of which x and y are multiples, by integers or by polynomials.
// It is 0 if both are.
func GCD(x, y Number) Number {
	if x.long == nil && y.long == nil {
		a, b := x.parts()
		c, d := y.parts()
		return New(integer.GCD(a*d, c*b), b*d)
	}
	a, b := x.Fraction()
	c, d := y.Fraction()
	common := FromFraction(mpoly.GCD(a.Mul(d), c.Mul(b)), b.Mul(d))
	if common.Sign() < 0 {
		return common.Neg()
	}
	return common
}
