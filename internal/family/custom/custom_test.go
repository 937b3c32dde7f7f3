package custom_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func hqetFamilies() []*rules.Family {
	return slices.DeleteFunc(slices.Clone(paper.RuleSet().Families), func(f *rules.Family) bool { return f.Massless() })
}

// scaled returns factor·l, with the 1 of a heavy line replaced by energy·symbol.
func scaled(l lines.Line, factor, energy *big.Rat, symbol string) custom.Line {
	terms := custom.TermsOf(l.Form())
	for i := range terms {
		t := &terms[i]
		if t.Coefficient.Mul(t.Coefficient, factor); t.Dimension() == 0 {
			t.Coefficient.Mul(t.Coefficient, energy)
			t.Symbol, t.Power = symbol, len(symbol)
		}
	}
	return custom.Line{Terms: terms, Text: l.Format("v"), Place: "here"}
}

func plain(list ...lines.Line) []custom.Line {
	var converted []custom.Line
	for _, l := range list {
		converted = append(converted, scaled(l, big.NewRat(1, 1), big.NewRat(1, 1), ""))
	}
	return converted
}

func newFamily(loops int, list []custom.Line) *custom.Family {
	for _, l := range list {
		for i, t := range l.Terms {
			if t.Dimension() == 1 {
				l.Terms[i].Left = custom.External(0)
			}
		}
	}
	one := custom.Line{Terms: []custom.Monomial{{Coefficient: big.NewRat(1, 1)}}}
	return custom.New(paper.RuleSet(), custom.Definition{
		Name: "f", LoopMomenta: make([]string, loops), Externals: []string{"v"}, Gram: [][]custom.Line{{one}}, Velocity: "v", Lines: list,
	})
}

func integralOf(f catalog.Family, n ...int) catalog.Integral {
	integral := catalog.Integral{Family: f}
	for i, whole := range n {
		integral.Whole[i] = int16(whole)
	}
	return integral
}

func multiple(c *big.Rat, integral catalog.Integral) amplitude.Term {
	return amplitude.Term{Numerator: poly.Poly{c.Num()}, Denominator: poly.Poly{c.Denom()}, Product: catalog.Product{Integrals: []catalog.Integral{integral}}}
}

// reduce returns each sum's result as text, with its scale.
func reduce(t *testing.T, sums ...[]amplitude.Term) (values, scales []string) {
	t.Helper()
	var statements []amplitude.Statement
	for _, terms := range sums {
		statements = append(statements, amplitude.Statement{Sums: []amplitude.Sum{{Terms: terms}}})
	}
	results, _, err := engine.Reduce(t.Context(), catalog.New(paper.RuleSet()), statements, amplitude.Form{}, engine.Options{MaxMemory: 1 << 30})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range results {
		value, scale := "", ""
		for _, term := range result.Terms {
			coefficient, _ := term.Coefficient.InD()
			value, scale = fmt.Sprint(value, term.Master, coefficient, ";"), term.Factor.Scale.Format(dim.D)
		}
		values, scales = append(values, value), append(scales, scale)
	}
	return values, scales
}

func randomRouting(random *rand.Rand, loops int) lines.Routing {
	var routing lines.Routing
	routing[0][0] = 1
	for i, to := range random.Perm(loops) {
		routing[i+1][to+1] = 1 - 2*random.IntN(2)
	}
	for range 5 {
		if i, j := 1+random.IntN(loops), 1+random.IntN(loops); i != j {
			routing[i] = routing[i].Plus(1-2*random.IntN(2), routing[j])
		}
	}
	return routing
}

// A disguise is a built-in family with other momenta, another order of lines, and other units.
type disguise struct {
	*custom.Family
	original *rules.Family
	order    []int
	factors  []*big.Rat
	energy   *big.Rat
	symbol   string
}

func newDisguise(random *rand.Rand, original *rules.Family, energy *big.Rat, symbol string) disguise {
	d := disguise{original: original, order: random.Perm(len(original.Lines)), energy: energy, symbol: symbol}
	routing, list := randomRouting(random, original.Loops), make([]custom.Line, len(original.Lines))
	for i, l := range original.Lines {
		d.factors = append(d.factors, big.NewRat((1+random.Int64N(3))*(1-2*random.Int64N(2)), 1+random.Int64N(2)))
		list[d.order[i]] = scaled(routing.Line(l), d.factors[i], energy, symbol)
	}
	d.Family = newFamily(original.Loops, list)
	return d
}

