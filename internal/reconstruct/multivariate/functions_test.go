package multivariate

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

func seeded(seed uint64) Options {
	kernels := ff.Kernels()
	return Options{Options: univariate.Options{Seed: seed, Jobs: 1 + int(seed%3), Kernel: kernels[int(seed)%len(kernels)]}}
}

func TestWrittenFunctions(t *testing.T) {
	for name, texts := range map[string][]string{
		"constants":                {"0", "1", "- 7 / 3", "3^200 / 2^300"},
		"monomials":                {"a^5*c^2 / b / b", "b^3 + b^4*c / a", "1 / c"},
		"linear factors":           {"a + b / a - 4 / a - 4 / 3*a - 10 / b + c / b - c", "1 / 2*a - 3*b + 5*c - 7"},
		"one variable":             {"b / a^2 + 1 / a^2 - 2 / b^4 + 1 / b^2 + b + 1 / b^2 + b + 1"},
		"a threshold":              {"a / b^2 - 2*b*c + c^2 - 2*b - 2*c + 1", "1 / b + c"},
		"splits modulo primes":     {"1 / a^2 - 2*b^2 / a^2 + b^2 / a^2 + 2*b^2", "1 / a^4 + c^4"},
		"factors with equal power": {"1 / a*b + 1 / a*b + 2 / b*c + 3 / a^2 + c / c^2 + 5"},
		"long coefficients":        {"1 / a + 7^90*b / 5^40*a - 1 / 3^50*b*c - 2^70"},
		"homogeneous":              {"a*b^2 + c^2 / b + c / c / c", "c^3 / a*b - 4*c", "b / b^2 + a*c^2", "1 / a*c - b"},
		"nearly homogeneous":       {"b + P*b*c / b + c", "1 / b + c + P", "b + c + 1"},
		"a pole at the unit scale": {"b / c", "1 / c - 1"},
		"unlucky terms":            {"P*a^7 + b", "Q*a^7*c + b", "P*Q*a + P*Q*b^3 + c", "P*a", "P*Q"},
		"unlucky factors":          {"1 / a + P*b + 1", "1 / a + 1 / a + Q*c + 1", "a + P + 2 / a + 2", "1 / P*a*b + 1"},
		"powers of two":            {"1 / a + 2^64", "1 / a*b + 2^126 / a*b + 2^189*c"},
		"singular primes":          {"a + b / P*Q / a - b"},
		"a singular witness":       {"a / 18446744069414584321"},
	} {
		for seed, weights := range [][]int{nil, {0, 1, 1}, {0, 2, 2}, {1, 2, 1}, {0, 2, 3}, {1, -1, 0}} {
			t.Run(fmt.Sprint(name, weights), func(t *testing.T) {
				b := written(3, texts...)
				box := b.box(3)
				if box.Weights = weights; seed%2 == 1 {
					box.Witness, box.Poles = b.witness, []dim.Linear{{A: 8, B: -2}, {A: 1, B: 1}, {A: 3}}
				}
				requireFunctions(t, box, seeded(uint64(seed)), b.functions)
			})
		}
	}
}

// With the mass set to 1, s − m² must not fall apart, whichever comes first.
func TestScaleKeepsFactorsWhole(t *testing.T) {
	for text, weights := range map[string][]int{"b / a - b^2": {2, 1}, "a / a^2 - b": {1, 2}} {
		b := written(2, text)
		box := b.box(2)
		box.Weights = weights
		requireFunctions(t, box, Options{}, b.functions)
	}
}

func TestRandomFunctions(t *testing.T) {
	cases := uint64(60)
	if os.Getenv("GRINDER_FF_THOROUGH") != "" {
		cases = 1500
	}
	for seed := range cases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			g := []generator{
				{random, 1, 40, 50, 100}, {random, 2, 20, 300, 150}, {random, 3, 10, 300, 30},
				{random, 4, 30, 20, 70}, {random, 5, 6, 300, 10}, {random, 9, 12, 25, 70},
			}[seed%6]
			b := g.functions([]int{1, 3, 8, 40}[random.IntN(4)], random.IntN(6))
			switch random.IntN(5) {
			case 0:
				b.singular = func(_ ff.Field, x []ff.Element) bool { return slices.Max(x)%1009 == 0 }
			case 1:
				b.singular = func(f ff.Field, x []ff.Element) bool {
					return f == ff.Prime(int(seed%2)) || (x[0]+3*x[len(x)-1])%53 == 0
				}
			}
			box := b.box(g.variables)
			if random.IntN(3) == 0 {
				box.Weights = slices.Repeat([]int{1}, g.variables)
			}
			requireFunctions(t, box, seeded(seed), b.functions)
		})
	}
}

