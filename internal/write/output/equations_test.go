package output

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/equations"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// sampleSystem has matrices that are not symmetric, with a 0 in each.
func sampleSystem() *equations.System {
	var zero amplitude.Coefficient
	return &equations.System{
		Elements: []equations.Element{{Master: paper.RuleSet().Master("M1")}, {Master: paper.RuleSet().Master("M2b")}},
		Matrices: []equations.Matrix{
			{Operator: equations.Operator{By: "s"}, Rows: [][]amplitude.Coefficient{
				{open("d - 4", "2", "s"), zero}, {open("2 - d", "s", "4*m2 - s"), open("d*s + t", "s + t")},
			}},
			{Operator: equations.Operator{Shift: -2}, Rows: [][]amplitude.Coefficient{
				{open("-3*t", "d - 1"), open("s - m2")}, {zero, open("d", "m2")},
			}},
		},
	}
}

func writtenEquations(t *testing.T, format string) string {
	t.Helper()
	var text strings.Builder
	if err := formatNamed(t, format).WriteEquations(t.Context(), &text, sampleSystem(), 2); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestParsersReadEquations(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	for format, entry := range map[string]string{"mathematica": "%s[[%d,%d]]", "reduce": "%s(%d,%d)"} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			s, system := sample{name: "equations"}, sampleSystem()
			add := func(name string, row, column int, terms ...Term) {
				s.terms = append(s.terms, fmt.Sprintf(entry, name, row+1, column+1))
				s.results = append(s.results, labelled(name, terms...))
			}
			for i, e := range system.Elements {
				add("masters", i, 0, Term{Factor: one, Master: e.Master, Coefficient: open("1")})
			}
			for k, name := range []string{"diffs", "shiftm2"} {
				for i, row := range system.Matrices[k].Rows {
					for j, c := range row {
						if c.IsZero() {
							add(name, i, j)
						} else {
							add(name, i, j, Term{Factor: one, Coefficient: c})
						}
					}
				}
			}
			reader := drivers[slices.IndexFunc(drivers, func(d driver) bool { return d.format == format })]
			reader.checkFile(t, s, writtenEquations(t, format))
		})
	}
}

// An entry that is 0 has a rule too, or it would be left standing.
func TestEquationsInKirasFormats(t *testing.T) {
	for format, want := range map[string]string{
		"kira2math": `{ masters[1,1] -> + M1*(1) , masters[2,1] -> + M2b*(1) ,
			diffs[1,1] -> + ((d - 4)/(2*s)) , diffs[1,2] -> + 0 ,
			diffs[2,1] -> + (-(d - 2)/(s*(4*m2 - s))) , diffs[2,2] -> + ((d*s + t)/(s + t)) ,
			shiftm2[1,1] -> + (-3*t/(d - 1)) , shiftm2[1,2] -> + (-m2 + s) ,
			shiftm2[2,1] -> + 0 , shiftm2[2,2] -> + (d/m2) }`,
		"kira2form": `id masters(1,1) = + M1*((1)) ; id masters(2,1) = + M2b*((1)) ;
			id diffs(1,1) = + (num((d - 4))/2*den(s)) ; id diffs(1,2) = + 0 ;
			id diffs(2,1) = + (num(-(d - 2))*den(s)*den(4*m2 - s)) ; id diffs(2,2) = + (num(d*s + t)*den(s + t)) ;
			id shiftm2(1,1) = + (num(-3*t)*den(d - 1)) ; id shiftm2(1,2) = + (num(-m2 + s)) ;
			id shiftm2(2,1) = + 0 ; id shiftm2(2,2) = + (num(d)*den(m2)) ;`,
	} {
		if got := writtenEquations(t, format); !slices.Equal(strings.Fields(got), strings.Fields(want)) {
			t.Errorf("%s: got\n%s\nwant\n%s", format, got, want)
		}
	}
}
