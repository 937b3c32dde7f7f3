package script

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
)

// An expr is an atom, or a head with arguments. Operators are heads too, under their names in Mathematica if they
// matter here, and otherwise as they are written. An expr is never changed.
type expr struct {
	kind       tokenKind // of an atom; operatorToken for all else
	text       string    // the atom, or the head
	args       []*expr
	start, end int
	// isBuilt tells that the text at its place is only a part of it, as the # of a function is.
	isBuilt bool
}

// applied is the head of f[x] where f is no name. Then f is the first argument.
const applied = "[]"

func (e *expr) is(heads ...string) bool {
	return e.kind == operatorToken && slices.Contains(heads, e.text)
}

func (e *expr) isName(name string) bool { return e.kind == nameToken && e.text == name }

// with returns another expression in the place of e.
func (e *expr) with(head string, args ...*expr) *expr {
	return &expr{operatorToken, head, args, e.start, e.end, e.isBuilt}
}

func (e *expr) built() *expr {
	marked := *e
	marked.isBuilt = true
	return &marked
}

func (e *expr) errorf(format string, arguments ...any) error {
	return &grammar.Error{Offset: e.start, Cause: fmt.Sprintf(format, arguments...)}
}

// An operator binds with its precedence in Mathematica.
type operator struct {
	precedence int
	head       string
	form       operatorForm
}

type operatorForm int

const (
	leftToRight operatorForm = iota
	rightToLeft
	flat
	postfix
)

const (
	signPrecedence = 480
	callPrecedence = 700
)

var operators = map[string]operator{
	";": {10, "CompoundExpression", flat}, ">>": {30, ">>", leftToRight}, ">>>": {30, ">>", leftToRight},
	"=": {40, "Set", rightToLeft}, ":=": {40, "SetDelayed", rightToLeft}, "^=": {40, "UpSet", rightToLeft}, "^:=": {40, "UpSetDelayed", rightToLeft},
	"//=": {75, "ApplyTo", rightToLeft}, "|": {160, "|", flat},
	"/:": {40, "TagSet", rightToLeft}, "=.": {45, "Unset", postfix}, "//": {70, "//", leftToRight}, "&": {90, "Function", postfix},
	"+=": {100, "AddTo", rightToLeft}, "-=": {100, "SubtractFrom", rightToLeft}, "*=": {100, "TimesBy", rightToLeft}, "/=": {100, "DivideBy", rightToLeft},
	"/.": {110, "ReplaceAll", leftToRight}, "//.": {110, "ReplaceRepeated", leftToRight}, "->": {120, "Rule", rightToLeft}, ":>": {120, "Rule", rightToLeft},
	"/;": {130, "/;", leftToRight}, "..": {170, "..", postfix}, "...": {170, "..", postfix},
	"+": {310, "Plus", flat}, "-": {310, "Plus", flat}, "*": {400, "Times", flat}, "·": {410, "sp", leftToRight}, "/": {470, "Divide", leftToRight},
	".": {490, "Dot", leftToRight}, "^": {590, "Power", rightToLeft}, "!": {610, "!", postfix}, "'": {670, "'", postfix},
	"/@": {620, "Map", rightToLeft}, "@@": {620, "Apply", rightToLeft}, "@@@": {620, "@@@", rightToLeft}, "@": {640, "@", rightToLeft},
	"++": {660, "Increment", postfix}, "--": {660, "Decrement", postfix}, ";;": {305, ";;", flat},
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}", "<|": "|>", "〚": "〛"}

type parser struct {
	joined
	token    token
	previous int // where the token before ends
	// brackets counts those that are open, within which a line break ends nothing.
	brackets, depth int
	err             error
}

func newParser(text joined) *parser {
	p := &parser{joined: text}
	p.next()
	return p
}

// next moves on. After an error, every token is the end.
func (p *parser) next() {
	p.previous = p.token.end
	if before := p.token; p.err == nil {
		p.token, p.err = scan(p.text, p.token.end)
		if p.err == nil && p.mayBeOneWord(before, p.token) {
			p.fail(before.start, "a '\\' and an indented line split this name or number, or stand between two; join the lines, or write '*'")
		}
	}
	if p.err != nil {
		p.token.kind = endToken
	}
}

func (p *parser) fail(offset int, cause string) {
	if p.err == nil {
		p.err = &grammar.Error{Offset: offset, Cause: cause}
	}
	p.token.kind = endToken
}

func (p *parser) at(operators ...string) bool {
	return p.token.kind == operatorToken && slices.Contains(operators, p.token.text)
}

func (p *parser) atClose() bool {
	return p.token.kind == endToken || p.at(",", ")", "]", "}", "|>", "〛")
}

func (p *parser) atEnd() bool { return p.atClose() || p.brackets == 0 && p.token.startsLine }

