package entry

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// An Interval is the numbers that differ from Middle by less than Radius, or Middle alone if that is 0.
type Interval struct{ Middle, Radius *big.Rat }

// Exactly returns the interval that has one number.
func Exactly(x *big.Rat) Interval { return Interval{x, new(big.Rat)} }

// maxExponent bounds the power of ten in a decimal.
const maxExponent = 100_000

// ParseDecimal reads a number such as -1.25 or 3.0e-7, with half a unit of its last digit as the radius.
func ParseDecimal(text string) (x Interval, ok bool) {
	mantissa, exponentText, hasExponent := strings.Cut(text, "e")
	exponent, err := strconv.Atoi(exponentText)
	if hasExponent && (err != nil || max(exponent, -exponent) > maxExponent) {
		return x, false
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	units, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok {
		return x, false
	}
	unit := PowerOfTen(exponent - len(fraction))
	return Interval{product(new(big.Rat).SetInt(units), unit), product(unit, half)}, true
}

// PowerOfTen returns 10ⁿ.
func PowerOfTen(n int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		power.Inv(power)
	}
	return power
}

var half = big.NewRat(1, 2)

func product(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func sum(x, y *big.Rat) *big.Rat     { return new(big.Rat).Add(x, y) }
func size(x *big.Rat) *big.Rat       { return new(big.Rat).Abs(x) }

// Plus returns an interval that has every sum.
func (x Interval) Plus(y Interval) Interval {
	return Interval{sum(x.Middle, y.Middle), sum(x.Radius, y.Radius)}
}

// Times returns an interval that has every product.
func (x Interval) Times(y Interval) Interval {
	radius := sum(product(x.Radius, sum(size(y.Middle), y.Radius)), product(y.Radius, size(x.Middle)))
	return Interval{product(x.Middle, y.Middle), radius}
}

// Decimal returns the longest decimal, of at most so many significant digits, to which all of x rounds, and how many
// it has. A number that may be 0 is zeros as far as they are certain, or "" if not even the first after the point is.
func (x Interval) Decimal(most int) (text string, digits int) {
	if x.Middle.Sign() == 0 && x.Radius.Sign() == 0 {
		return "0", 0
	}
	place := leadingPlace(sum(size(x.Middle), x.Radius)) - most + 1
	if x.Radius.Sign() > 0 {
		place = max(place, leadingPlace(x.Radius))
	}
	for ; ; place++ {
		unit := PowerOfTen(place)
		units := nearest(new(big.Rat).Quo(x.Middle, unit))
		distance := size(new(big.Rat).Sub(x.Middle, product(new(big.Rat).SetInt(units), unit)))
		figures := new(big.Int).Abs(units).String()
		switch {
		case sum(distance, x.Radius).Cmp(product(unit, half)) > 0 || len(figures) > most:
		case units.Sign() > 0:
			return written(figures, place), len(figures)
		case units.Sign() < 0:
			return "-" + written(figures, place), len(figures)
		case place >= 0:
			return "", 0
		case place == -1:
			return "0.0", 0
		default:
			return "0.0e" + strconv.Itoa(place+1), 0
		}
	}
}

// leadingPlace returns the n with 10ⁿ ≤ x < 10ⁿ⁺¹.
func leadingPlace(x *big.Rat) int {
	n := len(x.Num().String()) - len(x.Denom().String())
	if x.Cmp(PowerOfTen(n)) < 0 {
		n--
	}
	return n
}

// nearest rounds to an integer, with ties to even.
func nearest(x *big.Rat) *big.Int {
	shifted := sum(x, half)
	n := new(big.Int).Div(shifted.Num(), shifted.Denom())
	if shifted.IsInt() && n.Bit(0) == 1 {
		n.Sub(n, big.NewInt(1))
	}
	return n
}

// written returns figures·10^place, in the style of all other decimals.
func written(figures string, place int) string {
	exponent := place + len(figures) - 1
	switch {
	case exponent < -4 || place > 0:
		return fmt.Sprintf("%se%+03d", strings.TrimSuffix(figures[:1]+"."+figures[1:], "."), exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + figures
	}
	return strings.TrimSuffix(figures[:exponent+1]+"."+figures[exponent+1:], ".")
}
