package custom

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Integrand writes the product of 1/line^index as FORM would, with the numerators first.
func Integrand(list []Line, indices []int) string {
	var above, below []string
	for i, n := range indices {
		text := list[i].Text
		exponent := ""
		if size := max(n, -n); size > 1 {
			exponent = "^" + strconv.Itoa(size)
		}
		switch {
		case n > 0 && list[i].Cut:
			below = append(below, "cut("+text+")"+exponent)
		case n > 0:
			below = append(below, "den("+text+")"+exponent)
		case n < 0 && strings.ContainsAny(text, " -*"):
			above = append(above, "("+text+")"+exponent)
		case n < 0:
			above = append(above, text+exponent)
		}
	}
	return cmp.Or(strings.Join(append(above, below...), "*"), "1")
}

// Integrand writes an integral of a family that was made for integrands, in the user's momenta.
// A line whose i0 den(…) would not give is written as in FeynCalc.
func (f *Family) Integrand(whole *feynman.Indices) string {
	var usual []Line
	var turned []string
	var indices []int
	for i, l := range f.Definition.Lines {
		if whole[i] > 0 && f.turned().Has(i) {
			turned = append(turned, fmt.Sprintf("GFAD[{{%s, %d}, %d}]", l.Text, l.Side, whole[i]))
			continue
		}
		usual = append(usual, l)
		indices = append(indices, int(whole[i]))
	}
	return strings.TrimPrefix(strings.Join(append([]string{Integrand(usual, indices)}, turned...), "*"), "1*")
}
