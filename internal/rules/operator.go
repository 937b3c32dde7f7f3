package rules

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
)

// Operator reads a sum as the paper prints it, such as "(d-n1-2n3) + n1 1+ - n5 5+ 3-".
// Coefficients take the unshifted indices. Nothing is derived from the lines.
func (f *Family) Operator(text string) ibp.Identity {
	var sum ibp.Identity
	for words := strings.Fields(text); len(words) > 0; {
		end := 1 + slices.IndexFunc(slices.Concat(words[1:], []string{"+"}), isSign)
		coefficient, shifts := ibp.Constant(1), ""
		for _, word := range words[:end] {
			switch {
			case isSign(word):
				coefficient = f.polynomial(word + "1")
			case isShift(word):
				shifts += " " + word
			default:
				coefficient = coefficient.Times(f.polynomial(word))
			}
		}
		sum = sum.Plus(ibp.Identity{{Shift: f.shift(shifts), Coefficient: coefficient}})
		words = words[end:]
	}
	return sum
}

// Line returns the position of the line whose index has the given name, such as "n4".
func (f *Family) Line(index string) int { return f.position(index) }
