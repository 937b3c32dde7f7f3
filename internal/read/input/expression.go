package input

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// The parser is the [grammar.Language] of amplitudes. Two operands on one line are multiplied, and:
//
//	exponent = { "+" | "-" } operand
//	named    = name | name "(" arguments ")" | name "[" arguments "]"

func (p *parser) Operands() string { return "an integral, a number, a symbol or '('" }

func (p *parser) EndsSum() bool { return p.startsStatement() }

func (p *parser) ImpliesProduct() (bool, error) {
	switch {
	case p.Token.StartsLine:
		return false, nil
	case p.Token.Kind == lexer.Integer:
		return false, p.Expected("an operator")
	case p.Token.Text == "terms" || p.Token.Text == "term":
		return false, p.errorAt(p.Token.Start, "this is a count of terms from FORM's Print[], not the terms; use Print")
	}
	return true, nil
}

func (p *parser) continuesExpression() bool {
	switch p.Token.Kind {
	case '^', '*', '/':
		return true
	case '+', '-':
		return !p.EndsSum()
	}
	return p.AtOperand() && !p.Token.StartsLine
}

// checked places a failure of the algebra at the operation that met it.
func (p *parser) checked(value algebra.Value, offset int) (algebra.Value, error) {
	if err := p.algebra.Err(); err != nil {
		return nil, p.errorAt(offset, "%v", err)
	}
	return value, nil
}

func (p *parser) Integer(digits lexer.Token) (algebra.Value, error) {
	p.algebra.Allow(digits.End)
	return p.algebra.Integer(digits.Text), nil
}

func (p *parser) Add(x, y algebra.Value) (algebra.Value, error) { return p.algebra.Add(x, y), nil }

func (p *parser) Negate(x algebra.Value, offset int) (algebra.Value, error) {
	return p.checked(p.algebra.Negate(x), offset)
}

func (p *parser) Multiply(x, y algebra.Value, offset int) (algebra.Value, error) {
	return p.checked(p.algebra.Multiply(x, y), offset)
}

func (p *parser) Divide(x, y algebra.Value, offset int) (algebra.Value, error) {
	return p.Multiply(x, p.algebra.Power(y, -1), offset)
}

func (p *parser) Bracketed(x algebra.Value, offset int) (algebra.Value, error) {
	return p.checked(p.asLine(p.algebra.Collect(x), offset), offset)
}

func (p *parser) Mark(product algebra.Value, offset int) { product.Mark(offset) }

func (p *parser) Raise(base algebra.Value, offset int) (algebra.Value, error) {
	if p.InDivisor {
		base = p.algebra.AsOneTerm(base) // 1/(1 - xi)^2 is not multiplied out.
	}
	start := p.Cursor
	negative := p.Signs()
	if n, short := p.shortInteger(); short && p.Token.Kind != '^' {
		if negative {
			n = -n
		}
		return p.checked(p.algebra.Power(base, n), offset)
	}
	p.Cursor = start
	p.Signs()
	exponent, err := p.Operand()
	if err != nil {
		return nil, err
	}
	if negative {
		exponent = p.algebra.Negate(exponent)
	}
	if exponent.HasIntegral() {
		return nil, p.errorAt(start.Token.Start, "an integral cannot stand in an exponent")
	}
	var written *amplitude.Node
	p.algebra.IsOpen = p.reader.catalog.IsOpen()
	power := p.algebra.Raise(base, exponent, func() *amplitude.Node {
		p.Cursor = start
		p.carried++
		written, err = p.readFactor((*factorReader).exponent)
		p.algebra.Charge(p.Token.Start - start.Token.Start)
		return cmp.Or(written, amplitude.Leaf(amplitude.NumberNode, "1"))
	})
	if err := cmp.Or(err, p.checkPower(offset, &p.Token, written)); err != nil {
		return nil, err
	}
	return p.checked(power, offset)
}

// checkPower refuses the powers that systems read in different ways. The exponent may be nil if it has no symbol.
func (p *parser) checkPower(offset int, next *lexer.Lexer, exponent *amplitude.Node) error {
	isCall := func(n *amplitude.Node) bool { return n.Kind == amplitude.CallNode }
	switch {
	case next.Kind == '^':
		return p.errorAt(next.Start, "systems differ on a^b^c; write (a^b)^c or a^(b^c)")
	case exponent != nil && p.text[offset] == '*' && (exponent.Kind == amplitude.SymbolNode || exponent.Holds(isCall)):
		return p.errorAt(offset, "'**' is a power in some systems, and a product of matrices in Mathematica; write '^' or '.'")
	}
	return nil
}

// shortInteger moves past the token if it is an integer of a few digits.
func (p *parser) shortInteger() (int, bool) {
	if p.Token.Kind != lexer.Integer || len(p.Token.Text) > 9 {
		return 0, false
	}
	n, _ := strconv.Atoi(p.Token.Text)
	p.Token.Next()
	return n, true
}

// linear reads an index or an exponent.
func (p *parser) linear(read func() (algebra.Value, error), start int, what string) (dim.Exponent, error) {
	value, err := read()
	if err != nil {
		return dim.Exponent{}, err
	}
	e, ok := p.algebra.Linear(value)
	_, err = p.checked(nil, start)
	if err == nil && !ok {
		err = p.errorAt(start, "expected an integer %s, or one plus a whole multiple of d/2 or eps", what)
	}
	return e, err
}

