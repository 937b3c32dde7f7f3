package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// maxLabelBytes bounds the text of an expression that serves as its name.
const maxLabelBytes = 80

// A parser reads one document:
//
//	file  = { (list | entry) [";"] }
//	list  = "{" [ (list | entry) { "," (list | entry) } ] "}" | "{" integer "," "{" indices "}" "}"
//	entry = [ name "=" ] sum
//
// Without the ";", the next entry starts a new line, and must not look like a part of this one.
type parser struct {
	*document
	grammar.Parser[algebra.Value]
	reader     *Reader
	algebra    algebra.Algebra
	integrands *integrands // nil without loop momenta
	values     *valueFile  // nil unless the document is a file of values
	scratch    *indexList
	statements []amplitude.Statement
	isForm     bool // the text has shown a comment or a keyword of FORM's
	isLog      bool // FORM has printed the text, so no '*' is forgotten
	carried    int  // counts the factors that a label could not spell
}

// A layout is how far an entry may reach, which decides whether a line break can end it.
type layout uint8

const (
	oneLine   layout = iota // an integral, a list, or an expression on one line
	manyLines               // an expression with no name, over several lines
	named
)

func (p *parser) file() error {
	const missing = "an operator or ';' is missing before this line"
	for closed := true; p.Token.Kind != lexer.End; {
		if p.Accept(';') {
			closed = true
			continue
		}
		if p.skipFormLine() {
			continue
		}
		start := p.Token.Start
		p.skipKeyword()
		shape, err := p.element()
		if err := p.checkStars(start); err != nil {
			return err
		}
		switch {
		case err != nil:
			return err
		case shape == manyLines && !closed:
			return p.errorAt(start, missing+", which starts an expression of several lines")
		case p.Token.Kind == ';' || p.Token.Kind == lexer.End:
		case shape == oneLine && p.Token.Kind == ',' && p.endsLine():
			p.Token.Next()
		case p.Token.Kind == '=':
			return p.errorAt(p.Token.Start, "a second '=' in one statement: a ';' is missing before its name")
		case !p.Token.StartsLine || !p.AtOperand() && !p.opensList() && !p.opensSelection() && !p.startsStatement():
			return p.Expected("an operator, ';' or a new line")
		case shape != oneLine && !p.startsStatement():
			return p.errorAt(p.Token.Start, missing)
		}
		closed = false
	}
	return nil
}

// endsLine reports whether the token is the last of its line.
func (p *parser) endsLine() bool {
	ahead := p.Token.Ahead()
	return ahead.StartsLine || ahead.Kind == lexer.End
}

func (p *parser) element() (layout, error) {
	if !p.opensList() {
		return p.entry()
	}
	closer := lexer.Kind('}')
	if p.Token.Kind == '[' {
		closer = ']'
	}
	isFire := closer == '}' && p.opensFireEntry()
	if err := p.Open(); err != nil {
		return oneLine, err
	}
	if isFire {
		return oneLine, p.fireEntry()
	}
	for more := p.Token.Kind != closer; more; more = p.Accept(',') && (closer == '}' || p.Token.Kind != closer) {
		if _, err := p.element(); err != nil {
			return oneLine, err
		}
	}
	return oneLine, p.Shut(closer, "','")
}

// startsStatement reports whether the token starts a line of the form "name = …", outside all brackets.
func (p *parser) startsStatement() bool {
	if !p.Token.StartsLine || p.Depth > 0 {
		return false
	}
	line, _, _ := strings.Cut(p.text[p.Token.Start:], "\n")
	if !strings.Contains(line, "=") {
		return false
	}
	depth := 0
	for ahead := lexer.New(line); ahead.Kind != lexer.End && ahead.Kind != lexer.Invalid; ahead.Next() {
		switch ahead.Kind {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		case ';', '=':
			if depth == 0 {
				return ahead.Kind == '='
			}
		}
	}
	return false
}

func (p *parser) entry() (layout, error) {
	if p.values != nil {
		return named, p.valueEntry()
	}
	if isDefinition, err := p.masterDefinition(); isDefinition {
		return named, err
	}
	if p.opensListedSelection() {
		return oneLine, p.listedSelection()
	}
	first := p.Token
	if name, ok := p.statementName(); ok {
		first.Text = name
		return named, p.namedEntry(&first.Token)
	}
	isName := p.Accept(lexer.Name)
	if isName && p.opensReduzeLine() {
		return oneLine, p.reduzeLine(&first.Token)
	}
	if isName && p.opensIntegralOf(first.Text) {
		integral, spelling, err := p.spelledIntegral(&first.Token)
		switch {
		case err != nil:
			return oneLine, err
		case p.Token.Kind == '=':
			return named, p.statement(amplitude.Name{Integral: integral, Spelling: p.reader.shared(spelling)})
		case !p.continuesExpression():
			return oneLine, p.addListed(integral, spelling, first.Start)
		}
		p.noteProduct()
	}
	p.Token = first
	return p.bareExpression()
}

// namedEntry reads from the '=' on.
func (p *parser) namedEntry(name *lexer.Token) error {
	equals := p.Token
	p.Token.Next()
	if p.opensList() { // Its entries have names of their own.
		_, err := p.element()
		return err
	}
	p.Token = equals
	if _, basis := p.reader.catalog.Master(name.Text); basis { // It is an expression, and may be repeated.
		return p.statement(amplitude.Name{Label: name.Text})
	}
	if earlier, taken := p.reader.names[name.Text]; taken {
		return p.errorAt(name.Start, "the name %s is already used at %s", name.Describe(), earlier)
	}
	err := p.statement(amplitude.Name{Label: name.Text})
	p.reader.names[name.Text] = definition{p.document, name.Start}
	return err
}

