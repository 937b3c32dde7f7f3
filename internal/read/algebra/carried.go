package algebra

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// Carry returns an expression that is carried along like a symbol.
func (a *Algebra) Carry(n *amplitude.Node) Value {
	v := a.unit()
	v[0].factor.Symbols = amplitude.Monomial{amplitude.Carried(n, 1)}
	return v
}

// ImaginaryUnit returns i.
func (a *Algebra) ImaginaryUnit() Value {
	a.isComplex = true
	return a.Symbol(amplitude.ImaginaryUnit)
}

// setSymbols gives a term a monomial, with i² = −1.
func (a *Algebra) setSymbols(t *amplitudeTerm, m amplitude.Monomial) {
	for _, p := range m {
		a.exponent(p.Power)
	}
	t.factor.Symbols = m
	if !a.isComplex {
		return
	}
	var negative bool
	t.factor.Symbols, negative = m.WithoutSquaresOfI()
	if negative {
		t.numerator = a.times(t.numerator, minusOne)
	}
}

// AsOneTerm returns a sum of symbols as one factor in brackets, so that it can divide. A function of d that all its
// terms share is taken out. Any other value is returned as it is.
func (a *Algebra) AsOneTerm(x Value) Value {
	x = a.combine(x)
	if len(x) < 2 || x.HasIntegral() {
		return x
	}
	shared := a.takeSharedCoefficient(x)
	return a.Multiply(shared, a.Carry(a.Node(x).AsOperand()))
}

// takeSharedCoefficient divides x by the function of d in its first term, if that leaves numbers, and returns the divisor.
func (a *Algebra) takeSharedCoefficient(x Value) Value {
	shared := a.unit()
	first := coefficient{one, one, x[0].shift, slices.Clip(x[0].powers)}
	above, below := a.expand(&first)
	numbers := make([]coefficient, len(x))
	for i := range x {
		p, q := a.expand(&x[i].coefficient)
		p, q = a.polyTimes(p, below), a.polyTimes(q, above)
		if a.err != nil || len(p) != len(q) {
			return shared
		}
		numbers[i] = coefficient{numerator: p[len(p)-1], denominator: q[len(q)-1]}
		if a.scaled(p, numbers[i].denominator, 0).Compare(a.scaled(q, numbers[i].numerator, 0)) != 0 {
			return shared
		}
	}
	for i := range x {
		x[i].coefficient = numbers[i]
	}
	shared[0].coefficient = first
	return shared
}

// HasIntegral reports whether any term has one.
func (v Value) HasIntegral() bool {
	return slices.ContainsFunc(v, func(t amplitudeTerm) bool { return t.hasIntegral() })
}

// Node returns x as an expression to carry along. It fails if x holds an integral.
func (a *Algebra) Node(x Value) *amplitude.Node {
	x = a.combine(x)
	if x.HasIntegral() {
		a.fail(errors.New("an integral can only be a factor of a term: it cannot stand in an exponent, under one that is no integer, or beside a '.'"))
	}
	var terms []*amplitude.Node
	for i := 0; i < len(x) && a.err == nil; i++ {
		terms = append(terms, a.termNode(&x[i]))
	}
	if len(terms) == 0 || a.err != nil {
		return integerNode(0)
	}
	return joined(amplitude.SumNode, terms)
}

func (a *Algebra) termNode(t *amplitudeTerm) *amplitude.Node {
	above, below := a.expand(&t.coefficient)
	number := big.NewRat(1, 1)
	if len(above) == 1 && len(below) == 1 && a.spend(4*productSteps(bits(above[0]), bits(below[0]))) {
		number.SetFrac(above[0], below[0])
		above, below = unitPoly, poly.Poly{number.Denom()}
	}
	var factors []*amplitude.Node
	if nilIfOne(above) != nil {
		factors = append(factors, a.polynomialNode(above).AsOperand())
	}
	for _, p := range t.factor.Symbols {
		a.spend(int64(stepsPerTerm + 4*len(p.Symbol)))
		factors = append(factors, p.AsNode())
	}
	for _, p := range t.factor.Scale {
		factors = append(factors, amplitude.ScaleNode(p))
	}
	product := amplitude.Multiple(number.Num(), factors...)
	if nilIfOne(below) == nil {
		return product
	}
	return amplitude.NewNode(amplitude.ProductNode, product, amplitude.NewNode(amplitude.InverseNode, a.polynomialNode(below).AsOperand()))
}

