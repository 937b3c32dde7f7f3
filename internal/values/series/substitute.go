package series

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	formulas "github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/massless"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A choice has the value that stands for each master of a result. One that it lacks stays a symbol.
type choice map[feynman.Element]*known.Value

// hasOwnScales reports whether some value may write scales in another way than the built-in masters and the real
// massless propagators do. A result with those alone has the factors that its reduction gave it.
func (values choice) hasOwnScales() bool {
	for element, value := range values {
		_, isOwn := element.Integral()
		if isOwn && value != nil && value.Origin != massless.Origin {
			return true
		}
	}
	return false
}

// A valuedTerm is a term of a result in which a product has taken the place of each master that has a value.
// Its Master has formulas.
type valuedTerm struct {
	amplitude.ResultTerm
	position  int // that of the term that it comes from
	symbolic  feynman.Master
	functions []reconstruct.Function
	gammas    gamma.Product
	pi        int
	root      *big.Rat // The term has its square root as a factor, unless it is nil.
	series    []*known.Series
	// owners has the master that each series belongs to.
	owners []feynman.Element
	// loops counts those of the masters that have given way.
	loops int
	// isImaginary tells that a value has brought the factor I.
	isImaginary bool
}

// substitute returns the terms that a term of a result becomes.
// In a result with all its scales, a master of a family at −2ω = 1 holds a power of −2ω that its value lacks.
func (values choice) substitute(ruleSet *rules.RuleSet, reduced amplitude.ResultTerm, allScales bool) []valuedTerm {
	terms := []valuedTerm{{ResultTerm: reduced}}
	terms[0].Master = feynman.Master{}
	for element, power := range reduced.Master.Factors() {
		value := values[element]
		if value == nil || power < 0 {
			for i := range terms {
				terms[i].keep(ruleSet, element, power)
			}
			continue
		}
		units := value.Units
		if allScales && len(units) == 0 {
			units = catalog.MasterScale(element.Master(), true)
		}
		for range power {
			var next []valuedTerm
			for _, t := range terms {
				t.loops += loopsOf(ruleSet, element)
				t.MultiplyByMasterScale(units)
				for i := range value.Products {
					next = append(next, t.times(&value.Products[i], element).withPhase(value.Products[i].Phase)...)
				}
			}
			terms = next
		}
	}
	return terms
}

// keep multiplies by a power of a master as it is: a symbol, or a divisor that is a product of Γ functions.
func (t *valuedTerm) keep(ruleSet *rules.RuleSet, element feynman.Element, power int) {
	if power < 0 && formulas.HasValue(ruleSet, element) {
		t.Master = t.Master.Times(element.Master(), power)
		t.loops += power * loopsOf(ruleSet, element)
		return
	}
	t.symbolic = t.symbolic.Times(element.Master(), power)
}

func loopsOf(ruleSet *rules.RuleSet, element feynman.Element) int {
	if integral, isOwn := catalog.IntegralOf(element); isOwn {
		return integral.Family.Loops()
	}
	return ruleSet.Loops(element.Master())
}

// times returns the term times a product of a master's value, without its phase.
func (t valuedTerm) times(p *known.Product, owner feynman.Element) valuedTerm {
	t.Master = t.Master.Times(p.Master, 1)
	t.gammas = t.gammas.Times(p.Gammas, 1)
	t.pi += p.Pi
	if p.Root != nil {
		t.multiplyRoot(p.Root)
	}
	if p.Number != nil {
		t.Coefficient = t.Coefficient.Times(p.Number)
	}
	if !p.Function.IsZero() {
		t.functions = append(slices.Clip(t.functions), p.Function)
	}
	if p.Series != nil {
		t.series = append(slices.Clip(t.series), p.Series)
		t.owners = append(slices.Clip(t.owners), owner)
	}
	t.multiplyFactor(&p.Factor)
	return t
}

// multiplyRoot multiplies by the root of a fraction. Only a product of distinct primes stays under the root.
func (t *valuedTerm) multiplyRoot(x *big.Rat) {
	rest := new(big.Int).Mul(x.Num(), x.Denom())
	if t.root != nil {
		rest.Mul(rest, t.root.Num())
	}
	whole := big.NewInt(1)
	primes := integer.Factors(rest)
	for i := 1; i < len(primes); i++ {
		if primes[i].Cmp(primes[i-1]) == 0 {
			whole.Mul(whole, primes[i])
			i++
		}
	}
	t.Coefficient = t.Coefficient.Times(new(big.Rat).SetFrac(whole, x.Denom()))
	t.root = new(big.Rat).SetFrac(rest, new(big.Int).Mul(whole, whole))
	if t.root.Num().BitLen() == 1 {
		t.root = nil
	}
}

func (t *valuedTerm) multiplyFactor(factor *amplitude.Factor) {
	if len(factor.Symbols)+len(factor.Scale) == 0 {
		return
	}
	t.Factor = &amplitude.Factor{Symbols: t.Factor.Symbols.Times(factor.Symbols), Scale: t.Factor.Scale.Times(factor.Scale)}
	if !slices.ContainsFunc(factor.Symbols, func(p amplitude.SymbolPower) bool { return p.Symbol == amplitude.ImaginaryUnit }) {
		return
	}
	t.isImaginary = true
	symbols, isNegative := t.Factor.Symbols.WithoutSquaresOfI()
	t.Factor.Symbols = symbols
	if isNegative {
		t.Coefficient = t.Coefficient.Times(big.NewRat(-1, 1))
	}
}

var imaginaryUnit = amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: amplitude.ImaginaryUnit, Power: 1}}}

// withPhase returns the term times (−1 − i0)ˣ = cos πx − i·sin πx. Both parts are products of Γ functions:
//
//	sin πx = π/(Γ(x)Γ(1−x)),    cos πx = sin 2πx/(2 sin πx).
func (t valuedTerm) withPhase(x dim.Exponent) []valuedTerm {
	if x.Whole%2 != 0 {
		t.Coefficient = t.Coefficient.Times(big.NewRat(-1, 1))
	}
	if x.Halves == 0 {
		return []valuedTerm{t}
	}
	reflection := func(halves int) gamma.Product { return gamma.Product{gamma.Of(0, halves, 1), gamma.Of(1, -halves, 1)} }
	cos, sin := t, t
	cos.Coefficient = t.Coefficient.Times(big.NewRat(1, 2))
	cos.gammas = t.gammas.Times(reflection(x.Halves), 1).Times(reflection(2*x.Halves), -1)
	sin.Coefficient = t.Coefficient.Times(big.NewRat(-1, 1))
	sin.gammas = t.gammas.Times(reflection(x.Halves), -1)
	sin.pi++
	sin.multiplyFactor(&imaginaryUnit)
	return []valuedTerm{cos, sin}
}
