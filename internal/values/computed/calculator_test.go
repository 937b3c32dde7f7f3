package computed

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	reading "github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
)

const testFamilies = `integralfamilies:
- {name: box, loop_momenta: [k], propagators: [[k, 0], [k + p1, 0], [k + p1 + p2, 0], [k + p1 + p2 + p3, 0]]}
- {name: mass, loop_momenta: [k], propagators: [[k + p1 + p2, m^2], [k, 0]]}
- {name: scaled, loop_momenta: [k], propagators: [[3*x*m^2 - 3*x*k^2, 0]]}
- {name: heavy, loop_momenta: [k], propagators: [[k*v + w, 0], [k, 0]]}
- {name: root, loop_momenta: [k], propagators: [[k*v, 0], [k, x]]}
- {name: pair, loop_momenta: [k, l], propagators: [[k, m^2], [l, 0], [l + p2 + p3, 0]]}
- {name: cut, loop_momenta: [k], propagators: [[k, 0], [k + q, 0]], cut_propagators: [1, 2]}
`

const testKinematics = `kinematics:
  incoming_momenta: [p1, p2, p3, v, q]
  kinematic_invariants: [[s, 2], [t, 2], [m, 1], [w, 1], [x, 0]]
  scalarproduct_rules: [[[p1, p1], 0], [[p2, p2], 0], [[p3, p3], 0], [[p1, p2], s/2], [[p2, p3], t/2], [[p1, p3], -s/2 - t/2], [[v, v], 1], [[q, q], 1]]
`

// elementsOf returns the catalog of a job with some integrals of the families above, and each of them as an element.
func elementsOf(t *testing.T, integrals ...string) (*catalog.Catalog, []feynman.Element) {
	t.Helper()
	texts := reading.Texts{Families: testFamilies, Kinematics: testKinematics, Sources: []string{strings.Join(integrals, "\n")}}
	in, err := reading.Reopen(paper.RuleSet(), texts, nil)
	if err != nil {
		t.Fatal(err)
	}
	var elements []feynman.Element
	for integral := range amplitude.Integrals(in.Statements()) {
		elements = append(elements, soleElement(catalog.MasterOf(*integral)))
	}
	return in.Families(), elements
}

func soleElement(master feynman.Master) (sole feynman.Element) {
	for sole = range master.Factors() {
		break
	}
	return sole
}

func gammaOf(r ball.Ring, d ball.Linear, whole, halves int) ball.Series {
	return r.Gamma(d.Times(halves, 2).Plus(whole))
}

// tadpole is that of the line 1 − k², and bubble that of the lines −k² at p² = −1.
func tadpole(r ball.Ring, d ball.Linear) ball.Series { return gammaOf(r, d, 1, -1) }

func bubble(r ball.Ring, d ball.Linear) ball.Series {
	return r.Quo(r.MulPower(gammaOf(r, d, 2, -1), gammaOf(r, d, -1, 1), 2), gammaOf(r, d, -2, 2))
}

func times(above, below int64, factors ...formula) formula {
	return func(r ball.Ring, d ball.Linear) ball.Series {
		product := r.One().Scale(r.Rat(big.NewRat(above, below)))
		for _, f := range factors {
			product = r.Mul(product, f(r, d))
		}
		return product
	}
}

func TestMastersWithSymbols(t *testing.T) {
	heavy := func(r ball.Ring, d ball.Linear) ball.Series { return r.Mul(gammaOf(r, d, 3, -2), gammaOf(r, d, -1, 1)) }
	// The job takes t to be positive, and this is the real part of (−1 − i0)^(d/2 − 2).
	cosine := func(r ball.Ring, d ball.Linear) ball.Series { return r.Sin(d.Times(1, 2).PlusFraction(-3, 2)) }
	const opensTheJob = "box(1,1,1,1)"
	for _, c := range []struct {
		job   []string
		scale string
		value formula
	}{
		{[]string{"box(1,0,1,0)"}, "(-s)^(d/2)*(s)^(-2)", bubble},
		{[]string{"box(0,1,0,1)", opensTheJob}, "(-t)^(d/2)*(t)^(-2)", bubble},
		{[]string{"mass(1,0)", opensTheJob}, "(m^2)^(d/2 - 1)", times(-1, 1, tadpole)},
		{[]string{"scaled(1)", opensTheJob}, "(m^2)^(d/2 - 1)*(x)^(-1)", times(1, 3, tadpole)},
		{[]string{"heavy(1,1)", opensTheJob}, "(-2*w)^(d - 3)", times(2, 1, heavy)},
		{[]string{"heavy(1,1)"}, "(-2*w)^(d - 3)", times(2, 1, heavy)},
		{[]string{"pair(1,1,1)", opensTheJob}, "(m^2)^(d/2 - 1)*(t)^(d/2 - 2)", times(-1, 1, tadpole, bubble, cosine)},
	} {
		t.Run(strings.Join(c.job, " "), func(t *testing.T) {
			families, elements := elementsOf(t, c.job...)
			calculator := NewCalculator(families, Options{})
			if scale, err := calculator.Scale(elements[0]); err != nil || scale.Format(dim.D) != c.scale {
				t.Errorf("got the scale %s, %v, want %s", scale.Format(dim.D), err, c.scale)
			}
			series, causes, err := calculator.Series(t.Context(), []Request{{elements[0], four, 0, 40}})
			if err != nil || causes[0] != nil {
				t.Fatal(causes, err)
			}
			checkSeries(t, series[0].Re, exactly(t, c.value, four), 0, 38)
		})
	}
}

