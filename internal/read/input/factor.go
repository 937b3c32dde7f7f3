package input

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// A factorReader is the [grammar.Language] of what is carried along: it computes nothing, and keeps what was written.
type factorReader struct {
	grammar.Parser[*amplitude.Node]
	outer *parser
}

// readFactor lets a factorReader take over at the parser's token, and goes on from where that stops.
func (p *parser) readFactor(read func(*factorReader) (*amplitude.Node, error)) (*amplitude.Node, error) {
	r := &factorReader{outer: p}
	r.Parser = grammar.At(p.Cursor, r)
	node, err := read(r)
	p.Cursor = r.Cursor
	p.algebra.Allow(p.Token.Start)
	return node, err
}

func (p *parser) carry(node *amplitude.Node) algebra.Value {
	p.carried++
	return p.algebra.Carry(node)
}

// function reads a call from after its name. What looks like an integral of an unknown family is an error.
func (p *parser) function(name *lexer.Token) (algebra.Value, error) {
	if p.reader.catalog.RuleSet().BasisPosition(name.Text) >= 0 {
		return nil, p.errorAt(name.Start, "%s is a basis integral, and takes no arguments; a product is written with '*'", name.Text)
	}
	start := p.Cursor
	node, err := p.readFactor(func(r *factorReader) (*amplitude.Node, error) { return r.call(name) })
	if err == nil && p.values != nil && p.values.current != nil {
		return p.carry(node), nil
	}
	if err == nil && !p.looksLikeIntegral(node) {
		p.noteLikelyProduct(name, node)
		return p.carry(node), nil
	}
	hasSemicolon := p.Token.Kind == ';'
	p.Cursor = start
	if err != nil && (!hasSemicolon || !p.opensIndices()) {
		return nil, err
	}
	return nil, p.unknownFamily(name)
}

func (p *parser) unknownFamily(name *lexer.Token) error {
	if len(name.Text) > maxNameBytes {
		return p.errorAt(name.Start, "unknown family %s", name.Describe())
	}
	_, err := p.reader.catalog.Integral(name.Text, []int{1}, nil)
	return p.errorAt(name.Start, "%v", err)
}

func isSymbolOrCall(n *amplitude.Node) bool {
	return n.Kind == amplitude.SymbolNode || n.Kind == amplitude.CallNode
}

// Dot reads a scalar product, or a chain of matrices, from after its first operand.
func (p *parser) Dot(first algebra.Value, offset int) (algebra.Value, error) {
	left := p.algebra.Node(first)
	if _, err := p.checked(nil, offset); err != nil {
		return nil, err
	}
	node, err := p.readFactor(func(r *factorReader) (*amplitude.Node, error) { return r.Dot(left.AsOperand(), offset) })
	if err != nil {
		return nil, err
	}
	if p.integrands != nil {
		return p.productOrFactor(node, offset)
	}
	return p.carry(node), nil
}

func (r *factorReader) Dot(first *amplitude.Node, offset int) (*amplitude.Node, error) {
	chain := amplitude.NewNode(amplitude.DotNode, first)
	for r.Accept('.') {
		next, err := r.Operand()
		if err != nil {
			return nil, err
		}
		chain.Extend(next)
	}
	isNumber := func(n *amplitude.Node) bool { return !n.Holds(isSymbolOrCall) }
	switch {
	case slices.ContainsFunc(chain.Parts, isNumber):
		return nil, r.outer.errorAt(offset, "a '.' stands between vectors or matrices, and d, eps and numbers are neither")
	case r.Token.Kind == '^' && (len(chain.Parts) > 2 || chain.Parts[1].Kind != amplitude.SymbolNode):
		return nil, r.outer.errorAt(r.Token.Start, "systems differ on a.b^c; write (a.b)^c or a.(b^c)")
	}
	return chain, nil
}

