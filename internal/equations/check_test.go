package equations

import (
	"cmp"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

func opened(t *testing.T, rules []string, integrand string) *catalog.Catalog {
	t.Helper()
	in, err := source.Open(paper.RuleSet(), source.Settings{LoopMomenta: []string{"k"}, Set: rules})
	if err == nil {
		err = cmp.Or(in.Read("test", strings.NewReader(integrand)), in.OpenInvariants())
	}
	if err != nil {
		t.Fatal(err)
	}
	return in.Families()
}

// Each fault here gets past the other checks.
func TestEachCheckCanFail(t *testing.T) {
	const bubble, cusp = "den(m-k.k)*den(m-(k+p).(k+p))", "den(1-2*k.u)*den(1-2*k.v)*den(-k.k)"
	doubleEntry := func(row, column int) func(*Matrix) {
		return func(m *Matrix) { m.Rows[row][column] = m.Rows[row][column].Times(big.NewRat(2, 1)) }
	}
	doubleAll := func(m *Matrix) {
		for i, row := range m.Rows {
			for j := range row {
				doubleEntry(i, j)(m)
			}
		}
	}
	for _, c := range []struct {
		integrand, rules string
		asked            Operator
		spoil            func(*Matrix)
		complaint        string
	}{
		{bubble, "p.p=s", Operator{By: "s"}, doubleEntry(1, 0), "the derivative by m does not commute with the derivative by s"},
		{cusp, "u.u=1,u.v=c", Operator{By: "c"}, doubleEntry(1, 0), "the shift by -2 does not commute with the derivative by c"},
		{bubble, "p.p=3,m=1", Operator{Shift: -2}, doubleEntry(1, 0), "the shift by 2 does not commute with the shift by -2"},
		{bubble, "p.p=s", Operator{Shift: 2}, doubleAll, "the shift by -2 does not undo the shift by 2"},
		{"den(m-k.k)", "p.p=1", Operator{By: "m"}, doubleAll, "do not add up to the dimensions"},
	} {
		for _, variable := range []dim.Variable{dim.D, dim.Eps} {
			families := opened(t, []string{c.rules}, c.integrand)
			system, scalings, err := derive(t.Context(), families, []Operator{c.asked}, variable, InMemory(families, variable), engine.Options{})
			if err == nil {
				err = system.check(scalings, 1)
			}
			if err != nil {
				t.Fatalf("%s: %v", c.integrand, err)
			}
			c.spoil(&system.Matrices[0])
			if err := system.check(scalings, 1); !errors.Is(err, ErrInconsistent) || !strings.Contains(err.Error(), c.complaint) {
				t.Errorf("%s: got %v, want %q", c.integrand, err, c.complaint)
			}
		}
	}
}
