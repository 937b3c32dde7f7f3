package input

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
)

// readRightSide reads the value of an entry, and tells the entry what that is made of.
func (p *parser) readRightSide(e *entry.Entry) (algebra.Value, error) {
	e.Remainders, e.Decimals = map[string]int{}, map[string]entry.Interval{}
	start := p.Token
	p.values.current = e
	value, err := p.statementSum()
	p.values.current = nil
	if err != nil {
		return nil, err
	}
	hasD := p.survey(e, start)
	isGammaOfD := func(n *amplitude.Node) bool { return n.Function() == amplitude.GammaFunction && n.DependsD }
	hasGamma := value.Holds(func(f *amplitude.Factor) bool {
		return slices.ContainsFunc(f.Symbols, func(s amplitude.SymbolPower) bool { return s.Node != nil && s.Node.Holds(isGammaOfD) })
	})
	e.HasGamma = e.HasGamma || hasGamma
	switch {
	case len(e.Remainders) > 0:
		e.Kind = entry.Series
	case hasGamma || value.HasIntegral() || hasD && !e.HasEps || p.text[start.Start:p.Token.PreviousEnd] == "0":
		e.Kind = entry.Formula
	case e.HasEps && (p.integrands == nil || !value.Holds(p.integrands.Moves)):
		return nil, p.errorAt(start.Start, "the series of %s has no O() term; add the O(eps^n) at which it ends or, if it is exact, write it in d", e.Name)
	default:
		e.Kind = entry.Number
		e.Remainders[p.hiddenSymbol()] = 1
	}
	return value, nil
}

// survey goes over the names from a token up to the parser's, and reports whether d is among them.
func (p *parser) survey(e *entry.Entry, at lexer.Lexer) (hasD bool) {
	for ; at.Start < p.Token.Start && at.Kind != lexer.Invalid; at.Next() {
		next := at.Ahead()
		isCall := next.Kind == '[' || next.Kind == '(' && !next.Spaced
		switch variable, isVariable := p.variable(at.Text); {
		case at.Kind != lexer.Name || at.IsDecimal() || isCall:
		case isVariable:
			hasD, e.HasEps = hasD || variable == dim.D, e.HasEps || variable == dim.Eps
		case at.Text == amplitude.EulerGamma:
			e.HasGamma = true
		case !amplitude.IsPi(at.Text) && !isImaginaryUnit(at.Text) && p.reader.catalog.Value(at.Text) == nil:
			e.Symbols = append(e.Symbols, at.Text)
		}
	}
	return hasD
}

func (p *parser) hiddenSymbol() string {
	p.reader.hidden++
	return entry.HiddenSymbol(p.reader.hidden)
}

// valueOperand reads what only a value can have, from after its first token.
func (p *parser) valueOperand(name *lexer.Token) (value algebra.Value, isRead bool, err error) {
	switch {
	case name.IsDecimal():
		value, err = p.decimal(name)
	case p.values.current == nil:
		return nil, false, nil
	case (name.Text == "O" || name.Text == "Order") && p.opensArguments():
		value, err = p.orderTerm(name)
	case name.Text == "SeriesData" && p.Token.Kind == '[':
		value, err = p.seriesData(name)
	case name.Text == "E" && p.Token.Kind == '^' && !IsInvariant(p.reader.catalog, name.Text):
		p.Token.Next()
		var exponent *amplitude.Node
		if exponent, err = p.readFactor((*factorReader).exponent); err == nil {
			value = p.carry(amplitude.NewCall("Exp", true, exponent.Bare()))
		}
	default:
		return nil, false, nil
	}
	return value, true, err
}

var exponentMarks = strings.NewReplacer("*^", "e", "E", "e", "d", "e", "D", "e")

// decimal returns the hidden symbol of a decimal. Mathematica's marks of precision and accuracy replace its last digit.
func (p *parser) decimal(token *lexer.Token) (algebra.Value, error) {
	if p.values.current == nil {
		return nil, p.errorAt(token.Start, "a decimal can stand only in a value, after the '='; write an integer or a fraction")
	}
	mantissa, exponent, hasExponent := strings.Cut(exponentMarks.Replace(token.Text), "e")
	digits, mark, _ := strings.Cut(mantissa, "`")
	if hasExponent {
		digits += "e" + exponent
	}
	number, ok := entry.ParseDecimal(digits)
	whole, _, _ := strings.Cut(strings.TrimPrefix(mark, "`"), ".")
	places, err := strconv.ParseInt(whole, 10, 16)
	switch {
	case !ok || mark != "" && err != nil:
		return nil, p.errorAt(token.Start, "the exponent or the precision of this decimal is too large")
	case strings.HasPrefix(mark, "`"):
		number.Radius = entry.PowerOfTen(-int(places))
	case mark != "":
		number.Radius = new(big.Rat).Mul(number.Middle, entry.PowerOfTen(-int(places)))
	}
	symbol := p.hiddenSymbol()
	p.values.current.Decimals[symbol] = number
	return p.algebra.Symbol(symbol), nil
}

// maxOrder bounds the powers that end a series.
const maxOrder = 1000

// orderTerm reads O(eps^n) or Mathematica's O[eps]^n, from after the O.
func (p *parser) orderTerm(name *lexer.Token) (algebra.Value, error) {
	argument, err := p.readFactor((*factorReader).Enclosed)
	if err != nil {
		return nil, err
	}
	order, ok := powerOfEps(argument)
	if ok && p.Accept('^') {
		exponent, err := p.readFactor((*factorReader).exponent)
		if err != nil {
			return nil, err
		}
		power, isInteger := smallInteger(exponent)
		order, ok = order*power, isInteger
	}
	if !ok || max(order, -order) > maxOrder {
		return nil, p.errorAt(name.Start, "a series ends with a whole power of eps, as in O(eps^2); if your eps has another name, give it with --epsilon")
	}
	return p.checked(p.remainder(order), name.Start)
}

