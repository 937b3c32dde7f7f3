package closed

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/oneloop"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// A base that is known to be negative gives a phase. Any other stays as it is, and stands for the base less i0:
// that is right for either sign of its symbols.

// A writer turns powers of any bases into the factors of a result.
type writer struct {
	definition *custom.Definition
	units      feynman.Scale
	product    known.Product
	number     rational.Number
	// sizes are powers of positive numbers, with multiples of d/2 as their exponents.
	sizes []oneloop.Power
	// negativeHalves is the multiple of d/2 in the powers of negative numbers.
	negativeHalves int
}

func (w *writer) write(p oneloop.Product, loops int) bool {
	w.number = rational.Int(1)
	w.product.Gammas = p.Gammas
	w.product.Pi = p.Pi
	w.multiplyRational(p.Number)
	for _, power := range p.Powers {
		w.multiplyPower(power)
	}
	for _, base := range p.Roots {
		w.multiplyRoot(base)
	}
	w.product.Number = w.number.Rat()
	sign := int64(1)
	sizes := w.gatheredSizes(loops)
	unit, isReversed := w.reversedUnit(sizes)
	if isReversed {
		sign = -1
		w.multiplyScale(unit, dim.Exponent{Halves: -w.negativeHalves})
	} else {
		w.product.Phase.Halves += w.negativeHalves
	}
	for _, size := range sizes {
		base, fits := baseOf(size.Base)
		if !fits {
			return false
		}
		base.Numerator *= sign
		base.Symbol, base.Power = unit.Symbol, unit.Power
		w.multiplyScale(base, size.Exponent)
	}
	return true
}

func (w *writer) multiplySymbols(symbols amplitude.Monomial) {
	w.product.Factor.Symbols = w.product.Factor.Symbols.Times(symbols)
}

func (w *writer) multiplyScale(base feynman.Base, exponent dim.Exponent) {
	if base != (feynman.Base{Numerator: 1, Denominator: 1}) {
		w.product.Factor.Scale = w.product.Factor.Scale.Times(feynman.Scale{{Base: base, Exponent: exponent}})
	}
}

func (w *writer) multiplyRational(x rational.Number) {
	fraction, powers, isMonomial := x.AsMonomial()
	if !isMonomial {
		w.multiplySymbols(amplitude.Monomial{amplitude.Carried(nodeOf(x).AsOperand(), 1)})
		return
	}
	w.number = w.number.Mul(fraction)
	for _, power := range powers {
		w.multiplySymbols(amplitude.Monomial{amplitude.NamedPower(power.Name, power.Exponent)})
	}
}

func (w *writer) multiplyPower(p oneloop.Power) {
	if !p.Base.IsSymbolic() {
		w.multiplyPowerOfNumber(p)
		return
	}
	if w.isNegative(p.Base) {
		p.Base = p.Base.Neg()
		w.product.Phase = w.product.Phase.Plus(1, p.Exponent)
	}
	if base, fits := baseOf(p.Base); fits && p.Exponent.Halves != 0 {
		w.multiplyScale(base, p.Exponent)
		return
	}
	above, below := p.Base.Fraction()
	size := content(above).Quo(content(below))
	w.multiplyPowerOfNumber(oneloop.Power{Base: size, Exponent: p.Exponent})
	p.Base = p.Base.Quo(size)
	w.multiplyRational(p.Base.Pow(p.Exponent.Whole + 2*p.Exponent.Halves))
	if p.Exponent.Halves != 0 {
		minusEps := amplitude.Multiple(big.NewInt(-1), amplitude.Leaf(amplitude.EpsilonNode, dim.Eps.String()))
		power := amplitude.NewNode(amplitude.PowerNode, nodeOf(p.Base).AsOperand(), minusEps.AsOperand())
		w.multiplySymbols(amplitude.Monomial{amplitude.Carried(power, p.Exponent.Halves)})
	}
}

func (w *writer) multiplyPowerOfNumber(p oneloop.Power) {
	w.number = w.number.Mul(p.Base.Pow(p.Exponent.Whole))
	if p.Base.Sign() < 0 {
		p.Base = p.Base.Neg()
		w.negativeHalves += p.Exponent.Halves
	}
	if p.Exponent.Whole = 0; p.Exponent.Halves != 0 {
		w.sizes = append(w.sizes, p)
	}
}

