package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// LiteRed's j stands for an integrand. So a product in one basis adds indices, and a function of the loop momenta beside it
// is a part of it. In all other notations an integral is a number, and a loop momentum beside it has no meaning.

// amplitude reads a sum. The loop momenta of --loop-momenta are those of a j beside them, if it has such.
func (p *parser) amplitude() (algebra.Value, error) {
	start := p.Cursor
	value, err := p.statementSum()
	if err != nil || p.integrands == nil || len(p.reader.stated) == 0 {
		return value, err
	}
	if !value.HoldsBody(func(body algebra.Body) bool { return body.Integrands != 0 && p.sharingLoops(body) != nil }) {
		return value, nil
	}
	integrands := p.integrands
	p.Cursor, p.integrands = start, nil
	value, err = p.Sum()
	if err == nil {
		value, err = p.joinIntegrands(value, start.Token.Start)
	}
	p.integrands = integrands
	if err == nil && value.Holds(integrands.Moves) {
		err = p.errorAt(start.Token.Start, "this statement has numerators of j and other integrands too; write them as two statements")
	}
	return value, err
}

// sharingLoops returns a family in a term that also has an integrand in loop momenta of the same names, or nil.
func (p *parser) sharingLoops(body algebra.Body) *lineBasis {
	if p.integrands == nil || !p.integrands.Moves(&amplitude.Factor{Symbols: body.Symbols}) {
		return nil
	}
	for _, integral := range body.Integrals {
		if b := p.reader.stated[integral.Family]; b != nil && slices.ContainsFunc(b.Loops, p.integrands.IsLoop) {
			return b
		}
	}
	return nil
}

// joinIntegrands makes one integral of each j with all that belongs to it.
func (p *parser) joinIntegrands(value algebra.Value, start int) (algebra.Value, error) {
	if len(p.reader.stated) == 0 {
		return value, nil
	}
	value, err := p.algebra.Rewrite(value, p.needsJoining, p.joined)
	if err != nil {
		return nil, p.termError(err, start)
	}
	return value, nil
}

func (p *parser) needsJoining(body algebra.Body) bool {
	if body.Integrands&(body.Integrands-1) != 0 {
		return true
	}
	if len(body.Symbols) == 0 {
		return false
	}
	for _, integral := range body.Integrals {
		if b := p.reader.stated[integral.Family]; b != nil && slices.ContainsFunc(body.Symbols, b.movesWith) {
			return true
		}
	}
	return p.sharingLoops(body) != nil
}

// movesWith reports whether a factor names a loop momentum of the family.
func (b *lineBasis) movesWith(factor amplitude.SymbolPower) bool {
	if factor.Node == nil {
		return slices.Contains(b.Loops, factor.Symbol)
	}
	return factor.Node.Holds(func(n *amplitude.Node) bool {
		return n.Kind == amplitude.SymbolNode && slices.Contains(b.Loops, n.Text)
	})
}

// An integralFactor is an integral of a term, times a polynomial in its lines.
type integralFactor struct {
	catalog.Integral
	isIntegrand bool
	indices     []int
	numerator   momenta.Polynomial
}

// joined returns what the body of a term stands for.
func (p *parser) joined(body algebra.Body) (algebra.Value, error) {
	if err := p.checkSharedLoops(body); err != nil {
		return nil, err
	}
	members := p.integralFactors(body)
	var constants amplitude.Monomial
	for _, factor := range body.Symbols {
		isAbsorbed, err := p.absorb(members, factor, body)
		if err != nil {
			return nil, err
		}
		if !isAbsorbed {
			constants = append(constants, factor)
		}
	}
	product := p.algebra.Symbols(constants)
	for _, m := range members {
		sum, err := p.integralsOf(m)
		if err != nil || len(sum) == 0 {
			return nil, err
		}
		product = p.algebra.Multiply(product, sum)
	}
	return product, nil
}

// checkSharedLoops looks at an integrand beside an integral that is no j. Without a denominator it would come out as 0.
func (p *parser) checkSharedLoops(body algebra.Body) error {
	b := p.sharingLoops(body)
	if b == nil {
		return nil
	}
	dividesByLoops := func(factor amplitude.SymbolPower) bool {
		return factor.Power < 0 && p.integrands.Moves(&amplitude.Factor{Symbols: amplitude.Monomial{factor}})
	}
	if !slices.ContainsFunc(body.Symbols, dividesByLoops) {
		return notBeside("a loop momentum", b)
	}
	p.noteAt(body.Place, "beside "+b.Name, "the integrand beside an integral of %s is integrated on its own, although their loop momenta have the same names", b.Name)
	return nil
}

