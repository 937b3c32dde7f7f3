package stored_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

func newCalculator() *computed.Calculator {
	return computed.NewCalculator(catalog.New(paper.RuleSet()), computed.Options{Engine: engine.Options{MaxMemory: 2 << 30}})
}

func decimalsOf(result series.Result) (text string) {
	for _, term := range result.Terms {
		text += fmt.Sprintf("%+d: %s\n", term.Power, term.Value)
	}
	return text
}

// The recurrence in d writes a master at 6 − 2ε in itself and those below it at 4 − 2ε. A fresh series there shares
// no sample with the table, and sees every exact term of the master.
func TestRecurrencesLeadToFreshSeriesInSixDimensions(t *testing.T) {
	names := []string{"M414", "M413", "M416", "M435", "M437", "M440", "M450"}
	for _, name := range names[:clitest.Sized(1, len(names))] {
		t.Run(name, func(t *testing.T) {
			shifted := reduced(t, "shift("+name+", 2)")
			request := series.Request{Order: expanded(t, series.Request{Order: 20}, shifted)[0].Order, Digits: 20}
			want := decimalsOf(expanded(t, request, shifted)[0])

			fresh := request
			fresh.Around, fresh.Computer = big.NewRat(6, 1), newCalculator()
			got := decimalsOf(expanded(t, fresh, reduced(t, name))[0])
			if got != want || got == "" {
				t.Fatalf("the computation gives\n%sand the table\n%s", got, want)
			}

			exact, _ := zeta.Tabulated(name)
			if decimalsOf(expanded(t, request, withChangedTerm(shifted, name, exact.End()-1))[0]) == got {
				t.Error("a wrong last term gives the same series")
			}
		})
	}
}

// The values are from another program with the same method, which shares no code with this one.
func TestFreshValuesAtAnotherDimension(t *testing.T) {
	cases := []struct{ name, want string }{
		{"M413", "-377.8008802181184162563564427"},
		{"M429", "461.3697443237621843228095097"},
		{"M435", "1708.187032289764147374555921"},
		{"M442", "90.53845087618416269991047553"},
		{"M449", "149.2435083435257082652246442"},
	}
	for _, c := range cases[:clitest.Sized(1, len(cases))] {
		request := series.Request{D: big.NewRat(37, 11), Digits: 28, Computer: newCalculator()}
		if got := expanded(t, request, reduced(t, c.name))[0].Terms[0].Value; got != c.want {
			t.Errorf("%s is %s, want %s", c.name, got, c.want)
		}
	}
}

// These are from Liu and Ma, arXiv:2201.11636, eq. (30), converted to our lines.
func TestTableAgreesWithAuxiliaryMassFlow(t *testing.T) {
	const want = "-1: -5.18463877571685\n+0: -64.3040942563467\n+1: -562.158769078461\n+2: -3776.36844068457\n+3: -22070.2951908912\n+4: -115632.633642638\n+5: -564531.259161336\n"
	if got := decimalsOf(expanded(t, series.Request{Order: 5, Digits: 15, Normalization: numeric.None}, reduced(t, "M453"))[0]); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
