package ruletable_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/write/ruletable"
)

// An entry is an identity or a rule, read back from the text.
type entry struct{ heading, formula string }

// read returns the identities of a family's text, and the rules of each strategy.
func read(t *testing.T, f *rules.Family) (identities []entry, strategies [][]entry) {
	t.Helper()
	text := strings.ReplaceAll(ruletable.Of(paper.RuleSet(), f).Text(), "\n        ", " ")
	for _, section := range strings.Split(text, "\n== ")[1:] {
		var entries []entry
		for _, block := range strings.Split(section, "\n\n")[1:] {
			lines := strings.Split(block, "\n")
			entries = append(entries, entry{lines[0], strings.TrimSpace(lines[1])})
		}
		if strings.HasPrefix(section, "Identities") {
			identities = entries
		} else {
			strategies = append(strategies, entries)
		}
	}
	sameLength := func(printed []entry, s rules.Strategy) bool { return len(printed) == len(s.Rules) }
	if len(identities) != len(f.Identities) || !slices.EqualFunc(strategies, f.Strategies, sameLength) {
		t.Fatalf("%s: the table lacks entries:\n%s", f.ID, text)
	}
	return identities, strategies
}

// vanishing reads "[ a ] F = [ b ] F" as the operator a − b.
func vanishing(f *rules.Family, equation string) ibp.Identity {
	side := func(text string) ibp.Identity {
		if text == f.Name {
			return f.Operator("1")
		}
		return f.Operator(strings.Trim(strings.TrimSuffix(text, f.Name), "[] "))
	}
	left, right, _ := strings.Cut(equation, " = ")
	return side(left).Plus(side(right).Times(ibp.Constant(-1)))
}

func sameUpToSign(a, b ibp.Identity) bool {
	return len(a.Plus(b)) == 0 || len(a.Plus(b.Times(ibp.Constant(-1)))) == 0
}

func TestRelationsReadBackAsDerived(t *testing.T) {
	for _, f := range paper.RuleSet().Families {
		identities, strategies := read(t, f)
		derivation := f.Derive()
		for i, recipe := range f.Identities {
			if !sameUpToSign(vanishing(f, identities[i].formula), derivation.Identity(recipe.Label)) {
				t.Errorf("%s: %v is not the identity", f.ID, identities[i])
			}
		}
		for s, strategy := range f.Strategies {
			for r, rule := range strategy.Rules {
				if rule.Solve == "" {
					continue
				}
				printed := strategies[s][r]
				if !sameUpToSign(vanishing(f, printed.formula).Shifted(f.Operator(rule.Solve)[0].Shift), derivation.Identity(rule.Label)) {
					t.Errorf("%s: %v is not the identity, solved for %s", f.ID, printed, rule.Solve)
				}
			}
		}
	}
}

func TestIdentitiesAreThePapers(t *testing.T) {
	ruleSet, compared := paper.RuleSet(), 0
	general := regexp.MustCompile(`(?m)^identity \| (\w+) +\| (\w+) +\| \| (.*)$`)
	for _, row := range general.FindAllStringSubmatch(ruleSet.Printed, -1) {
		label, f := row[1], ruleSet.Family(row[2])
		identities, _ := read(t, f)
		i := slices.IndexFunc(identities, func(e entry) bool { return strings.HasPrefix(e.heading, label+" ") })
		got, want := vanishing(f, identities[i].formula), f.Operator(row[3])
		if label == "j2" { // The paper uses partial fractions in it.
			want = want.Plus(f.Derive().Identity("n1 1+ j0 + n3 3+ j0"))
		}
		matches := false
		for _, symmetry := range f.Symmetries() { // (3.64) and (3.70) hold a relation and its image
			matches = matches || sameUpToSign(got.Permuted(symmetry), want)
		}
		if !matches {
			t.Errorf("%s: got %s, want %s", label, identities[i].formula, row[3])
		}
		compared++
	}
	if compared < 18 {
		t.Errorf("only %d identities were compared", compared)
	}
}

func TestEachKindOfEntry(t *testing.T) {
	for id, wanted := range map[string][]string{
		"I1": {"Always: I1, (2.12) I(n1,n2) = Gamma(n1+2n2-d) Gamma(d/2-n2) / Gamma(n1) / Gamma(n2)"},
		"I2": {
			"If n1 = 0: I20b, (2.16), an insertion I(0,n2,n3,n4,n5) = G(n3,n5) I(n2,n4+n3+n5-d/2)",
			"If n3 = 0: I20c, (2.17), an insertion I(n1,n2,0,n4,n5) = I(n1,n5) I(n2+n1+2n5-d,n4)",
			"If n5 < 0 and n4 != 1: djb', the mirror image of (2.22), solved for 4+ 5- [ (n4-1) ] I = ",
			"Rules for n5 = 2-d/2 plus an integer",
			"If n5 = 2-d/2: M3f, section 2.3 (our label), a basis integral M3f = G(1,1) I(1,1,1,1,2-d/2)",
		},
		"J":  {"j3+j1 not in the paper (our label)", "J(n1,n2,n3,n4,n5;n0) = J(n2,n1,n3,n5,n4;n0)"},
		"Ia": {"It takes |n3| + |n4| + |n6| towards 0. Of rules 29 to 30 and"},
		"Ib": {"[ 2 (n6-1) (d-n1-2n6-n8) ] Ib = "},
		"Ii": {"ei:2 (3.67) (our label)"},
	} {
		ruleSet := paper.RuleSet()
		got := strings.Join(strings.Fields(ruletable.Of(ruleSet, ruleSet.Family(id)).Text()), " ")
		for _, want := range wanted {
			if !strings.Contains(got, want) {
				t.Errorf("%s lacks %q", id, want)
			}
		}
	}
}

func TestLaTeXHasThePapersNotation(t *testing.T) {
	ruleSet := paper.RuleSet()
	got := ruletable.Of(ruleSet, ruleSet.Family("Ie")).LaTeX()
	for _, want := range []string{
		`\bigl[ {1} - {\,\mathbf{1}^{-}} + {\,\mathbf{2}^{-}} - {\,\mathbf{3}^{-}} \bigr] {I_{e}} = {0}`,
		`${n_{1}} \le {0}$`,
		`\bigr]^{n_{13}}`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in\n%s", want, got)
		}
	}
}

// One run of TeX sets the bodies of all documents, under the preamble that they share.
func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	const begin, end = `\begin{document}`, `\end{document}`
	pdflatex := castest.Find(t, "pdflatex")
	var preamble, bodies string
	for _, f := range paper.RuleSet().Families {
		head, body, _ := strings.Cut(ruletable.Of(paper.RuleSet(), f).LaTeX(), begin)
		preamble = head
		bodies += strings.TrimSuffix(body, end+"\n")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "rules.tex"), []byte(preamble+begin+bodies+end), 0o600); err != nil {
		t.Fatal(err)
	}
	log := castest.Run(t, folder, "", pdflatex, "-halt-on-error", "-draftmode", "rules.tex")
	if strings.Contains(log, "Overfull") {
		t.Errorf("a line runs off the page:\n%s", log)
	}
}
