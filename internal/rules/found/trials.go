package found

import "github.com/grinder-ff/grinder-ff/ff"

// Trials returns the identities near the corner that may say more than the rules do: all at the corner itself, and
// those with one dot that are part of a sum in which the sector cancels. Such a sum relates the sectors below.
func (s *Sector) Trials() []Identity {
	corner := Corner(s.mask)
	var trials []Identity
	for i := range s.identities {
		trials = append(trials, Identity{&s.identities[i], corner})
	}
	for _, own := range s.cancellingRows() {
		if own.offset != (offset{}) {
			shift, _ := s.seed(&own.offset)
			trials = append(trials, Identity{&s.identities[own.identity], corner.Plus(shift)})
		}
	}
	return trials
}

// cancellingRows returns the rows with at most one dot that are part of a sum in which the sector cancels.
func (s *Sector) cancellingRows() []row {
	seeds := []offset{{}}
	for line := range s.mask.All() {
		var dot offset
		dot[line] = 1
		seeds = append(seeds, dot)
	}
	var e eliminator
	e.reset(s, Corner(s.mask))
	// The weights are those of the pivots in a random combination of all such sums.
	weights, random := make([]ff.Element, len(seeds)*len(s.identities)), searchDimension
	var dependent []row
	for _, seed := range seeds {
		shift, base := s.seed(&seed)
		for i := range s.identities {
			own, firstMove := row{uint8(i), seed}, len(e.moves)
			e.write(&s.identities[i], e.integral.Plus(shift), base)
			if place := e.simplify(); place != nil {
				e.keep(own, place, firstMove)
				continue
			}
			dependent = append(dependent, own)
			random = field.Mul(random, random)
			e.spread(weights, random, e.moves[firstMove:])
		}
	}
	return append(e.origins(weights[:len(e.pivots)]), dependent...)
}

// An Identity is one of a sector's, at a seed.
type Identity struct {
	template *identity
	seed     Key
}

// Sum returns the terms that add up to 0. Their weights are recorded in the circuit.
func (id Identity) Sum(circuit *Recording) *Step {
	sum := new(Step)
	add := func(key Key, v value) {
		switch last := len(sum.Groups) - 1; {
		case v.residue == 0:
		case last >= 0 && sum.Groups[last].Weight == v.X:
			sum.Terms = append(sum.Terms, Term{key, Polynomial{v.A, v.B}})
			sum.Groups[last].End++
		default:
			sum.add(key, v.Multiple)
		}
	}
	add(id.seed, circuit.unshifted(id.template, id.seed))
	for _, t := range id.template.terms {
		add(id.seed.Plus(t.shift), circuit.value(t.coefficient, id.seed.At(int(t.raised))))
	}
	return sum
}
