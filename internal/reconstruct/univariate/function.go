package univariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// A Function is a rational function, in the normal form that reconstruct.Function describes. Each of its polynomials
// is a row of coefficients from x⁰ upward, in the least width that will do. The last is not zero.
type Function struct {
	numerator wide.Row
	content   wide.Row     // the denominator's integer; unset if it is 1
	factors   *factorTable // shared by the functions whose denominators the hints explain
	powers    []power
}

// factorTable lists irreducible polynomials in the order of poly.Poly.Compare.
type factorTable struct{ list []wide.Row }

// power is an entry of a factorTable with a positive exponent.
type power = residue.Power

// NewFunction brings num/den to the normal form. The denominator must not be 0.
func NewFunction(num, den poly.Poly) Function {
	common := poly.GCD(num, den)
	if den.Leading().Sign() < 0 {
		common = common.Neg()
	}
	return factored(wide.Pack(num.ExactDiv(common)...), den.ExactDiv(common), nil)
}

// factored returns numerator/(known·rest) in the normal form, given that the three are coprime,
// that known is factored, and that rest has a positive leading coefficient.
func factored(numerator wide.Row, rest poly.Poly, known []poly.Power) Function {
	content, factors := poly.Factor(rest)
	factors = append(factors, known...)
	slices.SortFunc(factors, func(a, b poly.Power) int { return a.Poly.Compare(b.Poly) })

	f := withContent(numerator, wide.Pack(content))
	f.factors = new(factorTable)
	for i, factor := range factors {
		f.factors.list = append(f.factors.list, wide.Pack(factor.Poly...))
		f.powers = append(f.powers, power{Factor: int32(i), Exponent: int32(factor.Exponent)})
	}
	return f
}

// withContent returns numerator/content, for a positive constant content.
func withContent(numerator, content wide.Row) Function {
	if slices.Equal(content.Words(), []uint64{1}) {
		return Function{numerator: numerator}
	}
	return Function{numerator: numerator, content: content}
}

// Numerator returns the numerator, which is empty if f is 0.
func (f Function) Numerator() wide.Row { return f.numerator }

// Content returns the integer of the denominator, which is empty if it is 1.
func (f Function) Content() wide.Row { return f.content }

// Factors returns the number of irreducible polynomials in the denominator.
func (f Function) Factors() int { return len(f.powers) }

// Factor returns one of those polynomials, and its exponent.
func (f Function) Factor(i int) (wide.Row, int) {
	return f.factors.list[f.powers[i].Factor], int(f.powers[i].Exponent)
}

// Expanded returns the numerator, and the denominator multiplied out.
func (f Function) Expanded() (above, below poly.Poly) {
	below = poly.New(1)
	if f.content.Len() > 0 {
		below = Unpacked(f.content)
	}
	for i := range f.Factors() {
		factor, power := f.Factor(i)
		below = below.Mul(Unpacked(factor).Pow(power))
	}
	return Unpacked(f.numerator), below
}

// bitLen returns roughly the number of bits that a lift of f needs.
func (f Function) bitLen() int {
	n := f.numerator.MaxBitLen() + f.content.MaxBitLen()
	for i := range f.Factors() {
		factor, exponent := f.Factor(i)
		n += exponent * factor.MaxBitLen()
	}
	return n
}

// Unpacked returns the polynomial whose coefficients a row holds.
func Unpacked(row wide.Row) poly.Poly {
	all := make(poly.Poly, row.Len())
	for i := range all {
		all[i] = row.At(i).Big()
	}
	return all
}
