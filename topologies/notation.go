package topologies

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// The words in which the families are written. Package rules describes the notation inside the strings.
//
// Rules are tried from the top, each with its mirror images, after scaleless integrals have been set to 0.

type (
	recipes  = []rules.Recipe
	strategy = []rules.Rule
)

func light(q string) lines.Line { return lines.Light(q) }

func heavy(q string) lines.Line { return lines.Heavy(q) }

// dot is the numerator 2a·b.
func dot(a, b string) lines.Line { return lines.Product(a, b) }

func set(loops int, denominators []lines.Line, numerators ...lines.Line) lines.Set {
	return lines.Set{Loops: loops, Lines: append(denominators, numerators...), Numerators: len(numerators)}
}

// eq is the number that the paper prints beside an equation. The label before it is that of the paper's TeX source.
func eq(number string) rules.Source { return rules.Source{Equation: number} }

// alsoEq is a further relation under a number that another label has, so this label is ours.
func alsoEq(number string) rules.Source { return rules.Source{Equation: number, OwnLabel: true} }

// inText is a step that a section of the paper gives without a number. Its label is ours.
func inText(section string) rules.Source { return rules.Source{Section: section, OwnLabel: true} }

// ours is a step that the paper does not take.
func ours() rules.Source { return rules.Source{OwnLabel: true} }

func recipe(label string, source rules.Source, text string) rules.Recipe {
	return rules.Recipe{Label: label, Source: source, Text: text}
}

// solve uses an identity, solved for one term. The term "1" is the unshifted one.
func solve(guard, label, term string) rules.Rule {
	return rules.Rule{Guard: guard, Label: label, Solve: term}
}

// kill uses an identity that lowers a sum of indices, until one of those lines is gone.
func kill(guard, label, term, sum string) rules.Rule {
	return rules.Rule{Guard: guard, Label: label, Solve: term, Lowers: sum}
}

// or offers an alternative to the kill above it. The one with the smaller sum is used.
func or(rule rules.Rule) rules.Rule {
	rule.Rival = true
	return rule
}

// become changes the loop momenta to those of another family.
func become(guard, label string, source rules.Source, family string) rules.Rule {
	return rules.Rule{Guard: guard, Label: label, Source: source, Become: family}
}

// insertion integrates the subdiagram inner, which sits in the given line of outer.
func insertion(guard, label string, source rules.Source, inner, outer string, line int) rules.Rule {
	return rules.Rule{Guard: guard, Label: label, Source: source, Inner: inner, Outer: outer, OuterLine: line}
}

// product splits an integral into two factors.
func product(guard, label string, source rules.Source, first, second string) rules.Rule {
	return insertion(guard, label, source, first, second, 0)
}

func irreducible(guard, name string, source rules.Source) rules.Rule {
	return rules.Rule{Guard: guard, Label: name, Source: source, Basis: name}
}

// when adds conditions to the guards of some rules.
func when(guard string, list ...rules.Rule) strategy {
	for i := range list {
		if list[i].Guard == "" {
			list[i].Guard = guard
		} else {
			list[i].Guard = guard + " " + list[i].Guard
		}
	}
	return list
}

// raise is the rules that take a negative index up to 0. If its mirror image is negative too, the nearer to 0 goes first.
func raise(index string, list ...rules.Rule) strategy {
	for i := range list {
		list[i].Lowers, list[i].Rival = index, i > 0
	}
	return when(index+"<0", list...)
}

func integers(parts ...strategy) rules.Strategy {
	return rules.Strategy{Rules: slices.Concat(parts...)}
}

// nonInteger is a strategy of section 2.3, for an index that comes from the named one-loop insertion.
func nonInteger(index, insertion string, parts ...strategy) rules.Strategy {
	return rules.Strategy{NonInteger: index, Insertion: insertion, Rules: slices.Concat(parts...)}
}
