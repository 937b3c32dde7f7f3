// Package integrand derives relations among the integrals of any family from its lines alone: identities from
// integration by parts, partial fractions, symmetries and scaleless sectors. It also counts the masters of a sector.
// It is a second opinion on the packages that find rules, so it starts from the lines as they were read, and has its
// own methods, and its own arithmetic modulo the Goldilocks prime.
package integrand

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Relation says that a sum of integrals is 0.
type Relation struct {
	Label string
	Terms []Multiple
}

// A Multiple is an integral of a family times a coefficient.
type Multiple struct {
	Coefficient element
	Family      *Family
	Indices     feynman.Indices
}

// A Family is some lines. They may be dependent, and need not span the scalar products. It is safe for concurrent use.
type Family struct {
	// Sectors are those under the top sectors that have a scale, the smallest first.
	Sectors []lines.Mask
	// Scaleless has the top sectors that have none, and the first such sectors under the others.
	Scaleless []lines.Mask
	// CutLines are in every sector that has a scale.
	CutLines lines.Mask

	*space
	lines          []vector
	used           lines.Mask // the lines that depend on a loop momentum
	normalisations []normalisation
	directed       lines.Mask // the cut squares, unless they are one final state
	names          []string   // of the external vectors

	span         span
	dependencies []vector // each is 0, written in lines
	generators   []generator
}

// Family returns the family of the lines, with some top sectors.
func (ls Lines) Family(tops []lines.Mask) *Family {
	f := newFamily(ls.forms())
	for _, l := range ls.list {
		f.normalisations = append(f.normalisations, l.normalisation(ls.loops))
	}
	f.names = ls.names
	f.CutLines, f.directed = ls.cutLines()
	if ls.isFinalState(f.directed) {
		f.directed = 0
	}
	f.classifySectors(tops)
	return f
}

// newFamily returns a family that has only its identities.
func newFamily(s *space, forms []vector) *Family {
	f := &Family{space: s, lines: forms, span: span{width: s.products}}
	for i, form := range forms {
		if form[:s.products].isZero() {
			continue
		}
		f.used |= 1 << i
		if tagged := slices.Concat(form, unit(len(forms), i)); !f.span.add(tagged) {
			f.dependencies = append(f.dependencies, tagged)
		}
	}
	f.differentiate()
	return f
}

// IsComplete reports whether the lines span all scalar products.
func (f *Family) IsComplete() bool { return len(f.span.rows) == f.products }

// inLines writes a form in the lines, as far as they span it. The result is a form, followed by a tag for each line,
// and stands for that form less Σ tag·line. If the lines span it, only the constant of the form is left.
func (f *Family) inLines(form vector) vector {
	tagged := slices.Concat(form, make(vector, len(f.lines)))
	f.span.reduce(tagged)
	return tagged
}

// addTimes appends c times an integral whose integrand is multiplied by something that is written in lines.
func (f *Family) addTimes(terms []Multiple, c element, n feynman.Indices, tagged vector) []Multiple {
	if constant := tagged[f.products]; !constant.IsZero() {
		terms = append(terms, Multiple{product(c, constant), f, n})
	}
	for i, tag := range tagged[f.products+1:] {
		if !tag.IsZero() {
			lowered := n
			lowered[i]--
			terms = append(terms, Multiple{negated(product(c, tag)), f, lowered})
		}
	}
	return terms
}

// Near lists the integrals that are one dot or one power of a numerator from the corner of a sector.
func (f *Family) Near(sector lines.Mask) []feynman.Indices {
	var list []feynman.Indices
	for line := range f.used.All() {
		list = append(list, stepped(Corner(sector), line))
	}
	return list
}

// Around yields the integrals of a sector with at most some excess.
func (f *Family) Around(sector lines.Mask, depth int) iter.Seq[feynman.Indices] {
	return func(yield func(feynman.Indices) bool) {
		var visit func(n feynman.Indices, first, left int) bool
		visit = func(n feynman.Indices, first, left int) bool {
			going := yield(n)
			for line := first; going && left > 0 && line < len(f.lines); line++ {
				going = !f.used.Has(line) || visit(stepped(n, line), line, left-1)
			}
			return going
		}
		visit(Corner(sector), 0, depth)
	}
}

// Random draws an integral of a sector with so many dots and powers of numerators.
func (f *Family) Random(rng *rand.Rand, sector lines.Mask, excess int) feynman.Indices {
	n, urn := Corner(sector), slices.Collect(f.used.All())
	for range excess {
		line := urn[rng.IntN(len(urn))]
		n = stepped(n, line)
		urn = append(urn, line) // Single indices are to get high.
	}
	return n
}

// Corner returns the integral that has each line of a sector once.
func Corner(sector lines.Mask) (n feynman.Indices) {
	for line := range sector.All() {
		n[line] = 1
	}
	return n
}

// SectorOf returns the lines that have a positive index.
func SectorOf(n feynman.Indices) (sector lines.Mask) {
	for line, index := range n {
		if index > 0 {
			sector |= 1 << line
		}
	}
	return sector
}

// Excess returns the number of dots plus the powers of the numerators.
func Excess(n feynman.Indices) (excess int) {
	for _, index := range n {
		excess += int(max(index-1, -index))
	}
	return excess
}

func stepped(n feynman.Indices, line int) feynman.Indices {
	if n[line] > 0 {
		n[line]++
	} else {
		n[line]--
	}
	return n
}
