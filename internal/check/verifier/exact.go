package verifier

import (
	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// exactExcess is enough for coefficients that need several primes.
const exactExcess = 4

// exactTask holds exact results against a walk of its own. That tests the compiled programs,
// the reconstruction and the kernels: the fastest one in case 0, and the portable one in case 1.
func exactTask(family *rules.Family, l level) task {
	kernels := []string{"auto", "portable"}
	state := func(s *session, number int) error {
		kernel, err := ff.ParseKernel(kernels[number])
		if err != nil {
			return err
		}
		d, rng := newDomain(rules.Integral{Family: family}), s.random()
		integrals := make([]rules.Integral, l.exactIntegrals)
		statements := make([]amplitude.Statement, len(integrals))
		families := catalog.New(s.ruleSet)
		for k := range integrals {
			integrals[k] = d.random(rng, rng.IntN(exactExcess+1))
			statements[k] = amplitude.Listed(families.Builtin(integrals[k]))
		}
		options := engine.Options{Jobs: 1, Seed: rng.Uint64(), Kernel: kernel, MaxMemory: s.options.MaxMemory}
		results, _, err := engine.Reduce(s.ctx, catalog.New(s.ruleSet), statements, amplitude.Form{}, options)
		for k := 0; k < len(results) && err == nil; k++ {
			err = s.compare("exact", numbered("result", k+1), integrals[k], writtenTerms(results[k]))
		}
		return err
	}
	return task{id: "exact:" + family.ID, family: family, size: func() int { return len(kernels) }, state: state}
}

// compare checks that an integral is the sum of the terms.
func (s *session) compare(suite, label string, integral rules.Integral, terms []writtenTerm) error {
	c := &check{suite: suite, label: label, subject: integral}
	c.Integrals = []relation.IntegralTerm{{Coefficient: integer(-1), Integral: integral}}
	return s.addWritten(c, terms, dim.D, s.coordinates(dim.D, nil))
}

// addWritten adds terms in some variable to a check and makes it.
func (s *session) addWritten(c *check, terms []writtenTerm, variable dim.Variable, x []element) error {
	for _, t := range terms {
		coefficient, ok := t.at(x)
		if !ok {
			s.tally.fail(c.suite, checkID{s.current.task, s.current.number, c.label}, c.subject, "a denominator is 0")
			return nil
		}
		factor := s.factor(t.Factor, t.Scale, variable)
		coefficient.Mul(&coefficient, &factor)
		c.known.add(coefficient, s.master(s.ruleSet.CanonicalName(t.Basis)))
	}
	return s.add(c)
}

// coordinates returns the values of the variables of a written coefficient.
func (s *session) coordinates(v dim.Variable, invariants []string) []element {
	x := []element{s.variable(v)}
	for _, name := range invariants {
		x = append(x, s.invariant(name))
	}
	return x
}

// variable returns the value of d, or of ε.
func (s *session) variable(v dim.Variable) element {
	x := affine(-int(v.Dimension().A), 1, &s.d)
	return *x.Div(&x, new(integer(int(v.Dimension().B))))
}

func writtenTerms(result amplitude.Result) []writtenTerm {
	var terms []writtenTerm
	for _, t := range result.Terms {
		inD, ok := t.Coefficient.InD()
		if !ok {
			panic("verifier: an open coefficient is no function of d")
		}
		term := writtenTerm{Basis: t.Master.String(), Num: writtenPolynomial(inD.Numerator())}
		for _, f := range inD.Denominator() {
			term.Den = append(term.Den, writtenFactor{writtenPolynomial(f.Polynomial), uint32(f.Power)})
		}
		terms = append(terms, term)
	}
	return terms
}

func writtenPolynomial(p reconstruct.Polynomial) polynomial {
	written := make(polynomial, p.Degree()+1)
	for i := range written {
		written[i].element, _ = parseDecimal(p.AppendCoefficient(nil, i))
	}
	return written
}
