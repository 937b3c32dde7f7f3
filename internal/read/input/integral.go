package input

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// maxNameBytes keeps a run of junk letters out of a message.
const maxNameBytes = 64

// An indexList is the arguments of an integral: index { "," index } [ ";" index { "," index } ].
type indexList struct {
	whole, halves, offsets []int
	semicolonOffset        int
	beforeSemicolon        int // the number of indices before ';', or 0 if there is none
}

// opensIndices reports whether the bracket starts with an integer and a comma, as only a list of indices does.
func (p *parser) opensIndices() bool {
	ahead := p.Token.Ahead()
	if ahead.Kind == '-' {
		ahead.Next()
	}
	isInteger := ahead.Kind == lexer.Integer
	ahead.Next()
	return isInteger && ahead.Kind == ','
}

// opensIntegralOf reports whether the token opens the indices of a family with that name.
func (p *parser) opensIntegralOf(name string) bool {
	families := p.reader.catalog
	return p.opensArguments() && (families.IsFamily(name) || p.opensForeign(name) || p.opensIndices() && families.IsFourLoop(name))
}

// spelledIntegral reads an integral from after its name, and returns how it was typed too.
func (p *parser) spelledIntegral(name *lexer.Token) (catalog.Integral, catalog.Spelling, error) {
	if p.opensForeign(name.Text) {
		return p.foreignIntegral(name)
	}
	integral, omitted, err := p.indexed(name, (*parser).indices)
	return integral, catalog.Spelling{Omitted: omitted}, err
}

// indexed returns the integral of the named family with the indices that read finds, and the number left out.
func (p *parser) indexed(name *lexer.Token, read func(*parser, *indexList) error) (catalog.Integral, int, error) {
	var none catalog.Integral
	if len(name.Text) > maxNameBytes {
		return none, 0, p.errorAt(name.Start, "unknown family %s", name.Describe())
	}
	// The scratch space is taken while in use, since an index may hold an integral, if only to be refused.
	list := p.scratch
	if list == nil {
		list = &indexList{}
	}
	*list = indexList{whole: list.whole[:0], halves: list.halves[:0], offsets: list.offsets[:0]}
	p.scratch = nil
	if err := read(p, list); err != nil {
		return none, 0, err
	}
	p.scratch = list
	if err := p.admit(name, len(list.whole)); err != nil {
		return none, 0, err
	}
	integral, err := p.reader.catalog.Integral(name.Text, list.whole, list.halves)
	if err == nil {
		return integral, integral.Family.Signature().Indices - len(list.whole), p.checkSemicolon(list, integral.Family)
	}
	fault, ok := errors.AsType[*feynman.IndexError](err)
	switch {
	case !ok:
		return none, 0, p.errorAt(name.Start, "%v", err)
	case fault.Position < 0:
		return none, 0, p.errorAt(name.Start, "%s", fault.Cause)
	}
	return none, 0, p.errorAt(list.offsets[fault.Position], "%s", fault.Cause)
}

func (p *parser) indices(list *indexList) error {
	closer := p.Closer()
	if err := p.Open(); err != nil {
		return err
	}
	return p.indicesUpTo(closer, list)
}

func (p *parser) indicesUpTo(closer lexer.Kind, list *indexList) error {
	for {
		start := p.Token.Start
		index, err := p.index()
		if err != nil {
			return err
		}
		if max(index.Whole, -index.Whole, index.Halves, -index.Halves) > feynman.MaxIndex {
			return p.errorAt(start, "the index is past the limit of ±%d", feynman.MaxIndex)
		}
		list.whole = append(list.whole, index.Whole)
		list.halves = append(list.halves, index.Halves)
		list.offsets = append(list.offsets, start)
		if p.Token.Kind == ';' && list.beforeSemicolon == 0 {
			list.beforeSemicolon, list.semicolonOffset = len(list.whole), p.Token.Start
		} else if p.Token.Kind != ',' {
			return p.Shut(closer, "','")
		}
		p.Token.Next()
	}
}

func (p *parser) index() (dim.Exponent, error) {
	first := p.Token
	negative := p.Signs()
	if n, short := p.shortInteger(); short && (p.Token.Kind == ',' || p.Token.Kind == lexer.Integer || !p.continuesExpression()) {
		if negative {
			n = -n
		}
		return dim.Exponent{Whole: n}, nil
	}
	p.Token = first
	if !p.AtOperand() && !p.AtSign() {
		return dim.Exponent{}, p.Expected("an integer index")
	}
	return p.linear(p.Sum, first.Start, "index")
}

// checkSemicolon refuses a ';' anywhere but between the lines and the
// numerators. Otherwise a forgotten index would silently shift the others.
func (p *parser) checkSemicolon(list *indexList, family catalog.Family) error {
	if list.beforeSemicolon == 0 {
		return nil
	}
	indices, lines := family.Signature().Indices, family.Signature().Denominators
	switch lines {
	case list.beforeSemicolon:
		return nil
	case indices:
		return p.errorAt(list.semicolonOffset, "%s has no numerator powers, so it takes no ';'", family.Name())
	default:
		return p.errorAt(list.semicolonOffset, "%s takes %d indices before ';', not %d", family.Name(), lines, list.beforeSemicolon)
	}
}
