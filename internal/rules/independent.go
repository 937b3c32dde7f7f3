package rules

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// CanonicalProduct gives equal products of basis integrals one name. The product is that master times a rational function.
func (b *RuleSet) CanonicalProduct(product feynman.Master) (feynman.Master, gamma.Product) {
	if b.Loops(product) > b.MaxLoops() {
		if master, ratio, ok := b.AsFourLoop(product); ok {
			return master, ratio
		}
	} else if p, err := b.Resolve(nil, product); err == nil {
		return p.Master, p.Gammas
	}
	master := b.inIndependent(product)
	return master, b.Gammas(product.Times(master, -1))
}

// inIndependent writes each product of Γ functions of the paper's basis in the independent ones with the fewest loops.
func (b *RuleSet) inIndependent(product feynman.Master) feynman.Master {
	span := rational.NewSpan(len(gamma.Class{}))
	var independent []feynman.Master
	byLoops := slices.SortedStableFunc(slices.Values(b.Basis), func(x, y BasisIntegral) int { return x.Loops - y.Loops })
	for _, basis := range byLoops {
		if !basis.Irreducible && span.Add(classVector(basis.Gammas)) {
			independent = append(independent, b.Master(basis.Name))
		}
	}
	for basis, power := range b.Factors(product) {
		if basis.Irreducible || basis.Loops > b.MaxLoops() {
			continue
		}
		product = product.Times(b.Master(basis.Name), -power)
		weights, _ := span.Express(classVector(basis.Gammas))
		for i, weight := range weights {
			n, isWhole := weight.Int64()
			if !isWhole {
				panic("rules: " + basis.Name + " is a root of other basis integrals")
			}
			product = product.Times(independent[i], power*int(n))
		}
	}
	return product
}

func classVector(gammas gamma.Product) (vector rational.Vector) {
	for _, power := range gammas.Class() {
		vector = append(vector, rational.Int(int64(power)))
	}
	return vector
}
