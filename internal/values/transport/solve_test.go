package transport

import (
	"errors"
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

const testBits = 200

// inX returns a polynomial whose coefficients are linear in d, each given as its constant and its slope.
func inX(coefficients ...int64) (p Polynomial) {
	for k := 0; k < len(coefficients); k += 2 {
		p = append(p, poly.New(coefficients[k], coefficients[k+1]))
	}
	return p
}

func term(column, shift int, numerator Polynomial, below ...Power) Entry {
	return Entry{Column: column, Shift: shift, Numerator: numerator, Divisor: poly.New(1), Denominator: below}
}

type reference struct{ ball.Ring }

func newReference(t *testing.T) reference {
	return reference{ball.NewConstants(2*testBits).Ring(t.Context(), 2)}
}

func linear(a, b int64, d *big.Rat) *big.Rat {
	x := new(big.Rat).Mul(d, big.NewRat(b, 1))
	return x.Add(x, big.NewRat(a, 1))
}

// beta returns ∫ x^(a−1)·(1 + x)^(−a−b) dx, and its derivative by a at a fixed a + b.
func (r reference) beta(a, b *big.Rat) (value, slope ball.Ball) {
	one := big.NewRat(1, 1)
	s := r.Mul(r.Gamma(ball.Linear{A: a, B: one}), r.Gamma(ball.Linear{A: b, B: big.NewRat(-1, 1)}))
	s = r.Quo(s, r.Gamma(ball.Linear{A: new(big.Rat).Add(a, b), B: new(big.Rat)}))
	return s.At(0), s.At(1)
}

func (r reference) power(base int64, exponent *big.Rat) ball.Ball {
	return r.Exp(r.Log(big.NewRat(base, 1)).Mul(r.Rat(exponent)))
}

// check solves a system at three dimensions and by two routes.
func check(t *testing.T, s *System, start, want func(d *big.Rat) []Value) {
	t.Helper()
	dimensions := []*big.Rat{big.NewRat(37, 11), big.NewRat(4001, 1000), big.NewRat(-5, 13)}
	var starts [][]Value
	for _, d := range dimensions {
		starts = append(starts, start(d))
	}
	for variant := range 2 {
		got, err := s.Solve(t.Context(), dimensions, starts, Route{Bits: testBits, Variant: variant, Jobs: 2})
		if err != nil {
			t.Fatal(err)
		}
		for lane, d := range dimensions {
			for w, value := range want(d) {
				g := got[lane][w]
				for _, off := range []*big.Float{new(big.Float).Sub(g.Re, value.Re), new(big.Float).Sub(g.Im, value.Im)} {
					if off.Sign() != 0 && off.MantExp(nil) > 50-testBits {
						t.Errorf("route %d, d = %s: number %d is %.20g + %.20g·i, which is off by %.3g", variant, d, w, g.Re, g.Im, off)
					}
				}
			}
		}
	}
}

func reals(balls ...ball.Ball) (values []Value) {
	for _, b := range balls {
		values = append(values, Value{Re: b.Mid(), Im: new(big.Float)})
	}
	return values
}

var onePlusX = Power{Factor: 0, Exponent: 1}

// power is the derivative of y = x^d·(1 + x)^(3−2d), as a multiple of a column.
func power(column int) Entry { return term(column, 0, inX(0, 1, 3, -1), onePlusX) }

func TestIntegralsAndLimits(t *testing.T) {
	r := newReference(t)
	// The functions are y·log x, y, and (3 + x)/(1 + x).
	s := &System{
		Factors: []Polynomial{inX(1, 0, 1, 0), inX(3, 0, 1, 0)},
		Derivatives: []Row{
			{power(0), term(1, 0, inX(1, 0))},
			{power(1)},
			{term(2, 1, inX(-2, 0), onePlusX, Power{Factor: 1, Exponent: 1})},
		},
		Wanted: []Wanted{
			{Integral, Row{term(1, 0, inX(1, 0))}},
			{Integral, Row{term(0, -5, inX(1, 0), onePlusX)}},
			{AtZero, Row{term(2, -2, inX(1, 0)), term(0, -7, inX(1, 0))}},
			{AtInfinity, Row{term(2, 1, inX(1, 0)), term(1, 9, inX(1, 0))}},
		},
		Start: big.NewRat(1, 1), Degree: 1,
	}
	check(t, s, func(d *big.Rat) []Value {
		return reals(r.Int(0), r.power(2, linear(3, -2, d)), r.Int(2))
	}, func(d *big.Rat) []Value {
		plain, _ := r.beta(d, linear(-3, 1, d))
		_, withLog := r.beta(linear(-5, 1, d), linear(3, 1, d))
		return reals(plain, withLog, r.Int(2), r.Int(2))
	})
}

func TestPolesOfHigherOrderAndApparentOnes(t *testing.T) {
	r := newReference(t)
	// With y as above, the functions are a = y + 1 and b = x³·(x − 2)·(y − 1). So y = (a + c)/2, where c = b/(x³·(x − 2)).
	// With L = x·y′/y, x·a′ = L·y, and x·b′ = (4x − 6)/(x − 2)·b + x³·(x − 2)·L·y.
	xMinusTwo := Power{Factor: 1, Exponent: 1}
	half := func(e Entry) Entry {
		e.Divisor = poly.New(2)
		return e
	}
	s := &System{
		Factors: []Polynomial{inX(1, 0, 1, 0), inX(-2, 0, 1, 0)},
		Derivatives: []Row{
			{half(power(0)), half(term(1, -3, inX(0, 1, 3, -1), onePlusX, xMinusTwo))},
			{half(term(0, 3, inX(0, -2, -6, 3, 3, -1), onePlusX)), half(term(1, 0, inX(-12, -2, -10, 3, 11, -1), onePlusX, xMinusTwo))},
		},
		Wanted: []Wanted{
			{Integral, Row{half(term(0, 0, inX(1, 0))), half(term(1, -3, inX(1, 0), xMinusTwo))}},
			{AtZero, Row{term(1, -3, inX(1, 0))}},
			{AtInfinity, Row{term(0, 0, inX(1, 0))}},
		},
		Start: big.NewRat(1, 1), Degree: 2,
	}
	check(t, s, func(d *big.Rat) []Value {
		y := r.power(2, linear(3, -2, d))
		return reals(y.Add(r.Int(1)), r.Int(1).Sub(y))
	}, func(d *big.Rat) []Value {
		plain, _ := r.beta(d, linear(-3, 1, d))
		return reals(plain, r.Int(2), r.Int(1))
	})
}

func TestTheWayPassesBelowABranchPoint(t *testing.T) {
	r := newReference(t)
	// (x − 1)^d becomes (−1 − i0)^d.
	s := &System{
		Factors:     []Polynomial{inX(-1, 0, 1, 0)},
		Derivatives: []Row{{term(0, 1, inX(0, 1), Power{Factor: 0, Exponent: 1})}},
		Wanted:      []Wanted{{AtZero, Row{term(0, 0, inX(1, 0))}}},
		Start:       big.NewRat(2, 1),
	}
	check(t, s, func(*big.Rat) []Value { return reals(r.Int(1)) }, func(d *big.Rat) []Value {
		angle := ball.Linear{A: d, B: new(big.Rat)}
		return []Value{{Re: r.Sin(angle.PlusFraction(1, 2)).At(0).Mid(), Im: r.Sin(angle).At(0).Neg().Mid()}}
	})
}

func TestSystemsWithoutASolutionOfTheKind(t *testing.T) {
	withDivisor := power(0)
	withDivisor.Divisor = poly.New(-37, 11)
	for name, c := range map[string]struct {
		derivative Entry
		d          *big.Rat
		want       error
	}{
		"an integer exponent":      {power(0), big.NewRat(4, 1), ErrSpecialDimension},
		"a pole in d":              {withDivisor, big.NewRat(37, 11), ErrSpecialDimension},
		"an irregular singularity": {term(0, -1, inX(1, 0)), big.NewRat(37, 11), ErrExponents},
	} {
		s := &System{
			Factors: []Polynomial{inX(1, 0, 1, 0)}, Derivatives: []Row{{c.derivative}},
			Wanted: []Wanted{{AtZero, Row{term(0, 0, inX(1, 0))}}}, Start: big.NewRat(1, 1), Degree: 1,
		}
		start := [][]Value{{{Re: big.NewFloat(1), Im: new(big.Float)}}}
		if _, err := s.Solve(t.Context(), []*big.Rat{c.d}, start, Route{Bits: 64}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
