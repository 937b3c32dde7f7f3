package naming

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

func builtinFactors(master feynman.Master) (count int) {
	for element, power := range master.Factors() {
		if _, isOwn := element.Integral(); !isOwn {
			count += power
		}
	}
	return count
}

func (n *Namer) stepOf(master feynman.Master) *step {
	if n.steps[master] == nil {
		n.steps[master] = n.newStep(master)
	}
	return n.steps[master]
}

func (n *Namer) newStep(master feynman.Master) *step {
	factors := ownFactors(master)
	if len(factors) == 1 && catalog.MasterOf(factors[0]) == master {
		if slices.Contains(n.families.Preferred(), factors[0]) {
			return &step{}
		}
		if value, known := n.builtinValue(factors[0]); known {
			return &step{master, value}
		}
		return n.byEquivalent(factors)
	}
	for _, integral := range factors {
		if s := n.stepOf(catalog.MasterOf(integral)); !s.factor.IsOne() {
			return s
		}
	}
	if len(factors) < 2 {
		return &step{}
	}
	return n.byEquivalent(factors)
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
func (n *Namer) builtinValue(master catalog.Integral) ([]Image, bool) {
	plain, ok := master.Family.Custom().AtOwnEnergy(&master.Whole, n.form.Scale)
	if !ok {
		return nil, false
	}
	var dots tabulated.Dots
	for place, index := range plain.Indices {
		dots[place] = uint8(max(index-1, 0))
	}
	multiples, known := tabulated.Value(n.families.RuleSet(), plain.Signature, dots)
	var value []Image
	for _, m := range multiples {
		table := n.walker.Table
		value = append(value, Image{new(amplitude.Factor), m.Master, table.Times(table.Polynomial(m.Numerator), table.Reciprocal(m.Denominator))})
	}
	factor := n.scalar(plain.Number, plain.Scale)
	for _, p := range plain.Sums {
		power := amplitude.PowerOfSum(p.Sum, n.families.Names().Of(dim.D), p.Times)
		factor.Factor.Symbols = factor.Factor.Symbols.Times(amplitude.Monomial{power})
	}
	return n.products(value, []Image{factor}), known
}

// byEquivalent returns the step for a product of integrals. Its value waits for reduceEquivalents.
func (n *Namer) byEquivalent(factors []catalog.Integral) *step {
	s := &step{}
	if equivalent, ok := n.index.Find(factors...); ok {
		for _, integral := range factors {
			s.factor = s.factor.Times(catalog.MasterOf(integral), 1)
		}
		n.waiting, n.equivalents = append(n.waiting, s), append(n.equivalents, equivalent)
	}
	return s
}

// reduceEquivalents records all that wait at once, so that each group's relations are sought once.
func (n *Namer) reduceEquivalents() error {
	if len(n.waiting) == 0 {
		return nil
	}
	sums := make([]*amplitude.Sum, len(n.equivalents))
	for i, equivalent := range n.equivalents {
		sums[i] = &amplitude.Listed(equivalent.Integral).Scaled(n.form.Scale)[0]
	}
	apart := n.walker.Sibling()
	roots, err := n.record(apart, sums)
	if err != nil {
		return err
	}
	reduced, err := apart.AsScalars(roots)
	for i, sum := range reduced {
		value := make([]Image, len(sum))
		for k, t := range sum {
			value[k].Master = t.Master
			value[k].Factor, value[k].Weight = n.dimensionful(&sums[i].Factor, t.Master, t.Weight)
		}
		n.waiting[i].value = n.products([]Image{n.scalar(n.equivalents[i].Number, n.equivalents[i].Scale)}, value)
	}
	n.waiting, n.equivalents = nil, nil
	return err
}

// byLines returns the last step of a master, which gives its factors the names of their lines if the job asks for those.
func (n *Namer) byLines(master feynman.Master) *step {
	if known := n.lastSteps[master]; known != nil {
		return known
	}
	s := &step{}
	if named, number := n.families.RenamedProduct(master, n.form.Scale); named != master {
		s = &step{master, []Image{{new(amplitude.Factor), named, n.number(number)}}}
	}
	n.lastSteps[master] = s
	return s
}

func (n *Namer) isNamedByLines(t Term) bool { return !n.byLines(t.Master).factor.IsOne() }
