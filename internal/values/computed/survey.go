package computed

import (
	"context"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

const (
	// The survey's step is 2^−surveyDepth times the distance of the nearest pole.
	surveyDepth = 8
	// surveyAccuracy is the bits that its samples should have left. Fewer than surveyBits in all would save little time.
	surveyAccuracy = 16
	surveyBits     = 96
	surveyAttempts = 3
)

// A leadingPower is the first power of ε in a series, if the samples show one.
type leadingPower struct {
	low     int
	isClear bool
}

// survey finds the leading power of ε in each integral from one batch of low accuracy, and learns the loss of the levels.
func (s *sampler) survey(ctx context.Context, t *terrain) ([]leadingPower, error) {
	powers := make([]leadingPower, s.integrals)
	for attempt := range surveyAttempts {
		// Samples are unclear for want of bits, or else because the leading term is small.
		depth := t.nearness + float64(surveyDepth*max(1, 2*attempt-1))
		g := grid{center: t.center, samples: transport.Lanes, scale: t.primeAbove(powerOfTwo(depth))}
		g.bits = max(workingBits(t.lossAt(depth)+surveyAccuracy), surveyBits) << attempt
		found, err := s.run(ctx, g.batches())
		if err != nil {
			return nil, err
		}
		accuracy, isKnown := found[0].accuracy()
		areClear := true
		for i := range powers {
			powers[i] = g.leadingPower(column(found, i))
			areClear = areClear && powers[i].isClear
		}
		// Errors have poles too, which can pass for those of the integral.
		if isKnown && accuracy < surveyAccuracy {
			continue
		}
		if isKnown {
			t.learnLoss(g, accuracy)
		}
		if areClear {
			break
		}
	}
	return powers, nil
}

// lowestPower is that of the highest pole in dimensional regularisation.
func (s *sampler) lowestPower() int { return -2 * s.loops }

// hierarchyOf bounds how small a ratio of masses or a distance from a threshold can make a pole's coefficient.
// Numbers with one digit make none small.
func hierarchyOf(list *shape.List) int {
	const plainBits, powersPerLoop = 4, 3
	vectors := slices.Clone(list.Space.Gram)
	for _, p := range list.Propagators {
		vectors = append(vectors, p.Line)
	}
	longest := plainBits
	for _, x := range slices.Concat(vectors...) {
		longest = max(longest, x.Rat().Num().BitLen(), x.Rat().Denom().BitLen())
	}
	return (longest - plainBits) * powersPerLoop * list.Space.Loops
}

// leadingPower returns the n for which the values are close to one number times εⁿ, if there is such an n.
func (g grid) leadingPower(values []transport.Value) leadingPower {
	if len(values) == 0 {
		return leadingPower{}
	}
	last := len(values) - 2
	slope := (size(values[last]) - size(values[0])) / math.Log2(float64(g.node(last)))
	if math.IsNaN(slope) || math.IsInf(slope, 0) {
		return leadingPower{}
	}
	low := int(math.Round(slope))
	// Each pair of samples must give the same leading term, as all of them together do.
	const agreement = 6
	leading := g.fit(values, low, 1)[0]
	for _, n := range []int{2, 4, 6} {
		if distance(g.fit(values[:n], low, 1)[0], leading) > size(leading)-agreement {
			return leadingPower{}
		}
	}
	return leadingPower{low, true}
}

// accuracy returns the bits that the imaginary parts of real integrals show to be right.
func (s samples) accuracy() (bits float64, isKnown bool) {
	worst := nothing
	for _, v := range slices.Concat(s.Values...) {
		if v.Im.Sign() != 0 {
			worst = max(worst, log2(v.Im)-size(v))
		}
	}
	return -math.Ceil(worst), s.IsReal
}

// learnLoss takes the accuracy that a grid has had. Whatever it has lost beyond the usual is put down to poles.
func (t *terrain) learnLoss(g grid, accuracy float64) {
	const spare = 4
	lost := max(float64(g.bits)-accuracy, 0) + spare
	t.loss = min(lost, usualLoss)
	t.slope = (lost - t.loss) / log2Int(g.scale)
}
