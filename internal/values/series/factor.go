package series

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// These keep the work on Γ functions small, and the powers in a zeta.Monomial from overflowing.
const (
	maxGammaArgument = 100
	maxConstantPower = 48
)

// A splitFactor is a factor of the user's, parted by what a series or a value does with each piece.
type splitFactor struct {
	// rest stays a factor. It may still hold constants.
	rest   amplitude.Factor
	number rational.Number
	// numbers joins the numbers of the result.
	numbers numeric.Prefactor
	scales  []numeric.Scale
	// expanded depends on d, and has a series with symbols in its coefficients.
	expanded []*amplitude.Node
	// loops is the power of LoopFactor.
	loops int
	// rootsOfPi is the power of √π that Γ functions of half-integers have given.
	rootsOfPi int
	// around is the d about which factors are expanded, or nil for 4.
	around *big.Rat
}

// Check returns an error that names the first factor with no series, or no value, of the kind asked for.
func (r Request) Check(statements []amplitude.Statement) error {
	for _, statement := range statements {
		for i := range statement.Sums {
			f, err := r.split(&statement.Sums[i].Factor)
			if err == nil {
				_, err = r.factorSeries(&f, 1)
			}
			if err != nil {
				return fmt.Errorf("%v: %w", statement.Name, err)
			}
		}
	}
	return nil
}

// CheckEpsilon refuses an input that has ε, if the series would have another.
func (r Request) CheckEpsilon(inputHasEpsilon bool) error {
	if !inputHasEpsilon || r.D != nil || r.IsAroundFour() {
		return nil
	}
	return fmt.Errorf("eps is (4 - d)/2 in the input, but would be (%s - d)/2 in the series; write the input in d", r.Around.RatString())
}

func (r Request) hasDecimals() bool { return r.Digits > 0 || r.D != nil }

func (r Request) split(factor *amplitude.Factor) (splitFactor, error) {
	f := splitFactor{number: rational.Int(1), around: r.Around}
	var evaluated amplitude.Monomial
	for _, p := range factor.Symbols {
		switch node := p.Node; {
		case node == LoopFactor:
			f.loops += p.Power
		case node == nil && amplitude.NamesDimension(p.Symbol), node != nil && node.DependsD && node.Ordered:
			return f, r.refuse(p.Symbol, errNoSeries)
		case node == nil || !node.DependsD:
			f.rest.Symbols = append(f.rest.Symbols, p)
		case r.takeGamma(&f, p) || (!r.PlainSymbols || node == EulerExponential) && f.takeEulerExponential(p):
		case r.D == nil:
			f.expanded = append(f.expanded, p.AsNode())
		default:
			value, ok := powerAt(node, r.D)
			if !ok {
				return f, r.refuse(p.Symbol, nil)
			}
			evaluated = evaluated.Times(amplitude.Monomial{amplitude.Carried(value, p.Power)})
		}
	}
	f.rest.Symbols = f.rest.Symbols.Times(evaluated)
	for _, p := range r.inPrimes(factor.Scale) {
		r.takeScale(&f, p)
	}
	return f, nil
}

func (r Request) refuse(factor string, cause error) error {
	if r.D != nil {
		return fmt.Errorf("cannot evaluate the factor %.80s, which depends on d; reduce carries it along", factor)
	}
	return fmt.Errorf("cannot expand the factor %.80s: %w; reduce carries it along", factor, cause)
}

// renormalizationScales are the symbols whose powers are expanded, as those of π are. Other scales stay factors.
var renormalizationScales = []string{"mu", "Mu", "ScaleMu", "μ", "\u00b5", `\[Mu]`, `\[Micro]`}

func (r Request) isRenormalizationScale(p feynman.ScalePower) bool {
	return !r.PlainSymbols && slices.Contains(renormalizationScales, p.Base.Symbol)
}

// ExpandedScale returns the first renormalization scale whose power a series would expand, or "".
func (r Request) ExpandedScale(statements []amplitude.Statement) string {
	for _, statement := range statements {
		for i := range statement.Sums {
			scale := statement.Sums[i].Factor.Scale
			if k := slices.IndexFunc(scale, r.isRenormalizationScale); k >= 0 && r.D == nil {
				return scale[k].Base.Symbol
			}
		}
	}
	return ""
}

func (r Request) isPlain(symbol string) bool { return r.PlainSymbols && amplitude.MayBePlain(symbol) }

func (r Request) takeScale(f *splitFactor, p feynman.ScalePower) {
	isPi := amplitude.IsPi(p.Base.Symbol) && !r.isPlain(p.Base.Symbol)
	switch {
	case r.hasDecimals() && (p.Base.Symbol == "" || isPi) && p.Base.Numerator > 0:
		f.scales = append(f.scales, numeric.Scale{Base: big.NewRat(p.Base.Numerator, p.Base.Denominator), Exponent: p.Exponent})
		f.numbers.Pi = f.numbers.Pi.Plus(p.Base.Power, p.Exponent)
	case r.D == nil && (isPi || r.isRenormalizationScale(p)):
		f.expanded = append(f.expanded, amplitude.ScaleNode(p))
	default:
		r.takePower(f, p)
	}
}

