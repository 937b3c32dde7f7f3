package input

import (
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// A selection is an integral as the lists in Kira's job files have it: [top, 1, 2], or ["top", 1, 2].

// opensSelection reports whether the token starts a name in square brackets, with a comma and an integer after it.
// Before '=' that is one of FORM's names, such as [d1,2].
func (p *parser) opensSelection() bool {
	_, next, ok := selectionHead(p.Token)
	return ok && (next.Kind == lexer.Integer || next.Kind == '-') && p.bracketedName(p.Token.Start) == ""
}

// selectionHead returns the name between a square bracket and a comma, and a lexer at what follows.
func selectionHead(at lexer.Lexer) (name lexer.Token, next lexer.Lexer, ok bool) {
	if at.Kind != '[' {
		return name, at, false
	}
	at.Next()
	at.Unquote()
	name = at.Token
	at.Next()
	ok = name.Kind == lexer.Name && at.Kind == ','
	at.Next()
	return name, at, ok
}

// selection reads from the opening bracket on.
func (p *parser) selection() (catalog.Integral, catalog.Spelling, error) {
	name, indices, _ := selectionHead(p.Token)
	if err := p.Open(); err != nil {
		return catalog.Integral{}, catalog.Spelling{}, err
	}
	p.Token = indices
	integral, omitted, err := p.indexed(&name, func(p *parser, list *indexList) error { return p.indicesUpTo(']', list) })
	return integral, catalog.Spelling{Omitted: omitted}, err
}

// opensOwnSelection reports whether the token starts a selection from the user's families.
// Within an expression, any other is one of FORM's names.
func (p *parser) opensOwnSelection() bool {
	name, _, ok := selectionHead(p.Token)
	return ok && p.reader.catalog.OwnFamily(name.Text) != nil && p.opensSelection()
}

// opensListedSelection also takes a selection from any other family, if it is a whole entry of a list.
func (p *parser) opensListedSelection() bool {
	if !p.opensSelection() {
		return false
	}
	_, ahead, _ := selectionHead(p.Token)
	for ahead.Kind == lexer.Integer || ahead.Kind == '-' || ahead.Kind == ',' {
		ahead.Next()
	}
	isClosed := ahead.Kind == ']'
	ahead.Next()
	return isClosed && (ahead.Kind == lexer.End || ahead.Kind == ',' || ahead.Kind == ';' || ahead.Kind == ']' || ahead.Kind == '}' ||
		ahead.StartsLine && (ahead.Kind == '[' || ahead.Kind == lexer.Name))
}

// listedSelection reads a selection that is an entry of a list.
func (p *parser) listedSelection() error {
	start := p.Token.Start
	integral, spelling, err := p.selection()
	if err != nil {
		return err
	}
	return p.addListed(integral, spelling, start)
}

// Squared reads a selection that is a factor of a term.
func (p *parser) Squared() (value algebra.Value, isRead bool, err error) {
	if !p.opensOwnSelection() {
		err := p.checkNoListName()
		return nil, err != nil, err
	}
	integral, _, err := p.selection()
	p.algebra.Allow(p.Token.Start)
	return p.algebra.Product(catalog.Product{Integrals: []catalog.Integral{integral}}), true, err
}

// Squared leaves all to be read as a name.
func (r *factorReader) Squared() (*amplitude.Node, bool, error) { return nil, false, nil }

// checkNoListName refuses [top, file], by which a job file names a list.
func (p *parser) checkNoListName() error {
	name, next, ok := selectionHead(p.Token)
	if !ok || p.reader.catalog.OwnFamily(name.Text) == nil || next.Kind == lexer.Integer || next.Kind == '-' {
		return nil
	}
	if !isFileName(p.text[next.Start:]) {
		rest := grammar.Cursor{Token: next}
		return rest.Expected("an integer index")
	}
	return p.errorAt(p.Token.Start, "in Kira's job files, [%s, name] stands for the list of integrals in the file of that name; give that file with -i", name.Text)
}

var isFileName = lexer.Matcher(`^["A-Za-z./][^,\]\n]*\]`)
