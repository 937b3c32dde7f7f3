package merging_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/tools/valuetest"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

const d, h = 37.0 / 11, d / 2

func plan(t *testing.T, integrals merging.Integrals, order merging.Order, options engine.Options) *merging.Chain {
	t.Helper()
	chain, err := merging.Plan(t.Context(), integrals, order, options)
	if err != nil {
		t.Fatal(err)
	}
	return chain
}

func valuesAt(t *testing.T, chain *merging.Chain, dimension *big.Rat, bits int) (values []complex128) {
	t.Helper()
	lanes, err := chain.At(t.Context(), []*big.Rat{dimension}, transport.Route{Bits: bits, Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range lanes[0] {
		re, _ := v.Re.Float64()
		im, _ := v.Im.Float64()
		values = append(values, complex(re, im))
	}
	return values
}

func valueOf(t *testing.T, c valuetest.Case, order merging.Order) (value complex128, isReal bool) {
	t.Helper()
	integrals, factor := c.Integrals()
	chain := plan(t, integrals, order, engine.Options{Jobs: 1})
	times, _ := factor.Float64()
	return complex(times, 0) * valuesAt(t, chain, big.NewRat(37, 11), 70)[0], chain.IsReal()
}

func isNear(got, want complex128) bool { return cmplx.Abs(got-want) <= 1e-11*cmplx.Abs(want) }

// gammas returns Π Γ(above)/Π Γ(below).
func gammas(above []float64, below ...float64) float64 {
	product := 1.0
	for _, z := range above {
		product *= math.Gamma(z)
	}
	for _, z := range below {
		product /= math.Gamma(z)
	}
	return product
}

// These are the textbook's one-loop integrals, with every scale 1. The first index is that of a massive or a linear line.

func tadpole(a float64) float64 { return gammas([]float64{a - h}, a) }

func massless(a, b float64) float64 { return gammas([]float64{a + b - h, h - a, h - b}, a, b, d-a-b) }

func onShell(a, b float64) float64 { return gammas([]float64{a + b - h, d - a - 2*b}, a, d-a-b) }

func heavy(a, b float64) float64 { return gammas([]float64{a + 2*b - d, h - b}, a, b) }

func vacuum(a, b, c float64) float64 {
	return gammas([]float64{h - c, a + c - h, b + c - h, a + b + c - d}, h, a, b, a+b+2*c-d)
}

func TestClosedFormulas(t *testing.T) {
	of := func(loops int, external, gram, lines string) valuetest.Case {
		return valuetest.Case{Loops: loops, External: external, Gram: gram, Lines: lines}
	}
	// The triangle rule gives the kite.
	kite := 2 * massless(1, 1) * (massless(2, 1) - massless(2, 3-h)) / (d - 4)
	for name, test := range map[string]struct {
		integral valuetest.Case
		want     float64
		// phase is the power of −1 − i0 that the value has.
		phase float64
	}{
		"one line":             {of(1, "", "", "k1 : 3 ^ 2"), tadpole(2) * math.Pow(3, h-2), 0},
		"one line, numerator":  {of(1, "p", "5", "k1 : 1, k1 @ p : 0 ^ -2"), 20 / d * tadpole(1), 0},
		"negative mass":        {of(1, "", "", "k1 : -1"), tadpole(1), h - 1},
		"dependent numerator":  {of(1, "", "", "k1 : 1 ^ 3, k1 : 4 ^ -2"), tadpole(1) + 6*tadpole(2) + 9*tadpole(3), 0},
		"scaleless":            {of(2, "p", "0", "k1, k2, k1+k2+p"), 0, 0},
		"vacuum":               {of(2, "", "", "k1 : 1 ^ 2, k2 : 1, k1-k2 ^ 3"), vacuum(2, 1, 3), 0},
		"kite":                 {of(2, "p", "-1", "k1, k2, k1+p, k2+p, k1-k2"), kite, 0},
		"timelike kite":        {of(2, "p", "1", "k1, k2, k1+p, k2+p, k1-k2"), kite, d - 5},
		"sunrise, numerator":   {of(2, "p", "-1", "k1-k2, k2, k1+p ^ 2, k1 ^ -2"), massless(1, 1) * massless(-h, 2), 0},
		"on shell":             {of(2, "p", "1", "k1+p : 1 ^ 2, k2, k1-k2, k1"), massless(1, 1) * onShell(2, 3-h), 0},
		"threshold":            {of(1, "p", "4", "k1 : 1, k1+p : 1"), math.Gamma(2-h) / (d - 3), 0},
		"pseudothreshold":      {of(1, "p", "1", "k1 : 1, k1+p : 4"), math.Gamma(2-h) * (math.Pow(2, d-3) - 1) / (d - 3), 0},
		"heavy":                {of(2, "v", "1", "k1 @ v, k1, k2 @ v ^ 2, k1-k2"), heavy(2, 1) * heavy(5-d, 1), 0},
		"light-like line":      {of(1, "p n", "-1 1; 1 0", "k1, k1+p, k1 @ n : 0"), gammas([]float64{2 - h, h - 1, h - 2}, d-3) / 2, 0},
		"light-like, reversed": {of(1, "p n", "-1 -1; -1 0", "k1, k1+p, k1 @ n : 0"), gammas([]float64{2 - h, h - 1, h - 2}, d-3) / 2, -1},
		"light-like legs":      {of(1, "p q", "0 1/2; 1/2 0", "k1, k1+p, k1+q"), gammas([]float64{3 - h, h - 2, h - 2}, d-3), 0},
		"factors":              {of(2, "p", "-1", "k1+k2 : 1, k1-k2, k1-k2+p ^ 2"), tadpole(1) * massless(1, 2) * math.Pow(2, -d), 0},
		"opposed heavy lines":  {of(2, "v", "1", "k1, k2, k1 @ v : 0 ^ 2, k2-k1 @ v ^ 2"), gammas([]float64{h - 1, h - 1, 8 - 2*d, 3 - d}, 5-d), 0},
	} {
		t.Run(name, func(t *testing.T) {
			want := complex(test.want, 0) * cmplx.Rect(1, -math.Pi*test.phase)
			for order := range merging.Order(2) {
				if got, isReal := valueOf(t, test.integral, order); !isNear(got, want) || isReal && test.phase != 0 {
					t.Errorf("order %d gives %v, and real is %v; want %v", order, got, isReal, want)
				}
			}
		})
	}
}

func TestIntegralsShareAChain(t *testing.T) {
	integrals, _ := valuetest.Case{Loops: 2, Lines: "k1 : 1, k2 : 1, k1-k2"}.Integrals()
	integrals.Indices = []feynman.Indices{{1, 2, 0}, {1, 1, 1}, {0, 1, 1}, {2, 1, -1}, {-1, 1, 2}, {1, 3, 2}, {1, 1, 1}}
	wants := []float64{tadpole(1) * tadpole(2), vacuum(1, 1, 1), 0, vacuum(2, 1, -1), 0, vacuum(1, 3, 2), vacuum(1, 1, 1)}
	chain := plan(t, integrals, 0, engine.Options{})
	if levels := len(chain.Systems()); levels > 2 {
		t.Errorf("there are %d levels", levels)
	}
	for i, got := range valuesAt(t, chain, big.NewRat(37, 11), 70) {
		if want := complex(wants[i], 0); !isNear(got, want) {
			t.Errorf("%v is %v, want %v", integrals.Indices[i][:3], got, want)
		}
	}
}

// The values are from the checks of LINE (arXiv:2501.01943), and from DiffExp's run of pySecDec's elliptic double box.
func TestPublishedValues(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	const eps = 1.0 / (1 << 24)
	dimension := big.NewRat(4<<23-1, 1<<23)
	for name, want := range map[string]complex128{
		"sunrise60": 5/eps/eps - 18.50147743831005/eps + 65.5287223437023 - 17.58371010882413i,
		"elliptic":  0.160479399806677,
	} {
		integrals, _ := valuetest.Named(name).Integrals()
		got := valuesAt(t, plan(t, integrals, 0, engine.Options{Jobs: 1}), dimension, 170)[0]
		if name == "sunrise60" {
			got = -got // Its source has the lines q² − m².
		}
		if math.Abs(real(got)/real(want)-1) > 1e-6 || math.Abs(imag(got)-imag(want)) > 1e-5 {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestOrdersShareNoLevel(t *testing.T) {
	for name, c := range map[string]valuetest.Case{
		"the cusp":            valuetest.Named("cusp"),
		"a physical point":    valuetest.Named("sunrise60"),
		"a symmetric diagram": {Loops: 2, Lines: "k1 : 1, k2 : 1, k1-k2 : 1"},
	} {
		integrals, _ := c.Integrals()
		first, second := plan(t, integrals, 0, engine.Options{}), plan(t, integrals, 1, engine.Options{})
		for i, s := range first.Systems() {
			if i < len(second.Systems()) && reflect.DeepEqual(s, second.Systems()[i]) {
				t.Errorf("level %d of %s is the same in both orders", i, name)
			}
		}
		if a, b := valuesAt(t, first, big.NewRat(37, 11), 70)[0], valuesAt(t, second, big.NewRat(37, 11), 70)[0]; !isNear(a, b) {
			t.Errorf("%s is %v in one order, and %v in the other", name, a, b)
		}
	}
}

// The irreducible integrals alone have 27 functions on top here, and the elliptic box has factors that depend on d.
func TestMastersAreWellChosen(t *testing.T) {
	integrals, _ := valuetest.Named("D6").Integrals()
	if count := len(plan(t, integrals, 0, engine.Options{}).Systems()[0].Derivatives); count > 21 {
		t.Errorf("the symmetries leave %d masters", count)
	}
	integrals, _ = valuetest.Named("elliptic").Integrals()
	for _, s := range plan(t, integrals, 0, engine.Options{}).Systems() {
		for _, factor := range s.Factors {
			if slices.ContainsFunc(factor, func(c poly.Poly) bool { return c.Degree() > 0 }) {
				t.Errorf("the factor %v depends on d", factor)
			}
		}
	}
}

func TestOutOfReach(t *testing.T) {
	sided := func(sides ...shape.Side) merging.Integrals {
		integrals, _ := valuetest.Case{Loops: 1, External: "p", Gram: "9", Lines: "k1 : 1, k1+p : 1"}.Integrals()
		family, _ := shape.NewFamilyWithSides(integrals.List.Space, []shape.Line{integrals.List.Propagators[0].Line, integrals.List.Propagators[1].Line}, sides, nil)
		return merging.Integrals{List: family.List, Indices: integrals.Indices}
	}
	of := func(gram, lines string) merging.Integrals {
		integrals, _ := valuetest.Case{Loops: 1, External: "p q", Gram: gram, Lines: lines}.Integrals()
		return integrals
	}
	for cause, integrals := range map[string]merging.Integrals{
		"a cut line":        sided(shape.Cut, shape.Cut),
		"line 2 is neither": sided(-1, 1),
		"are dependent":     of("1 0; 0 1", "k1 : 1, k1 : 2"),
		"does not define":   of("0 1; 1 0", "k1 : 1, k1 @ p : 0, k1 @ q : 0"),
		"an index past":     of("1 0; 0 1", "k1 : 1 ^ 100, k1+p : 2 ^ 100"),
	} {
		_, err := merging.Plan(t.Context(), integrals, 0, engine.Options{})
		if reach, ok := errors.AsType[*merging.OutOfReachError](err); !ok || !strings.Contains(reach.Cause, cause) {
			t.Errorf("want the cause %q, got %v", cause, err)
		}
	}
}

func TestSpecialDimension(t *testing.T) {
	integrals, _ := valuetest.Case{Loops: 1, Lines: "k1 : 1"}.Integrals()
	_, err := plan(t, integrals, 0, engine.Options{}).At(t.Context(), []*big.Rat{rational.Int(4).Rat()}, transport.Route{Bits: 60})
	if !errors.Is(err, transport.ErrSpecialDimension) {
		t.Errorf("the tadpole in four dimensions gives %v", err)
	}
}

func TestLimits(t *testing.T) {
	integrals, _ := valuetest.Named("elliptic").Integrals()
	if _, err := merging.Plan(t.Context(), integrals, 0, engine.Options{MaxMemory: 1 << 10}); !errors.Is(err, engine.ErrMemory) {
		t.Errorf("a kilobyte gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var levels []int
	_, err := merging.PlanWithProgress(ctx, integrals, 0, engine.Options{}, func(lines int) {
		if levels = append(levels, lines); lines == 5 {
			cancel()
		}
	})
	if cancel(); !errors.Is(err, context.Canceled) || !slices.Equal(levels, []int{6, 5}) {
		t.Errorf("the levels %v end in %v", levels, err)
	}
}

func TestCacheAndJobsChangeNothing(t *testing.T) {
	integrals, _ := valuetest.Named("sunrise60").Integrals()
	want, options := plan(t, integrals, 0, engine.Options{Jobs: 1}), engine.Options{Jobs: 3, Seed: 5, Cache: t.TempDir()}
	check := func(state string) {
		t.Helper()
		got := plan(t, integrals, 0, options)
		if text := func(c *merging.Chain) string { return describe(c.Systems()) }; text(got) != text(want) {
			t.Errorf("a cache that is %s gives other equations", state)
		}
	}
	check("empty")
	files, _ := filepath.Glob(filepath.Join(options.Cache, "*"))
	if len(files) != len(want.Systems()) {
		t.Fatalf("the cache has %d files for %d levels", len(files), len(want.Systems()))
	}
	options.MaxMemory = 1 // No reduction fits.
	check("full")
	options.MaxMemory = 0
	data, _ := os.ReadFile(files[0])
	if err := os.WriteFile(files[1], data, 0o600); err != nil {
		t.Fatal(err)
	}
	data[len(data)/2]++
	if err := os.WriteFile(files[0], data, 0o600); err != nil {
		t.Fatal(err)
	}
	check("damaged")
}

func describe(systems []*transport.System) (text string) {
	for _, s := range systems {
		text += fmt.Sprint(*s)
	}
	return text
}

// Symmetries relate masters of this diagram only through integrals with two dots, in the second order.
func TestSymmetriesWithTwoDots(t *testing.T) {
	if os.Getenv("GRINDER_FF_THOROUGH") == "" {
		t.Skip("it has four loops")
	}
	first, _ := valueOf(t, valuetest.Named("PR15"), 0)
	if second, _ := valueOf(t, valuetest.Named("PR15"), 1); cmplx.Abs(first/second-1) > 1e-8 {
		t.Errorf("the orders give %v and %v", first, second)
	}
}
