package integrand

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An integral without numerators depends on its lines only through the Symanzik polynomials U and F. So two sectors are
// equal if those are, after a permutation of the Feynman parameters. The polynomials are never written out here, but
// evaluated: all parameters start at one random value, and one after the other gets a random value of its own.
// A line's image must keep the two sectors' values equal. Once every line has one, the polynomials agree at a random point.

// symanzik is the values of U and F/U.
type symanzik [2]element

// A Place is a sector of a family.
type Place struct {
	Family *Family
	Sector lines.Mask
}

// parameters has a Feynman parameter for each line of a family.
type parameters [feynman.MaxIndices]element

// A Group is families whose sectors are compared. It is safe for concurrent use.
type Group struct {
	common element
	own    parameters
	places map[symanzik][]Place // by their values at the common parameter
}

// NewGroup returns the group of families that have one unit.
func NewGroup(families []*Family, rng *rand.Rand) *Group {
	g := &Group{places: map[symanzik][]Place{}}
	g.common.SetUint64(rng.Uint64())
	for i := range g.own {
		g.own[i].SetUint64(rng.Uint64())
	}
	for _, f := range families {
		for _, sector := range f.Sectors {
			p := Place{f, sector}
			if values := f.symanzik(g.start(p)); values != (symanzik{}) {
				g.places[values] = append(g.places[values], p)
			}
		}
	}
	return g
}

func (g *Group) start(p Place) (x parameters) {
	for line := range p.Sector.All() {
		x[line] = g.common
	}
	return x
}

// symanzik completes the square in each loop momentum. It returns zeros if it cannot.
func (f *Family) symanzik(x parameters) symanzik {
	form := make(vector, f.products+1)
	for i, line := range f.lines {
		form.addMultiple(product(x[i], f.normalisations[i].inverseFactor), line)
	}
	u := integer(1)
	for k, positions := range f.positions {
		square := form[positions[k]]
		if square.IsZero() {
			return symanzik{}
		}
		u = product(u, square)
		weight := inverse(product(integer(-4), square))
		for a := k + 1; a < len(positions); a++ {
			for b := k + 1; b < len(positions); b++ {
				f.addProduct(form, product(weight, product(form[positions[a]], form[positions[b]])), a, b)
			}
		}
	}
	return symanzik{u, form[f.products]}
}

// A symmetry takes each line of a sector to one of another sector, or of the same.
type symmetry struct {
	from, to Place
	images   [feynman.MaxIndices]int
}

// symmetries yields those from one sector to another. It tries the lines of the second in the order of the candidates.
func (g *Group) symmetries(from, to Place, candidates []int) iter.Seq[*symmetry] {
	return func(yield func(*symmetry) bool) {
		s := &symmetry{from: from, to: to}
		// extend gives images to the rest of the lines, and reports whether to go on.
		var extend func(rest, candidates []int, x, y parameters) bool
		extend = func(rest, candidates []int, x, y parameters) bool {
			if len(rest) == 0 {
				return len(candidates) > 0 || !s.keepsEnergies() || yield(s)
			}
			line := rest[0]
			x[line] = g.own[line]
			want := from.Family.symanzik(x)
			for i, image := range candidates {
				tried := y
				tried[image] = x[line]
				if to.Family.normalisations[image].kind != from.Family.normalisations[line].kind || to.Family.symanzik(tried) != want {
					continue
				}
				s.images[line] = image
				if !extend(rest[1:], slices.Concat(candidates[:i], candidates[i+1:]), x, tried) {
					return false
				}
			}
			return true
		}
		extend(slices.Collect(from.Sector.All()), candidates, g.start(from), g.start(to))
	}
}

// Equals yields the group's sectors that equal a given one, in their order.
func (g *Group) Equals(p Place) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for _, other := range g.places[p.Family.symanzik(g.start(p))] {
			for range g.symmetries(p, other, slices.Collect(other.Sector.All())) {
				if !yield(other) {
					return
				}
				break
			}
		}
	}
}

// Symmetry draws one of the ways to write an integral in the group's first sector that equals its own.
// It fails if that is the integral itself, or if the numerators have no image.
func (g *Group) Symmetry(rng *rand.Rand, f *Family, n feynman.Indices) (Relation, bool) {
	if deltas := f.deltas(); deltas != 0 {
		if r, ok := g.symmetryFrom(rng, f.reflected(deltas&lines.Mask(rng.Uint32())), f, n); ok {
			return r, true
		}
	}
	return g.symmetryFrom(rng, f, f, n)
}

// symmetryFrom starts from a reflection of the family, which may be the family itself.
func (g *Group) symmetryFrom(rng *rand.Rand, reflection, f *Family, n feynman.Indices) (Relation, bool) {
	from := Place{reflection, SectorOf(n)}
	for _, to := range g.places[from.Family.symanzik(g.start(from))] {
		candidates := slices.Collect(to.Sector.All())
		rng.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
		for s := range g.symmetries(from, to, candidates) {
			return s.apply(f, n)
		}
	}
	return Relation{}, false
}

// ratio returns the image of a line over that line.
func (s *symmetry) ratio(line int) element {
	return product(s.to.Family.normalisations[s.images[line]].factor, s.from.Family.normalisations[line].inverseFactor)
}

// denominators returns the image of an integral without its numerators.
func (s *symmetry) denominators(n feynman.Indices) Multiple {
	image := Multiple{Coefficient: integer(1), Family: s.to.Family}
	for line := range s.from.Sector.All() {
		image.Indices[s.images[line]] = n[line]
		for range n[line] {
			image.Coefficient = product(image.Coefficient, s.ratio(line))
		}
		if s.from.Family.normalisations[line].isOdd != s.to.Family.normalisations[s.images[line]].isOdd {
			image.Coefficient = negated(image.Coefficient)
		}
	}
	return image
}

// apply equates an integral of a family with its image. The symmetry may start from a reflection of that family.
func (s *symmetry) apply(from *Family, n feynman.Indices) (Relation, bool) {
	to := s.to.Family
	terms := []Multiple{s.denominators(n)}
	if slices.Min(n[:]) < 0 {
		routing := s.routing()
		if routing == nil {
			return Relation{}, false
		}
		for line := range (from.used &^ s.from.Sector).All() {
			numerator := to.inLines(from.reroute(from.lines[line], routing))
			if n[line] < 0 && !numerator[:to.products].isZero() {
				return Relation{}, false
			}
			for range -n[line] {
				terms = to.multiply(terms, numerator)
			}
		}
	}
	itself := Multiple{integer(1), from, n}
	return Relation{"symmetry", append(terms, Multiple{integer(-1), from, n})}, len(terms) != 1 || terms[0] != itself
}

// multiply multiplies the integrands of a sum by something that is written in lines.
func (f *Family) multiply(terms []Multiple, tagged vector) []Multiple {
	var expanded, collected []Multiple
	for _, t := range terms {
		expanded = f.addTimes(expanded, t.Coefficient, t.Indices, tagged)
	}
	positions := map[feynman.Indices]int{}
	for _, t := range expanded {
		if i, seen := positions[t.Indices]; seen {
			collected[i].Coefficient.Add(&collected[i].Coefficient, &t.Coefficient)
		} else {
			positions[t.Indices] = len(collected)
			collected = append(collected, t)
		}
	}
	return collected
}
