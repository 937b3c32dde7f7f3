package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Basis integrals are not independent as factors: M3b/M1 is M2b, and M3d/M1^2 is M3c/M2b. Results must not hold
// two names for one number, so all quotients with one class of Γ functions and one irreducible factor share a master.
// This canonical one has the first divisor that will do, in the order of insertions, under the shortest product.

// Canonical returns the canonical master that is equal to m, or m if that is no diagram of the rule set.
func (b *RuleSet) Canonical(m feynman.Master) feynman.Master {
	for element := range m.Factors() {
		if b.BasisPosition(element.Name) < 0 {
			return m
		}
	}
	irreducible := ""
	for basis, power := range b.Factors(m) {
		if !basis.Irreducible {
			continue
		}
		if power != 1 || irreducible != "" {
			return m
		}
		irreducible = basis.Name
	}
	gammas := b.Gammas(m)
	for _, divisor := range b.insertions(b.MaxLoops() - b.Loops(m)) {
		product, ok := b.FindMaster(gammas.Times(b.Gammas(divisor), 1).Class(), irreducible)
		if !ok {
			continue
		}
		// One class leaves room for a rational factor, which a mere change of name must not lose.
		if canonical := product.Times(divisor, -1); len(gammas.Times(b.Gammas(canonical), -1)) == 0 {
			return canonical
		}
	}
	return m
}

// quotient returns the master for a class of Γ functions, times the irreducible factor if any, over a divisor.
// It also returns the Γ functions of the product above the bar, before anything is cancelled.
func (b *RuleSet) quotient(c cofactor, irreducible string) (feynman.Master, gamma.Product, bool) {
	product, ok := b.FindMaster(c.class, irreducible)
	master := product.Times(c.divisor, -1)
	if ok && !c.divisor.IsOne() && !b.keepsDivisors {
		master = b.Canonical(master)
	}
	return master, b.Gammas(product), ok
}

// KeepingDivisors returns a rule set whose masters keep the divisor that the input gave them, as in the first release.
// It is for going on with work that was stored under those names.
func (b *RuleSet) KeepingDivisors() *RuleSet {
	ruleSet := *b
	ruleSet.keepsDivisors = true
	return &ruleSet
}

// CanonicalName returns today's name for the master in a saved result. A text that is no master stays as it is.
func (b *RuleSet) CanonicalName(name string) string {
	if !strings.Contains(name, "/") {
		return name
	}
	master, ok := b.parseMaster(name)
	if !ok {
		return name
	}
	return b.Canonical(master).String()
}

// parseMaster undoes feynman.Master.String, for the powers that a diagram can have.
func (b *RuleSet) parseMaster(name string) (feynman.Master, bool) {
	var master feynman.Master
	parts := strings.Split(name, "/")
	above := strings.Split(parts[0], "*")
	for i, factor := range slices.Concat(above, parts[1:]) {
		base, exponent, raised := strings.Cut(factor, "^")
		if !raised {
			exponent = "1"
		}
		power, err := strconv.Atoi(exponent)
		if err != nil || power < 1 || power > b.MaxLoops() || b.BasisPosition(base) < 0 {
			return master, false
		}
		if i >= len(above) {
			power = -power
		}
		master = master.Times(b.Master(base), power)
	}
	return master, master.String() == name && b.Loops(master) > 0
}
