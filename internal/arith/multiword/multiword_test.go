package multiword

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

type exact struct{ re, im []*big.Float }

func randomLanes(r *rand.Rand, precision, exponent int) []*big.Float {
	lanes := make([]*big.Float, Lanes)
	for lane := range lanes {
		n := new(big.Int)
		for range precision/64 + 1 {
			n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(r.Uint64()))
		}
		x := new(big.Float).SetInt(n)
		if r.IntN(2) == 0 {
			x.Neg(x)
		}
		lanes[lane] = x.SetMantExp(x, exponent-n.BitLen())
	}
	return lanes
}

func zeroLanes() []*big.Float {
	return slices.Repeat([]*big.Float{new(big.Float)}, Lanes)
}

func isWithin(got, want *big.Float, log2 int) bool {
	difference := new(big.Float).Sub(got, want)
	return difference.Sign() == 0 || difference.MantExp(nil) <= log2
}

func TestDotAgreesWithBigFloats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, precision := range []int{40, 131, 250, 700, 3000} {
		for _, count := range []int{1, 7, 150} {
			var factors [][2]exact
			largest := LogOfZero
			for range count {
				a, b := r.IntN(200)-100, r.IntN(200)-100
				largest = max(largest, a+b)
				x := exact{randomLanes(r, precision, a), zeroLanes()}
				if r.IntN(2) == 0 {
					x.im = randomLanes(r, precision, a)
				}
				factors = append(factors, [2]exact{x, {randomLanes(r, precision, b), randomLanes(r, precision, b)}})
			}
			var first *Number
			for _, k := range kernels(Lanes) {
				m := NewMachine(precision, Lanes)
				m.kernel = k
				var pairs []Pair
				for _, f := range factors {
					pairs = append(pairs, Pair{m.Floats(f[0].re, f[0].im), m.Floats(f[1].re, f[1].im)})
				}
				got := m.Dot(pairs...)
				if first == nil {
					first = got
				}
				if !slices.Equal(got.limbs, first.limbs) || got.log2 != first.log2 {
					t.Errorf("%d bits, %d products: kernel %s gives other limbs", precision, count, k.name)
				}
				for lane := range Lanes {
					wantRe, wantIm := exactDot(factors, lane, uint(3*precision+900))
					re, im := m.Lane(got, lane)
					if bound := largest - precision + 7; !isWithin(re, wantRe, bound) || !isWithin(im, wantIm, bound) {
						t.Fatalf("%s, %d bits, %d products: lane %d is %g + %g·i, want %g + %g·i", k.name, precision, count, lane, re, im, wantRe, wantIm)
					}
				}
			}
		}
	}
}

func exactDot(factors [][2]exact, lane int, precision uint) (re, im *big.Float) {
	times := func(a, b []*big.Float) *big.Float { return new(big.Float).SetPrec(precision).Mul(a[lane], b[lane]) }
	re, im = new(big.Float).SetPrec(precision), new(big.Float).SetPrec(precision)
	for _, f := range factors {
		re.Add(re, times(f[0].re, f[1].re)).Sub(re, times(f[0].im, f[1].im))
		im.Add(im, times(f[0].re, f[1].im)).Add(im, times(f[0].im, f[1].re))
	}
	return re, im
}

// The largest limbs, all of one sign, fill the columns as fast as anything can.
func TestColumnsDoNotOverflow(t *testing.T) {
	const precision, count = 400, 3000
	for _, k := range kernels(Lanes) {
		m := NewMachine(precision, 1)
		m.kernel = k
		n := new(big.Int)
		for range m.size {
			n.Lsh(n, limbBits).Add(n, big.NewInt(base/2-1))
		}
		x := m.Int(n)
		got, _ := m.Lane(m.Dot(slices.Repeat([]Pair{{x, x}}, count)...), 0)
		want := new(big.Float).SetInt(n.Mul(n, n).Mul(n, big.NewInt(count)))
		if !isWithin(got, want, want.MantExp(nil)-precision+5) {
			t.Errorf("%s: got %g, want %g", k.name, got, want)
		}
	}
}

func TestSumFollowsARecurrence(t *testing.T) {
	// 1/(1 − x − x²) at x = 1/4 is 16/11.
	m := NewMachine(200, 1)
	one, fibonacci := NewSeries(), NewWindow(2)
	m.Append(one, m.One)
	sum := Sum{Out: fibonacci, Terms: []Term{{m.One, one, 0}, {m.One, fibonacci, 1}, {m.One, fibonacci, 2}}}
	total, power, quarter := Zero, m.One, m.Complex(0.25)
	for n := range 170 {
		m.Advance(&sum, n, Log2Power(-2, n))
		total = m.Dot(Pair{m.One, total}, Pair{power, fibonacci.At(n)})
		power = m.Mul(power, quarter)
	}
	got, _ := m.Lane(m.Inverse(total), 0)
	if !isWithin(got, big.NewFloat(11.0/16), -190) {
		t.Errorf("got %g, want 11/16", got)
	}
}

func BenchmarkAdvance(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, k := range kernels(Lanes) {
		for _, precision := range []int{128, 256, 512} {
			b.Run(fmt.Sprint(k.name, "/", precision, "bits"), func(b *testing.B) {
				m := NewMachine(precision, Lanes)
				m.kernel = k
				sum := Sum{Out: NewWindow(0)}
				for range 20 {
					s := NewSeries()
					m.Append(s, m.Floats(randomLanes(r, precision, 20), randomLanes(r, precision, 20)))
					sum.Terms = append(sum.Terms, Term{Weight: m.Floats(randomLanes(r, precision, 20), nil), Series: s})
				}
				for b.Loop() {
					m.Advance(&sum, 0, 0)
				}
			})
		}
	}
}