func (r *factorReader) call(name *lexer.Token) (*amplitude.Node, error) {
	square := r.Token.Kind == '['
	arguments, err := r.arguments()
	if len(arguments) == 2 && slices.Contains(labelledByDimension, name.Text) {
		arguments[1] = arguments[1].Replaced(dimensionAsLabel)
	}
	call := amplitude.NewCall(name.Text, square, arguments...)
	r.outer.noteFourDimensional(name, call)
	if err == nil {
		err = r.outer.checkCall(name, call)
	}
	return call, err
}

// labelledByDimension are FeynCalc's functions whose second argument only says which space they belong to.
// As in their short forms, such as SPD, no number is put in for it, and it is not expanded.
var labelledByDimension = strings.Fields("Momentum LorentzIndex DiracGamma CartesianMomentum CartesianIndex PauliSigma")

func dimensionAsLabel(n *amplitude.Node) *amplitude.Node {
	if n.Kind != amplitude.DimensionNode {
		return nil
	}
	return amplitude.Leaf(amplitude.SymbolNode, n.Text)
}

// arguments reads expressions and lists, with the brackets around them.
func (r *factorReader) arguments() ([]*amplitude.Node, error) {
	closer := r.Closer()
	if err := r.Open(); err != nil {
		return nil, err
	}
	var list []*amplitude.Node
	for more := r.Token.Kind != closer; more; more = r.Accept(',') {
		argument, err := r.argument()
		if err != nil {
			return nil, err
		}
		list = append(list, argument)
	}
	return list, r.Shut(closer, "an operator, ','")
}

func (r *factorReader) argument() (*amplitude.Node, error) {
	if r.Token.Unquote() {
		return r.quoted()
	}
	if r.Token.Kind != '{' {
		return r.Sum()
	}
	items, err := r.arguments()
	return amplitude.NewNode(amplitude.ListNode, items...), err
}

var isPlainString = lexer.Matcher(`^\w+$`)

// quoted reads a string, as in FeynCalc's SMP["g_s"].
func (r *factorReader) quoted() (*amplitude.Node, error) {
	text := r.Token.Text
	if !isPlainString(text) {
		return nil, r.outer.errorAt(r.Token.Start, "a string can hold only ASCII letters, digits and _")
	}
	r.Token.Next()
	return amplitude.Leaf(amplitude.SymbolNode, `"`+text+`"`), nil
}

func (r *factorReader) Named(name lexer.Token) (*amplitude.Node, error) {
	p, families := r.outer, r.outer.reader.catalog
	nested := func() error {
		return p.errorAt(name.Start, "%s is read as an integral, which cannot stand inside a function or beside a '.'", name.Describe())
	}
	if name.IsDecimal() {
		return nil, p.errorAt(name.Start, "a decimal cannot stand inside a function or an exponent; write an integer or a fraction")
	}
	if leaf := p.variableNode(name.Text); leaf != nil {
		return leaf, nil
	}
	if r.Token.Kind == '[' || r.Token.Kind == '(' && !r.Token.Spaced || r.Token.Kind == '(' && hasSeveralArguments(r.Token) {
		if families.IsFamily(name.Text) || families.RuleSet().BasisPosition(name.Text) >= 0 {
			return nil, nested()
		}
		return r.nestedCall(&name, nested)
	}
	if families.RuleSet().BasisPosition(name.Text) >= 0 {
		return nil, nested()
	}
	if value := families.Value(name.Text); value != nil {
		return p.algebra.Node(p.number(value)).AsOperand(), nil
	}
	if isImaginaryUnit(name.Text) {
		name.Text = amplitude.ImaginaryUnit
	}
	return amplitude.Leaf(amplitude.SymbolNode, name.Text), p.checkSymbol(&name)
}

