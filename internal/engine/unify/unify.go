// Package unify gives each integral one name in the results of a job.
//
// Package minimal finds the masters of one group of families, in that group's units. A job may have several groups, and
// the built-in basis beside them. A master of the user's then has another name in three cases:
//
//   - It is a plain HQET diagram with another residual energy than its group's unit. It is written in the built-in basis,
//     times a power of its own energy.
//   - A family of an earlier group has its sector. It is written in that group's masters.
//   - It multiplies other masters, and a family with all their loops has the product as a sector.
//
// Each step leads to the built-in basis, to an earlier group or to fewer factors, so the steps end. They depend on the
// families alone, and so the parts of a job can take them apart from each other.
package unify

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/anchors"
	"github.com/grinder-ff/grinder-ff/internal/engine/minimal"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Job is the families and the form of some results, and what the package needs from the layers above.
type Job struct {
	Families *catalog.Catalog
	Form     amplitude.Form
	// Reduce returns the result of each integral in that form, in the masters of its own group.
	Reduce func([]amplitude.Statement) ([]amplitude.Result, error)
	// Name writes a product of built-in masters as a multiple of the basis integral that it is, if there is one.
	Name func(feynman.Master) (amplitude.ResultTerm, error)
}

// A step replaces a factor of a master by a sum. The factor is 1 if the master stays.
type step struct {
	factor feynman.Master
	value  []amplitude.ResultTerm
}

type unifier struct {
	Job
	thesaurus *catalog.SectorIndex
	steps     map[feynman.Master]*step
	// The steps that wait for the reduction of a synonym, with those synonyms.
	waiting  []*step
	synonyms []catalog.Equivalent
}

// Unify rewrites results in place.
func (j Job) Unify(results []amplitude.Result) error {
	u := &unifier{Job: j, thesaurus: j.Families.NewSectorIndex(j.Form.Scale), steps: map[feynman.Master]*step{}}
	values := func(master feynman.Master) (feynman.Master, []amplitude.ResultTerm) {
		return u.steps[master].factor, u.steps[master].value
	}
	for u.findSteps(results) {
		if err := u.reduceSynonyms(); err != nil {
			return err
		}
		for i := range results {
			results[i] = results[i].Replaced(values)
		}
		if err := u.nameProducts(results); err != nil {
			return err
		}
	}
	for i := range results {
		results[i].Collect()
	}
	return nil
}

// findSteps gives each master its step, and reports whether any does not stay.
func (u *unifier) findSteps(results []amplitude.Result) (found bool) {
	for _, result := range results {
		for _, t := range result.Terms {
			found = !u.stepOf(t.Master).factor.IsOne() || found
		}
	}
	return found
}

// nameProducts gives steps to the products of built-in masters that earlier steps have made, such as M1^2 for M2a.
func (u *unifier) nameProducts(results []amplitude.Result) error {
	for _, result := range results {
		for _, t := range result.Terms {
			if u.steps[t.Master] != nil || builtinFactors(t.Master) < 2 {
				continue
			}
			named, err := u.Name(t.Master)
			if err != nil {
				return err
			}
			if named.Master != t.Master {
				u.steps[t.Master] = &step{t.Master, []amplitude.ResultTerm{named}}
			}
		}
	}
	return nil
}

func builtinFactors(master feynman.Master) (count int) {
	for element, power := range master.Factors() {
		if _, isOwn := element.Integral(); !isOwn {
			count += power
		}
	}
	return count
}

func (u *unifier) stepOf(master feynman.Master) *step {
	if u.steps[master] == nil {
		u.steps[master] = u.newStep(master)
	}
	return u.steps[master]
}

func (u *unifier) newStep(master feynman.Master) *step {
	factors := ownFactors(master)
	if len(factors) == 1 && catalog.MasterOf(factors[0]) == master {
		if slices.Contains(u.Families.Preferred(), factors[0]) {
			return &step{}
		}
		if value, known := u.builtinValue(factors[0]); known {
			return &step{master, value}
		}
		return u.bySynonym(factors)
	}
	for _, integral := range factors {
		if s := u.stepOf(catalog.MasterOf(integral)); !s.factor.IsOne() {
			return s
		}
	}
	if len(factors) < 2 {
		return &step{}
	}
	return u.bySynonym(factors)
}

// ownFactors lists the user's integrals in a master, each as often as its power says.
func ownFactors(master feynman.Master) (factors []catalog.Integral) {
	for element, power := range master.Factors() {
		if integral, isOwn := catalog.IntegralOf(element); isOwn {
			factors = append(factors, slices.Repeat([]catalog.Integral{integral}, max(power, 0))...)
		}
	}
	return factors
}

// builtinValue returns a master in the built-in basis, if it is a plain HQET diagram with an energy of its own.
func (u *unifier) builtinValue(master catalog.Integral) ([]amplitude.ResultTerm, bool) {
	plain, ok := master.Family.Custom().AtOwnEnergy(&master.Whole, u.Form.Scale)
	if !ok {
		return nil, false
	}
	var dots minimal.Dots
	for place, n := range plain.Indices {
		dots[place] = uint8(max(n-1, 0))
	}
	anchored, known := anchors.Value(u.Families.RuleSet(), plain.Signature, dots)
	scalar := []amplitude.ResultTerm{amplitude.Scalar(plain.Number, plain.Scale)}
	var value []amplitude.ResultTerm
	for _, t := range anchored {
		coefficient := amplitude.Fraction(u.inVariable(t.Numerator), u.inVariable(t.Denominator))
		value = append(value, amplitude.ResultTerm{Factor: &amplitude.Factor{}, Master: t.Master, Coefficient: coefficient}.Times(scalar)...)
	}
	return value, known
}

// inVariable writes a polynomial in d in the variable of the results.
func (u *unifier) inVariable(p poly.Poly) (image poly.Poly) {
	d := u.Form.Variable.Dimension()
	for _, c := range slices.Backward(p) {
		image = image.Mul(poly.New(d.A, d.B)).Add(poly.FromInts(new(big.Int).Set(c)))
	}
	return image
}

// bySynonym returns the step for a product of integrals. Its value waits for reduceSynonyms.
func (u *unifier) bySynonym(factors []catalog.Integral) *step {
	s := &step{}
	if synonym, ok := u.thesaurus.Find(factors...); ok {
		for _, integral := range factors {
			s.factor = s.factor.Times(catalog.MasterOf(integral), 1)
		}
		u.waiting, u.synonyms = append(u.waiting, s), append(u.synonyms, synonym)
	}
	return s
}

// reduceSynonyms reduces all that wait at once, so that each group is surveyed once.
func (u *unifier) reduceSynonyms() error {
	if len(u.waiting) == 0 {
		return nil
	}
	statements := make([]amplitude.Statement, len(u.synonyms))
	for i, synonym := range u.synonyms {
		statements[i] = amplitude.Listed(synonym.Integral)
	}
	results, err := u.Reduce(statements)
	for i, result := range results {
		u.waiting[i].value = amplitude.Scalar(u.synonyms[i].Number, u.synonyms[i].Scale).Times(result.Terms)
	}
	u.waiting, u.synonyms = nil, nil
	return err
}