func (p *parser) remainder(order int) algebra.Value {
	symbol := p.hiddenSymbol()
	p.values.current.Remainders[symbol] = order
	return p.timesEps(p.algebra.Symbol(symbol), order)
}

func (p *parser) timesEps(x algebra.Value, power int) algebra.Value {
	return p.algebra.Multiply(x, p.algebra.Power(p.algebra.Variable(dim.Eps), power))
}

func smallInteger(n *amplitude.Node) (int, bool) {
	if n = n.Bare(); n.Kind == amplitude.NegativeNode {
		size, ok := smallInteger(n.Parts[0])
		return -size, ok
	}
	size, err := strconv.Atoi(n.Text)
	return size, err == nil && size <= maxOrder
}

// powerOfEps returns the n of a node that is εⁿ.
func powerOfEps(n *amplitude.Node) (power int, ok bool) {
	switch n = n.Bare(); n.Kind {
	case amplitude.EpsilonNode:
		return 1, true
	case amplitude.InverseNode:
		power, ok = powerOfEps(n.Parts[0])
		return -power, ok
	case amplitude.PowerNode:
		exponent, ok := smallInteger(n.Parts[1])
		return exponent, ok && n.Parts[0].Bare().Kind == amplitude.EpsilonNode
	case amplitude.ProductNode:
		power, ok = powerOfEps(n.Parts[len(n.Parts)-1])
		return power, ok && len(n.Parts) == 2 && n.Parts[0].Text == "1"
	default:
		return 0, n.Text == "1"
	}
}

// seriesData reads Mathematica's SeriesData[eps, 0, {coefficients}, first, end, 1], from after its name.
func (p *parser) seriesData(name *lexer.Token) (algebra.Value, error) {
	fault := p.errorAt(name.Start, "expected SeriesData[eps, 0, {…}, first, end, 1], a series in whole powers of eps; if your eps has another name, give it with --epsilon")
	if err := p.Open(); err != nil {
		return nil, err
	}
	if variable, _ := p.variable(p.Token.Text); variable != dim.Eps || !p.Accept(lexer.Name) || !p.Accept(',') ||
		p.Token.Text != "0" || !p.Accept(lexer.Integer) || !p.Accept(',') || !p.Accept('{') {
		return nil, fault
	}
	var coefficients []algebra.Value
	for more := p.Token.Kind != '}'; more; more = p.Accept(',') {
		coefficient, err := p.Sum()
		if err != nil {
			return nil, err
		}
		coefficients = append(coefficients, coefficient)
	}
	if !p.Accept('}') {
		return nil, p.Expected("an operator, ',' or '}'")
	}
	var numbers [3]int
	for i := range numbers {
		hasComma, isNegative := p.Accept(','), p.Signs()
		n, isInteger := p.shortInteger()
		if !hasComma || !isInteger || n > maxOrder {
			return nil, fault
		}
		if numbers[i] = n; isNegative {
			numbers[i] = -n
		}
	}
	first, end := numbers[0], numbers[1]
	if numbers[2] != 1 {
		return nil, fault
	}
	sum := p.remainder(end)
	for i, coefficient := range coefficients {
		sum = p.algebra.Add(sum, p.timesEps(coefficient, first+i))
	}
	if err := p.Shut(']', "an operator"); err != nil {
		return nil, err
	}
	return p.checked(p.algebra.Collect(sum), name.Start)
}

// constantFunctions are those that values are made of, beside the ones that the program can expand.
// They are carried along like symbols.
var constantFunctions = strings.Fields(`PolyLog polylog Li Li2 Li3 Li4 Li5 Li6 li2 dilog HPL GPL H G S Cl Cl2 Cl3 Cl4 Cl5 Cl6 Ls Ls2 Ls3 Ls4 Ls5
	PolyGamma polygamma psi Zeta zeta MZV mzv mzv_ EllipticK EllipticE Re Im Abs abs
	Sin sin Cos cos Tan tan Cot cot ArcSin asin arcsin ArcCos acos arccos ArcTan atan arctan
	ArcSinh asinh arcsinh ArcCosh acosh arccosh ArcTanh atanh arctanh`)

// checkCall refuses a function that a value cannot have, if the parser reads one.
func (p *parser) checkCall(name *lexer.Token, call *amplitude.Node) error {
	if p.values == nil || p.values.current == nil || call.Function() != amplitude.UnknownFunction || isFormFunction(name.Text) {
		return nil
	}
	switch isConstant := slices.Contains(constantFunctions, name.Text); {
	case name.Text == "O" || name.Text == "Order":
		return p.errorAt(name.Start, "an O() term cannot stand inside a function or an exponent")
	case isConstant && !call.DependsD:
		call.Ordered = false
		return nil
	case isConstant:
		return p.errorAt(name.Start, "%s cannot be expanded in eps; of functions of d, a value can have Gamma, exp, log, sqrt and powers", name.Text)
	case strings.EqualFold(name.Text, "gamma") && len(call.Parts) == 1:
		return p.errorAt(name.Start, "unknown function %s; write Gamma for Euler's", name.Text)
	}
	return p.errorAt(name.Start, "unknown function %.40s; write a constant of your own as a symbol, and a product with '*'", name.Text)
}
