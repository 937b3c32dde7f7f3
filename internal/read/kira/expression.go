package kira

import (
	"errors"
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// maxExpressionBytes is far past any propagator.
const maxExpressionBytes = 2000

// An expressionParser is the [grammar.Language] of Kira's files. Every product has its "*", and a^b^c is a^(b^c).
type expressionParser struct {
	grammar.Parser[momenta.Polynomial]
	meaning func(name string) (momenta.Polynomial, error)
	squared []momenta.Polynomial // each base of a power, and each last factor of a product
}

// expression reads a node's text, with a meaning for each name.
func (n node) expression(meaning func(name string) (momenta.Polynomial, error)) (momenta.Polynomial, error) {
	text, err := n.scalar("an expression")
	if err != nil {
		return nil, err
	}
	if len(text) > maxExpressionBytes {
		return nil, n.errorf("the expression is longer than the limit of %d bytes", maxExpressionBytes)
	}
	value, err := parseExpression(text, meaning)
	if err != nil {
		return nil, n.errorf("in %.80q: %v", text, err)
	}
	return value, nil
}

// Scalar reads an expression in numbers and symbols, some of which have values.
func Scalar(text string, values catalog.Values) (momenta.Polynomial, error) {
	return parseExpression(text, func(name string) (momenta.Polynomial, error) { return momenta.ScalarOrVariable(values, name), nil })
}

func parseExpression(text string, meaning func(name string) (momenta.Polynomial, error)) (momenta.Polynomial, error) {
	p := &expressionParser{meaning: meaning}
	p.Parser = grammar.New(text, p)
	value, err := p.Sum()
	if err == nil && p.Token.Kind != lexer.End {
		err = p.Expected("an operator")
	}
	if err == nil && (strings.Contains(text, "#") || strings.Contains(text, "(*")) {
		err = errors.New("an expression cannot hold a comment")
	}
	return value, err
}

// squaredIn returns what may have been squared in an expression that has been read without an error.
func squaredIn(text string, meaning func(name string) (momenta.Polynomial, error)) []momenta.Polynomial {
	p := &expressionParser{meaning: meaning}
	p.Parser = grammar.New(text, p)
	_, _ = p.Sum()
	return p.squared
}

func (*expressionParser) Operands() string              { return "a name, a number or '('" }
func (*expressionParser) ImpliesProduct() (bool, error) { return false, nil }
func (*expressionParser) EndsSum() bool                 { return false }
func (*expressionParser) Mark(momenta.Polynomial, int)  {}

func (*expressionParser) Integer(digits lexer.Token) (momenta.Polynomial, error) {
	n, _ := new(big.Int).SetString(digits.Text, 10)
	return momenta.Bounded(momenta.Constant(new(big.Rat).SetInt(n)))
}

func (p *expressionParser) Named(name lexer.Token) (momenta.Polynomial, error) {
	return p.meaning(name.Text)
}

func (*expressionParser) Add(x, y momenta.Polynomial) (momenta.Polynomial, error) {
	return momenta.Bounded(x.Plus(y))
}
func (*expressionParser) Negate(x momenta.Polynomial, _ int) (momenta.Polynomial, error) {
	return x.Negated(), nil
}
func (*expressionParser) Bracketed(x momenta.Polynomial, _ int) (momenta.Polynomial, error) {
	return x, nil
}

func (p *expressionParser) Multiply(x, y momenta.Polynomial, _ int) (momenta.Polynomial, error) {
	p.squared = append(p.squared, y)
	return momenta.Bounded(x.Times(y))
}

func (*expressionParser) Divide(x, y momenta.Polynomial, _ int) (momenta.Polynomial, error) {
	return momenta.Quotient(x, y)
}

func (p *expressionParser) Raise(base momenta.Polynomial, _ int) (momenta.Polynomial, error) {
	p.squared = append(p.squared, base)
	exponent, err := p.Signed()
	if err != nil {
		return nil, err
	}
	return momenta.Raise(base, exponent.Number())
}