func (p *parser) node(start int, head string, args ...*expr) *expr {
	return &expr{operatorToken, head, args, start, max(start, p.previous), false}
}

func (p *parser) call(start int, function *expr, args ...*expr) *expr {
	if function.is("Hold", "HoldForm") && len(function.args) == 1 {
		function = function.args[0] // FeynCalc's Hold[SPD][v]
	}
	if function.kind == nameToken {
		return p.node(start, function.text, args...)
	}
	return p.node(start, applied, append([]*expr{function}, args...)...)
}

// statement returns the next expression at the top, or nil at the end or an error.
func (p *parser) statement() *expr {
	if p.token.kind == endToken {
		return nil
	}
	e := p.expression(0)
	if p.token.kind != endToken && p.atClose() {
		p.fail(p.token.start, fmt.Sprintf("this '%s' is outside all brackets", p.token.text))
	}
	if p.err != nil {
		return nil
	}
	return e
}

// deepen bounds the height of the tree.
func (p *parser) deepen() {
	p.depth++
	if p.depth > grammar.MaxDepth {
		p.fail(p.token.start, fmt.Sprintf("brackets and operators are nested past the limit of %d", grammar.MaxDepth))
	}
}

// expression reads operands and the operators that bind more tightly than a precedence.
func (p *parser) expression(above int) *expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deepen()
	start := p.token.start
	left := p.operand()
	for chain := ""; !p.atEnd(); {
		op, isWritten := p.operator()
		if op.precedence <= above {
			break
		}
		if op.form != flat || chain != op.head {
			p.deepen()
			if op.form == flat {
				left = p.node(start, op.head, left)
			}
		}
		chain = op.head
		left = p.apply(start, left, op, isWritten)
	}
	return left
}

// operator returns the one at the token, which is a product if an operand starts there.
func (p *parser) operator() (op operator, isWritten bool) {
	switch op, known := operators[p.token.text]; {
	case p.token.kind != operatorToken || p.at("(", "{", "<|"):
		return operators["*"], false
	case p.at("[", "〚"):
		return operator{precedence: callPrecedence, head: applied}, false
	case known:
		return op, p.token.text != "-" // A minus is read as the sign of the next term.
	}
	return operator{200, p.token.text, flat}, true
}

func (p *parser) apply(start int, left *expr, op operator, isWritten bool) *expr {
	if op.head == applied {
		isPart := p.at("〚")
		args := p.arguments()
		if len(args) == 1 && args[0].is("[") {
			isPart, args = true, args[0].args
		}
		if isPart {
			return p.node(start, "Part", append([]*expr{left}, args...)...)
		}
		return p.call(start, left, args...)
	}
	if isWritten {
		p.next()
	}
	switch {
	case op.form == postfix:
		return p.node(start, op.head, left)
	case op.head == "CompoundExpression" && (p.atEnd() || p.at(";")), op.head == ";;" && p.atClose():
		return left
	case op.form == flat:
		right := p.expression(op.precedence)
		return p.node(start, op.head, append(left.args, right)...)
	case op.form == rightToLeft:
		op.precedence--
	}
	right := p.expression(op.precedence)
	switch op.head {
	case "//":
		return p.call(start, right, left)
	case "@":
		return p.call(start, left, right)
	}
	return p.node(start, op.head, left, right)
}

func (p *parser) operand() *expr {
	t := p.token
	switch {
	case p.atClose():
		p.fail(t.start, "an expression is missing here")
		return p.node(t.start, "Null")
	case t.kind != operatorToken:
		p.next()
		return &expr{kind: t.kind, text: t.text, start: t.start, end: t.end}
	case closers[t.text] != "":
		args := p.arguments()
		if t.text == "(" && len(args) == 1 {
			return args[0]
		}
		return p.node(t.start, strings.Replace(t.text, "{", "List", 1), args...)
	}
	p.next()
	if p.atClose() && t.text == ";;" {
		return p.node(t.start, t.text)
	}
	operand := p.expression(signPrecedence)
	switch t.text {
	case "-":
		return p.node(t.start, "Minus", operand)
	case "+", ";":
		return operand
	case "++", "--":
		return p.node(t.start, "Increment", operand)
	}
	return p.node(t.start, "prefix "+t.text, operand)
}

// arguments reads brackets and what they hold.
func (p *parser) arguments() (args []*expr) {
	opening := p.token
	p.brackets++
	p.next()
	for p.at(",") || !p.atClose() {
		if p.at(",") {
			args = append(args, p.node(p.token.start, "Null"))
		} else {
			args = append(args, p.expression(0))
		}
		if p.at(",") {
			p.next()
		}
	}
	p.brackets--
	if !p.at(closers[opening.text]) {
		p.fail(opening.start, fmt.Sprintf("this '%s' has no closing '%s'", opening.text, closers[opening.text]))
	}
	p.next()
	return args
}
