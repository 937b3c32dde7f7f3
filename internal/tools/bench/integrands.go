package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

const (
	integrandLoops    = 3
	integrandRoutings = 20 // of each family
)

// integrandsJob is a sum of three-loop integrands as FORM prints them. It looks random, but is the same in every run.
// A term has a diagram in one of many routings, with some lines squared or cancelled, and up to four scalar products.
func integrandsJob(terms int) job {
	const name = "sum"
	rng := rand.New(rand.NewPCG(1, 1))
	diagrams := routedDiagrams(rng)
	colours := []string{"CF^3", "CF^2*CA", "CF*CA^2", "CF*CA^2*xi"}
	var text strings.Builder
	text.WriteString(name + " =\n")
	for range terms {
		fmt.Fprintf(&text, "  + %s*rat(%d*d + %d,%d)", colours[rng.IntN(len(colours))], 1+rng.IntN(30), 1+rng.IntN(99), 1<<rng.IntN(3))
		for range rng.IntN(5) {
			text.WriteString("*" + scalarProduct(1+rng.IntN(integrandLoops), rng.IntN(1+integrandLoops)))
		}
		diagram := diagrams[rng.IntN(len(diagrams))]
		cancelled := rng.IntN(3 * len(diagram))
		for i, denominator := range diagram {
			if i != cancelled {
				text.WriteString("*" + denominator + []string{"", "", "", "^2"}[rng.IntN(4)])
			}
		}
		text.WriteByte('\n')
	}
	return job{text.String() + ";\n", []string{name}}
}

// routedDiagrams returns the denominators of the paper's three-loop families, each in several routings.
func routedDiagrams(rng *rand.Rand) (diagrams [][]string) {
	for _, family := range paper.RuleSet().Families {
		for n := 0; n < integrandRoutings && family.Loops == integrandLoops; n++ {
			routing := lines.Routing{{1}}
			for i, k := range rng.Perm(integrandLoops) {
				routing[i+1][k+1] = 1 - 2*rng.IntN(2)
			}
			shifted := rng.Perm(integrandLoops)
			routing[shifted[0]+1] = routing[shifted[0]+1].Plus(1, routing[shifted[1]+1])
			var denominators []string
			for _, l := range family.Denominators() {
				denominators = append(denominators, denominatorOf(routing.Line(l)))
			}
			diagrams = append(diagrams, denominators)
		}
	}
	return diagrams
}

// denominatorOf writes a line with its momentum multiplied out.
func denominatorOf(l lines.Line) string {
	text := ""
	add := func(times, a, b int) {
		if times != 0 {
			text += fmt.Sprintf("%+d*%s", times, scalarProduct(a, b))
		}
	}
	q := l.Momentum
	for a := 1; a <= integrandLoops; a++ {
		if l.Kind == lines.KindHeavy {
			add(-2*q[a], a, 0)
			continue
		}
		add(-q[a]*q[a], a, a)
		for b := a + 1; b <= integrandLoops; b++ {
			add(-2*q[a]*q[b], a, b)
		}
	}
	if l.Kind == lines.KindHeavy {
		text = "1" + text
	}
	return "den(" + text + ")"
}

// scalarProduct writes that of a loop momentum with another, or with the velocity if b is 0.
func scalarProduct(a, b int) string {
	if b == 0 {
		return fmt.Sprintf("k%d.v", a)
	}
	return fmt.Sprintf("k%d.k%d", a, b)
}