func (p *parser) opensArguments() bool { return p.Token.Kind == '(' || p.Token.Kind == '[' }

func isFormFunction(name string) bool { return name == "rat" || name == "num" || name == "den" }

func (p *parser) isFunction(name string) bool {
	return isFormFunction(name) || p.reader.catalog.IsFamily(name)
}

func (p *parser) Named(name lexer.Token) (algebra.Value, error) {
	p.algebra.Allow(name.End)
	if p.values != nil {
		if value, isRead, err := p.valueOperand(&name); isRead {
			return value, err
		}
	}
	if variable, ok := p.variable(name.Text); ok {
		if variable == dim.D {
			p.algebra.Dimension = name.Text
		}
		return p.algebra.Variable(variable), nil
	}
	if p.integrands != nil {
		if value, isScalar, err := p.namedScalar(&name); isScalar {
			return value, err
		}
	}
	if p.opensOperator(&name) {
		return p.operator(&name)
	}
	isFunction := p.isFunction(name.Text) || p.opensForeign(name.Text)
	switch {
	case p.Token.Kind == lexer.Invalid:
		return nil, p.Expected("") // It may have cut the name from its arguments.
	case name.Text == "I" && p.Token.Kind == '(' && p.Token.Spaced && !hasSeveralArguments(p.Token):
		return p.symbol(&name) // Mathematica's I (1 - xi)
	case isFunction && !p.opensArguments() && name.Text != "I":
		return nil, p.Expected("'(' or '[' after " + name.Describe())
	case isFormFunction(name.Text):
		return p.formFunction(&name)
	case !isFunction && p.opensFullForm(name.Text):
		return p.fullForm(&name)
	case p.opensArguments() && (isFunction || p.Token.Kind == '[' || !p.Token.Spaced || p.opensIndices()):
		if !isFunction && !p.reader.catalog.IsFourLoop(name.Text) {
			return p.function(&name)
		}
		integral, spelling, err := p.spelledIntegral(&name)
		if err == nil && spelling.Head == "j" && catalog.IsOwn(integral.Family) {
			return p.algebra.Integrand(integral), nil
		}
		return p.algebra.Product(catalog.Product{Integrals: []catalog.Integral{integral}}), err
	}
	if master, ok := p.reader.catalog.Master(name.Text); ok {
		return p.algebra.Product(catalog.Product{Master: master}), nil
	}
	return p.symbol(&name)
}

// variableNode returns d or ε if that is what the name stands for, or else nil.
func (p *parser) variableNode(name string) *amplitude.Node {
	switch variable, ok := p.variable(name); {
	case !ok:
		return nil
	case variable == dim.D:
		return amplitude.Leaf(amplitude.DimensionNode, name)
	}
	return amplitude.Leaf(amplitude.EpsilonNode, name)
}

// number returns the value that the user has given to an invariant.
func (p *parser) number(value *catalog.Value) algebra.Value {
	var terms []algebra.Plain
	for number, names := range momenta.FromFunction(value.Number).Terms() {
		terms = append(terms, algebra.Plain{Number: number, Symbols: names})
	}
	return p.algebra.FromPlain(terms)
}

func (p *parser) symbol(name *lexer.Token) (algebra.Value, error) {
	if value := p.reader.catalog.Value(name.Text); value != nil {
		return p.checked(p.number(value), name.Start)
	}
	if isImaginaryUnit(name.Text) {
		p.carried++
		return p.algebra.ImaginaryUnit(), nil
	}
	if amplitude.IsOption(name.Text) || amplitude.IsDummyIndex(name.Text) {
		return nil, p.errorAt(name.Start, "%s can stand only among the arguments of a function", name.Text)
	}
	if strings.IndexByte(name.Text, '[') >= 0 {
		p.carried++
	}
	return p.algebra.Symbol(name.Text), p.checkSymbol(name)
}

func (p *parser) checkSymbol(name *lexer.Token) error {
	if isNoValue(name.Text) {
		return p.errorAt(name.Start, "%s is not a number or a symbol", name.Text)
	}
	p.noteLikelyVariable(name)
	p.noteConstant(name)
	if earlier, taken := p.reader.names[name.Text]; taken {
		return p.errorAt(name.Start, "%s names the statement at %s, and one statement cannot use another", name.Describe(), earlier)
	}
	return nil
}

// formFunction reads the arguments of rat(a,b) = a/b, num(a) = a or den(a) = 1/a.
func (p *parser) formFunction(name *lexer.Token) (algebra.Value, error) {
	if name.Text != "rat" {
		value, err := p.Enclosed()
		if err != nil || name.Text == "num" {
			return value, err
		}
		return p.checked(p.algebra.Power(value, -1), name.Start)
	}
	closer := p.Closer()
	numerator, err := p.FirstArgument()
	if err != nil {
		return nil, err
	}
	if !p.Accept(',') {
		return nil, p.Expected("',' and the denominator of rat")
	}
	start := p.Token.Start
	denominator, err := p.Sum()
	if err == nil {
		denominator = p.asLine(denominator, start)
		err = p.Shut(closer, "an operator")
	}
	if err != nil {
		return nil, err
	}
	return p.Divide(numerator, denominator, start)
}