// nestedCall reads a call within another. There one integer is an everyday argument, as in Momentum[k[1]].
func (r *factorReader) nestedCall(name *lexer.Token, nested func() error) (*amplitude.Node, error) {
	call, err := r.call(name)
	switch count := len(call.Parts); {
	case err != nil:
		return nil, err
	case name.Text == "num" && count == 1:
		return call.Parts[0].AsOperand(), nil
	case name.Text == "den" && count == 1:
		return quotient(amplitude.Leaf(amplitude.NumberNode, "1"), call.Parts[0]), nil
	case name.Text == "rat" && count == 2:
		return quotient(call.Parts[0], call.Parts[1]), nil
	case isFormFunction(name.Text):
		return nil, r.outer.errorAt(name.Start, "rat takes two arguments, and num and den take one")
	case count > 1 && r.outer.looksLikeIntegral(call):
		return nil, nested()
	}
	return call, nil
}

func quotient(above, below *amplitude.Node) *amplitude.Node {
	inverse := amplitude.NewNode(amplitude.InverseNode, below.AsOperand())
	return amplitude.NewNode(amplitude.ProductNode, above.AsOperand(), inverse).AsOperand()
}

// hasSeveralArguments reports whether a comma soon follows in the brackets that open at the token.
func hasSeveralArguments(ahead lexer.Lexer) bool {
	const farthest = 32
	depth := 0
	for range farthest {
		switch ahead.Kind {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth == 0 || depth == 1 && ahead.Kind == ',' {
			break
		}
		ahead.Next()
	}
	return depth == 1 && ahead.Kind == ','
}

func (r *factorReader) Integer(digits lexer.Token) (*amplitude.Node, error) {
	last := len(digits.Text) - 1
	return amplitude.Leaf(amplitude.NumberNode, strings.TrimLeft(digits.Text[:last], "0")+digits.Text[last:]), nil
}

func (r *factorReader) Raise(base *amplitude.Node, offset int) (*amplitude.Node, error) {
	exponent, err := r.exponent()
	if err == nil {
		err = r.outer.checkPower(offset, &r.Token, exponent)
	}
	if err != nil {
		return nil, err
	}
	return amplitude.NewNode(amplitude.PowerNode, base.AsOperand(), exponent.AsOperand()), nil
}

func (r *factorReader) exponent() (*amplitude.Node, error) {
	negative := r.Signs()
	exponent, err := r.Operand()
	if err != nil || !negative {
		return exponent, err
	}
	return r.Negate(exponent, 0)
}

func (r *factorReader) Add(x, y *amplitude.Node) (*amplitude.Node, error) {
	return extended(amplitude.SumNode, x, y), nil
}

func (r *factorReader) Negate(x *amplitude.Node, _ int) (*amplitude.Node, error) {
	return amplitude.NewNode(amplitude.NegativeNode, x), nil
}

func (r *factorReader) Multiply(x, y *amplitude.Node, _ int) (*amplitude.Node, error) {
	return extended(amplitude.ProductNode, x, unsigned(y)), nil
}

func (r *factorReader) Divide(x, y *amplitude.Node, offset int) (*amplitude.Node, error) {
	if y.Bare().Kind == amplitude.NumberNode && y.Bare().Text == "0" {
		return nil, r.outer.errorAt(offset, "division by zero")
	}
	return extended(amplitude.ProductNode, x, amplitude.NewNode(amplitude.InverseNode, unsigned(y))), nil
}

func unsigned(x *amplitude.Node) *amplitude.Node {
	if x.Kind == amplitude.NegativeNode {
		return x.AsOperand()
	}
	return x
}

func extended(kind amplitude.NodeKind, x, y *amplitude.Node) *amplitude.Node {
	if x.Kind != kind {
		x = amplitude.NewNode(kind, x)
	}
	x.Extend(y)
	return x
}

func (r *factorReader) Bracketed(x *amplitude.Node, _ int) (*amplitude.Node, error) {
	return amplitude.NewNode(amplitude.GroupNode, x.Bare()), nil
}

func (r *factorReader) Mark(*amplitude.Node, int) {}

func (r *factorReader) ImpliesProduct() (bool, error) {
	if r.Token.Kind == lexer.Integer {
		return false, r.Expected("an operator")
	}
	return !r.Token.StartsLine, nil
}

func (r *factorReader) EndsSum() bool { return false }

func (r *factorReader) Operands() string { return "a number, a symbol, a function or '('" }
