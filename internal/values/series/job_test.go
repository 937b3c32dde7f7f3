package series

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// thirds returns Σ εⁿ/3 from ε⁻¹ through ε^last, to so many bits.
func thirds(ctx context.Context, last, bits int) ball.Series {
	third := ball.NewConstants(bits+64).Ring(ctx, 1).Rat(big.NewRat(1, 3)).Add(ball.Within(-bits))
	return ball.Series{Low: -1, Coefficients: slices.Repeat([]ball.Ball{third}, last+2)}
}

// A mockComputer gives each master as thirds, and never more than it is asked for. M416 proves to be out of its reach.
type mockComputer struct{ batches []string }

func (*mockComputer) Scale(feynman.Element) (feynman.Scale, error) { return nil, nil }

func (m *mockComputer) Series(ctx context.Context, requests []computed.Request) (series []computed.Series, causes []error, err error) {
	series, causes = make([]computed.Series, len(requests)), make([]error, len(requests))
	var names []string
	for i, request := range requests {
		names = append(names, fmt.Sprint(request.Element.Name, ":", request.Last))
		series[i].Re = thirds(ctx, request.Last, request.Bits)
		if request.Element.Name == "M416" {
			causes[i] = &merging.OutOfReachError{Cause: "it is too large"}
		}
	}
	m.batches = append(m.batches, strings.Join(names, " "))
	return series, causes, nil
}

func decimals(result Result) string {
	var terms []string
	for _, term := range result.Terms {
		terms = append(terms, fmt.Sprint(term.Power, ": ", term.Value))
	}
	return strings.Join(terms, "; ")
}

// aroundSix is a request for which no table has a series.
func aroundSix(computer Computer) Request {
	return Request{Around: big.NewRat(6, 1), Digits: 3, Normalization: numeric.None, Computer: computer}
}

func TestAJobIsComputedInOneBatch(t *testing.T) {
	var computer mockComputer
	results := reduced(t, "a = M413/(d-6)^2; b = M413 + M414*(d-6); c = M416")
	table, err := Compute(t.Context(), paper.RuleSet(), results, aroundSix(&computer), 2)
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"M413:2 M414:-1 M416:0"}; !slices.Equal(computer.batches, want) {
		t.Errorf("the batches are %q, want %q", computer.batches, want)
	}
	if got, want := decimals(table.Results[1]), "-1: 0.333; 0: -0.333"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := fmt.Sprint(table.Obstacles), "[M416 stays a symbol: it is too large]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyZeroCountsAsZero(t *testing.T) {
	for input, want := range map[string]string{
		"a = M413 - M414":                        "",
		"a = M413 - M414*(1 - 1/10^25)":          "-1: 3.33e-26; 0: 3.33e-26",
		"a = M413 - M414*(1 - 1/10^200)":         "-1: 3.33e-201; 0: 3.33e-201",
		"a = M413 - M414 + M429/10^200":          "-1: 3.33e-201; 0: 3.33e-201",
		"a = M413 - M414*(1 + (d - 6)/10^100)":   "0: 6.67e-101",
		"a = (M413 - M414)/(d - 6)^9 + M429*3/8": "-1: 0.125; 0: 0.125",
	} {
		request := aroundSix(&mockComputer{})
		request.Statements = statementsOf(t, input)
		if got := decimals(tableOf(t, request, reduced(t, input))[0]); got != want {
			t.Errorf("%s gives %s, want %s", input, got, want)
		}
	}
}

func TestALaterSourceTakesOver(t *testing.T) {
	// The given terms differ from the computed ones, to show which are used.
	given := &known.Series{Center: big.NewRat(6, 1), Exact: zeta.Series{Low: -1, Terms: []zeta.Polynomial{{{Coefficient: big.NewRat(7, 1)}}}}}
	given.Numbers = thirds(t.Context(), 0, 30).Scale(ball.NewConstants(64).Ring(t.Context(), 1).Int(2))
	for _, c := range []struct {
		order, digits int
		computer      Computer
		want, limit   string
	}{
		{0, 3, nil, "-1: 7.00; 0: 0.667", ""},
		{1, 3, &mockComputer{}, "-1: 7.00; 0: 0.667; 1: 0.333", ""},
		{0, 12, &mockComputer{}, "-1: 7.00000000000; 0: 0.333333333333", ""},
		{1, 3, nil, "-1: 7.00; 0: 0.667", "the file has too few terms for M413"},
		{0, 12, nil, "-1: 7.00000000000", "the file has too few digits for M413"},
	} {
		request := aroundSix(c.computer)
		request.Order, request.Digits = c.order, c.digits
		results := reduced(t, "M413")
		calculator, err := newCalculator(paper.RuleSet(), results, request)
		if err != nil {
			t.Fatal(err)
		}
		calculator.library.sources = []known.Source{func(feynman.Element) []known.Value {
			return []known.Value{{Products: []known.Product{{Series: given}}, Origin: "the file"}}
		}}
		table, err := calculator.compute(t.Context(), results, 1)
		if err != nil {
			t.Fatal(err)
		}
		result := table.Results[0]
		limit, _, _ := strings.Cut(result.Limit, ",")
		if got := decimals(result); got != c.want || limit != c.limit || result.Terms[0].Exact == nil {
			t.Errorf("order %d and %d digits give %s (%s), want %s (%s)", c.order, c.digits, got, result.Limit, c.want, c.limit)
		}
	}
}
