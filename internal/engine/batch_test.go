package engine_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// product reads factors such as "G:1,1", "I:1,2-d/2", "M1" and "/P1", with spaces between them.
func product(text string) (catalog.Product, error) {
	var p catalog.Product
	families := catalog.New(paper.RuleSet())
	for word := range strings.FieldsSeq(text) {
		if master, ok := families.Master(strings.TrimPrefix(word, "/")); ok {
			p.Master = p.Master.Times(master, 1-2*strings.Count(word[:1], "/"))
			continue
		}
		name, list, _ := strings.Cut(word, ":")
		var whole, halves []int
		for index := range strings.SplitSeq(list, ",") {
			parts := map[string]int{}
			for _, t := range notation.Sum(index) {
				parts[t.Symbol] = t.Coefficient
			}
			whole, halves = append(whole, parts[""]), append(halves, parts["d/2"]+2*parts["d"])
		}
		integral, err := families.Integral(name, whole, halves)
		if err != nil {
			return p, err
		}
		p.Integrals = append(p.Integrals, integral)
	}
	return p, families.CheckProduct(p)
}

func term(t *testing.T, numerator, denominator poly.Poly, text string) amplitude.Term {
	t.Helper()
	p, err := product(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return amplitude.Term{Numerator: numerator, Denominator: denominator, Product: p}
}

func reduce(t *testing.T, form amplitude.Form, terms ...amplitude.Term) string {
	t.Helper()
	statement := amplitude.Statement{Sums: []amplitude.Sum{{Terms: terms}}}
	results, _, err := engine.Reduce(t.Context(), catalog.New(paper.RuleSet()), []amplitude.Statement{statement}, form, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for _, term := range results[0].Terms {
		coefficient, _ := term.Coefficient.InD()
		words = append(words, strings.TrimSpace(fmt.Sprint(term.Master, " ", coefficient, " ", term.Factor.Scale.Format(form.Variable))))
	}
	return strings.Join(words, "; ")
}

func TestProducts(t *testing.T) {
	for text, want := range map[string]string{
		"G:1,1 I:1,1,1,1,2-d/2": "M3f 1",
		"I:1,1 J:1,1,3-d,1,1":   "M3g 1",
		"I:1,1,1,1,2-d/2":       "M3f/P1 1",
		"J:1,1,3-d,1,1":         "M3g/M1 1",
		"M3f /P1":               "M3f/P1 1",
		"M3b /M1":               "M2b 1",
		"M3f /P1 G:2,1":         "M3f -x + 3",
		"I:1,1 I:1,1":           "M2a 1",
		"M1 M2b":                "M3b 1",
		"M3c M2a /M2b":          "M3d 1",
		"M3h":                   "M3h 1",
		"G:1,1 I:1,1":           "M1*P1 1",
		"G:1,1 G:1,2-d/2":       "P2b 1",
		"I:1,1 I:3-d,1":         "M2b 1",
		"I:3-d,1":               "M2b/M1 1",
		"I:0,1 I:1,1,1,1,1":     "",
		"I:1,1 I:1,1,0,1,1":     "M3b (2*x - 5)/(x - 3)",
		"G:1,1 I:1,1,1,1,0":     "M2a*P1 1",
		"I:1,1,1,1,0 I:6-2d,1":  "M3d (3*x - 7)/(2*x - 5)",
	} {
		if got := reduce(t, amplitude.Form{}, term(t, nil, nil, text)); got != want {
			t.Errorf("%s = %q, want %q", text, got, want)
		}
	}
}

// Each three-loop integral has an insertion, which the other side writes out as a factor.
func TestProductsEqualTheirDiagrams(t *testing.T) {
	for diagram, factors := range map[string]string{
		"Ia:2,1,1,2,1,0,1,2": "G:1,2 I:2,1,1,2,4-d/2",
		"Ia:0,2,1,1,2,1,1,1": "G:2,1,1,1,1 I:2,7-d",
		"Ic:2,1,1,1,1,0,2,1": "I:2,1 I:1,1,1,1,2",
		"Id:1,2,1,1,2,0,0,1": "I:1,1 J:1,2,3-d,1,2",
		"Ie:1,2,1,0,1,1,2,1": "G:2,1 J:1,1,2,1,4-d/2",
	} {
		want := reduce(t, amplitude.Form{}, term(t, nil, nil, diagram))
		if got := reduce(t, amplitude.Form{}, term(t, nil, nil, factors)); got != want || got == "" {
			t.Errorf("%s = %q, but %s = %q", factors, got, diagram, want)
		}
	}
}

func TestRefusedProducts(t *testing.T) {
	for text, cause := range map[string]string{
		"":                        "no integral",
		"/M1":                     "division by an integral",
		"M3a /M3b":                "division by the integral M3b",
		"M2b /P1":                 "",
		"G:1,1,1,1,1 J:1,1,1,1,1": "",
		"M3h M2b":                 "",
		"I:1,1,1,1,d/2":           "adds -d/2",
		"I:1-d/2,1,1,1,1":         "-d to that of a heavy line",
		"I:1,1,1,1,4-d":           "would make 4 loops",
		"I:1,1,1-d/2,1,1-d/2":     "non-integer indices",
		"G:1,1,1,1,2-d/2":         "non-integer indices",
		"I:1,1 I:1,1,1,1,2-d/2":   "",
		"M452 M453":               "has 8 loops",
		"J:1,1,1,1,1,1-d/2":       "numerator",
	} {
		if _, err := product(text); (err == nil) != (cause == "") || err != nil && !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", text, err, cause)
		}
	}
}

func TestCoefficients(t *testing.T) {
	huge := poly.Poly{new(big.Int).Lsh(big.NewInt(1), 200)}
	got := reduce(t, amplitude.Form{},
		term(t, poly.New(1, 0, 0, 0, 0, 2), poly.New(1, 0, 1), "M1"),
		term(t, poly.New(0, 7), poly.New(1, 0, 1), "I:1,1"),
		term(t, huge, poly.New(-3, 1), "I:2,1"),
		term(t, huge, nil, "M1"))
	if want := "M1 (2*x^5 + 7*x + 1)/(x^2 + 1)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVariableAndScale(t *testing.T) {
	for text, want := range map[string]string{
		"I:2,1":                 "M1 2*x - 1 (-2*w)^(-2*eps + 2)",
		"G:1,1 I:1,1":           "M1*P1 1 (-p^2)^(-eps)*(-2*w)^(-2*eps + 2)",
		"G:1,1 I:1,1,1,1,2-d/2": "M3f 1 (-2*w)^(-6*eps + 4)",
		"G:1,1 G:1,2-d/2":       "P2b 1 (-p^2)^(-2*eps + 1)",
		"G:1,2-d/2 G:1,1":       "P2b 1 (-p^2)^(-2*eps + 1)",
		"I:1,1 J:1,1,3-d,1,1":   "M3g 1 (-2*w)^(-6*eps + 6)",
	} {
		if got := reduce(t, amplitude.Form{Variable: dim.Eps, Scale: true}, term(t, nil, nil, text)); got != want {
			t.Errorf("%s = %q, want %q", text, got, want)
		}
	}
}