// multiplyRoot multiplies by √(base − i0).
func (w *writer) multiplyRoot(base rational.Number) {
	if w.isNegative(base) {
		base = base.Neg()
		w.number = w.number.Neg()
		w.multiplySymbols(amplitude.Monomial{{Symbol: amplitude.ImaginaryUnit, Power: 1}})
	}
	if !base.IsSymbolic() {
		w.product.Root = new(big.Rat).Mul(cmp.Or(w.product.Root, big.NewRat(1, 1)), base.Rat())
		return
	}
	w.multiplySymbols(amplitude.Monomial{amplitude.Carried(amplitude.NewCall("sqrt", false, nodeOf(base)), 1)})
}

// gatheredSizes writes the sizes as one squared mass for all loops, if that is a fraction.
// So the factors that a routing has brought cancel.
func (w *writer) gatheredSizes(loops int) []oneloop.Power {
	all := rational.Int(1)
	for _, size := range w.sizes {
		all = all.Mul(size.Base.Pow(size.Exponent.Halves))
	}
	root, isPower := exactRoot(all, loops)
	if !isPower || len(w.sizes) == 1 {
		return w.sizes
	}
	return []oneloop.Power{{Base: root, Exponent: dim.Exponent{Halves: loops}}}
}

// reversedUnit returns the symbol that was set to 1, if the integral is a power of a negative multiple of it,
// as a massless one is of −p². Its sign is then left open, unless the user has given it.
func (w *writer) reversedUnit(sizes []oneloop.Power) (feynman.Base, bool) {
	if len(w.units) != 1 || len(sizes) != 1 {
		return feynman.Base{}, false
	}
	unit := w.units[0].Base
	isPlainSymbol := unit == feynman.Base{Numerator: 1, Denominator: 1, Symbol: unit.Symbol, Power: 1}
	halves := w.units[0].Exponent.Halves
	if !isPlainSymbol || isDeclaredPositive(w.definition, unit.Symbol) || halves != w.negativeHalves || halves != sizes[0].Exponent.Halves {
		return feynman.Base{}, false
	}
	return unit, true
}

// isNegative reports whether a number is negative for all values of its symbols that the user allows.
func (w *writer) isNegative(x rational.Number) bool {
	above, below := x.Fraction()
	return w.signOf(above)*w.signOf(below) < 0
}

// signOf returns the sign that all terms of a polynomial are known to have, or 0.
func (w *writer) signOf(p mpoly.Poly) int {
	isOpen := func(s mpoly.Power) bool { return s.Exponent%2 != 0 && !isDeclaredPositive(w.definition, s.Name) }
	for coefficient, powers := range p.Terms() {
		if coefficient.Sign() != p.LeadingSign() || slices.ContainsFunc(powers, isOpen) {
			return 0
		}
	}
	return p.LeadingSign()
}

// baseOf returns a number as the base of a scale, if it is a fraction that fits, times a power of at most one symbol.
func baseOf(x rational.Number) (base feynman.Base, ok bool) {
	fraction, powers, isMonomial := x.AsMonomial()
	if !isMonomial || len(powers) > 1 {
		return base, false
	}
	above, below := fraction.Rat().Num(), fraction.Rat().Denom()
	base = feynman.Base{Numerator: above.Int64(), Denominator: below.Int64()}
	for _, power := range powers {
		base.Symbol, base.Power = power.Name, power.Exponent
	}
	return base, above.IsInt64() && below.IsInt64()
}

// content returns the greatest common divisor of a polynomial's coefficients.
func content(p mpoly.Poly) rational.Number {
	divisor := new(big.Int)
	for coefficient := range p.Terms() {
		divisor.GCD(nil, nil, divisor, coefficient)
	}
	return rational.FromRat(new(big.Rat).SetInt(divisor))
}

func nodeOf(x rational.Number) *amplitude.Node {
	above, below := x.Fraction()
	if below.IsOne() {
		return amplitude.Bracket(above).Bare()
	}
	return amplitude.NewNode(amplitude.ProductNode, amplitude.Bracket(above), amplitude.NewNode(amplitude.InverseNode, amplitude.Bracket(below)))
}

// exactRoot returns the n-th root of a positive fraction, if that is a fraction.
func exactRoot(x rational.Number, n int) (rational.Number, bool) {
	root := rational.FromRat(new(big.Rat).SetFrac(floorRoot(x.Rat().Num(), n), floorRoot(x.Rat().Denom(), n)))
	return root, root.Pow(n).Equal(x)
}

// floorRoot finds the bits of the n-th root of a positive integer, from the highest.
func floorRoot(x *big.Int, n int) *big.Int {
	root := new(big.Int)
	for bit := x.BitLen() / n; bit >= 0; bit-- {
		root.SetBit(root, bit, 1)
		if new(big.Int).Exp(root, big.NewInt(int64(n)), nil).Cmp(x) > 0 {
			root.SetBit(root, bit, 0)
		}
	}
	return root
}
