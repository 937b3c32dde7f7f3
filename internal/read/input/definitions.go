package input

import (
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
func (p *parser) definedMaster(family *lexer.Token) (algebra.Value, bool) {
	if len(p.integrands.masters) == 0 {
		return nil, false
	}
	ahead := p.Token
	name, isMaster := masterName(family.Text, &ahead)
	product := p.integrands.masters[name]
	if !isMaster || product == nil {
		return nil, false
	}
	p.Token = ahead
	return p.scalar(product), true
}

// Definition returns the integrand with which a source has last defined a master such as "Fam1(1,1)", or "".
func (r *Reader) Definition(master string) string {
	return r.definitions[strings.Join(strings.Fields(master), "")]
}
