package graph

import (
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// CheckVanishing fails unless the scalars and nodes that must vanish do so, at a random point modulo a prime that no
// search uses. A user's numbers may make any one prime singular, so it takes the next if need be.
func (g *Graph) CheckVanishing(seed uint64) error {
	if g.Vanishing == nil && !slices.Contains(g.Table.Scalars().Marks, Vanishes) {
		return nil
	}
	_, err := g.checkedProbe(seed)
	return err
}

// CheckCancelled fails unless all sources but the kept ones cancel in some roots. It checks as CheckVanishing does.
func (g *Graph) CheckCancelled(roots, kept []Node, seed uint64) error {
	p, err := g.checkedProbe(seed)
	if err != nil {
		return err
	}
	needed := g.Under(roots)
	for _, source := range kept {
		needed[source] = false
	}
	values := p.nodes(&g.Network, needed)
	if slices.ContainsFunc(roots, func(root Node) bool { return root != Zero && values[root] != 0 }) {
		return errors.New("the check modulo another prime failed: integrals that a table has dropped do not cancel")
	}
	return nil
}

// checkedProbe makes the check of CheckVanishing, and returns its point.
func (g *Graph) checkedProbe(seed uint64) (*Probe, error) {
	const firstPrime, mostPrimes = 32, 64
	scalars := g.Table.Scalars()
	for prime := range mostPrimes {
		p := newProbe(ff.Prime(firstPrime+prime), seed)
		if p.Extend(scalars) != nil {
			continue
		}
		for x, mark := range scalars.Marks {
			if mark == Vanishes && p.scalars[x] != 0 {
				return nil, errors.New("the check modulo another prime failed: terms that a rule has dropped do not cancel")
			}
		}
		if !p.vanish(&g.Network, g.Vanishing) {
			return nil, errors.New("the check modulo another prime failed: a relation among the masters does not hold")
		}
		return p, nil
	}
	return nil, errors.New("the check modulo another prime failed: a rule divides by 0")
}

// vanish reports whether some roots are 0 with a random value for each leaf.
func (p *Probe) vanish(n *Network, roots []Node) bool {
	if len(roots) == 0 {
		return true
	}
	values := p.nodes(n, n.Under(roots))
	return !slices.ContainsFunc(roots, func(root Node) bool { return values[root] != 0 })
}

// MustVanish records that some nodes are 0, for the final check to see.
func (g *Graph) MustVanish(nodes ...Node) {
	for _, node := range nodes {
		if node != Zero {
			g.Vanishing = append(g.Vanishing, node)
		}
	}
}
