// Package tabulated is the table that ties found rules to the built-in basis. For every sector of a built-in family in
// which some integrals are irreducible, it has the values of enough integrals without numerators to determine those.
// A sector is known by its signature, so the table serves any family that has it, in any momenta.
package tabulated

import (
	_ "embed"
	"fmt"
	"math/big"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Dots has the dots on each line of a sector, in a canonical order.
type Dots [shape.MaxLines]uint8

// A Multiple is Master·Numerator/Denominator, with polynomials in d.
type Multiple struct {
	Master                 feynman.Master
	Numerator, Denominator poly.Poly
}

// The table has a line for each integral: its key, and then a word "master:numerator/denominator" for each term.
// A polynomial is its coefficients from d⁰ up, with commas between them. Lines that start with # are comments.
//
//go:embed table.txt
var tableText string

// values has the text after each key. It is parsed only if a job needs it.
var values = sync.OnceValue(func() map[string]string {
	byKey := map[string]string{}
	for line := range strings.Lines(tableText) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		byKey[key] = value
	}
	return byKey
})

// key writes the digest of the signature and the dots, less the zeros at their end.
func key(signature shape.Signature, dots Dots) string {
	for i := range dots {
		dots[i] += '0'
	}
	return fmt.Sprintf("%x.%s", signature.Digest(), strings.TrimRight(string(dots[:]), "0"))
}

// Value returns an integral as a sum over a rule set's basis, if the table has it. The dots are in the canonical order.
func Value(ruleSet *rules.RuleSet, signature shape.Signature, dots Dots) ([]Multiple, bool) {
	text, known := values()[key(signature, dots)]
	var terms []Multiple
	for word := range strings.FieldsSeq(text) {
		name, coefficient, _ := strings.Cut(word, ":")
		above, below, _ := strings.Cut(coefficient, "/")
		terms = append(terms, Multiple{Master: ruleSet.Master(name), Numerator: parse(above), Denominator: parse(below)})
	}
	return terms, known
}

func parse(text string) poly.Poly {
	var p poly.Poly
	for digits := range strings.SplitSeq(text, ",") {
		coefficient, ok := new(big.Int).SetString(digits, 10)
		if !ok {
			panic("tabulated: the table has the polynomial " + text)
		}
		p = append(p, coefficient)
	}
	return p
}

// Line returns the table's line for an integral.
func Line(signature shape.Signature, dots Dots, value []Multiple) string {
	words := []string{key(signature, dots)}
	for _, t := range value {
		words = append(words, fmt.Sprintf("%v:%s/%s", t.Master, format(t.Numerator), format(t.Denominator)))
	}
	return strings.Join(words, " ") + "\n"
}

func format(p poly.Poly) string {
	coefficients := make([]string, len(p))
	for i, c := range p {
		coefficients[i] = c.String()
	}
	return strings.Join(coefficients, ",")
}
