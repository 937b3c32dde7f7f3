package source_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

const families = `integralfamilies:
- {name: box, loop_momenta: [k], propagators: [[k, 0], [k + p1, 0], [k + p1 + p2, 0], [k + p1 + p2 + p3, 0]]}
- {name: mass, loop_momenta: [k], propagators: [[k, m^2], [k^2*k^2, 0]]}
- {name: twice, loop_momenta: [k], propagators: [[2*m^2 - 2*k^2, 0]]}
- {name: square, loop_momenta: [k], propagators: [[k, s]]}
- {name: stray, loop_momenta: [k], propagators: [[k, m^2], [k, 1], [k, 4]]}
- {name: heavy, loop_momenta: [k], propagators: [[k*v + w, 0], [k, 4*w^2], [k, 0], [k*v + 2*w, 0]]}
- {name: number, loop_momenta: [k], propagators: [[k*v - 1, 0], [k, 16]]}
- {name: eikonal, loop_momenta: [k], propagators: [[k*v, 0], [k, m^2]]}
- {name: root, loop_momenta: [k], propagators: [[k, s], [k*v, 0]]}
`

const kinematics = `kinematics:
  incoming_momenta: [p1, p2, p3, v]
  kinematic_invariants: [[s, 2], [t, 2], [m, 1], [w, 1]]
  scalarproduct_rules: [[[p1, p1], 0], [[p2, p2], 0], [[p3, p3], 0], [[p1, p2], s/2], [[p2, p3], t/2], [[p1, p3], -s/2 - t/2], [[v, v], 1]]
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// open reads the families above, with preferred masters if there are any.
func open(t *testing.T, masters string, settings source.Settings) (*source.Input, error) {
	t.Helper()
	settings.Families = t.TempDir()
	for name, text := range map[string]string{"integralfamilies.yaml": families, "kinematics.yaml": kinematics, "masters": masters} {
		if err := os.WriteFile(filepath.Join(settings.Families, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if masters != "" {
		settings.Masters = filepath.Join(settings.Families, "masters")
	}
	return source.Open(paper.RuleSet(), settings)
}

func read(in *source.Input, text string) (amplitude.Statement, error) {
	if err := in.Read("text", strings.NewReader(text)); err != nil {
		return amplitude.Statement{}, err
	}
	return in.Statements()[len(in.Statements())-1], nil
}

// Each scale follows from k → λk, with the measure λ^d.
func TestScalesAndRefusals(t *testing.T) {
	for _, c := range []struct{ set, integral, want string }{
		{"", "mass(3,0)", "(m)^(d - 6)"},
		{"", "square(3)", "(s)^(d/2 - 3)"},
		{"", "box(1,1,1,0)", "(s)^(d/2 - 3)"},
		{"", "eikonal(3,1)", "(m)^(d - 5)"},
		{"", "heavy(1,2,0,0)", "(-2*w)^(d - 5)"},
		{"", "heavy(0,0,1,1)", "(-4*w)^(d - 3)"},
		{"", "number(1,1)", "(2)^(d)"},
		{"", "stray(0,1,1)", ""},
		{"s=1,t=-3/7", "box(1,1,1,1)", ""},
		{"w=-1", "heavy(1,2,0,0)", "(2)^(d)"},
		{"", "box(1,1,1,1)", ""},
		{"s=1", "box(1,1,1,1)", ""},
		{"", "stray(1,1,1)", ""},
		{"", "root(1,1)", ""},
		{"", "mass(1,-1)", "is not linear in the scalar products"},
		{"", "mass(eps,0)", "non-integer index"},
	} {
		s, err := read(must(open(t, "", source.Settings{Set: strings.Fields(c.set)})), c.integral)
		if err != nil {
			if c.want == "" || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%+v: %v", c, err)
			}
		} else if got := s.Scaled(false)[0].Factor.Format(dim.D); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestGroups(t *testing.T) {
	in := must(open(t, "twice[2] # a dot\nsquare[1]\nmass[1,0]\ntwice[2]\n", source.Settings{Set: []string{"t=0"}}))
	in.KeepSources()
	for _, c := range []*catalog.Catalog{in.Families(), must(source.Reopen(paper.RuleSet(), in.Texts(), nil)).Families()} {
		group := must(c.Group(c.OwnFamily("twice")))
		if group != must(c.Group(c.OwnFamily("mass"))) || len(group.Members) != 2 || fmt.Sprint(group.Preferred) != "[twice(2) mass(1,0)]" {
			t.Errorf("the group of twice is %+v", group)
		}
		if got := fmt.Sprint(group.Shapes[0].Tops, group.Shapes[1].List.Propagators[0].Line); got != "[1] [-1 1]" {
			t.Errorf("the shapes have %s", got)
		}
		// With t = 0 all four lines are usable. At −2ω = 1, both masses are 1 or 2.
		if got := fmt.Sprint(must(c.Group(c.OwnFamily("box"))).Shapes[0].List.Space.Gram); got != "[[0 1/2 -1/2] [1/2 0 0] [-1/2 0 0]]" {
			t.Errorf("the box has the scalar products %s", got)
		}
		for name, want := range map[string]string{"heavy": "[0 -2 1] [-1 0 1]", "number": "[0 -2 1] [-1 0 4]"} {
			list := must(c.Group(c.OwnFamily(name))).Shapes[0].List.Propagators
			if got := fmt.Sprint(list[0].Line, list[1].Line); got != want {
				t.Errorf("%s has the lines %s, want %s", name, got, want)
			}
		}
	}
	c := in.Families()
	if catalog.CoveredInUnits(must(c.Integral("heavy", []int{0, 0, 1, 1}, nil))) || !catalog.CoveredInUnits(must(c.Integral("heavy", []int{1, 0, 1, 0}, nil))) {
		t.Error("only the first residual energy is the family's unit")
	}
	for name, want := range map[string]string{"I": "[[1]] [0 -2 1] [-1 0 0]", "G": "[[-1]] [-1 0 0] [-1 -2 1]"} {
		list := must(c.Group(must(c.Integral(name, []int{1, 1}, nil)).Family)).Shapes[0].List
		if got := fmt.Sprint(list.Space.Gram, list.Propagators[0].Line, list.Propagators[1].Line); got != want {
			t.Errorf("%s has the shape %s, want %s", name, got, want)
		}
	}
}

// A term with the coefficient 1 in the units of the reduction gets the power that dimensions call for.
func TestMastersKeepTheirOwnScale(t *testing.T) {
	for _, c := range [][3]string{
		{"mass(3,0)", "twice(1)", "1 m^-4"},
		{"CF*s^3*square(3)", "square(1)", "1 CF*s"},
		{"heavy(2,2,0,0)", "heavy(1,1,0,0)", "-1/8 w^-3"},
		{"number(2,2)", "number(1,1)", "1 "},
	} {
		in := must(open(t, "", source.Settings{}))
		sum := must(read(in, c[0])).Scaled(false)[0]
		master := catalog.MasterOf(must(read(in, c[1])).Name.Integral)
		factor, number := sum.Factor.Over(catalog.MasterScale(master, false))
		if got := number.String() + " " + factor.Format(dim.D); got != c[2] {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestValuesInCoefficients(t *testing.T) {
	in := must(open(t, "", source.Settings{Set: []string{"s=2, t=-3/7", "m=0"}}))
	sums := must(read(in, "box(1,1,1,1)/(s + t) + m*box(1,0,1,0)")).Sums
	if got := fmt.Sprint(len(sums), len(sums[0].Terms), sums[0].Terms[0].Numerator[0], sums[0].Terms[0].Denominator[0]); got != "1 1 7 11" {
		t.Errorf("got %s", got)
	}
}

func TestMistakesInSettings(t *testing.T) {
	for _, c := range [][3]string{
		{"u=1", "", "u is no invariant of the families, which have m, s, t, w"},
		{"v=1", "", "v is no invariant"},
		{"s=0.5", "", "an integer or a fraction"},
		{"s=1/0", "", "division by zero"},
		{"s=1 s=2", "", "both 1 and 2"},
		{"d=4", "", "cannot fix d"},
		{"", "mass[1,0]\nI[1,1]", "masters:2:1: I is a built-in family"},
		{"", "other[1,1]", "masters:1:1: unknown family"},
		{"", "2*mass[1,0]", "no expression"},
	} {
		if _, err := open(t, c[1], source.Settings{Set: strings.Fields(c[0])}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
}

func TestAssumptionsAreToldOnce(t *testing.T) {
	for _, c := range [][3]string{
		{"", "heavy(1,0,1,0)\nmass(1,0)", ""},
		{"", "heavy(1,1,0,0)\nheavy(2,1,1,0)\nnumber(1,1)", "family heavy, line 1 (k*v + w): a linear line"},
		{"", "eikonal(1,1)\neikonal(2,1)", "family eikonal, line 1 (k*v): nothing tells the side of i0"},
		{"w=1", "heavy(1,0,1,0)", "w is a residual energy, and --set makes it positive"},
	} {
		var notes []string
		must(read(must(open(t, "", source.Settings{Set: strings.Fields(c[0]), Note: func(note string) { notes = append(notes, note) }})), c[1]))
		if len(notes) != min(len(c[2]), 1) || len(notes) == 1 && !strings.HasPrefix(notes[0], c[2]) {
			t.Errorf("%q: got %q", c, notes)
		}
	}
}
