package merging

import (
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// The start of a level stays in the lines of all below it, so it should be a fraction of small height.
var (
	mergedStarts   = fractions(func(_, _ int64) bool { return true })
	physicalStarts = fractions(func(above, below int64) bool { return 2*above >= 3*below })
)

// fractions returns the positive ones of small height that pass a test, the smallest height first.
func fractions(isFit func(above, below int64) bool) (list []rational.Number) {
	const greatestSum = 24
	for sum := int64(2); sum <= greatestSum; sum++ {
		for below := int64(1); below < sum; below++ {
			if x := rational.New(sum-below, below); isFit(sum-below, below) && !slices.ContainsFunc(list, x.Equal) {
				list = append(list, x)
			}
		}
	}
	return list
}

// chooseStart returns an early start that no zero of the factors is near, or else the one that is clearest of them.
// Zeros that move with d count where series are mostly wanted.
func (d *deformation) chooseStart(factors []transport.Polynomial) *big.Rat {
	const enough = 0.08
	var best *big.Rat
	widest, passed := -1.0, 0
	for _, start := range d.starts {
		clearance := math.Inf(1)
		for _, factor := range factors {
			for _, dimension := range []int64{4, 3, 2} {
				clearance = min(clearance, relativeDistance(atDimension(factor, dimension), start.Rat()))
			}
		}
		if clearance >= enough {
			if passed++; passed > d.choice {
				return start.Rat()
			}
		}
		if clearance > widest {
			best, widest = start.Rat(), clearance
		}
	}
	return best
}

func atDimension(p transport.Polynomial, d int64) poly.Poly {
	coefficients := make([]*big.Int, len(p))
	for i, c := range p {
		coefficients[i] = c.Eval(big.NewRat(d, 1)).Num()
	}
	return poly.FromInts(coefficients...)
}

// relativeDistance estimates the least |t| with p(x·(1 + t)) = 0, from the coefficients in t. It is at most twice the truth.
func relativeDistance(p poly.Poly, x *big.Rat) float64 {
	shifted := p.SubstituteLinear(x.Num().Int64(), x.Num().Int64(), x.Denom().Int64())
	if shifted.Coefficient(0).Sign() == 0 {
		return 0
	}
	distance := math.Inf(1)
	for k := 1; k < len(shifted); k++ {
		if shifted[k].Sign() != 0 {
			ratio, _ := new(big.Rat).SetFrac(shifted[0], shifted[k]).Float64()
			distance = min(distance, math.Pow(math.Abs(ratio), 1/float64(k)))
		}
	}
	return distance
}
