package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// The operators are
//
//	"diff" "(" sum "," name [ "." name ] ")"   and   "shift" "(" sum "," integer ")".
//
// Around something without an integral, these names are functions like any other.

func isOperator(name string) bool { return name == "diff" || name == "shift" }

// opensOperator reports whether the token opens the arguments of an operator with that name.
func (p *parser) opensOperator(name *lexer.Token) bool {
	if !isOperator(name.Text) || !p.opensArguments() || p.isFunction(name.Text) || p.Token.Spaced && p.Token.Kind == '(' && !hasSeveralArguments(p.Token) {
		return false
	}
	start := p.Cursor
	call, err := p.readFactor(func(r *factorReader) (*amplitude.Node, error) { return r.call(name) })
	p.Cursor = start
	return err != nil || call.Holds(func(n *amplitude.Node) bool {
		_, isMaster := p.reader.catalog.Master(n.Text)
		return isMaster || p.integrands != nil && (p.integrands.IsLoop(n.Text) || p.integrands.masters[n.String()] != nil)
	})
}

// operator reads a derivative or a shift from after its name.
func (p *parser) operator(name *lexer.Token) (algebra.Value, error) {
	closer := p.Closer()
	if err := p.Open(); err != nil {
		return nil, err
	}
	value, err := p.integrated()
	if err != nil {
		return nil, err
	}
	if p.reader.operators == nil {
		p.reader.operators = operator.New(p.reader.catalog)
	}
	p.reader.operators.Note = func(text string) { p.reader.noteAt(p.document, name.Start, "%s", text) }
	if name.Text == "diff" {
		value, err = p.derivativeOf(value)
	} else {
		value, err = p.shiftOf(value)
	}
	if err != nil {
		return nil, err
	}
	return value, p.Shut(closer, "the end of "+name.Text)
}

// integrated reads the first argument of an operator. Its integrands become integrals at once.
func (p *parser) integrated() (algebra.Value, error) {
	start := p.Token.Start
	if p.integrands != nil {
		defer p.integrands.Suspend()()
	}
	value, err := p.amplitude()
	if err == nil {
		value, err = p.joinIntegrands(value, start)
	}
	if err != nil || !p.isIntegrand(value) {
		return value, err
	}
	sums, err := p.integrate(value, start)
	if err != nil {
		return nil, err
	}
	value = p.algebra.FromSums(sums)
	for i := range value {
		value[i : i+1].Mark(start)
	}
	return value, nil
}

func (p *parser) derivativeOf(value algebra.Value) (algebra.Value, error) {
	if !p.Accept(',') || p.Token.Kind != lexer.Name {
		return nil, p.Expected("',' and the name of an invariant, as in diff(EXPRESSION, x)")
	}
	start, symbol := p.Token.Start, p.Token.Text
	p.Token.Next()
	if p.Token.Kind == '.' && p.Token.Ahead().Kind == lexer.Name {
		p.Token.Next()
		symbol = p.scalarProduct(symbol, p.Token.Text)
		p.Token.Next()
	}
	if err := p.checkVariable(symbol); err != nil {
		return nil, p.errorAt(start, "there is no derivative by %.60s: %v", symbol, err)
	}
	if err := p.checkVectors(value, symbol); err != nil {
		return nil, err
	}
	derivative, err := p.algebra.Differentiate(value, symbol, p.reader.operators)
	if err != nil {
		return nil, p.termError(err, start)
	}
	if len(derivative) == 0 {
		p.noteAt(start, "derivative by "+symbol, "the expression does not depend on %s, so its derivative is 0", symbol)
	}
	return derivative, nil
}

// scalarProduct returns the name of the invariant that a product of two vectors is, if it has no value.
func (p *parser) scalarProduct(left, right string) string {
	for _, name := range []string{ProductName(left, right), ProductName(right, left)} {
		if slices.Contains(p.reader.catalog.Invariants(), name) {
			return name
		}
	}
	return left + "." + right
}

// ProductName returns the name of the invariant that stands for a scalar product without a value.
func ProductName(left, right string) string { return left + "dot" + right }

// checkVectors refuses a factor with a vector that would move in the derivative, since it is only carried along.
func (p *parser) checkVectors(value algebra.Value, symbol string) (err error) {
	var moving []string
	for _, family := range p.reader.catalog.Own() {
		moving = append(moving, family.Definition.VectorsWith(symbol)...)
	}
	isMoving := func(n *amplitude.Node) bool { return n.Kind == amplitude.SymbolNode && slices.Contains(moving, n.Text) }
	value.HoldsBody(func(body algebra.Body) bool {
		if i := slices.IndexFunc(body.Symbols, func(s amplitude.SymbolPower) bool { return s.AsNode().Holds(isMoving) }); i >= 0 {
			err = p.errorAt(body.Place, "%.200s has a vector whose products depend on %s, and is only carried along; write it in invariants", body.Symbols[i].Symbol, symbol)
		}
		return err != nil
	})
	return err
}

// checkVariable tells why nothing can be differentiated by a symbol, or returns nil.
func (p *parser) checkVariable(symbol string) error {
	families := p.reader.catalog
	isVector := func(f *custom.Family) bool {
		return slices.Contains(f.Definition.LoopMomenta, symbol) || slices.Contains(f.Definition.Externals, symbol)
	}
	switch _, isVariable := p.variable(symbol); {
	case isVariable:
		return errors.New("it is the dimension, and no invariant")
	case families.Value(symbol) != nil:
		return errors.New("it has been given a value")
	case strings.Contains(symbol, "."):
		return errors.New("that scalar product is not left open in an integrand; name a symbol in its value")
	case slices.ContainsFunc(families.Own(), isVector) || p.integrands != nil && p.integrands.IsLoop(symbol):
		return errors.New("it is a vector")
	}
	return CheckName(families, symbol)
}

func (p *parser) shiftOf(value algebra.Value) (algebra.Value, error) {
	if !p.Accept(',') {
		return nil, p.Expected("',' and an even number, as in shift(EXPRESSION, 2)")
	}
	start, negative := p.Token.Start, p.Signs()
	step, isInteger := p.shortInteger()
	if !isInteger || step%2 != 0 || step > operator.MaxShift {
		return nil, p.errorAt(start, "d can be shifted by an even number from -%d to %[1]d", operator.MaxShift)
	}
	if negative {
		step = -step
	}
	shifted, err := p.algebra.Shift(value, step/2, p.reader.operators)
	if err != nil {
		return nil, p.termError(err, start)
	}
	return shifted, nil
}

// isBesideOperator reports whether a term has loop momenta both inside an operator and outside it.
func (p *parser) isBesideOperator(body algebra.Body) bool {
	return slices.ContainsFunc(body.Integrals, isMadeUp) && p.integrands.Moves(&amplitude.Factor{Symbols: body.Symbols})
}

func isMadeUp(in catalog.Integral) bool {
	return catalog.IsOwn(in.Family) && in.Family.Custom().Definition.FromIntegrands
}