// pair returns a random integral of the disguise, what it must equal, and its scale.
func (d disguise) pair(t *testing.T, random *rand.Rand) (own, builtin []amplitude.Term, scale string) {
	t.Helper()
	indices, printed := make([]int, len(d.order)), make([]int, len(d.order))
	factor, weight := big.NewRat(1, 1), 0
	for i := range printed {
		printed[i] = []int{1, 1, 1, 1, 1, 2, 0, -1}[random.IntN(8)]
		if d.original.Sign(i) < 0 {
			printed[i] = random.IntN(2)
		}
		n := d.original.Sign(i) * printed[i]
		indices[d.order[i]], weight = n, weight-n*d.original.Weight(i)
		factor.Mul(factor, custom.Power(d.factors[i], -n))
	}
	exponent := dim.Exponent{Halves: 2 * d.Loops()}
	if d.symbol == "" {
		factor.Mul(factor, custom.Power(d.energy, weight))
	} else {
		exponent.Whole = weight
	}
	if base, isOne := custom.EnergyBase(d.energy, d.symbol); !isOne {
		scale = feynman.Scale{{Base: base, Exponent: exponent}}.Format(dim.D)
	}
	original, err := catalog.New(paper.RuleSet()).Integral(d.original.Name, printed, nil)
	if err != nil {
		t.Fatal(err)
	}
	return []amplitude.Term{multiple(big.NewRat(1, 1), integralOf(d.Family, indices...))}, []amplitude.Term{multiple(factor, original)}, scale
}

func TestDisguisedFamiliesGiveTheSameResults(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	type energy struct {
		factor *big.Rat
		symbol string
	}
	energies := []energy{{big.NewRat(1, 1), ""}, {big.NewRat(-2, 1), "w"}, {big.NewRat(2, 1), ""}, {big.NewRat(-2, 3), "E"}}
	for _, original := range hqetFamilies() {
		var sums [][]amplitude.Term
		var want []string
		for _, e := range slices.Repeat(energies, 2) {
			d := newDisguise(random, original, e.factor, e.symbol)
			for range 8 {
				own, builtin, scale := d.pair(t, random)
				sums, want = append(sums, own, builtin), append(want, scale)
			}
		}
		values, scales := reduce(t, sums...)
		nonZero := 0
		for i, scale := range want {
			if values[2*i] != values[2*i+1] || values[2*i] != "" && scales[2*i] != scale {
				t.Errorf("%v in disguise is %s %s, want %s %s", sums[2*i+1][0].Product.Integrals[0], values[2*i], scales[2*i], values[2*i+1], scale)
			}
			nonZero += min(len(values[2*i]), 1)
		}
		if nonZero < len(want)/4 {
			t.Errorf("%s: only %d of %d integrals are not 0", original.ID, nonZero, len(want))
		}
	}
}

func TestEverySectorIsRecognised(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 2))
	for _, original := range hqetFamilies() {
		d := newDisguise(random, original, big.NewRat(-2, 1), "w")
		for sector := range lines.Mask(1) << len(original.Denominators()) {
			var present lines.Mask
			for i := range sector.All() {
				present |= 1 << d.order[i]
			}
			mappings, err := d.Mappings(present)
			if err != nil || len(mappings) > 1 || (len(mappings) == 0) != original.Scaleless(sector) {
				t.Errorf("%s, sector %b: %d mappings, error %v", original.ID, sector, len(mappings), err)
			}
		}
	}
}

func sunsetWith(heavy ...string) []custom.Line {
	list := plain(lines.Light("k1"), lines.Light("k2"), lines.Light("k3"))
	for _, q := range heavy {
		list = append(list, plain(lines.Heavy(q))...)
	}
	return list
}