func notBeside(what string, b *lineBasis) error {
	return fmt.Errorf("%.60s cannot stand beside an integral of %s, which is integrated over %s: write a numerator with negative indices, "+
		"or as a scalar product beside LiteRed's j[%[2]s, …]; if a constant is meant, rename it", what, b.Name, strings.Join(b.Loops, ", "))
}

// integralFactors adds the indices of the j that have one basis.
func (p *parser) integralFactors(body algebra.Body) (members []*integralFactor) {
	for position, integral := range body.Integrals {
		isIntegrand := body.Integrands.Has(position)
		i := slices.IndexFunc(members, func(m *integralFactor) bool { return isIntegrand && m.isIntegrand && m.Family == integral.Family })
		if i < 0 {
			i = len(members)
			members = append(members, &integralFactor{integral, isIntegrand, make([]int, integral.Family.Signature().Indices), momenta.Integer(1)})
		} else {
			p.reader.IsRevised = true
		}
		for k := range members[i].indices {
			members[i].indices[k] += int(integral.Whole[k])
		}
	}
	return members
}

// absorb makes a factor a part of the j whose loop momenta it has. It reports whether there is one.
func (p *parser) absorb(members []*integralFactor, factor amplitude.SymbolPower, body algebra.Body) (bool, error) {
	owners := slices.DeleteFunc(slices.Clone(members), func(m *integralFactor) bool {
		b := p.reader.stated[m.Family]
		return b == nil || !b.movesWith(factor)
	})
	if len(owners) == 0 {
		return false, nil
	}
	owner, b := owners[0], p.reader.stated[owners[0].Family]
	switch {
	case factor.Node == nil && (p.reader.IsKept || b.degreeOf(body.Symbols) == 1):
		p.noteAt(body.Place, "constant "+factor.Symbol, "%s is read as a constant, although %s has a loop momentum of that name", factor.Symbol, b.Name)
		return false, nil
	case factor.Node == nil || !owner.isIntegrand:
		return false, notBeside(factor.Symbol, b)
	case len(owners) > 1:
		return false, fmt.Errorf("%.60s could be a part of more than one integral of this term", factor.Symbol)
	}
	value, err := b.inLines(factor)
	if err == nil {
		owner.numerator, err = momenta.Bounded(owner.numerator.Times(value))
	}
	if err != nil {
		return false, fmt.Errorf("%.60s has a loop momentum of %s, and cannot be written in the lines of that family: %w", factor.Symbol, b.Name, err)
	}
	p.reader.IsRevised = true
	return true, nil
}

// degreeOf counts the family's vectors among some symbols. FIRE's users would write a scalar product with two.
func (b *lineBasis) degreeOf(symbols amplitude.Monomial) (degree int) {
	for _, factor := range symbols {
		if slices.Contains(b.vectors(), factor.Symbol) {
			degree += max(factor.Power, -factor.Power)
		}
	}
	return degree
}

// integralsOf multiplies a factor out.
func (p *parser) integralsOf(m *integralFactor) (sum algebra.Value, err error) {
	if !m.isIntegrand {
		return p.algebra.Product(catalog.Product{Integrals: []catalog.Integral{m.Integral}}), nil
	}
	for number, names := range m.numerator.Terms() {
		indices := slices.Clone(m.indices)
		var symbols amplitude.Monomial
		for _, factor := range names {
			if position, isLine := strings.CutPrefix(factor.Symbol, lineMark); isLine {
				i, _ := strconv.Atoi(position)
				indices[i] -= factor.Power
			} else {
				symbols = append(symbols, factor)
			}
		}
		integral, err := p.reader.catalog.Integral(m.Family.Name(), indices, nil)
		if err != nil {
			return nil, err
		}
		coefficient := p.algebra.FromPlain([]algebra.Plain{{Number: number, Symbols: symbols}})
		sum = p.algebra.Add(sum, p.algebra.Multiply(coefficient, p.algebra.Product(catalog.Product{Integrals: []catalog.Integral{integral}})))
	}
	return sum, nil
}
