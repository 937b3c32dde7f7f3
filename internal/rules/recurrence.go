package rules

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A recurrence is an identity solved for one of its terms.
type recurrence struct {
	divisor coefficient
	terms   []recurrenceTerm
}

type recurrenceTerm struct {
	shift       Key
	coefficient coefficient
}

// A coefficient is a polynomial in d and the whole parts of the indices, laid out for evaluation.
type coefficient struct {
	constant [3]int64 // by power of d
	rest     []monomial
}

// A monomial is times·d^power·n[first]·Π n[others].
type monomial struct {
	times        int64
	power, first uint8
	others       []uint8
}

func newRecurrence(v *variant, rule *Rule, symmetry lines.Permutation) *recurrence {
	unknown := v.family.shift(rule.Solve)
	identity := v.derivation.Identity(rule.Label).Shifted(unknown.Negated()).Permuted(symmetry)
	for i := range v.nonInteger.All() {
		for k := range identity {
			identity[k].Coefficient = identity[k].Coefficient.Substitute(ibp.Variable(i), ibp.Multiple(int(v.halves[i]), ibp.HalfD))
		}
	}
	r := &recurrence{terms: make([]recurrenceTerm, 0, len(identity))}
	refuse := func(cause string) { panic(fmt.Sprintf("rules: %s: %s %s", v.family.ID, rule.Label, cause)) }
	for _, t := range identity {
		degree := t.Coefficient.Degree(ibp.HalfD)
		if degree > maxDegree {
			refuse(fmt.Sprintf("has a term in d^%d, and the limit is d^%d", degree, maxDegree))
		}
	}
	content := contentInD(identity)
	for _, t := range identity {
		if t.Shift == (ibp.Shift{}) {
			r.divisor = newCoefficient(t.Coefficient, -content)
			continue
		}
		var shift Indices
		for i, step := range t.Shift {
			shift[i] = int16(step)
		}
		r.terms = append(r.terms, recurrenceTerm{offset(&shift), newCoefficient(t.Coefficient, content)})
	}
	if r.divisor.constant[2] != 0 || slices.ContainsFunc(r.divisor.rest, func(m monomial) bool { return m.power > 1 }) {
		refuse("has a divisor that is not linear in d")
	}
	if !r.divisor.fits() || slices.ContainsFunc(r.terms, func(t recurrenceTerm) bool { return !t.coefficient.fits() }) {
		refuse("has a coefficient that can overflow 64 bits")
	}
	return r
}

// inD returns four times the monomial's coefficient once d/2 is written out, which is an integer.
func inD(m ibp.Monomial) int64 { return int64(m.Coefficient) << (maxDegree - int(m.Powers[ibp.HalfD])) }

func contentInD(identity ibp.Identity) int64 {
	var content int64
	for _, t := range identity {
		for _, m := range t.Coefficient {
			content = integer.GCD(content, inD(m))
		}
	}
	return content
}

func newCoefficient(p ibp.Polynomial, content int64) coefficient {
	var c coefficient
	for _, m := range p {
		var indices []uint8
		for i, power := range m.Powers[:ibp.HalfD] {
			for range power {
				indices = append(indices, uint8(i))
			}
		}
		times := inD(m) / content
		power := m.Powers[ibp.HalfD]
		if len(indices) == 0 {
			c.constant[power] = times
		} else {
			c.rest = append(c.rest, monomial{times, power, indices[0], indices[1:]})
		}
	}
	return c
}

func (c *coefficient) at(n *Indices) (constant, linear, quadratic int64) {
	constant, linear, quadratic = c.constant[0], c.constant[1], c.constant[2]
	for i := range c.rest {
		m := &c.rest[i]
		value := m.times * int64(n[m.first])
		for _, other := range m.others {
			value *= int64(n[other])
		}
		switch m.power {
		case 0:
			constant += value
		case 1:
			linear += value
		default:
			quadratic += value
		}
	}
	return constant, linear, quadratic
}

func (r *recurrence) apply(key Key, n *Indices, step *Step) error {
	step.Divisor.A, step.Divisor.B, _ = r.divisor.at(n)
	for i := range r.terms {
		t := &r.terms[i]
		if a, b, c := t.coefficient.at(n); a|b|c != 0 {
			step.Terms = append(step.Terms, StepTerm{Key: key.plus(t.shift), Coefficient: [3]int64{a, b, c}})
		}
	}
	return nil
}
