// Package tensor averages numerators over the directions that the denominators leave free.
//
// A free vector q is one that no denominator has. Each product k·q with a loop momentum has a part along the E
// external vectors of the denominators, and a transverse part:
//
//	k·q = k∥·q∥ + k⊥·q⊥,    a∥·b∥ = Σ (a·pᵢ)(G⁻¹)ᵢⱼ(pⱼ·b),    Gᵢⱼ = pᵢ·pⱼ.
//
// The denominators do not change if all k⊥ turn together in their d − E dimensions. So under the integral a product of
// the k⊥·q⊥ equals its average over those turns, which is a polynomial in the k⊥·k′⊥ and the q⊥·q′⊥.
package tensor

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

const (
	// MaxRank is the most products of a loop momentum and a free vector in one term.
	MaxRank  = 2 * maxPairs
	maxPairs = 6
)

// A Factor is a positive power of the product of a loop momentum and a free vector. Each kind is numbered from 0,
// and below 255.
type Factor struct{ Loop, Free, Power int }

// A Contraction is Numerator/Denominator, in d and in lowest terms, times scalar products.
type Contraction struct {
	Numerator, Denominator poly.Poly
	// Parallel has the k∥·q∥.
	Parallel []Factor
	// Loops has the k⊥·k′⊥, and Free the q⊥·q′⊥. Each is sorted, and repeats a product for its power.
	Loops, Free []Pair
}

// Rank returns the sum of the powers.
func Rank(factors []Factor) (rank int) {
	for _, f := range factors {
		rank += f.Power
	}
	return rank
}

// Average returns the terms that replace a product in an integral whose denominators have so many external vectors.
// Their Gram matrix must have an inverse.
func Average(factors []Factor, externals int) ([]Contraction, error) {
	if rank := Rank(factors); rank > MaxRank {
		return nil, fmt.Errorf("its tensor rank is %d, and the limit is %d", rank, MaxRank)
	}
	parts := splits(factors, externals > 0)
	if estimateProducts(parts, externals > 0) > MaxProducts {
		return nil, ErrTooLarge
	}
	var terms []Contraction
	for _, s := range parts {
		for _, term := range transverseAverage(s.transverse, externals) {
			common := new(big.Int).GCD(nil, nil, s.ways, term.Denominator.Content())
			term.Numerator = term.Numerator.Scale(new(big.Int).Quo(s.ways, common))
			term.Denominator = term.Denominator.ExactDiv(poly.FromInts(common))
			term.Parallel = s.parallel
			terms = append(terms, term)
		}
	}
	return terms, nil
}

// A split is a term of Π (k∥·q∥ + k⊥·q⊥)ⁿ.
type split struct {
	parallel, transverse []Factor
	ways                 *big.Int
}

func splits(factors []Factor, hasParallel bool) []split {
	list := []split{{ways: big.NewInt(1)}}
	if !hasParallel {
		list[0].transverse = factors
		return list
	}
	for _, f := range factors {
		var longer []split
		for _, s := range list {
			for along := range f.Power + 1 {
				ways := new(big.Int).Binomial(int64(f.Power), int64(along))
				longer = append(longer, split{withPower(s.parallel, f, along), withPower(s.transverse, f, f.Power-along), ways.Mul(ways, s.ways)})
			}
		}
		list = longer
	}
	return list
}

func withPower(factors []Factor, f Factor, power int) []Factor {
	if power == 0 {
		return factors
	}
	f.Power = power
	return append(slices.Clip(factors), f)
}