// Boxes in the same variables share their factors while they run, whether they are homogeneous or not.
func TestRandomHomogeneousFunctions(t *testing.T) {
	shared := new(Factors)
	for seed := range uint64(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 2))
			scale, weights := random.IntN(4), make([]int, 4)
			for v := range weights {
				weights[v] = random.IntN(3)
			}
			weights[scale] = 1
			b := generator{random, 3, 8, 40, 70}.functions(12, 4)
			for i, f := range b.functions {
				b.functions[i] = homogenised(f, newChart(4, scale, weights))
			}
			b.functions = append(b.functions, written(4, "a + b*c + 1 / a + d + 2").functions[:seed%2]...)
			box := b.box(4)
			box.Weights, box.Factors = weights, shared
			requireFunctions(t, box, seeded(seed), b.functions)
		})
	}
}

// homogenised puts the scale in among the variables of f, with the least powers that make it homogeneous.
func homogenised(f Function, c *chart) Function {
	widened := func(p Polynomial) Polynomial {
		terms := p.terms()
		for i := range terms {
			terms[i].Exponents = slices.Insert(terms[i].Exponents, c.scale, 0)
		}
		c.restored(terms) // for its change to the exponents
		return NewPolynomial(c.variables, terms)
	}
	if f.IsZero() {
		return f
	}
	var powers []Power
	for _, p := range f.powers {
		factor := primitive(c.variables, widened(*p.Factor).terms())
		powers = append(powers, Power{&factor, p.Exponent})
	}
	g := NewFunction(widened(f.numerator), nil, powers)
	g.content = f.content
	return g
}

// A thousand small functions beside a large one keep few of its samples, which would take 80 MiB for them all.
func TestMemoryFollowsTheResult(t *testing.T) {
	b := written(2, append(slices.Repeat([]string{"a + 2*b / a - b"}, 1000), "a^99*b^99 + 1")...)
	requireFunctions(t, b.box(2), Options{MaxMemory: 24 << 20}, b.functions)
}

func TestManySingularPoints(t *testing.T) {
	b := written(2, "a^6*b - 3*b^5 + 2^100 / a - b / a*b + 1")
	b.singular = func(_ ff.Field, x []ff.Element) bool { return (x[0]+x[1])%2 == 0 }
	requireFunctions(t, b.box(2), Options{}, b.functions)

	b.singular = func(ff.Field, []ff.Element) bool { return true }
	if _, _, err := Functions(t.Context(), b.box(2), Options{}); !errors.Is(err, errAllUnlucky) {
		t.Errorf("a box without regular points gave %v", err)
	}
}

func TestSparseFunctionsTakeFewPoints(t *testing.T) {
	b := written(10, "a^20*j^20 + 3^90*b^20*c^7*i^20 - d^20*e^20*f^20 + g^20*h^20 + 1 / a*b^3*c - d*e*f^2 + g*h*i*j / a + j")
	if stats := requireFunctions(t, b.box(10), Options{}, b.functions); stats.Points > 20000 {
		t.Errorf("five terms took %d points", stats.Points)
	}
}

func TestManySparseFactors(t *testing.T) {
	b := written(9, "a + i / a*b^2 + c*d + 1 / a*b^2 + c*d + 2 / b*e*f - 3*g^2 + h / c^2*i + f*h - 5 / d*e*g + 7*h*i + i^3 / a*i + b*h + c*g")
	if stats := requireFunctions(t, b.box(9), Options{}, b.functions); stats.Points > 20000 {
		t.Errorf("six short factors took %d points", stats.Points)
	}
}

func TestHintsSavePoints(t *testing.T) {
	b := written(3, "a^9*b^20 + a*b^7*c^13 + c^20 + b^10*c^10 / b^3 + a*b*c^2 + c^3")
	box := b.box(3)
	plain := requireFunctions(t, box, Options{}, b.functions)
	box.Weights, box.Factors = []int{0, 1, 1}, new(Factors)
	scaled := requireFunctions(t, box, Options{}, b.functions)
	shared := requireFunctions(t, box, Options{}, b.functions)
	if plain.Points <= scaled.Points || scaled.Points <= shared.Points {
		t.Errorf("%d points without hints, %d with weights, and %d with the factors too", plain.Points, scaled.Points, shared.Points)
	}
}

