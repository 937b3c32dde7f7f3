package computed

import (
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// Write a master as ε^low·g(ε), and let g be analytic for |ε| < R. The polynomial through n samples of g, at the
// odd multiples of a step h, differs from g by about g(0)·Π(ε − εⱼ)/Rⁿ. That product is close to ((n−1)!!)²·hⁿ·cos(πε/2h)
// near 0, and errors in the samples can do no worse than alternate in the same way. So the term εᵏ has the error
//
//	(π/2h)ᵏ/k! · (((n−1)!!)²·(h/R)ⁿ + the error of a sample).
//
// A smaller step needs fewer samples, but more bits in each. All sizes in this file are binary logarithms.

// A grid is one computation: samples at d = center − 2ε, for ε = ±1/scale, ±3/scale, …
// A grid of one sample has it at the centre.
type grid struct {
	center  *big.Rat
	samples int
	// scale is a prime, so that no sample has a special dimension, and none lies on another grid.
	scale   *big.Int
	bits    int
	variant int
}

// node returns ε·scale for a sample. They are ordered outward.
func (g grid) node(sample int) int {
	if sample%2 == 0 {
		return sample + 1
	}
	return -sample
}

func (g grid) dimension(sample int) *big.Rat {
	if g.samples == 1 {
		return g.center
	}
	twice := new(big.Rat).SetFrac(big.NewInt(int64(2*g.node(sample))), g.scale)
	return twice.Sub(g.center, twice)
}

func (g grid) batches() (batches []batch) {
	for first := 0; first < g.samples; first += transport.Lanes {
		b := batch{bits: g.bits, variant: g.variant}
		for sample := first; sample < min(first+transport.Lanes, g.samples); sample++ {
			b.dimensions = append(b.dimensions, g.dimension(sample))
		}
		batches = append(batches, b)
	}
	return batches
}

// cost is proportional to the time that a grid takes, for one chain. Each term of a series costs the square of the
// numbers' length, and there are as many terms as bits. The rest of the work is fitted to four-loop masters.
func (g grid) cost() float64 {
	const spareBits, otherWork = 128, 200
	length := float64(transport.Route{Bits: g.bits}.Precision() + spareBits)
	return float64((g.samples+transport.Lanes-1)/transport.Lanes) * length * length * float64(g.bits+otherWork)
}

// A terrain is what is known or guessed of some integrals around a centre. A wrong guess costs only time.
type terrain struct {
	center *big.Rat
	// nearness is −log₂ R.
	nearness float64
	// The levels lose loss + slope·log₂(1/|ε|) bits, since their poles cancel.
	loss, slope float64
}

// usualLoss is what the levels lose far from any pole.
const usualLoss = 24

// newTerrain assumes a pole at each d whose denominator is at most loops + 1, as in Γ(a + b·d/2).
func newTerrain(center *big.Rat, loops int) terrain {
	t := terrain{center: center, loss: usualLoss, slope: float64(loops)}
	for denominator := int64(1); denominator <= int64(loops)+1; denominator++ {
		multiple := new(big.Rat).Mul(center, big.NewRat(denominator, 1))
		above := new(big.Int).Mod(multiple.Num(), multiple.Denom())
		below := new(big.Int).Sub(multiple.Denom(), above)
		if above.Sign() != 0 && above.Cmp(below) < 0 {
			below = above
		}
		t.nearness = max(t.nearness, log2Int(multiple.Denom())-log2Int(below)+math.Log2(float64(2*denominator)))
	}
	return t
}

// lossAt returns the bits that are lost at |ε| = 2^−depth.
func (t terrain) lossAt(depth float64) float64 { return t.loss + t.slope*depth }

// point returns the grid of one sample, at the centre.
func (t terrain) point(accuracy float64) grid {
	return grid{center: t.center, samples: 1, bits: workingBits(accuracy + t.lossAt(t.nearness))}
}

// cheapest returns the cheapest grid that should give so many terms to an accuracy.
func (t terrain) cheapest(terms int, accuracy float64) grid {
	var best grid
	for samples := (terms/transport.Lanes + 1) * transport.Lanes; ; samples += transport.Lanes {
		g := t.withSamples(samples, terms, accuracy)
		if best.samples > 0 && g.cost() >= best.cost() {
			return best
		}
		best = g
	}
}

// withSamples returns the widest grid with so many samples that should give so many terms to an accuracy.
func (t terrain) withSamples(samples, terms int, accuracy float64) grid {
	product := 0.0
	for odd := 1; odd < samples; odd += 2 {
		product += 2 * math.Log2(float64(odd))
	}
	// An odd term has the error of the even one before it, relative to its own size.
	even := (terms - 1) &^ 1
	depth := t.nearness + (accuracy+product+gain(even, 0))/float64(samples-even)
	return t.withDepth(samples, max(depth, t.nearness+math.Log2(float64(4*samples))), terms, accuracy)
}

// withDepth returns the grid with a step of about 2^−depth, and the bits that its samples need for so many terms.
func (t terrain) withDepth(samples int, depth float64, terms int, accuracy float64) grid {
	// The terms are taken to grow half as fast as the nearest pole would have it.
	noise := 0.0
	for k := range terms {
		noise = max(noise, gain(k, depth-t.nearness/2))
	}
	return grid{center: t.center, samples: samples, scale: t.primeAbove(powerOfTwo(depth)), bits: workingBits(accuracy + noise + t.lossAt(depth))}
}

// gain returns log₂((π/2h)ᵏ/k!), for h = 2^−depth.
func gain(k int, depth float64) float64 {
	factorial, _ := math.Lgamma(float64(k + 1))
	return float64(k)*(depth+math.Log2(math.Pi/2)) - factorial/math.Ln2
}

// workingBits rounds up, so that requests that differ little share their batches.
func workingBits(least float64) int { return int(math.Ceil(least/4)) * 4 }

// primeAbove returns the next prime that does not divide the centre's denominator.
func (t terrain) primeAbove(n *big.Int) *big.Int {
	prime := new(big.Int).Set(n)
	for {
		prime.Add(prime, big.NewInt(1))
		if prime.ProbablyPrime(0) && new(big.Int).Mod(t.center.Denom(), prime).Sign() != 0 {
			return prime
		}
	}
}

// powerOfTwo returns 2^exponent, for an exponent that is rounded up to eighths. That hides the last bits of the
// logarithms, in which machines differ.
func powerOfTwo(exponent float64) *big.Int {
	eighths := int(math.Ceil(8 * exponent))
	mantissa := []int64{1024, 1117, 1218, 1328, 1449, 1580, 1723, 1879}[eighths%8]
	power := new(big.Int).Lsh(big.NewInt(mantissa), uint(eighths/8))
	return power.Rsh(power, 10)
}

func log2Int(n *big.Int) float64 { return log2(new(big.Float).SetInt(n)) }

// log2 returns log₂|x|, which is −∞ for 0.
func log2(x *big.Float) float64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(fraction))
}
