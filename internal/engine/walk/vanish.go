package walk

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// CheckVanishing fails unless the scalars and nodes that must vanish do so, at a random point modulo a prime that no
// search uses. A user's numbers may make any one prime singular, so it takes the next if need be.
func (g *Graph) CheckVanishing(seed uint64) error {
	const firstPrime, mostPrimes = 32, 64
	if g.Vanishing == nil && !slices.ContainsFunc(g.Scalars, func(d ScalarDefinition) bool { return d.Vanishes }) {
		return nil
	}
	random := rand.New(rand.NewPCG(seed, firstPrime))
	for prime := range mostPrimes {
		p := Probe{field: ff.Prime(firstPrime + prime)}
		p.dimension = p.field.Random(random)
		if !p.extend(g.Scalars) {
			continue
		}
		for i := range g.Scalars {
			if g.Scalars[i].Vanishes && p.scalars[i] != 0 {
				return errors.New("the check modulo another prime failed: terms that a rule has dropped do not cancel")
			}
		}
		values := p.under(&g.Network, g.Vanishing, random)
		if slices.ContainsFunc(g.Vanishing, func(node Node) bool { return values[node] != 0 }) {
			return errors.New("the check modulo another prime failed: a relation among the masters does not hold")
		}
		return nil
	}
	return errors.New("the check modulo another prime failed: a rule divides by 0")
}

// under evaluates the nodes under some roots, with a random value for each leaf.
func (p *Probe) under(n *Network, roots []Node, random *rand.Rand) []ff.Element {
	if len(roots) == 0 {
		return nil
	}
	f, values := p.field, make([]ff.Element, n.Len())
	for node, isNeeded := range n.Under(roots) {
		if !isNeeded {
			continue
		}
		var sum ff.Element
		if len(n.Terms(Node(node))) == 0 {
			sum = f.Random(random)
		}
		for _, t := range n.Terms(Node(node)) {
			sum = f.Add(sum, f.Mul(p.linear(t), values[t.X]))
		}
		values[node] = f.Mul(sum, p.scalars[n.Scales[node]])
	}
	return values
}