func (a *Algebra) polynomialNode(p poly.Poly) *amplitude.Node {
	var terms []*amplitude.Node
	for power, c := range slices.Backward(p) {
		if c.Sign() == 0 || !a.spend(stepsPerTerm+bits(c)) {
			continue
		}
		var factors []*amplitude.Node
		if power > 0 {
			d := amplitude.Leaf(amplitude.DimensionNode, cmp.Or(a.Dimension, dim.D.String()))
			factors = append(factors, amplitude.SymbolPower{Node: d, Power: power}.AsNode())
		}
		terms = append(terms, amplitude.Multiple(c, factors...))
	}
	return joined(amplitude.SumNode, terms)
}

func integerNode(n int) *amplitude.Node { return amplitude.Leaf(amplitude.NumberNode, strconv.Itoa(n)) }

func joined(kind amplitude.NodeKind, parts []*amplitude.Node) *amplitude.Node {
	if len(parts) == 1 {
		return parts[0]
	}
	return amplitude.NewNode(kind, parts...)
}

// symbolicPower returns x^exponent as a factor to carry along.
func (a *Algebra) symbolicPower(x Value, exponent *amplitude.Node) Value {
	base := a.Node(x)
	switch {
	case a.err != nil:
		return nil
	case base.Kind == amplitude.NumberNode && base.Text == "0":
		return a.fail(errors.New("0 is raised to a power that is no integer"))
	case base.Kind == amplitude.SymbolNode && base.Text == "E" && exponent.Holds(marksExponential):
		return a.Carry(amplitude.NewCall("Exp", true, exponent.Bare())) // Mathematica prints Exp[x] so.
	}
	return a.Carry(amplitude.NewNode(amplitude.PowerNode, base.AsOperand(), exponent.AsOperand()))
}

// marksExponential reports whether a part of an exponent shows that the base E is no symbol, such as an energy.
func marksExponential(n *amplitude.Node) bool {
	return n.Text == amplitude.EulerGamma || n.Kind == amplitude.SymbolNode && n.Text == amplitude.ImaginaryUnit
}

// Raise returns x^y for any exponent, which is also given as it was written.
func (a *Algebra) Raise(x, y Value, written func() *amplitude.Node) Value {
	e, isLinear := a.Linear(y)
	x = a.combine(x)
	switch {
	case isLinear && e.Halves == 0:
		return a.Power(x, e.Whole)
	case isLinear && isScaleBase(x):
		return a.scale(x, e)
	case isLinear && a.IsOpen && e.Halves%2 == 0 && len(x) > 1:
		if power, ok := a.powerOfSum(x, e); ok {
			return power
		}
	}
	return a.symbolicPower(x, written())
}

// powerOfSum returns x^e in the form that a reduction gives to the power of a sum of invariants, so that the two can
// cancel. It fails, and leaves x, if that is no such sum. The exponent is an integer plus a multiple of d.
func (a *Algebra) powerOfSum(x Value, e dim.Exponent) (Value, bool) {
	content, sum, ok := a.Node(x).AsSum()
	if !ok || !content.Num().IsInt64() || !content.Denom().IsInt64() {
		return nil, false
	}
	number := a.Multiply(a.Integer(content.Num().String()), a.Power(a.Integer(content.Denom().String()), -1))
	power := a.Symbols(amplitude.Monomial{amplitude.PowerOfSum(sum, cmp.Or(a.Dimension, dim.D.String()), a.exponent(e.Halves/2))})
	power = a.Multiply(power, a.scale(number, dim.Exponent{Halves: e.Halves}))
	return a.Multiply(power, a.Power(x, e.Whole)), true
}

// isScaleBase reports whether x is a short number times a power of at most one name.
func isScaleBase(x Value) bool {
	if len(x) != 1 {
		return false
	}
	t := &x[0]
	isNoName := func(p amplitude.SymbolPower) bool {
		return p.Node != nil || p.Symbol == amplitude.ImaginaryUnit || amplitude.IsBracketed(p.Symbol)
	}
	return !t.hasIntegral() && t.shift == 0 && len(t.powers) == 0 && len(t.factor.Scale) == 0 && len(t.factor.Symbols) <= 1 &&
		!slices.ContainsFunc(t.factor.Symbols, isNoName) && bits(t.numerator) <= 63 && bits(t.denominator) <= 63
}
