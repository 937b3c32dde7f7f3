package basis

import (
	"math"
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/bubble"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

const testBits = 256

var (
	constants  = ball.NewConstants(testBits)
	dimensions = []string{"17/5", "4", "3", "7/2", "10/3", "-9/7", "0", "31/4"}
)

func at(t *testing.T, d string, length int) point {
	center, _ := new(big.Rat).SetString(d)
	values := NewValues(paper.RuleSet(), center)
	return point{constants.Ring(t.Context(), length), values, values.d}
}

// master returns a basis integral in d + shift dimensions.
func master(t *testing.T, p point, name string, shift int) ball.Series {
	s, err := NewValues(p.values.ruleSet, p.d.Plus(shift).A).Series(p.Ring, p.values.ruleSet.Master(name))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func checkEqual(t *testing.T, p point, left, right ball.Series) {
	t.Helper()
	difference := left.Sub(right)
	size := ball.Ball{}
	for i, x := range difference.Coefficients {
		if size = size.Add(left.At(difference.Low + i).Spread()); !x.MayBeZero() {
			t.Errorf("d = %v: the sides differ by %v at ε^%d", p.d.A, x, difference.Low+i)
		}
	}
	if difference.Norm().Log2() > size.Log2()-testBits/2 {
		t.Errorf("d = %v: %v is too wide to tell", p.d.A, difference)
	}
}

func TestM3fRecurrenceInDimension(t *testing.T) {
	for _, d := range dimensions {
		p := at(t, d, 6)
		l := p.linear
		own := p.Ratio(master(t, p, "M3f", 0), factors{l(6, -2)}, factors{l(-3, 3)})
		source := p.Mul(master(t, p, "M3c", 0), p.polynomial(7794, -94863, 473679, -1241401, 1800487, -1370304, 427680))
		source = p.Ratio(source, nil, factors{l(-54, 18), l(-1, 1), l(-5, 2), l(-3, 2), l(-5, 3), l(-4, 3)})
		checkEqual(t, p, master(t, p, "M3f", 2), p.Ratio(own.Sub(source), nil, factors{l(-1, 1), l(-8, 3), l(-4, 3)}))
	}
}

// J(1,1,n,1,1) + J(1,1,n+1,1,1) = 2·I(n+1,1)·I(n+4−d,1).
func TestM3gRecurrenceInIndex(t *testing.T) {
	for _, d := range dimensions {
		p := at(t, d, 6)
		oneLoop := func(n ball.Linear) ball.Series {
			return p.gammaRatio(factors{n.Add(p.linear(2, -1)), p.d.Times(1, 2).Plus(-1)}, factors{n})
		}
		withMiddle := func(whole int) ball.Series {
			one := bubble.One
			return heavyInsertion(p, [5]dim.Exponent{one, one, {Whole: whole, Halves: -2}, one, one})
		}
		n := p.linear(3, -1)
		right := p.Mul(oneLoop(n.Plus(1)), oneLoop(n.Add(p.linear(4, -1)))).Scale(p.Int(2))
		checkEqual(t, p, right.Sub(withMiddle(4)), withMiddle(3))
	}
}

// A ball must hold the value that a higher precision gives, or a tail's bound is too small.
func TestBoundsHoldAtHigherPrecision(t *testing.T) {
	for _, d := range []string{"4", "17/5", "-41/2", "230"} {
		fine := at(t, d, 4)
		coarse := fine
		coarse.Ring = ball.NewConstants(64).Ring(t.Context(), 4)
		for _, name := range []string{"M3f", "M3g", "M3h"} {
			for _, x := range master(t, fine, name, 0).Sub(master(t, coarse, name, 0)).Coefficients {
				if x.Mid().Sign() != 0 && x.Mid().MantExp(nil) > x.Log2Radius() {
					t.Errorf("%s at d = %s is off by %v", name, d, x)
				}
			}
		}
	}
}

// tanhSinh integrates f from 0 to length. f gets the distances from both ends, where it may be singular.
func tanhSinh(length float64, f func(left, right float64) float64) (sum float64) {
	const step, steps = 1.0 / 8, 32
	for k := -steps; k <= steps; k++ {
		u := math.Exp(math.Pi * math.Sinh(float64(k)*step))
		left, right := u/(1+u), 1/(1+u)
		sum += f(length*left, length*right) * left * right * math.Cosh(float64(k)*step)
	}
	return sum * math.Pi * step * length
}

// ladderByQuadrature is M3h in coordinate space, for 8/3 < d < 4. The two angles cut (−π/2, π/2) into a, b and c.
func ladderByQuadrature(d float64) float64 {
	sin := func(angle, supplement float64) float64 { return math.Sin(min(angle, supplement)) }
	integral := tanhSinh(math.Pi, func(b, rest float64) float64 {
		return math.Pow(sin(b, rest), 3*d-11) * tanhSinh(rest, func(a, c float64) float64 {
			phi := tanhSinh(b, func(left, right float64) float64 { return math.Pow(sin(a+left, c+right), d-4) })
			return math.Pow(sin(a, b+c)*sin(c, a+b), 7-2*d) * phi * phi
		})
	})
	return math.Gamma(11-3*d) * math.Pow(math.Gamma(d/2-1), 4) / (math.SqrtPi * math.Gamma((d-1)/2)) * integral
}

func TestM3hAgainstItsDoubleIntegral(t *testing.T) {
	for _, d := range []string{"29/10", "3", "10/3", "17/5", "7/2", "15/4"} {
		p := at(t, d, 6)
		dimension, _ := p.d.A.Float64()
		got, _ := master(t, p, "M3h", 0).At(0).Mid().Float64()
		if want := ladderByQuadrature(dimension); !(math.Abs(got/want-1) < 1e-11) {
			t.Errorf("d = %s: the series gives %.15g, and the integral %.15g", d, got, want)
		}
	}
}
