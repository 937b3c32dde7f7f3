package recursion_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

func TestValuations(t *testing.T) {
	in, err := recursion.NewInput(recursion.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if err := in.Read("test", strings.NewReader("M413")); err != nil {
		t.Fatal(err)
	}
	table, err := in.Reduce(t.Context(), recursion.Form{}, recursion.Options{})
	if err != nil {
		t.Fatal(err)
	}
	symbol := recursion.ValueTerm{Master: "M413", Decimal: "1.0000"}
	for _, c := range []struct {
		valuation recursion.Valuation
		want      recursion.ValueTerm
		cause     string
	}{
		{recursion.Valuation{}, recursion.ValueTerm{Decimal: "-377.80"}, ""},
		{recursion.Valuation{KeepMasters: true}, symbol, "M413 stays a symbol: --keep-masters is given"},
		{recursion.Valuation{ProcessMemory: 1}, symbol, "M413 stays a symbol: the computation needs more memory than --max-memory allows"},
	} {
		values, err := table.With(c.valuation).Evaluate(t.Context(), big.NewRat(37, 11), 5)
		if err != nil {
			t.Fatal(err)
		}
		terms, cause := values.Entries()[0].Terms, strings.Join(values.Causes(), "")
		if !slices.Equal(terms, []recursion.ValueTerm{c.want}) || cause != c.cause {
			t.Errorf("%+v gives %+v and %q", c.valuation, terms, cause)
		}
	}
}
