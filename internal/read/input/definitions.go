package input

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// Results of integrands start with lines such as "Fam1(1,1) = den(…)*den(…)", and then use these masters.

// masterName moves past the indices of such a master, from after its family's name, and returns the two without blanks.
func masterName(family string, at *lexer.Lexer) (string, bool) {
	if !termmap.IsFamilyName(family) || at.Kind != '(' {
		return "", false
	}
	name := family + "("
	for at.Next(); at.Kind == lexer.Integer || at.Kind == ',' || at.Kind == '-'; at.Next() {
		name += at.Text
	}
	isClosed := at.Kind == ')'
	at.Next()
	return name + ")", isClosed
}

// masterDefinition reads the definition of a master, if the token starts one.
func (p *parser) masterDefinition() (isDefinition bool, err error) {
	if p.integrands == nil || p.Token.Kind != lexer.Name {
		return false, nil
	}
	start, ahead := p.Token.Start, p.Token
	ahead.Next()
	name, isMaster := masterName(p.Token.Text, &ahead)
	if !isMaster || ahead.Kind != '=' {
		return false, nil
	}
	p.Token = ahead
	p.Token.Next()
	from := p.Token.Start
	value, err := p.statementSum()
	if err != nil {
		return true, err
	}
	if p.reader.mastersOnly {
		return true, p.define(amplitude.Name{Label: name}, value, start)
	}
	product, isPlain := value.Plain()
	switch {
	case !isPlain || !value.Holds(p.integrands.Moves):
		return true, p.errorAt(start, "%.60s is read as a master, and what defines it must be an integrand that is free of d", name)
	case p.integrands.masters[name] != nil:
		return true, p.errorAt(start, "%.60s is defined twice", name)
	}
	p.noteAt(start, "definition", "a line such as '%.60s = …' defines a master for this source, and has no result of its own", name)
	p.integrands.masters[name] = product
	p.reader.definitions[name] = p.text[from:p.Token.PreviousEnd]
	return true, nil
}

// definedMaster reads a master from after its family's name, if this source has defined it.
// It is a symbol until its statement has been multiplied out.
func (p *parser) definedMaster(family *lexer.Token) (algebra.Value, bool) {
	if len(p.integrands.masters) == 0 {
		return nil, false
	}
	ahead := p.Token
	name, isMaster := masterName(family.Text, &ahead)
	if !isMaster || p.integrands.masters[name] == nil {
		return nil, false
	}
	p.Token = ahead
	return p.carry(amplitude.Leaf(amplitude.SymbolNode, name)), true
}

// withoutMasters replaces the defined masters in a statement's value by their integrands, or else by their integrals.
func (p *parser) withoutMasters(value algebra.Value, start int) (algebra.Value, error) {
	masters := p.integrands.masters
	if value.HoldsBody(func(body algebra.Body) bool { return slices.ContainsFunc(body.Symbols, p.isMisplacedMaster) }) {
		return nil, p.errorAt(start, "a master stands in a denominator, or under a power that is no positive integer")
	}
	areApart := p.hasMastersApart(value)
	value, err := p.algebra.Substitute(value, func(symbol string) (algebra.Value, bool, error) {
		if masters[symbol] == nil {
			return nil, false, nil
		}
		if !areApart {
			return p.scalar(masters[symbol]), true, nil
		}
		integral, err := p.masterIntegral(symbol, start)
		return integral, true, err
	})
	if err != nil {
		return nil, err
	}
	return p.checked(value, start)
}

// hasMastersApart reports whether the masters in a value cannot stand under one integral sign.
// The factors of a product have loop momenta of their own, whatever their names, and a sum may mix numbers of loops.
func (p *parser) hasMastersApart(value algebra.Value) bool {
	var first termmap.Scalar
	return value.HoldsBody(func(body algebra.Body) bool {
		isBesideIntegral := slices.ContainsFunc(body.Integrals, isMadeUp)
		for _, s := range body.Symbols {
			integrand := p.integrands.masters[s.Symbol]
			if integrand == nil {
				continue
			}
			if first == nil {
				first = integrand
			}
			if isBesideIntegral || s.Power > 1 || p.integrands.LoopCount == 0 && !p.integrands.HaveSameLoops(first, integrand) {
				return true
			}
			isBesideIntegral = true
		}
		return false
	})
}

func (p *parser) isMisplacedMaster(s amplitude.SymbolPower) bool {
	isMaster := func(n *amplitude.Node) bool { return p.integrands.masters[n.Text] != nil }
	return s.Power < 0 && p.integrands.masters[s.Symbol] != nil || s.Node != nil && s.Node.Holds(isMaster)
}

// masterIntegral integrates a defined master, once.
func (p *parser) masterIntegral(name string, start int) (algebra.Value, error) {
	sums, isKnown := p.integrands.integrals[name]
	if !isKnown {
		defer p.integrands.Suspend()()
		p.integrands.Begin()
		var err error
		if sums, err = p.integrate(p.scalar(p.integrands.masters[name]), start); err != nil {
			return nil, err
		}
		p.integrands.integrals[name] = sums
	}
	return p.algebra.FromSums(sums), nil
}

// Definition returns the integrand with which a source has last defined a master such as "Fam1(1,1)", or "".
func (r *Reader) Definition(master string) string {
	return r.definitions[strings.Join(strings.Fields(master), "")]
}