func TestLimitsOnPrimes(t *testing.T) {
	for _, text := range []string{"3^200*a + b", "1 / 3^200*a + b"} {
		_, _, err := Functions(t.Context(), written(2, text).box(2), Options{Options: univariate.Options{MaxPrimes: 3}})
		if !errors.Is(err, univariate.ErrTooFewPrimes) {
			t.Errorf("%s from three primes gave %v", text, err)
		}
	}
	b := written(2, "a / a + b", "0")
	if stats := requireFunctions(t, b.box(2), Options{Options: univariate.Options{MinPrimes: 4, MaxPrimes: 4}}, b.functions); stats.Primes != 4 {
		t.Errorf("took %d primes, want 4", stats.Primes)
	}
}

func TestTooLargeSaysSoEarly(t *testing.T) {
	_, stats, err := Functions(t.Context(), written(3, "a^40*b^30*c^20 + 1 / a + b").box(3), Options{MaxMemory: 1 << 20})
	var large *TooLargeError
	if !errors.As(err, &large) || !slices.Equal(large.Degrees, []int{40, 30, 20}) || stats.Points > 1000 {
		t.Errorf("got %v after %d points", err, stats.Points)
	}
}

func TestWitnessMustAgree(t *testing.T) {
	box := written(2, "1", "a / a + b").box(2)
	for want, witness := range map[string]Witness{
		"disagree on function 1": written(2, "1", "b / a + b").witness,
		"every point singular":   func(context.Context, []goldilocks.Element, []goldilocks.Element) (bool, error) { return false, nil },
	} {
		box.Witness = witness
		if _, _, err := Functions(t.Context(), box, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	box := written(2, "3^200*a^9 + b / a*b + 1 / a*b + 2").box(2)
	for reports := 1; ; reports++ {
		ctx, cancel := context.WithCancel(t.Context())
		left := reports
		box.Progress = func(Stats) {
			if left--; left == 0 {
				cancel()
			}
		}
		_, _, err := Functions(ctx, box, Options{})
		cancel()
		if left > 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at report %d, and got %v", reports, err)
		}
	}
}

type memoryStore struct{ images []Image }

func (s *memoryStore) Load() ([]Image, error) { return s.images, nil }

func (s *memoryStore) Save(_ context.Context, m *Image) error {
	s.images = append(s.images, *m)
	return nil
}

func TestStoredImages(t *testing.T) {
	b := written(3, "3^150*a*b + c / b + c / a*b + 2*c", "0", "b / c", "P*a^3 + 5^60")
	store := new(memoryStore)
	box := b.box(3)
	box.Store, box.Weights, box.Witness = store, []int{0, 1, 1}, b.witness
	whole := requireFunctions(t, box, Options{}, b.functions)
	saved := store.images
	if again := requireFunctions(t, box, Options{}, b.functions); again.Points > 0 || again.Primes != whole.Primes {
		t.Errorf("with all its images, it took %d points and %d primes", again.Points, again.Primes)
	}
	store.images = slices.Clone(saved[:2])
	if resumed := requireFunctions(t, box, Options{}, b.functions); resumed.Points >= whole.Points/2 {
		t.Errorf("with two images, it took %d of %d points", resumed.Points, whole.Points)
	}
	for i := range saved {
		store.images = slices.Clone(saved)
		saved[i].Fractions[0].Residues[0] ^= 1
		requireFunctions(t, box, Options{}, b.functions)
		requireFunctions(t, box, Options{}, b.functions)
		saved[i].Fractions[0].Residues[0] ^= 1
	}
}

func TestUnivariateRoundTrip(t *testing.T) {
	b := written(2, "0", "3*a^4 - 1 / 7 / a / 2*a - 1 / 2*a - 1 / a + 5 / a^2 + 1", "1 / b")
	for i, f := range b.functions {
		alone, ok := f.Univariate()
		if ok != (i < 2) || ok && !FromUnivariate(alone, 2).Equal(f) {
			t.Errorf("function %d came back as %s (%v)", i, describe(FromUnivariate(alone, 2)), ok)
		}
	}
}
