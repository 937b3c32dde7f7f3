package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

type family struct {
	name string
	lines.Set
}

// familiesOf returns the families that hold every diagram. A name is H, the loops, a letter for the number of
// heavy lines (b for two, c for three, …), and a serial number.
func familiesOf(loops int) []family {
	var diagrams []lines.Set
	for edges := range cubicDiagrams(loops) {
		if list := linesOf(edges, loops); list != nil {
			diagrams = append(diagrams, lines.Set{Loops: loops, Lines: list})
		}
	}
	diagrams = largest(diagrams)
	slices.SortStableFunc(diagrams, func(a, b lines.Set) int { return countHeavy(a.Lines) - countHeavy(b.Lines) })
	var families []family
	serials := map[int]int{}
	for _, set := range diagrams {
		heavy := countHeavy(set.Lines)
		serials[heavy]++
		families = append(families, family{fmt.Sprintf("H%d%c%d", loops, 'a'+heavy-1, serials[heavy]), completed(set)})
	}
	return families
}

// largest drops the sets that are scaleless or lie in another. Of equal ones it keeps the simplest, then the first.
// A mirror image has the same lines in another order, so it is dropped too.
func largest(sets []lines.Set) []lines.Set {
	slices.SortStableFunc(sets, func(a, b lines.Set) int {
		return cmp.Or(len(b.Lines)-len(a.Lines), totalTerms(a.Lines)-totalTerms(b.Lines))
	})
	var kept []lines.Set
	for _, set := range sets {
		holdsIt := func(other lines.Set) bool { return holds(other, set) }
		if !isScaleless(set) && !slices.ContainsFunc(kept, holdsIt) {
			kept = append(kept, set)
		}
	}
	return kept
}

// holds reports whether a change of loop momenta turns the denominators of a part into some of a whole.
func holds(whole, part lines.Set) bool {
	from, onto := part.Denominators(), whole.Denominators()
	if spare := countHeavy(onto) - countHeavy(from); spare < 0 || spare > len(onto)-len(from) {
		return false
	}
	for range lines.Routings(part.Loops, from, onto) {
		return true
	}
	return false
}

func isScaleless(set lines.Set) bool {
	family := shape.OfSet(set)
	return family.List.Scaleless(family.Tops[0])
}

// rank counts the independent scalar products in some lines.
func rank(list []lines.Line) int {
	family := shape.OfSet(lines.Set{Loops: lines.MaxLoops, Lines: list})
	span := rational.NewSpan(family.List.Space.Products())
	for _, p := range family.List.Propagators {
		span.Add(p.Line)
	}
	return span.Rank()
}

func isIndependent(list []lines.Line) bool { return rank(list) == len(list) }

// completed adds numerators until the lines span the scalar products: −2k·v, and then the simplest squares.
func completed(set lines.Set) lines.Set {
	var linear, squares, differences []lines.Line
	for i := 1; i <= set.Loops; i++ {
		k := loopMomentum(i)
		linear = append(linear, lines.Line{Kind: lines.KindProduct, Momentum: k, Other: lines.Momentum("-v")})
		squares = append(squares, lines.Line{Kind: lines.KindLight, Momentum: k})
		for j := i + 1; j <= set.Loops; j++ {
			differences = append(differences, lines.Line{Kind: lines.KindLight, Momentum: k.Plus(-1, loopMomentum(j))})
		}
	}
	for _, numerator := range slices.Concat(linear, squares, differences) {
		if more := append(slices.Clip(set.Lines), numerator); rank(more) > rank(set.Lines) {
			set.Lines = more
			set.Numerators++
		}
	}
	return set
}

// afterPartialFractions returns the largest sets of independent lines in some families. Only heavy lines are dependent.
func afterPartialFractions(families []family) []lines.Set {
	var sets []lines.Set
	for _, f := range families {
		count := countHeavy(f.Lines)
		heavy, light := f.Lines[:count], f.Denominators()[count:]
		for chosen := range lines.FirstLines(count).Subsets(rank(heavy)) {
			var list []lines.Line
			for i := range chosen.All() {
				list = append(list, heavy[i])
			}
			if isIndependent(list) {
				sets = append(sets, lines.Set{Loops: f.Loops, Lines: append(list, light...)})
			}
		}
	}
	return largest(sets)
}
