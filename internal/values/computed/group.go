package computed

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

// A member is a request with its source, and its place among the requests.
type member struct {
	Request
	source
	place int
}

// A group is some requests around one centre that share a chain. All lie under the sector of the first.
type group []member

// groups lets each request join the first chain above it, if that is cheaper than one of its own.
func groups(members []member) (all []group) {
	slices.SortStableFunc(members, func(a, b member) int {
		return cmp.Or(b.sector().Count()-a.sector().Count(), cmp.Compare(a.sector(), b.sector()), slices.Compare(a.indices[:], b.indices[:]))
	})
	for _, m := range members {
		i := slices.IndexFunc(all, func(g group) bool {
			return g.covers(m) && append(g[:len(g):len(g)], m).cost() <= g.cost()+group{m}.cost()
		})
		if i < 0 {
			all = append(all, group{m})
		} else {
			all[i] = append(all[i], m)
		}
	}
	return all
}

func (g group) center() *big.Rat { return g[0].Center }

func (g group) loops() int { return g[0].list.Space.Loops }

func (g group) covers(m member) bool {
	top := g[0]
	isUnder := m.sector()&^top.sector() == 0
	return isUnder && m.Center.Cmp(top.Center) == 0 && (m.list == top.list || m.list.String() == top.list.String())
}

// cost guesses the time that a group takes. Each line triples that of a batch, and half of the poles are there.
func (g group) cost() float64 {
	last, bits := math.MinInt, 0
	for _, m := range g {
		last = max(last, m.Last)
		bits = max(bits, m.Bits)
	}
	sampling := newTerrain(g.center(), g.loops()).cheapest(max(last+g.loops()+1, 1), float64(bits))
	return math.Pow(3, float64(g[0].sector().Count())) * sampling.cost()
}

// goals returns the distinct integrals, and the goal of each member.
func (g group) goals() (integrals merging.Integrals, goals []goal) {
	integrals.List = g[0].list
	for _, m := range g {
		if !slices.Contains(integrals.Indices, m.indices) {
			integrals.Indices = append(integrals.Indices, m.indices)
		}
		goals = append(goals, goal{integral: slices.Index(integrals.Indices, m.indices), last: m.Last, bits: m.Bits})
	}
	return integrals, goals
}
