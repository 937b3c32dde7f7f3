// Package valuetest reads integrals from short texts, for the tests and benchmarks of their values.
package valuetest

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

// A Case is one integral over the loop momenta k1, k2, …. The functions of this package panic if they cannot read it.
type Case struct {
	Loops int
	// External names the other vectors, as in "p q". Gram has their products, as in "0 1/2; 1/2 0".
	External, Gram string
	// Lines are parted by commas. Each has −i0, and the index 1 unless one follows, as in "k1 ^ -2".
	//
	//	k1-2k2+p      −(k1 − 2k2 + p)²
	//	k1 : 3/2      3/2 − k1²
	//	k1 @ v        1 − 2k1·v
	//	k1 @ v : 0    −2k1·v
	Lines string
}

// Names lists the cases that have one.
func Names() []string { return slices.Sorted(maps.Keys(cases)) }

// Named returns a case such as M429, box2m or mercedes.
func Named(name string) Case {
	c, isKnown := cases[name]
	if !isKnown {
		panic("valuetest: there is no case " + name)
	}
	return c
}

// Integrals returns the case in the normal forms of its lines. Its value is factor times that of the one integral there.
// The factor is 1 if each line has a constant or is a square, and its loop momenta have coprime weights.
func (c Case) Integrals() (integrals merging.Integrals, factor *big.Rat) {
	space := &shape.Space{Loops: c.Loops}
	for row := range strings.SplitSeq(c.Gram, ";") {
		var products rational.Vector
		for word := range strings.FieldsSeq(row) {
			products = append(products, number(word))
		}
		if products != nil {
			space.Gram = append(space.Gram, products)
		}
	}
	var given []shape.Line
	var n feynman.Indices
	for i, text := range strings.Split(c.Lines, ",") {
		text, index, hasIndex := strings.Cut(text, "^")
		if n[i] = 1; hasIndex {
			n[i] = int16(number(index).Rat().Num().Int64())
		}
		given = append(given, c.line(space, text))
	}
	family, err := shape.NewFamilyWithSides(space, given, slices.Repeat([]shape.Side{-1}, len(given)), nil)
	if err != nil {
		panic(err)
	}
	return merging.Integrals{List: family.List, Indices: []feynman.Indices{n}}, family.Factor(&n).Rat()
}

func (c Case) line(space *shape.Space, text string) shape.Line {
	text, constant, hasConstant := strings.Cut(text, ":")
	left, right, isLinear := strings.Cut(text, "@")
	line := space.NewLine(rational.Number{})
	if isLinear {
		space.AddDot(line, rational.Int(-2), c.vector(left), c.vector(right))
	} else {
		space.AddDot(line, rational.Int(-1), c.vector(left), c.vector(left))
	}
	if hasConstant {
		line.AddMultiple(rational.Int(1), space.NewLine(number(constant)))
	} else if isLinear {
		line.AddMultiple(rational.Int(1), space.NewLine(rational.Int(1)))
	}
	return line
}

var vectorTerm = regexp.MustCompile(`([+-]?)([0-9/]*)([a-z][a-z0-9]*)`)

func (c Case) vector(text string) rational.Vector {
	var names []string
	for loop := range c.Loops {
		names = append(names, fmt.Sprint("k", loop+1))
	}
	names = append(names, strings.Fields(c.External)...)
	v := make(rational.Vector, len(names))
	for _, term := range vectorTerm.FindAllStringSubmatch(text, -1) {
		if term[2] == "" {
			term[2] = "1"
		}
		v.AddMultiple(number(term[1]+term[2]), rational.Unit(len(names), slices.Index(names, term[3])))
	}
	return v
}

func number(text string) rational.Number {
	x, ok := new(big.Rat).SetString(strings.TrimSpace(text))
	if !ok {
		panic("valuetest: " + text + " is no number")
	}
	return rational.FromRat(x)
}
