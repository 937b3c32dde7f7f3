package given

import (
	"math"
	"math/big"
	"math/cmplx"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A point evaluates factors in floating point. What it does not know is NaN.
type point struct {
	values       map[string]complex128
	plainSymbols bool
	// isOnCut is set once a logarithm or a root has met a number that is not positive.
	isOnCut bool
}

const eulerGamma = 0.57721566490153286

// factor returns the value of a factor at d, and the derivative of its logarithm by ε.
func (p *point) factor(f *amplitude.Factor, d float64) (value, slope complex128) {
	value = 1
	for _, power := range f.Symbols {
		value *= p.node(power.AsNode())
	}
	for _, power := range f.Scale {
		base := complex(float64(power.Base.Numerator)/float64(power.Base.Denominator), 0)
		if power.Base.Symbol != "" {
			base *= integerPower(p.symbol(power.Base.Symbol), power.Base.Power)
		}
		value *= integerPower(base, power.Exponent.Whole)
		if halves := float64(power.Exponent.Halves); halves != 0 {
			value *= cmplx.Exp(p.log(base) * complex(halves*d/2, 0))
			slope -= p.log(base) * complex(halves, 0)
		}
	}
	return value, slope
}

// coefficient returns the value of a function of the invariants, whose zero value stands for 1.
func (p *point) coefficient(c amplitude.Coefficient) complex128 {
	if c.IsZero() {
		return 1
	}
	isKnown := true
	exact, isFinite := c.At(new(big.Rat), func(invariant string) *big.Rat {
		value, ok := p.values[invariant]
		isKnown = isKnown && ok && imag(value) == 0
		return new(big.Rat).SetFloat64(real(value))
	})
	if !isKnown || !isFinite {
		return cmplx.NaN()
	}
	value, _ := exact.Float64()
	return complex(value, 0)
}

func (p *point) symbol(name string) complex128 {
	value, isInvariant := p.values[name]
	switch {
	case isInvariant:
		return value
	case p.plainSymbols && amplitude.MayBePlain(name):
	case amplitude.IsPi(name):
		return math.Pi
	case name == amplitude.EulerGamma:
		return eulerGamma
	case name == amplitude.ImaginaryUnit:
		return 1i
	}
	return cmplx.NaN()
}

func (p *point) log(x complex128) complex128 {
	p.isOnCut = p.isOnCut || real(x) <= 0
	return cmplx.Log(x)
}

func integerPower(x complex128, n int) complex128 {
	if n < 0 {
		return 1 / integerPower(x, -n)
	}
	power := complex128(1)
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			power *= x
		}
	}
	return power
}

func (p *point) node(n *amplitude.Node) complex128 {
	switch n.Kind {
	case amplitude.NumberNode:
		value, _ := strconv.ParseFloat(n.Text, 64)
		return complex(value, 0)
	case amplitude.SymbolNode:
		return p.symbol(n.Text)
	case amplitude.NegativeNode:
		return -p.node(n.Parts[0])
	case amplitude.InverseNode:
		return 1 / p.node(n.Parts[0])
	case amplitude.SumNode, amplitude.GroupNode:
		var sum complex128
		for _, part := range n.Parts {
			sum += p.node(part)
		}
		return sum
	case amplitude.ProductNode:
		product := complex128(1)
		for _, part := range n.Parts {
			product *= p.node(part)
		}
		return product
	case amplitude.PowerNode:
		base, exponent := p.node(n.Parts[0]), p.node(n.Parts[1])
		if whole := int(real(exponent)); exponent == complex(float64(whole), 0) {
			return integerPower(base, whole)
		}
		return cmplx.Exp(exponent * p.log(base))
	default:
		return p.call(n)
	}
}

func (p *point) call(n *amplitude.Node) complex128 {
	switch n.Function() {
	case amplitude.ExpFunction:
		return cmplx.Exp(p.node(n.Parts[0]))
	case amplitude.LogFunction:
		return p.log(p.node(n.Parts[0]))
	case amplitude.SqrtFunction:
		return cmplx.Exp(p.log(p.node(n.Parts[0])) / 2)
	case amplitude.GammaFunction:
		if x := p.node(n.Parts[0]); imag(x) == 0 {
			return complex(math.Gamma(real(x)), 0)
		}
	default:
	}
	return cmplx.NaN()
}
