package univariate

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// usualPrimes is well above the number of primes that a function with images of this size usually needs. One wrong
// residue looks just like a lack of primes, until there are implausibly many.
func usualPrimes(size int) int { return 8 + size/4 }

// lift joins the images of each open function, and checks the result.
func (r *run) lift(ctx context.Context) error {
	defer r.meter.resume()()
	r.doubtful = false
	states := make([]state, len(r.results))
	for _, g := range r.groups() {
		r.lifting = appendSorted(r.lifting[:0], len(g.functions), g.target)
		if err := r.liftGroup(ctx, g.images, r.lifting); err != nil {
			return err
		}
		for i := range r.lifting {
			t := &r.lifting[i]
			states[t.index] = t.state
			if t.state == misfit || t.state == open && len(g.images) > usualPrimes(t.size()) {
				r.doubtful = true
			}
		}
	}
	if r.doubtful && !r.stored {
		r.startAgain(states)
	}
	r.open = slices.DeleteFunc(r.open, func(i int) bool { return states[i] == confirmed })
	if len(r.open) == 0 {
		r.known, r.lifting = nil, nil
	}
	return nil
}

// startAgain forgets the shapes and the images of the misfits. Stored images are audited instead.
func (r *run) startAgain(states []state) {
	r.known = slices.DeleteFunc(r.known, func(t target) bool { return states[t.index] == misfit })
	for _, i := range r.open {
		if states[i] == misfit {
			for _, m := range r.images {
				m.Fractions[i] = residue.Fraction{}
			}
		}
	}
}

// A group is functions that are lifted from the same images.
type group struct {
	images    []*residue.Image
	functions []int
}

func (g *group) target(i int) target {
	function := g.functions[i]
	return target{index: function, shape: shapeOf(&g.images[0].Fractions[function])}
}

// groups gives each open function the images that have its commonest shape. The others are unlucky or wrong.
func (r *run) groups() (groups []*group) {
	var usable []*residue.Image
	for j := range r.images {
		if !slices.Contains(r.sampler.spare, r.images[j].Prime) {
			usable = append(usable, &r.images[j])
		}
	}
	byMembers := map[string]*group{}
	members := make([]byte, len(usable))
	for _, i := range r.open {
		votes, unanimous := elect(usable, i, members)
		r.doubtful = r.doubtful || !unanimous
		if votes < max(1, r.MinPrimes) {
			continue
		}
		g := byMembers[string(members)]
		if g == nil {
			g = new(group)
			for j, m := range usable {
				if members[j] != 0 {
					g.images = append(g.images, m)
				}
			}
			groups = append(groups, g)
			byMembers[string(members)] = g
		}
		g.functions = append(g.functions, i)
	}
	return groups
}

// elect sets members[j] to 1 if image j has the commonest shape of a function, or else to 0.
func elect(images []*residue.Image, function int, members []byte) (votes int, unanimous bool) {
	var commonest shape
	count := func(candidate shape) (votes, voters int) {
		for j, m := range images {
			members[j] = 0
			if f := &m.Fractions[function]; !f.Absent() {
				voters++
				if shapeOf(f).equal(candidate) {
					members[j] = 1
					votes++
				}
			}
		}
		return votes, voters
	}
	for _, m := range images {
		if f := &m.Fractions[function]; !f.Absent() {
			n, voters := count(shapeOf(f))
			if 2*n > voters {
				return n, n == voters
			}
			if n >= votes {
				commonest, votes = shapeOf(f), n
			}
		}
	}
	count(commonest)
	return votes, votes == 0
}
