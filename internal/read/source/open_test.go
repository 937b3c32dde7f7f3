package source_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

func TestAJobIsOpenOnlyIfItMustBe(t *testing.T) {
	in := must(open(t, "", source.Settings{}))
	in.KeepSources()
	for _, step := range []struct {
		text   string
		isOpen bool
		count  int
	}{
		{"mass(1,0) box(1,1,1,0) heavy(1,1,0,0)", false, 3},
		{"box(1,1,1,1) mass(1,-1)", false, 3}, // It is refused in any reading.
		{"box(1,1,1,1)", true, 4},
		{"mass(2,0)", true, 5},
	} {
		_, err := read(in, strings.ReplaceAll(step.text, " ", "\n"))
		if in.Families().IsOpen() != step.isOpen || len(in.Statements()) != step.count {
			t.Fatalf("%+v: got %v, %d statements, %v", step, in.Families().IsOpen(), len(in.Statements()), err)
		}
	}
	texts := in.Texts()
	texts.IsOpen = false
	for _, job := range []*source.Input{in, must(source.Reopen(paper.RuleSet(), texts, nil))} {
		if got := fmt.Sprint(job.Families().Invariants(), len(job.Statements())); got != "[m s t w] 5" {
			t.Errorf("got %s", got)
		}
	}
}

func TestValuesAreExpressions(t *testing.T) {
	long := strings.Repeat("7", 3000)
	for set, want := range map[string]string{
		"s=4*m^2":           "4*m^2",
		"s=(x+1/x)/2":       "(x^2 + 1)/(2*x)",
		"s=t/(1-x),t=x^2-1": "-x - 1",
		"s=x*y,x=3,y=1/2":   "3/2",
		"s=+2/4,s=1/2":      "1/2",
		"s=-" + long + "/2": "-" + long + "/2",
		"s=t,t=2*s":         "in terms of itself",
		"s=1/(t-1),t=1":     "division by zero",
		"s=d-4":             "cannot hold d",
		"w=v^2":             "cannot hold the vector v",
		"s=I*m":             "cannot hold I",
		"s=box":             "the name of a family",
		"s=0.5":             "is not exact",
		"s=m^(1/2)":         "must be an integer",
		"s=2*x,y=1":         "y is no invariant",
		"s=":                "give a name and its value",
	} {
		in, err := open(t, "", source.Settings{Set: []string{set}})
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%.60s: %.200v", set, err)
			}
			continue
		}
		for _, job := range []*source.Input{in, must(source.Reopen(paper.RuleSet(), in.Texts(), nil))} {
			if got := job.Families().Value("s").String(); got != want {
				t.Errorf("%.60s: got %.60s", set, got)
			}
		}
	}
}

func TestSignsOfOpenInvariants(t *testing.T) {
	for _, c := range []struct{ sources, positive, negative, note string }{
		{"den(k.v + a)*den(k.v + b)*den(k.k - m^2)", "", "a b", "b is taken to be negative"},
		{"den(k.v + a)*den(k.v + b)*den(k.k)", "b", "a", "a is taken to be negative"},
		{"den(1 - 2*k.v)*den(x - 2*k.v)*den(2*k.v + 2*a)*den(k.k)", "", "a", "x is taken to be positive"},
		{"den(k.v - 1)*den(k.v - x)*den(k.v + a)*den(k.k)", "", "a", "x is taken to be positive"},
		{"den(k.v + a + b)*den(k.k)", "", "a b", "a + b is taken to be negative"},
		{"den(k.v + w - Delta)*den(k.k)", "", "w", "Delta - w is taken to be positive"},
		{"den(1 + x - 2*y - 2*k.v)*den(k.k)", "", "y", "x - 2*y + 1 is taken to be positive"},
		{"den(k.v + x*w)*den(k.k)", "", "w", "w*x is taken to be negative"},
		{"den(k.v + a - b)*den(k.v + a)*den(k.v + b)*den(k.k)", "", "a b", "for the other sign"},
		{"den((1 - x)*k.v)*den(k.k - m^2)", "", "", "x - 1 is taken to be positive; for the other sign"},
		{"SFAD[{{0, k.v}, {a, 1}}]*FAD[{k, m}]", "", "", "notation"},
		{"SFAD[{{0, k.v}, {-a, 1}}]*FAD[{k, m}]", "", "a", "notation"},
		{"den(k.k - a)*den(k.k - b); den(k.v + a)*den(k.k)", "", "", "a is taken to be positive"},
		{"den(1 - k.u)*den(1 - k.v)*den(k.k)", "", "", "--set u.u=udotu,u.v=udotv"},
	} {
		var notes, negative []string
		in := must(source.Open(paper.RuleSet(), source.Settings{
			LoopMomenta: []string{"k"}, Positive: strings.Fields(c.positive), Note: func(text string) { notes = append(notes, text) },
		}))
		for i, text := range strings.Split(c.sources, ";") {
			must(read(in, fmt.Sprint("amp", i, " = ", text)))
		}
		for _, name := range in.Families().Invariants() {
			if in.Families().Symbol(name).Sign() < 0 {
				negative = append(negative, name)
			}
		}
		if !in.Families().IsOpen() || !slices.Equal(negative, strings.Fields(c.negative)) {
			t.Errorf("%s: the negative symbols are %v", c.sources, negative)
		}
		if all := strings.Join(notes, "\n"); strings.Count(all, c.note) != 1 {
			t.Errorf("%s: the notes are\n%s", c.sources, all)
		}
	}
}