func (p *parser) addListed(integral catalog.Integral, spelling catalog.Spelling, start int) error {
	if p.reader.mastersOnly && p.integrands != nil {
		return p.errorAt(start, "%v stands where an integrand should: %s", integral, masterIntegrand)
	}
	if p.reader.mastersOnly && !catalog.IsOwn(integral.Family) {
		return p.errorAt(start, "%s is a built-in family, whose basis is fixed; a preferred master is an integral of your own families", integral.Family.Name())
	}
	statement := amplitude.Listed(integral)
	statement.Name.Spelling = p.reader.shared(spelling)
	if product := statement.Sums[0].Terms[0].Product; p.reader.catalog.CheckProduct(product) != nil {
		var err error // It may still be a product of Γ functions.
		if statement.Sums, err = p.algebra.Sums(p.algebra.Product(product), p.reader.catalog); err != nil {
			return p.errorAt(start, "%v", err)
		}
	}
	p.add(statement)
	return nil
}

func (p *parser) add(statement amplitude.Statement) {
	if len(p.statements) == cap(p.statements) {
		p.statements = slices.Grow(p.statements, len(p.statements)) // Doubling copies a long list less often.
	}
	p.statements = append(p.statements, statement)
}

// statement reads from the '=' on.
func (p *parser) statement(name amplitude.Name) error {
	p.Token.Next()
	start := p.Token.Start
	value, err := p.amplitude()
	if err != nil {
		return err
	}
	return p.define(name, value, start)
}

func (p *parser) define(name amplitude.Name, value algebra.Value, start int) error {
	if p.Token.Kind == lexer.Invalid {
		return p.Expected("") // The term that it cut short is not at fault.
	}
	if p.reader.mastersOnly && p.integrands != nil {
		return p.defineMaster(name, value, start)
	}
	if p.reader.mastersOnly {
		return p.errorAt(start, "a preferred master is one integral of your own families, and no expression")
	}
	value, err := p.joinIntegrands(value, start)
	if err != nil {
		return err
	}
	if p.isIntegrand(value) {
		return p.defineIntegrand(name, value, start)
	}
	sums, err := p.algebra.Sums(value, p.reader.catalog)
	if err != nil {
		return p.termError(err, start)
	}
	name.IsBasis = p.namesBasis(name.Label, sums)
	p.add(amplitude.Statement{Name: name, Sums: sums})
	return nil
}

// namesBasis reports whether a label stands for the basis integral of that name.
// The name of a four-loop one is an ordinary label on a statement that holds only integrals of up to three loops.
func (p *parser) namesBasis(label string, sums []amplitude.Sum) bool {
	families := p.reader.catalog
	if _, isBasis := families.Master(label); !isBasis || families.RuleSet().BasisPosition(label) >= 0 {
		return isBasis
	}
	isBeyond := func(t amplitude.Term) bool { return !families.IsInPaper(t.Product) }
	return slices.ContainsFunc(sums, func(s amplitude.Sum) bool { return slices.ContainsFunc(s.Terms, isBeyond) })
}

// bareExpression reads an expression that is named by its own text, or a statement with such a name.
func (p *parser) bareExpression() (layout, error) {
	start, carried := p.Token.Start, p.carried
	value, err := p.amplitude()
	if err != nil {
		return oneLine, err
	}
	written := p.text[start:p.Token.PreviousEnd]
	label := p.label(written)
	if p.Token.Kind == '=' {
		if _, err := p.algebra.Sums(value, p.reader.catalog); label != written || err != nil {
			return named, p.errorAt(start, "expected one name before '='; if this is part of the statement before, a ';' is missing after it")
		}
		return named, p.statement(amplitude.Name{Label: label})
	}
	if label == "" || p.carried > carried {
		label = p.numberedName(start)
	}
	shape := oneLine
	if strings.Contains(written, "\n") {
		shape = manyLines
	}
	return shape, p.define(amplitude.Name{Label: label}, value, start)
}

var roundBrackets = strings.NewReplacer("[", "(", "]", ")")

// label returns an expression's text without white space, with round brackets and with every product written out,
// or "" if that is long.
func (p *parser) label(expression string) string {
	var label strings.Builder
	var last lexer.Token
	for t := lexer.New(expression); t.Kind != lexer.End && t.Kind != lexer.Invalid; t.Next() {
		isCall := last.Kind == lexer.Name && (p.isFunction(last.Text) || isOperator(last.Text) && (!t.Spaced || hasSeveralArguments(t)))
		if _, _, isSelection := selectionHead(t); isSelection && last.Kind != lexer.Name {
			return ""
		}
		if t.Kind == '{' || !isCall && isForeignHead(last.Text) && (t.Kind == '[' || t.Kind == '(' && !t.Spaced) {
			return "" // Another program's integral would not read back from a label.
		}
		endsOperand := last.Kind == lexer.Name || last.Kind == lexer.Integer || last.Kind == ')' || last.Kind == ']'
		if endsOperand && !isCall && (t.Kind == lexer.Name || t.Kind == '(') {
			label.WriteByte('*')
		}
		label.WriteString(roundBrackets.Replace(t.Text))
		if label.Len() > maxLabelBytes {
			return ""
		}
		last = t.Token
	}
	return label.String()
}

func (p *parser) numberedName(start int) string {
	for {
		p.reader.numbered++
		name := "expr" + strconv.Itoa(p.reader.numbered)
		if _, taken := p.reader.names[name]; !taken {
			p.reader.names[name] = definition{p.document, start}
			return name
		}
	}
}
