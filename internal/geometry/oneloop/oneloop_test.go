package oneloop_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/oneloop"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/valuetest"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
	"github.com/grinder-ff/grinder-ff/recursion"
)

const dAbove, dBelow = 371, 113

func at(e dim.Exponent) float64 { return float64(e.Whole) + float64(e.Halves)*dAbove/dBelow/2 }

func gammasAt(gammas gamma.Product) float64 {
	value := 1.0
	for _, f := range gammas {
		value *= math.Pow(math.Gamma(at(f.Exponent)), float64(f.Power))
	}
	return value
}

func valueOf(p oneloop.Product) complex128 {
	lessI0 := func(x rational.Number) complex128 {
		size, _ := x.Rat().Float64()
		return complex(size, math.Copysign(0, -1))
	}
	value := lessI0(p.Number) * complex(gammasAt(p.Gammas)*math.Pow(math.Pi, float64(p.Pi)), 0)
	for _, power := range p.Powers {
		value *= cmplx.Pow(lessI0(power.Base), complex(at(power.Exponent), 0))
	}
	for _, base := range p.Roots {
		value *= cmplx.Pow(lessI0(base), 0.5)
	}
	return value
}

func integrate(integrals merging.Integrals) (oneloop.Product, bool) {
	var given []shape.Line
	var sides []shape.Side
	for _, p := range integrals.List.Propagators {
		given, sides = append(given, p.Line), append(sides, p.Side())
	}
	family, err := shape.NewFamilyWithSides(integrals.List.Space, given, sides, nil)
	if err != nil {
		panic(err)
	}
	return oneloop.OfFamily(family, &integrals.Indices[0], new(feynman.Indices))
}

func diagram(loops int, external, gram, lines string) valuetest.Case {
	return valuetest.Case{Loops: loops, External: external, Gram: gram, Lines: lines}
}

