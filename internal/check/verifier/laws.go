package verifier

import (
	"fmt"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A law gives a check at each integral that it applies to.
type law struct {
	suite, label string
	// state adds the terms to an empty check, or returns false.
	state func(c *check, at *site) bool
}

// A site is an integral at one value of d.
type site struct {
	rules.Integral
	variables [ibp.HalfD + 1]element
}

func newSite(integral rules.Integral, d element) *site {
	at := &site{Integral: integral}
	half := &at.variables[ibp.HalfD]
	*half = d
	half.Halve()
	for i := range integral.Family.Lines {
		at.variables[i] = affine(int(integral.Whole[i]), int(integral.Halves[i]), half)
	}
	return at
}

// lawTasks holds each of a family's domains to all its laws, over a box and at random points.
func lawTasks(ruleSet *rules.RuleSet, family *rules.Family, l level) []task {
	laws := sync.OnceValue(func() []law { return append(derivedLaws(family), printedLaws(ruleSet, family)...) })
	var tasks []task
	for _, d := range domains(family) {
		box := sync.OnceValue(func() []rules.Indices { return d.box(l) })
		tasks = append(tasks, task{
			id: "box:" + d.name, family: family,
			size:  func() int { return len(box()) },
			state: func(s *session, number int) error { return s.apply(laws(), d.at(box()[number])) },
		}, task{
			id: "random:" + d.name, family: family,
			size: func() int { return l.randomPoints },
			state: func(s *session, _ int) error {
				return s.apply(laws(), d.random(s.random(), l.highExcess/(family.Loops*family.Loops)))
			},
		})
	}
	return tasks
}

func (s *session) apply(laws []law, integral rules.Integral) error {
	at, c := newSite(integral, s.d), &check{subject: integral}
	for _, l := range laws {
		c.suite, c.label = l.suite, l.label
		c.Integrals, c.Masters, c.unmerged = c.Integrals[:0], c.Masters[:0], c.unmerged[:0]
		if l.state(c, at) {
			if err := s.add(c); err != nil {
				return err
			}
		}
	}
	return nil
}

// derivedLaws lists all that follows from a family's lines, whether a rule uses it or not.
func derivedLaws(family *rules.Family) []law {
	var laws []law
	add := func(label string, id ibp.Identity) { laws = append(laws, law{"identities", label, operatorLaw(id)}) }
	derivation, deriver := family.Derive(), ibp.NewDeriver(family.Set)

	vectors, derivatives := []string{family.External()}, []string(nil)
	for i := 1; i <= family.Loops; i++ {
		vectors, derivatives = append(vectors, fmt.Sprint("k", i)), append(derivatives, fmt.Sprint("d", i))
	}
	if family.Massless() {
		derivatives = append(derivatives, "dp") // Larin's relations; dp.p is homogeneity
	} else {
		add("homogeneity", homogeneity(family, deriver))
	}
	for _, by := range derivatives {
		for _, q := range vectors {
			add(by+"."+q, derivation.Identity(by+"."+q))
		}
	}
	for among := range lines.FirstLines(len(family.Denominators())) + 1 {
		if label, ok := dependence(family, among); ok {
			add(label, deriver.Dependence(among))
		}
	}
	for _, recipe := range family.Identities {
		add(recipe.Label, derivation.Identity(recipe.Label))
	}
	return slices.Clip(laws)
}

// homogeneity equates two ways to apply ω·d/dω: to the integral's dimension, and to its heavy lines.
func homogeneity(family *rules.Family, deriver ibp.Deriver) ibp.Identity {
	id := ibp.Identity{{Coefficient: deriver.Dimension()}}
	for i, l := range family.Lines {
		if l.Kind == lines.KindHeavy {
			term := ibp.ShiftedIntegral{Coefficient: ibp.Multiple(1, ibp.Variable(i))}
			term.Shift[i] = 1
			id = append(id, term)
		}
	}
	return id
}

// dependence names the linear relation that involves just these lines, if there is one.
func dependence(family *rules.Family, among lines.Mask) (label string, ok bool) {
	list := slices.Collect(among.All())
	if len(list) < 2 {
		return "", false
	}
	combination, ok := family.Span(among &^ (1 << list[0])).Express(family.Lines[list[0]].Form())
	label = fmt.Sprint("lines(", list[0]+1)
	for _, i := range list[1:] {
		ok = ok && combination.Lines[i] != 0
		label += fmt.Sprint(",", i+1)
	}
	return label + ")", ok
}

// operatorLaw lays an identity out for evaluation, in code that the interpreter does not share.
func operatorLaw(id ibp.Identity) func(*check, *site) bool {
	type monomial struct {
		times     element
		variables []int
	}
	coefficients := make([][]monomial, len(id))
	for k, t := range id {
		for _, m := range t.Coefficient {
			flat := monomial{times: integer(m.Coefficient)}
			for x, power := range m.Powers {
				flat.variables = append(flat.variables, slices.Repeat([]int{x}, int(power))...)
			}
			coefficients[k] = append(coefficients[k], flat)
		}
	}
	return func(c *check, at *site) bool {
		for k, polynomial := range coefficients {
			var sum element
			for _, m := range polynomial {
				for _, x := range m.variables {
					m.times.Mul(&m.times, &at.variables[x])
				}
				sum.Add(&sum, &m.times)
			}
			if !sum.IsZero() {
				c.Integrals = append(c.Integrals, relation.IntegralTerm{Coefficient: sum, Integral: at.Integral})
				shift(&c.Integrals[len(c.Integrals)-1].Integral.Whole, &id[k].Shift)
			}
		}
		return true
	}
}

func shift(n *rules.Indices, by *ibp.Shift) {
	for i, step := range by {
		n[i] += int16(step)
	}
}