// linear returns the two coefficients of a node that is a polynomial in ε of degree at most 1.
func linear(n *amplitude.Node) (expansion, bool) {
	if degree(n) > 1 {
		return nil, false
	}
	e := expander{length: 2}
	x := e.expand(n)
	return x, e.err == nil
}

// degree is 0 for a node that is free of d, 1 for one that is plainly linear in it, and more for any other.
func degree(n *amplitude.Node) (total int) {
	switch {
	case !n.DependsD:
		return 0
	case n.Kind == amplitude.DimensionNode || n.Kind == amplitude.EpsilonNode:
		return 1
	case n.Kind == amplitude.ProductNode:
		for _, part := range n.Parts {
			total += degree(part)
		}
		return total
	case n.Kind == amplitude.SumNode || n.Kind == amplitude.GroupNode || n.Kind == amplitude.NegativeNode:
		for _, part := range n.Parts {
			total = max(total, degree(part))
		}
		return total
	}
	return 2
}

// takeGamma takes a power of Γ(n + aε), with an integer a, and an integer or half-integer n.
func (r Request) takeGamma(f *splitFactor, p amplitude.SymbolPower) bool {
	if p.Node.Function() != amplitude.GammaFunction || max(p.Power, -p.Power) > maxGammaArgument {
		return false
	}
	x, ok := linear(p.Node.Parts[0])
	if !ok {
		return false
	}
	a, isMultiple := smallInteger(x[1], maxGammaArgument)
	if !isMultiple || a == 0 {
		return false
	}
	if n, isWhole := smallInteger(x[0], maxGammaArgument); isWhole {
		f.numbers.Gammas = append(f.numbers.Gammas, gamma.Of(n+2*a, -a, p.Power))
		return true
	}
	n, isHalf := smallInteger(collected(slices.Concat(x[0], number(-1, 2))), maxGammaArgument)
	if isHalf {
		r.takeHalfGamma(f, dim.Exponent{Whole: n + 2*a, Halves: -a}, p.Power)
	}
	return isHalf
}

// takeHalfGamma takes a power of Γ(z + 1/2), which is 2^(1 − 2z)·√π·Γ(2z)/Γ(z).
func (r Request) takeHalfGamma(f *splitFactor, z dim.Exponent, power int) {
	f.numbers.Gammas = append(f.numbers.Gammas, gamma.Of(2*z.Whole, 2*z.Halves, power), gamma.Of(z.Whole, z.Halves, -power))
	f.rootsOfPi += power
	exponent := dim.Exponent{Whole: power}.Plus(-2*power, z)
	if r.hasDecimals() {
		f.scales = append(f.scales, numeric.Scale{Base: big.NewRat(2, 1), Exponent: exponent})
		return
	}
	two := feynman.ScalePower{Exponent: exponent}
	two.Base.Numerator, two.Base.Denominator = 2, 1
	f.expanded = append(f.expanded, amplitude.ScaleNode(two))
}

// takeHalves takes 2^(1 − 2z)·√π for each Γ(z + 1/2) whose z is whole at an odd d. The basis has the rest of it.
func (f *splitFactor) takeHalves(gammas gamma.Product, d *big.Rat) {
	two := feynman.ScalePower{Base: feynman.Base{Numerator: 2, Denominator: 1}}
	for _, factor := range gammas {
		if _, isWhole := wholeAt(factor.Exponent, d); !isWhole {
			f.rootsOfPi += factor.Power
			two.Exponent = two.Exponent.Plus(2*factor.Power, dim.Exponent{Whole: 1}.Plus(-1, factor.Exponent))
		}
	}
	if two.Exponent != (dim.Exponent{}) {
		f.expanded = append(f.expanded, amplitude.ScaleNode(two))
	}
}

// takeRootsOfPi leaves at most one √π as a factor.
func (f *splitFactor) takeRootsOfPi() {
	f.numbers.Pi.Whole += f.rootsOfPi >> 1
	if f.rootsOfPi&1 == 1 {
		root := amplitude.NewCall("sqrt", false, amplitude.Leaf(amplitude.SymbolNode, zeta.PiSquared.Name()))
		f.rest.Symbols = f.rest.Symbols.Times(amplitude.Monomial{amplitude.Carried(root, 1)})
	}
}

// LoopFactor stands for what a request's normalization gives one loop. No input has its name.
var LoopFactor = amplitude.NewCall("factor of a loop", false, amplitude.Leaf(amplitude.EpsilonNode, "eps"))

