package topologies

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestEveryLabelHasItsOwnPlace(t *testing.T) {
	labels := map[string]string{} // by equation
	check := func(label string, source rules.Source) {
		if source.OwnLabel {
			return
		}
		if source.Equation == "" {
			t.Errorf("%s has no number, and is not marked as ours", label)
		}
		if other, taken := labels[source.Equation]; taken && other != label {
			t.Errorf("%s and %s are both (%s)", label, other, source.Equation)
		}
		labels[source.Equation] = label
	}
	for _, f := range Book().Families {
		check(f.ID, f.Source)
		for _, identity := range f.Identities {
			check(identity.Label, identity.Source)
		}
		for _, s := range f.Strategies {
			for _, rule := range s.Rules {
				if rule.Solve == "" {
					check(rule.Label, rule.Source)
				}
			}
		}
	}
}
