package custom

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Integrand writes the product of 1/line^index as FORM would, with the numerators first.
func Integrand(texts []string, indices []int) string {
	var above, below []string
	for i, n := range indices {
		exponent := ""
		if size := max(n, -n); size > 1 {
			exponent = "^" + strconv.Itoa(size)
		}
		switch {
		case n > 0:
			below = append(below, "den("+texts[i]+")"+exponent)
		case n < 0 && strings.ContainsAny(texts[i], " -*"):
			above = append(above, "("+texts[i]+")"+exponent)
		case n < 0:
			above = append(above, texts[i]+exponent)
		}
	}
	return cmp.Or(strings.Join(append(above, below...), "*"), "1")
}

// Integrand writes an integral of a family that was made for integrands, in the user's momenta.
// A line whose i0 den(…) would not give is written as in FeynCalc.
func (f *Family) Integrand(whole *feynman.Indices) string {
	var texts, turned []string
	var indices []int
	for i, l := range f.Definition.Lines {
		if whole[i] > 0 && f.turned().Has(i) {
			turned = append(turned, fmt.Sprintf("GFAD[{{%s, %d}, %d}]", l.Text, l.Side, whole[i]))
			continue
		}
		texts = append(texts, l.Text)
		indices = append(indices, int(whole[i]))
	}
	return strings.TrimPrefix(strings.Join(append([]string{Integrand(texts, indices)}, turned...), "*"), "1*")
}
