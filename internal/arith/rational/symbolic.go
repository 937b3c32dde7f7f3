package rational

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
)

// A function is a quotient of coprime polynomials, of which the lower has a positive highest term.
type function struct {
	above, below mpoly.Poly
	text         func() string
}

// Symbol returns an invariant, with the sign that it is taken to have. Numbers that meet must agree on that sign.
func Symbol(name string, isNegative bool) Number {
	return FromFraction(mpoly.Variable(mpoly.Symbol{Name: name, IsNegative: isNegative}), mpoly.Int(1))
}

// FromFraction returns above/below. It panics if that divides by 0.
func FromFraction(above, below mpoly.Poly) Number {
	if below.IsZero() {
		panic("rational: division by zero")
	}
	return fromCoprime(cancelled(above, below))
}

// cancelled returns two polynomials over their greatest common divisor.
func cancelled(p, q mpoly.Poly) (mpoly.Poly, mpoly.Poly) {
	common := mpoly.GCD(p, q)
	p, _ = p.Quo(common)
	q, _ = q.Quo(common)
	return p, q
}

// symbolicSum and symbolicProduct cancel before they multiply, where the polynomials are still short.
func symbolicSum(x, y Number) Number {
	a, b := x.Fraction()
	c, d := y.Fraction()
	common := mpoly.GCD(b, d)
	b, _ = b.Quo(common)
	d, _ = d.Quo(common)
	above, common := cancelled(a.Mul(d).Add(c.Mul(b)), common)
	if above.IsZero() {
		return Number{}
	}
	return fromCoprime(above, common.Mul(b).Mul(d))
}

func symbolicProduct(x, y Number) Number {
	a, b := x.Fraction()
	c, d := y.Fraction()
	a, d = cancelled(a, d)
	c, b = cancelled(c, b)
	return fromCoprime(a.Mul(c), b.Mul(d))
}

func fromCoprime(above, below mpoly.Poly) Number {
	if below.LeadingSign() < 0 {
		above, below = above.Neg(), below.Neg()
	}
	if above.Constant() != nil && below.Constant() != nil {
		return FromRat(new(big.Rat).SetFrac(above.Constant(), below.Constant()))
	}
	f := &function{above: above, below: below}
	f.text = sync.OnceValue(f.write)
	return Number{long: &long{function: f}}
}

func (f *function) write() string {
	above, below := f.above.String(), f.below.String()
	if f.below.IsOne() {
		return above
	}
	if strings.Contains(above, " ") {
		above = "(" + above + ")"
	}
	if strings.ContainsAny(below, " *") {
		below = "(" + below + ")"
	}
	return above + "/" + below
}

// IsSymbolic reports whether the number depends on a symbol.
func (x Number) IsSymbolic() bool { return x.long != nil && x.long.function != nil }

// Fraction returns the number in lowest terms. The highest term of below is positive.
func (x Number) Fraction() (above, below mpoly.Poly) {
	if x.IsSymbolic() {
		return x.long.above, x.long.below
	}
	return mpoly.Integer(x.Rat().Num()), mpoly.Integer(x.Rat().Denom())
}

// Symbols lists the symbols in the number, in order.
func (x Number) Symbols() (symbols []mpoly.Symbol) {
	if !x.IsSymbolic() {
		return nil
	}
	for _, p := range []mpoly.Poly{x.long.above, x.long.below} {
		for _, powers := range p.Terms() {
			for _, power := range powers {
				symbols = append(symbols, power.Symbol)
			}
		}
	}
	slices.SortFunc(symbols, mpoly.Symbol.Compare)
	return slices.Compact(symbols)
}

// AsMonomial writes the number as a fraction times powers of symbols, in their order, if it is of that form.
func (x Number) AsMonomial() (fraction Number, powers []mpoly.Power, ok bool) {
	if !x.IsSymbolic() {
		return x, nil, true
	}
	fraction = Int(1)
	for sign, p := range map[int]mpoly.Poly{1: x.long.above, -1: x.long.below} {
		terms := 0
		for c, own := range p.Terms() {
			if terms++; terms > 1 {
				return Number{}, nil, false
			}
			fraction = fraction.Mul(FromRat(new(big.Rat).SetInt(c)).Pow(sign))
			for _, power := range own {
				powers = append(powers, mpoly.Power{Symbol: power.Symbol, Exponent: sign * power.Exponent})
			}
		}
	}
	slices.SortFunc(powers, func(a, b mpoly.Power) int { return a.Compare(b.Symbol) })
	return fraction, powers, true
}

// Derivative returns the derivative by the symbol with a name.
func (x Number) Derivative(name string) Number {
	above, below := x.Fraction()
	return FromFraction(above.Derivative(name).Mul(below).Sub(above.Mul(below.Derivative(name))), below.Mul(below))
}

// Substitute puts a value in for the symbol with a name. It panics if that divides by 0; see [Number.Evaluate].
func (x Number) Substitute(name string, value Number) Number {
	result, isFinite := x.Evaluate(func(s mpoly.Symbol) Number {
		if s.Name == name {
			return value
		}
		return Symbol(s.Name, s.IsNegative)
	})
	if !isFinite {
		panic("rational: division by zero")
	}
	return result
}

// Evaluate puts a value in for each symbol, unless that divides by 0.
func (x Number) Evaluate(valueOf func(mpoly.Symbol) Number) (value Number, isFinite bool) {
	if !x.IsSymbolic() {
		return x, true
	}
	numbers := mpoly.Ring[Number]{
		Integer: func(n *big.Int) Number { return FromRat(new(big.Rat).SetInt(n)) },
		Symbol:  valueOf,
		MulAdd:  func(a, b, c Number) Number { return a.Mul(b).Add(c) },
	}
	below := numbers.Value(x.long.below)
	if below.IsZero() {
		return Number{}, false
	}
	return numbers.Value(x.long.above).Quo(below), true
}

// HasOneSign reports whether the signs of its symbols plainly settle the number's: all terms above agree, and all below.
func (x Number) HasOneSign() bool {
	return !x.IsSymbolic() || commonSign(x.long.above) != 0 && commonSign(x.long.below) != 0
}

// commonSign returns the sign that all terms of a polynomial have, or 0.
func commonSign(p mpoly.Poly) (common int) {
	for c, powers := range p.Terms() {
		sign := c.Sign()
		for _, power := range powers {
			if power.IsNegative && power.Exponent%2 != 0 {
				sign = -sign
			}
		}
		if common == -sign {
			return 0
		}
		common = sign
	}
	return common
}

// signOf returns the sign of a polynomial that is not 0, at one point where the symbols have their signs.
func signOf(p mpoly.Poly) int {
	integers := mpoly.Ring[*big.Int]{
		Integer: func(n *big.Int) *big.Int { return n },
		Symbol: func(s mpoly.Symbol) *big.Int {
			size := new(big.Int).SetUint64(mpoly.GenericValue(s.Name) | 1<<63)
			if s.IsNegative {
				return size.Neg(size)
			}
			return size
		},
		MulAdd: func(a, b, c *big.Int) *big.Int { return new(big.Int).Add(new(big.Int).Mul(a, b), c) },
	}
	return cmp.Or(integers.Value(p).Sign(), p.LeadingSign())
}