// The equations in Feynman parameters share no formula with this package but that of the tadpole.
func TestFormulasAgreeWithComputedValues(t *testing.T) {
	for name, c := range map[string]valuetest.Case{
		"tadpole":                        diagram(1, "p", "3", "k1+p : 5/2 ^ 3"),
		"massless bubble":                diagram(1, "p", "-3", "k1 ^ 2, 2k1+p"),
		"time-like bubble":               diagram(1, "p", "3", "k1 ^ 2, k1+p"),
		"on-shell bubble":                diagram(1, "p", "3", "k1 ^ 2, k1+p : 3 ^ 3"),
		"on-shell bubble, numerator":     diagram(1, "p", "3", "k1 ^ -2, k1+p : 3 ^ 2"),
		"light-like bubble":              diagram(1, "p", "0", "k1 ^ 2, k1+p : 3"),
		"light-like bubble, two masses":  diagram(1, "p", "0", "k1 : 3 ^ 2, k1+p : 3"),
		"heavy bubble":                   diagram(1, "v", "2", "k1 ^ 2, k1 @ v : 3 ^ 2"),
		"heavy bubble, with momentum":    diagram(1, "v p", "1 1/3; 1/3 -1", "k1+p, k1 @ v : 3"),
		"mass and odd linear line":       diagram(1, "v", "2", "k1 : 3 ^ 2, k1 @ v : 0"),
		"mass and even linear line":      diagram(1, "v", "2", "k1 : 3, k1 @ v : 0 ^ 2"),
		"mass and light-like line":       diagram(1, "n p", "0 1; 1 -1", "k1+p : 3, k1 @ n : 5 ^ 2"),
		"triangle":                       diagram(1, "p q", "0 1; 1 0", "k1 ^ 2, k1+p, k1-q ^ 3"),
		"space-like triangle":            diagram(1, "p q", "0 -1; -1 0", "k1 ^ 2, k1+p, k1-q ^ 3"),
		"triangle with a bubble":         diagram(2, "p q", "0 -1; -1 0", "k2, k1-k2, k1+p, k1-q"),
		"vacuum":                         diagram(2, "", "", "k1 : 2 ^ 2, k2 : 2, k1+k2 ^ 3"),
		"vacuum, stretched":              diagram(2, "", "", "k1 : 2 ^ 2, k2 : 1/2, k1+2k2"),
		"vacuum, light-like flow":        diagram(2, "p", "0", "k1 : 2, k2 : 2, k1+k2+p"),
		"vacuum, one mass":               diagram(2, "", "", "k1 : 2 ^ 2, k2, k1+k2"),
		"two tadpoles, with a Jacobian":  diagram(2, "", "", "k1+k2 : 2, k1-2k2 : 3"),
		"on-shell sunset":                diagram(2, "p", "2", "k1, k2, k1+k2+p : 2"),
		"heavy insertion, massive line":  diagram(2, "v", "1", "k1 : 3, k2, k1+k2 @ v : 0"),
		"light insertion, in heavy loop": diagram(2, "v", "1", "k1-k2, k2, k1 @ v : 2"),
		"three-loop vacuum":              diagram(3, "", "", "k1 : 2, k2 : 2, k3, k1+k2+k3"),
	} {
		t.Run(name, func(t *testing.T) {
			integrals, _ := c.Integrals()
			product, ok := integrate(integrals)
			if !ok {
				t.Fatal("no formula")
			}
			chain, err := merging.Plan(t.Context(), integrals, 0, engine.Options{Jobs: 1})
			if err != nil {
				t.Fatal(err)
			}
			values, err := chain.At(t.Context(), []*big.Rat{big.NewRat(dAbove, dBelow)}, transport.Route{Bits: 100, Jobs: 1})
			if err != nil {
				t.Fatal(err)
			}
			re, _ := values[0][0].Re.Float64()
			im, _ := values[0][0].Im.Float64()
			if got, want := valueOf(product), complex(re, im); !(cmplx.Abs(got/want-1) < 1e-11) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

// A formula for an integral with dots must agree with its reduction, which takes the formulas of its masters alone.
func TestFormulasAgreeWithReductions(t *testing.T) {
	for _, c := range []struct {
		valuetest.Case
		products, integrand string
	}{
		{diagram(1, "p", "3", "k1 ^ 3, k1+p : 3 ^ 2"), "p.p=3", "den(-k1.k1)^3*den(-k1.k1-2*k1.p)^2"},
		{diagram(1, "v", "1", "k1 : 3 ^ 2, k1 @ v : 0 ^ 3"), "v.v=1", "-den(3-k1.k1)^2*den(2*k1.v)^3"},
		{diagram(1, "v", "1", "k1 : 3 ^ 3, k1 @ v : 0 ^ 4"), "v.v=1", "den(3-k1.k1)^3*den(2*k1.v)^4"},
		{diagram(1, "p q", "0 3; 3 0", "k1 ^ 2, k1+p, k1-q ^ 3"), "p.p=0,q.q=0,p.q=3", "den(-k1.k1)^2*den(-k1.k1-2*k1.p)*den(2*k1.q-k1.k1)^3"},
		{diagram(2, "", "", "k1 : 2 ^ 3, k2 : 2, k1+k2 ^ 2"), "", "den(2-k1.k1)^3*den(2-k2.k2)*den(-(k1+k2).(k1+k2))^2"},
		{diagram(2, "p", "2", "k1 ^ 2, k2, k1+k2+p : 2 ^ 3"), "p.p=2", "den(-k1.k1)^2*den(-k2.k2)*den(2-(k1+k2+p).(k1+k2+p))^3"},
		{diagram(2, "v", "1", "k1 : 3 ^ 2, k2, k1+k2 @ v : 0 ^ 2"), "v.v=1", "den(3-k1.k1)^2*den(-k2.k2)*den(2*k1.v+2*k2.v)^2"},
		{diagram(3, "", "", "k1 : 2 ^ 2, k2 : 2, k3 ^ 2, k1+k2+k3"), "", "den(2-k1.k1)^2*den(2-k2.k2)*den(-k3.k3)^2*den(-(k1+k2+k3).(k1+k2+k3))"},
	} {
		integrals, factor := c.Integrals()
		product, ok := integrate(integrals)
		product.Number = product.Number.Mul(rational.FromRat(factor))
		settings := recursion.Settings{LoopMomenta: []string{"k1", "k2", "k3"}[:c.Loops], Set: strings.Fields(c.products)}
		if got, want := valueOf(product), reduced(t, settings, c.integrand); !ok || !(cmplx.Abs(got/want-1) < 1e-11) {
			t.Errorf("%s: got %v, want %v", c.Lines, got, want)
		}
	}
}

func reduced(t *testing.T, settings recursion.Settings, integrand string) (sum complex128) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	in, err := recursion.NewInput(settings)
	check(err)
	check(in.Read("integrand", strings.NewReader("x = "+integrand)))
	table, err := in.Reduce(t.Context(), recursion.Form{}, recursion.Options{Jobs: 1})
	check(err)
	values, err := table.Evaluate(t.Context(), big.NewRat(dAbove, dBelow), 15)
	check(err)
	for _, value := range values.Entries() {
		for _, term := range value.Terms {
			number, err := strconv.ParseComplex(term.Decimal+strings.ToLower(term.Factor)+term.Master, 128)
			check(err)
			sum += number
		}
	}
	return sum
}

func TestIntegralsWithoutFormulas(t *testing.T) {
	for name, c := range map[string]valuetest.Case{
		"bubble with a mass, off shell":    diagram(1, "p", "2", "k1, k1+p : 3"),
		"on shell for the other line":      diagram(1, "p", "3", "k1 : 1, k1+p : 3"),
		"on the threshold":                 diagram(1, "p", "4", "k1 : 1, k1+p : 1"),
		"mass and energy":                  diagram(1, "v", "1", "k1 : 1, k1 @ v"),
		"triangle, one light-like leg":     diagram(1, "p q", "0 1; 1 -1", "k1, k1+p, k1-q"),
		"vacuum, unequal masses":           diagram(2, "", "", "k1 : 2, k2 : 3, k1+k2"),
		"vacuum, unequal by its routing":   diagram(2, "", "", "k1 : 2, k2 : 2, k1+2k2"),
		"vacuum, three masses":             diagram(2, "", "", "k1 : 2, k2 : 2, k1+k2 : 2"),
		"sunset, two masses and a flow":    diagram(2, "p", "-1", "k1 : 2, k2 : 2, k1+k2+p"),
		"light-like line, rapidity pole":   diagram(1, "n", "0", "k1 : 1, k1 @ n : 0"),
		"three-loop non-planar propagator": valuetest.Named("nonplanar"),
	} {
		integrals, _ := c.Integrals()
		if product, ok := integrate(integrals); ok {
			t.Errorf("%s: got %v", name, product)
		}
	}
}

func TestScalelessIntegralsAreZero(t *testing.T) {
	for _, c := range []valuetest.Case{
		diagram(1, "p", "0", "k1, k1+p"),
		diagram(1, "p", "-1", "k1 ^ -1, k1+p"),
		diagram(1, "v", "1", "k1, k1 @ v : 0"),
		diagram(2, "v", "1", "k1, k1 @ v, k1+k2 @ v"),
		diagram(2, "", "", "k1 : 1"),
	} {
		integrals, _ := c.Integrals()
		if product, ok := integrate(integrals); !ok || !product.Number.IsZero() {
			t.Errorf("%s: got %v, %v", c.Lines, product, ok)
		}
	}
}

func TestBasisIntegrals(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, basis := range ruleSet.WholeBasis() {
		integral := ruleSet.DiagramOf(&basis)
		product, ok := oneloop.OfFamily(shape.OfSet(integral.Family.Set), &integral.Whole, &integral.Halves)
		if ok == basis.Irreducible {
			t.Errorf("%s: it has a formula: %v", basis.Name, ok)
		}
		if want := complex(gammasAt(basis.Gammas), 0); ok && !basis.Proportional && !(cmplx.Abs(valueOf(product)/want-1) < 1e-11) {
			t.Errorf("%s: got %v, want %v", basis.Name, valueOf(product), want)
		}
	}
}
