package paper

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

func TestEqualQuotientsHaveOneMaster(t *testing.T) {
	ruleSet := RuleSet()
	products := []feynman.Master{{}}
	for _, basis := range ruleSet.Basis {
		for k := 0; k < len(products); k++ {
			if longer := products[k].Times(ruleSet.Master(basis.Name), 1); ruleSet.Loops(longer) <= ruleSet.MaxLoops() {
				products = append(products, longer)
			}
		}
	}
	type value struct {
		class       gamma.Class
		irreducible string
	}
	masters := map[value]feynman.Master{}
	quotients := 0
	for _, above := range products {
		for _, below := range products {
			quotient := above.Times(below, -1)
			p, err := ruleSet.Resolve(nil, quotient)
			if err != nil {
				continue
			}
			quotients++
			v := value{class: ruleSet.Gammas(quotient).Class()}
			for basis := range ruleSet.Factors(quotient) {
				if basis.Irreducible {
					v.irreducible = basis.Name
				}
			}
			if first, seen := masters[v]; seen && first != p.Master {
				t.Errorf("%v is %v, and also %v", quotient, p.Master, first)
			}
			masters[v] = p.Master
			if ratio := ruleSet.Gammas(quotient).Times(ruleSet.Gammas(p.Master), -1); len(ratio)+len(p.Gammas) > 0 {
				t.Errorf("%v is not equal to %v", quotient, p.Master)
			}
		}
	}
	if quotients <= len(masters) {
		t.Errorf("%d quotients have %d values", quotients, len(masters))
	}
}

func TestCanonicalNames(t *testing.T) {
	for name, want := range map[string]string{
		"M3b/M1": "M2b", "M3d/M1^2": "M3c/M2b", "M3e/P1^2": "M3c/P2b", "M3a/M1": "M2a", "M3f/P1": "M3f/P1",
		"M3h/M3g": "M3h/M3g", "M1^258/M1": "M1^258/M1", "M9/M1": "M9/M1", "/": "/",
	} {
		if got := RuleSet().CanonicalName(name); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}
