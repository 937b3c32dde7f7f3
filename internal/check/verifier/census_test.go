package verifier

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	reading "github.com/grinder-ff/grinder-ff/internal/read/source"
)

func scriptOptions(t *testing.T, script string) Options {
	t.Helper()
	path := filepath.Join(t.TempDir(), "families.m")
	if err := os.WriteFile(path, []byte("Declare[{k, l, p, q}, Vector];\n"+script), 0o600); err != nil {
		t.Fatal(err)
	}
	in, err := reading.Open(paper.RuleSet(), reading.Settings{Families: path})
	if err != nil {
		t.Fatal(err)
	}
	return Options{Own: in.Families(), Level: "quick"}
}

const unequalSunrise = "sp[p,p] = -1; NewDsSet[f, {1 - sp[k], 2 - sp[l], 3 - sp[k+l+p]}, {k, l}];"

func TestMastersAreCounted(t *testing.T) {
	for name, c := range map[string]struct {
		script string
		want   []Sector
	}{
		"the sunrise with three masses": {unequalSunrise, []Sector{
			{"f", 3, 0, 1, 1, ""}, {"f", 5, 0, 1, 1, ""}, {"f", 6, 0, 1, 1, ""}, {"f", 7, 0, 4, 4, ""},
		}},
		"the sunrise with one mass": {"sp[p,p] = -1; NewDsSet[f, {1 - sp[k], 2 sp[l] - 2, 1 - sp[k+l+p]}, {k, l}];", []Sector{
			{"f", 3, 2, 1, 1, ""}, {"f", 7, 0, 2, 2, ""},
		}},
		"an open symbol": {"Declare[m, Number]; sp[p,p] = m^2; NewDsSet[f, {m^2 - sp[k+p], -sp[k]}, {k}];", []Sector{{"f", 1, 0, 1, 1, ""}}},
		"the built-in basis": {"Declare[w, Number]; sp[p,p] = 1; NewDsSet[f, {sp[k,p] + w, sp[l,p] + w, sp[k], sp[l], sp[k-l]}, {k, l}];", []Sector{
			{"f", 22, 1, 1, 1, ""}, {"f", 15, 0, 1, 1, ""},
		}},
		// The three lines are dependent, and so are the three bubbles, though no two of them are equal.
		"a relation from a higher sector": {"sp[p,p] = -1; NewDsSet[f, {1 - sp[k], 3 - sp[k+p], 3 - sp[k+2p]}, {k}, SectorsPattern -> {_, _, _}];", []Sector{
			{"f", 1, 0, 1, 1, ""}, {"f", 2, 1, 1, 1, ""},
			{"f", 3, 0, 1, 1, ""}, {"f", 5, 0, 1, 1, ""}, {"f", 6, 0, 1, 0, byHigherSector},
		}},
	} {
		if got := mustRun(t, scriptOptions(t, c.script)).Sectors; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// One of the four masters of this five-line sector needs a numerator, and may be named by an integral of six lines.
func TestAMasterWithANumeratorIsNoFalseAlarm(t *testing.T) {
	const box = `Declare[r, Vector]; sp[p,p] = 0; sp[q,q] = 0; sp[r,r] = 0; sp[p,q] = -3/2; sp[p,r] = 4; sp[q,r] = -5/2;
		NewDsSet[f, {sp[l] - 1, sp[k-l] - 1, sp[k+p] - 1, sp[k+p+q] - 1, sp[l-r] - 1, sp[k] - 1%s}, {k, l}, SectorsPattern -> {%s}];`
	for script, want := range map[string]Sector{
		fmt.Sprintf(box, ", sp[l+p+q], sp[l+p], sp[k-r]", "_, _, _, _, _, _, 0, 0, 0"): {"f", 31, 0, 4, 4, ""},
		fmt.Sprintf(box, "", "_, _, _, _, _, _"):                                       {"f", 31, 0, 4, 4, ""},
	} {
		options := scriptOptions(t, script)
		options.Only = "masters:f:0:"
		if got := mustRun(t, options).Sectors; !slices.Contains(got, want) {
			t.Errorf("got %v, want %v among them", got, want)
		}
	}
}

func TestAFalseMasterFailsTheCount(t *testing.T) {
	options := scriptOptions(t, unequalSunrise)
	p := mustPlan(t, paper.RuleSet(), options)
	i := slices.IndexFunc(p.tasks, func(t task) bool { return t.id == "masters:f" })
	s := newSession(t.Context(), paper.RuleSet(), p.tasks[i].id, options, nil)
	if err := s.perform(p.tasks[i], p.cases(i)); err != nil {
		t.Fatal(err)
	}
	results, err := p.evaluate(t.Context(), s.postponed.integrals)
	if err != nil {
		t.Fatal(err)
	}
	results.evaluator.Walker.Leaf(catalog.MasterOf(catalog.Integral{Family: p.tasks[i].unruled, Whole: feynman.Indices{1, 1, 3}}))
	if err := s.postponed.settle(t.Context(), results, s.tally); err != nil {
		t.Fatal(err)
	}
	if f := s.tally.failures; len(f) != 1 || f[0].ID != "masters:f:0:sector7" {
		t.Errorf("got the failures %v", f)
	}
}

func TestWrongZerosFail(t *testing.T) {
	for name, value := range map[string]element{"0": integer(0), "1": integer(1)} {
		failed := failuresWith(t, scriptOptions(t, unequalSunrise), func(catalog.Integral, element) element { return value })
		if failed[zerosSuite] == 0 {
			t.Errorf("if every integral is %s, the failures are %v", name, failed)
		}
	}
}

// With a dot this integral is a tadpole, so its sector is not 0 as a whole.
func TestALostDeltaFunctionFails(t *testing.T) {
	options := scriptOptions(t, "sp[p,p] = 1; NewDsSet[f, {1 - sp[k], sp[k,p]}, {k}, SectorsPattern -> {_, _}];")
	failed := failuresWith(t, options, func(integral catalog.Integral, value element) element {
		if integral.Whole[1] > 0 && integral.Whole[1]%2 == 1 {
			return integer(0)
		}
		return value
	})
	if failed[zerosSuite] != 1 {
		t.Errorf("got the failures %v", failed)
	}
}

func TestSectorsAreSortedFromTheLines(t *testing.T) {
	for name, c := range map[string]struct {
		script             string
		sectors, scaleless []lines.Mask
	}{
		"a bubble":                 {"sp[p,p] = -1; NewDsSet[f, {sp[k], sp[k+p]}, {k}];", []lines.Mask{3}, []lines.Mask{1, 2}},
		"a light-like bubble":      {"sp[p,p] = 0; NewDsSet[f, {sp[k], sp[k+p]}, {k}];", nil, []lines.Mask{3}},
		"a heavy line":             {"sp[p,p] = 1; NewDsSet[f, {1 - sp[k], sp[k,p]}, {k}];", []lines.Mask{1, 3}, []lines.Mask{2}},
		"a rapidity divergence":    {"sp[p,p] = 0; NewDsSet[f, {1 - sp[k], sp[k,p]}, {k}];", []lines.Mask{1}, []lines.Mask{2}},
		"a light-like line with c": {"sp[p,p] = 0; NewDsSet[f, {1 - sp[k], 1 - sp[k,p]}, {k}];", []lines.Mask{1, 3}, []lines.Mask{2}},
		"a loop that has no scale": {"NewDsSet[f, {1 - sp[k], sp[k-l]}, {k, l}];", nil, []lines.Mask{3}},
	} {
		families := scriptOptions(t, c.script).Own
		member := families.Own()[0]
		taken, err := member.Shape()
		if err != nil {
			t.Fatal(err)
		}
		withTop := *taken
		withTop.Tops = []lines.Mask{3}
		if f := (point{}).asStated(member, &withTop); !slices.Equal(f.Sectors, c.sectors) || !slices.Equal(f.Scaleless, c.scaleless) {
			t.Errorf("%s: got the sectors %v, and the scaleless ones %v", name, f.Sectors, f.Scaleless)
		}
	}
}