// No diagram has six heavy lines. The relations between them must hold for whatever partial fractions make of them.
func TestPartialFractions(t *testing.T) {
	f := newFamily(3, sunsetWith("k1", "k2", "k3", "k1+k2", "k1+k3", "k1+k2+k3"))
	one, minus := big.NewRat(1, 1), big.NewRat(-1, 1)
	lowered := func(c *big.Rat, line int) amplitude.Term {
		n := []int{1, 2, 1, 2, 1, 1, 1, 2, 1, 0}
		n[line]--
		return multiple(c, integralOf(f, n[:9]...))
	}
	const none = 9
	values, _ := reduce(t,
		[]amplitude.Term{lowered(one, none)},
		[]amplitude.Term{lowered(one, 3), lowered(one, 4), lowered(minus, 6)},
		[]amplitude.Term{lowered(one, 4), lowered(one, 7), lowered(minus, 8)},
		[]amplitude.Term{lowered(one, 3), lowered(one, 4), lowered(one, 5), lowered(minus, 8), lowered(minus, none)},
		[]amplitude.Term{multiple(one, integralOf(f, 1, 1, 1, 1, 1, 1))})
	if values[0] == "" || values[1] != values[0] || values[2] != values[0] || values[3] != values[0] || values[4] != "M3a 1;" {
		t.Errorf("the relations between heavy lines fail: %q", values)
	}
	if mappings, err := f.Mappings(lines.FirstLines(9)); err != nil || len(mappings) < 2 {
		t.Errorf("%d mappings, error %v", len(mappings), err)
	}
}

func TestRepeatedAndConstantLines(t *testing.T) {
	k, half := lines.Light("k1"), big.NewRat(1, 2)
	f := newFamily(1, []custom.Line{
		scaled(lines.Heavy("k1"), half, big.NewRat(-2, 1), "w"), scaled(k, half, half, ""), scaled(k, big.NewRat(-1, 1), half, ""),
		{Terms: []custom.Monomial{{Coefficient: big.NewRat(3, 1), Symbol: "w", Power: 1}}},
	})
	// 2·2·(−1)·(−2/3)·I(1,2), and I(1,2) = (4−d)(3−d)/(d/2−2)·M1.
	values, scales := reduce(t, []amplitude.Term{multiple(big.NewRat(1, 1), integralOf(f, 1, 1, 1, 1))})
	if values[0] != "M1 (16*x - 48)/3;" || scales[0] != "(-2*w)^(d - 6)" {
		t.Errorf("got %s times %s", values[0], scales[0])
	}
}

func TestRefusals(t *testing.T) {
	heavy, light, one := lines.Heavy, lines.Light, big.NewRat(1, 1)
	ladder := func(third custom.Line) []custom.Line {
		return slices.Insert(plain(heavy("k1"), heavy("k2"), light("k1"), light("k2"), light("k1-k3"), light("k2-k3"), light("k3")), 2, third)
	}
	massive := plain(light("k3"))[0]
	massive.Terms = append(massive.Terms, custom.Monomial{Coefficient: one, Symbol: "m", Power: 2})
	for _, c := range []struct {
		loops int
		lines []custom.Line
		want  string
	}{
		{3, ladder(massive), "line 3 (-k3^2, at here) has a mass"},
		{3, ladder(plain(heavy("-k3"))[0]), "line 3 (1 - 2*(-k3).v, at here) has the opposite sign"},
		{1, plain(heavy("k1"), heavy("-k1"), light("k1")), "line 2 (1 - 2*(-k1).v, at here) has the opposite sign"},
		{3, ladder(scaled(heavy("k3"), one, big.NewRat(3, 1), "")), "line 3 (1 - 2*k3.v, at here) has a second residual energy"},
		{3, ladder(scaled(heavy("k3"), one, one, "w")), "has a second residual energy"},
		{3, ladder(plain(lines.Product("k3", "v"))[0]), "without residual energy"},
		{3, ladder(plain(lines.Product("k1", "k2"))[0]), "is no propagator"},
		{3, ladder(plain(light("k1-k2"))[0])[:7], ""},
		{3, sunsetWith("k1+k2", "k1+k3", "k2+k3"), "no HQET propagator diagram"},
		{3, ladder(plain(heavy("k1+k2+k3"))[0]), "no HQET propagator diagram"},
		{2, plain(heavy("k1"), light("k1+k2"), light("k1-k2")), "Jacobian 1"},
		{3, ladder(custom.Line{Cut: true}), "is cut"},
		{3, ladder(custom.Line{Unusable: "has a second velocity"}), "has a second velocity"},
		{4, ladder(plain(heavy("k4"))[0]), "4 loops"},
	} {
		_, err := newFamily(c.loops, c.lines).Mappings(lines.FirstLines(len(c.lines)))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
