package series

import (
	"slices"
	"strings"
	"unicode"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A user can make a number small in two ways: by coefficients that nearly cancel, and by a point close to a threshold.
// Either takes long numbers in the input, so their length says how small a term must be before it counts as 0.

// height returns the bits by which the user's numbers could make a term of the result small.
func (p *pass) height() int {
	closeness := 0
	for element, value := range p.values {
		if value != nil && !value.IsClosed() {
			closeness = max(closeness, kinematicHeight(element))
		}
	}
	// The numbers of a long amplitude come from its diagrams, and are not tuned to each other.
	const untuned = 200
	total, longest := 0, 0
	for _, sum := range p.statement().Sums {
		for _, term := range sum.Terms {
			bits := polynomialHeight(term.Numerator) + polynomialHeight(term.Denominator) + numberHeight(term.Weight)
			total, longest = total+bits, max(longest, bits)
		}
	}
	return closeness + min(total, longest+untuned)
}

// kinematicHeight allows for the power of the distance with which an imaginary part sets in at a threshold.
// Short numbers cannot be close to one.
func kinematicHeight(element feynman.Element) int {
	const shortBits, powerPerLoop = 4, 3
	integral, isOwn := catalog.IntegralOf(element)
	if !isOwn {
		return 0
	}
	geometry, err := integral.Family.Shape()
	if err != nil {
		return 0
	}
	numbers := slices.Concat(geometry.List.Space.Gram...)
	for _, propagator := range geometry.List.Propagators {
		numbers = append(numbers, propagator.Line...)
	}
	longest := 0
	for _, number := range numbers {
		longest = max(longest, numberHeight(number))
	}
	return powerPerLoop * integral.Family.Loops() * max(longest-shortBits, 0)
}

func polynomialHeight(p poly.Poly) (bits int) {
	for _, coefficient := range p {
		bits = max(bits, coefficient.BitLen()-1)
	}
	return bits
}

func numberHeight(x rational.Number) int {
	if !x.IsSymbolic() {
		return max(x.Rat().Num().BitLen()+x.Rat().Denom().BitLen()-2, 0)
	}
	longest := 0
	for digits := range strings.FieldsFuncSeq(x.String(), func(r rune) bool { return !unicode.IsDigit(r) }) {
		longest = max(longest, len(digits)-1)
	}
	return 2 * longest * 10 / 3
}