func TestCausesOfBeingOutOfReach(t *testing.T) {
	for integral, want := range map[string]string{
		"box(1,1,1,1)": "s, t: --set",
		"mass(1,1)":    "m, s: --set",
		"root(1,1)":    "root of x: --set",
		"cut(1,1)":     "cut line",
	} {
		families, elements := elementsOf(t, integral, "box(1,1,1,1)")
		_, causes, err := NewCalculator(families, Options{}).Series(t.Context(), []Request{{elements[0], four, 0, 40}})
		if err != nil || !isOutOfReach(causes[0]) || !strings.Contains(causes[0].Error(), want) {
			t.Errorf("%s: got %v, %v, want a cause with %q", integral, causes, err, want)
		}
	}
}

func TestAChainIsSharedOnlyIfThatIsCheaper(t *testing.T) {
	families := catalog.New(paper.RuleSet())
	sizes := func(lasts map[string]int) (counts []int) {
		var members []member
		for indices, last := range lasts {
			var whole []int
			for _, digit := range indices {
				whole = append(whole, int(digit-'0'))
			}
			integral, err := families.Integral("Ib", whole, nil)
			if err != nil {
				t.Fatal(err)
			}
			element := soleElement(catalog.MasterOf(integral))
			s, err := sourceOf(families, element)
			if err != nil {
				t.Fatal(err)
			}
			members = append(members, member{Request: Request{element, four, last, 60}, source: s})
		}
		for _, g := range groups(members) {
			counts = append(counts, len(g))
		}
		return counts
	}
	if got := sizes(map[string]int{"11111111": 0, "11111110": 0}); !slices.Equal(got, []int{2}) {
		t.Errorf("at one depth the groups have the sizes %v", got)
	}
	if got := sizes(map[string]int{"11111111": 0, "11111110": 20}); !slices.Equal(got, []int{1, 1}) {
		t.Errorf("with a deep master below, the groups have the sizes %v", got)
	}
}

// The formula of M3h has a periodic factor that was fitted. Merging lines knows nothing of that factor, nor of the
// recurrence that it belongs to. The series around 4 and 3 see its poles, and the values see the rest.
func TestM3hIsConfirmedWithoutItsFit(t *testing.T) {
	ruleSet := paper.RuleSet()
	master := ruleSet.Master("M3h")
	requests := []Request{{soleElement(master), big.NewRat(37, 11), 0, 100}}
	if clitest.Thorough() {
		for _, center := range []*big.Rat{four, big.NewRat(3, 1), big.NewRat(7, 2), big.NewRat(10, 3), big.NewRat(11, 3), big.NewRat(13, 3), big.NewRat(9, 2), big.NewRat(8, 3)} {
			requests = append(requests, Request{soleElement(master), center, 3, 100})
		}
	}
	series, causes, err := NewCalculator(catalog.New(ruleSet), Options{}).Series(t.Context(), requests)
	if err != nil {
		t.Fatal(err)
	}
	for i, request := range requests {
		want, err := basis.NewValues(ruleSet, request.Center).Series(ball.NewConstants(300).Ring(t.Context(), 4*(request.Last+1)), master)
		if err != nil || causes[i] != nil {
			t.Fatal(causes[i], err)
		}
		for want.At(want.Low).MayBeZero() { // These are poles that cancel within the formula.
			want = ball.Series{Low: want.Low + 1, Coefficients: want.Coefficients[1:]}
		}
		checkSeries(t, series[i].Re, want, request.Last, request.Bits)
	}
}

// The sunrise with one mass has the double pole m²/(2ε²), which is here far below the accuracy of the simple one.
func TestATinyPoleIsNotTakenForNone(t *testing.T) {
	in, err := reading.Open(paper.RuleSet(), reading.Settings{LoopMomenta: []string{"k,l"}, Set: []string{"p.p=-1"}})
	if err == nil {
		err = in.Read("text", strings.NewReader("x = den(k.k - 1/10^11)*den(l.l)*den((k + l + p).(k + l + p));"))
	}
	if err != nil {
		t.Fatal(err)
	}
	for integral := range amplitude.Integrals(in.Statements()) {
		request := Request{soleElement(catalog.MasterOf(*integral)), four, -1, 8}
		series, causes, err := NewCalculator(in.Families(), Options{}).Series(t.Context(), []Request{request})
		if err != nil || causes[0] != nil {
			t.Fatal(causes, err)
		}
		if first := series[0].Re.Low - len(series[0].Zeros); first > -2 {
			t.Errorf("the series claims to have no power below ε^%d", first)
		}
	}
}
