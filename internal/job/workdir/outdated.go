package workdir

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// The first release could give one master several names, such as M3b/M1 and M2b. Their coefficients cannot be added
// unit by unit, since a later unit leaves out those that were confirmed. So a part that was begun with such names is
// finished with them, which uses every unit and changes no file, and the exact coefficients are added at the end.

// hasOutdatedNames reports whether the part's units have such names.
func (f partFolder) hasOutdatedNames(ruleSet *rules.RuleSet) bool {
	for _, modulus := range f.moduli() {
		_, d, err := f.readUnit(modulus)
		if err != nil {
			continue // It is reported when the units are loaded.
		}
		complete := d.flag()
		for range 2 * d.count() { // the linear factors
			d.signed()
		}
		for range d.count() {
			if name := d.text(); ruleSet.CanonicalName(name) != name {
				return true
			}
		}
		if complete {
			break // It names every master that has a coefficient.
		}
	}
	return false
}

// mergeEqualMasters gives the results canonical masters.
func mergeEqualMasters(ruleSet *rules.RuleSet, results []engine.Result) error {
	canonical := map[feynman.Master]feynman.Master{}
	isOutdated := func(term engine.Term) bool {
		if _, known := canonical[term.Master]; !known {
			canonical[term.Master] = ruleSet.Canonical(term.Master)
		}
		return canonical[term.Master] != term.Master
	}
	for i := range results {
		if !slices.ContainsFunc(results[i].Terms, isOutdated) {
			continue
		}
		var terms []engine.Term
		for _, term := range results[i].Terms {
			if isOutdated(term) {
				term.Master = canonical[term.Master]
			}
			k := slices.IndexFunc(terms, func(t engine.Term) bool { return t.Master == term.Master })
			if k < 0 {
				terms = append(terms, term)
				continue
			}
			sum, err := amplitude.AddCoefficients(terms[k].Coefficient, term.Coefficient)
			if err != nil {
				return err
			}
			terms[k].Coefficient = sum
		}
		terms = slices.DeleteFunc(terms, func(t engine.Term) bool { return t.Coefficient.IsZero() })
		slices.SortFunc(terms, func(a, b engine.Term) int { return a.Master.Compare(b.Master) })
		results[i].Terms = terms
	}
	return nil
}

// The second release took a mass m to be positive in one family, although it is the negative residual energy of another.
// Its units then have a power of (m) where a sum now has one of (-m). The masters take up the part of that power that
// depends on d, so the coefficients differ at most in sign. Like all units, these must pass the check.

// A formerSum says which of a part's sums had some name in that release.
type formerSum struct {
	position  int
	isNegated bool
}

func formerSums(p part, batch *engine.Batch) map[sumName]formerSum {
	former := map[sumName]formerSum{}
	position := 0
	for i, sums := range batch.Sums {
		for _, sum := range sums {
			if k := slices.IndexFunc(sum.Factor.Scale, isPowerOfNegatedSymbol); k >= 0 {
				factor, power := sum.Factor, sum.Factor.Scale[k]
				power.Base.Numerator = 1
				factor.Scale = slices.Concat(factor.Scale[:k], factor.Scale[k+1:]).Times(feynman.Scale{power})
				former[sumName{p.statements[i], describeFactor(&factor)}] = formerSum{position, power.Exponent.Whole%2 != 0}
			}
			position++
		}
	}
	return former
}

func isPowerOfNegatedSymbol(p feynman.ScalePower) bool {
	return p.Base == feynman.Base{Numerator: -1, Denominator: 1, Symbol: p.Base.Symbol, Power: 1}
}
