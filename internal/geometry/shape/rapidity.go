package shape

import (
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An integral is ∫ dx x^(n−1) (U + F)^(−d/2), up to Γ functions. It converges where n lies inside d/2 times the Newton
// polytope of U + F, so each facet w·m = c of that polytope gives it poles in w·n − c·d/2. If c is 0, no d moves them.
// The facets xᵢ = 0 are of this kind, and the Γ functions cancel their poles. Any other is a rapidity divergence: a
// rescaling of the parameters, which is a boost along a light-like line, that the integrand does not notice.
//
// A sector's polytope has those of its subsectors as faces. So all sectors above such a one diverge too.

// IsDefined reports whether dimensional regularisation gives a meaning to the integrals of a sector that is not
// scaleless. Identities in any other sector are no identities, and can make nonsense of the sectors below.
func (l *List) IsDefined(sector lines.Mask) bool {
	_, pinches := l.Pinches(sector)
	return !pinches && l.RapidityDivergence(sector) == 0
}

// RapidityDivergence returns the lines that are rescaled in a divergence of a sector that no d regulates, or 0.
func (l *List) RapidityDivergence(sector lines.Mask) lines.Mask {
	if l.Boostable(sector) == 0 || l.Scaleless(sector) {
		return 0
	}
	known, _ := l.divergences.LoadOrStore(sector, sync.OnceValue(func() lines.Mask {
		return l.facetThroughOrigin(sector)
	}))
	return known.(func() lines.Mask)()
}

// facetThroughOrigin returns the lines in the normal of such a facet that is no xᵢ = 0, or 0.
func (l *List) facetThroughOrigin(sector lines.Mask) lines.Mask {
	p, dual := l.polynomialAbove(sector).within(sector), newDualCone(sector)
	for k, t := range p {
		dual.restrict(k, t.monomial)
	}
	if len(dual.free) > 0 {
		return dual.free[0].support()
	}
	for _, r := range dual.rays {
		var face polynomial
		for k, t := range p {
			if r.tight.Bit(k) != 0 {
				face = append(face, t)
			}
		}
		// A facet of the cone is one of the polytope if no rescaling multiplies all its terms by one factor.
		if r.support().Count() > 1 && !face.isScaleless(sector) && !l.forbids(&r, face) {
			return r.support()
		}
	}
	return 0
}

// Boostable returns the lines of a sector that some boost may make small. It leaves out squares, and linear lines whose
// vectors are off the light cone.
func (l *List) Boostable(sector lines.Mask) (boostable lines.Mask) {
	space := l.Space
	for i := range (sector &^ l.Squares(sector) &^ l.OfKind(CutSquare) &^ l.OfKind(FinalState)).All() {
		for loop := range space.Loops {
			gradient := space.Gradient(l.Propagators[i].Line, loop)
			square := space.NewLine(rational.Number{})
			space.AddDot(square, rational.Int(1), gradient, gradient)
			if gradient[:space.Loops].First() >= 0 || gradient.First() >= 0 && square.First() < 0 {
				boostable |= 1 << i
			}
		}
	}
	return boostable
}

// A dualCone is the rescalings under which none of some monomials has a negative power. It is found by the double
// description method, one monomial at a time.
type dualCone struct {
	free []ray // a basis of those that change no monomial
	rays []ray
}

type ray struct {
	powers [MaxLines]int64
	tight  *big.Int // has a bit for each monomial that it does not change
}

func newDualCone(sector lines.Mask) *dualCone {
	c := new(dualCone)
	for i := range sector.All() {
		r := ray{tight: new(big.Int)}
		r.powers[i] = 1
		c.free = append(c.free, r)
	}
	return c
}

func (r *ray) support() (support lines.Mask) {
	for i, power := range r.powers {
		if power != 0 {
			support |= 1 << i
		}
	}
	return support
}

func (r *ray) powerOf(m monomial) (power int64) {
	for ; m != 0; m = m.rest() {
		power += r.powers[m.first()]
	}
	return power
}

// levelled returns the ray plus the multiple of a rising one with which it does not change monomial k.
func (r ray) levelled(rising *ray, k int, m monomial) ray {
	eliminate(r.powers[:], rising.powerOf(m), rising.powers[:], r.powerOf(m))
	tight := new(big.Int).And(r.tight, rising.tight)
	return ray{r.powers, tight.SetBit(tight, k, 1)}
}

// restrict takes in monomial number k.
func (c *dualCone) restrict(k int, m monomial) {
	if i := slices.IndexFunc(c.free, func(r ray) bool { return r.powerOf(m) != 0 }); i >= 0 {
		c.fix(i, k, m)
		return
	}
	var kept []ray
	for i := range c.rays {
		r := &c.rays[i]
		if r.powerOf(m) >= 0 {
			kept = append(kept, *r)
			continue
		}
		for j := range c.rays {
			if c.rays[j].powerOf(m) > 0 && c.areNeighbours(i, j) {
				kept = append(kept, r.levelled(&c.rays[j], k, m))
			}
		}
	}
	c.rays = kept
	for _, r := range slices.Concat(c.free, c.rays) {
		if r.powerOf(m) == 0 {
			r.tight.SetBit(r.tight, k, 1)
		}
	}
}

// fix turns a free rescaling that changes monomial k into a ray.
func (c *dualCone) fix(i, k int, m monomial) {
	rising := c.free[i]
	if rising.powerOf(m) < 0 {
		for line := range rising.powers {
			rising.powers[line] *= -1
		}
	}
	c.free = slices.Delete(c.free, i, i+1)
	for _, list := range [][]ray{c.free, c.rays} {
		for j, r := range list {
			list[j] = r.levelled(&rising, k, m)
		}
	}
	c.rays = append(c.rays, rising)
}

// areNeighbours reports whether two rays are alone on the smallest face that holds them.
func (c *dualCone) areNeighbours(i, j int) bool {
	var shared, rest big.Int
	shared.And(c.rays[i].tight, c.rays[j].tight)
	for other := range c.rays {
		if other != i && other != j && rest.AndNot(&shared, c.rays[other].tight).Sign() == 0 {
			return false
		}
	}
	return true
}