// EulerExponential is exp(γε), also where the user's EulerGamma is a free symbol.
var EulerExponential = amplitude.NewCall("exp", false,
	amplitude.NewNode(amplitude.ProductNode, amplitude.Leaf(amplitude.SymbolNode, amplitude.EulerGamma), amplitude.Leaf(amplitude.EpsilonNode, "eps")))

// takeEulerExponential takes a power of exp(kγε), with an integer k.
func (f *splitFactor) takeEulerExponential(p amplitude.SymbolPower) bool {
	if p.Node.Function() != amplitude.ExpFunction {
		return false
	}
	x, ok := linear(p.Node.Parts[0])
	if !ok || len(x[0]) > 0 || len(x[1]) != 1 || x[1][0].symbols.String() != amplitude.EulerGamma {
		return false
	}
	k, ok := smallInteger(sum{{number: x[1][0].number}}, maxGammaArgument)
	f.numbers.Euler += k * p.Power
	return ok
}

// powerAt puts a value of d into the exponent of a power whose base is free of d.
func powerAt(n *amplitude.Node, d *big.Rat) (*amplitude.Node, bool) {
	if n.Kind != amplitude.PowerNode || n.Parts[0].DependsD {
		return nil, false
	}
	x, ok := linear(n.Parts[1])
	if !ok {
		return nil, false
	}
	eps := new(big.Rat).Sub(big.NewRat(2, 1), new(big.Rat).Mul(d, big.NewRat(1, 2)))
	terms := slices.Clone(x[0])
	for _, t := range x[1] {
		terms = append(terms, multiple{new(big.Rat).Mul(t.number, eps), t.symbols})
	}
	exponent := amplitude.Multiple(new(big.Int))
	if value := collected(terms); len(value) > 0 {
		exponent = value.node()
	}
	return amplitude.NewNode(amplitude.PowerNode, n.Parts[0], exponent.AsOperand()), true
}

// factorSeries returns the first coefficients of the symbols that stay, times all that is expanded.
func (r Request) factorSeries(f *splitFactor, length int) (expansion, error) {
	product, err := f.expandedProduct(length)
	if err != nil || r.Powers != Logarithms {
		return product, err
	}
	return r.splitLogarithms(product)
}

func (f *splitFactor) expandedProduct(length int) (expansion, error) {
	if len(f.expanded) == 0 {
		return expansion{{{f.number.Rat(), f.rest.Symbols}}}, nil
	}
	if length > maxDepth {
		return nil, Request{}.refuse(f.expanded[0].String(), errors.New("the order is past that of exact series"))
	}
	e := expander{length: max(length, 2), around: f.around} // With fewer, an exponent would seem free of d.
	product := e.constant(sum{{f.number.Rat(), f.rest.Symbols}})
	for _, n := range f.expanded {
		product = e.multiply(product, e.expand(n))
		if e.err != nil {
			return nil, Request{}.refuse(n.String(), e.err)
		}
	}
	return product, nil
}

// takeConstants moves π, γ and ζ values from a multiple into a prefactor, where they meet those of the basis.
func (r Request) takeConstants(m multiple, numbers *numeric.Prefactor) multiple {
	rest := multiple{number: m.number}
	for _, p := range m.symbols {
		value, isZeta := r.zetaValue(p)
		switch {
		case r.isPlain(p.Symbol):
			rest.symbols = append(rest.symbols, p)
		case amplitude.IsPi(p.Symbol) && max(p.Power, -p.Power) <= maxConstantPower:
			numbers.Pi = numbers.Pi.Plus(p.Power, dim.Exponent{Whole: 1})
		case !isZeta || p.Power < 0 || numbers.Constants.Weight()+p.Power*value.Monomial.Weight() > maxConstantPower:
			rest.symbols = append(rest.symbols, p)
		default:
			for range p.Power {
				rest.number = new(big.Rat).Mul(rest.number, value.Coefficient)
				numbers.Constants = numbers.Constants.Times(value.Monomial)
			}
		}
	}
	return rest
}

// zetaValue returns the number that a symbol is, if that is ζ(n) or Euler's γ.
func (r Request) zetaValue(p amplitude.SymbolPower) (zeta.Term, bool) {
	if r.HasZeta53 && p.Symbol == zeta.Zeta53.Name() {
		return zeta.Term{Coefficient: big.NewRat(1, 1), Monomial: zeta.Zeta53.Power(1)}, true
	}
	if p.Symbol == amplitude.EulerGamma {
		return zeta.Term{Coefficient: big.NewRat(1, 1), Monomial: zeta.EulerGamma.Power(1)}, true
	}
	if p.Node == nil || p.Node.Function() != amplitude.ZetaFunction || !p.Node.Parts[0].IsInteger() {
		return zeta.Term{}, false
	}
	n, ok := smallInteger((&expander{length: 1}).expand(p.Node.Parts[0])[0], zeta.MaxWeight)
	if !ok || n < 2 {
		return zeta.Term{}, false
	}
	return zeta.Value(n), true
}
