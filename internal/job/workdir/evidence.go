package workdir

import (
	"crypto/sha256"
	"encoding/binary"
	"strconv"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// Evidence is what the independent check saw of a part: the values of the graph at a point modulo the Goldilocks prime,
// added up with a weight for each sum and one for each master. It is made without a look at the results, and says
// nothing about the graph. The weights are digests of the names, so a coefficient that is lost, or has come to another
// sum or master, changes the total as surely as one that is wrong.
type evidence struct{ point, total uint64 }

func (ev evidence) weight(name string) goldilocks.Element {
	text := binary.LittleEndian.AppendUint64(make([]byte, 0, sha256.BlockSize), ev.point)
	digest := sha256.Sum256(append(text, name...))
	return goldilocks.NewElement(binary.LittleEndian.Uint64(digest[:]))
}

func (ev evidence) sumWeight(name sumName) goldilocks.Element {
	return ev.weight(strconv.Itoa(name.statement) + " " + name.factor)
}

// evidence returns false if the check could not use the Goldilocks prime.
func (v *solver) evidence() (evidence, bool) {
	point, values, ok := v.reduction.Solver.Witnessed()
	if !ok {
		return evidence{}, false
	}
	ev := evidence{point: point}
	var weights []goldilocks.Element
	for _, master := range v.reduction.Masters() {
		if v.outdated {
			master = paper.RuleSet().Canonical(master)
		}
		weights = append(weights, ev.weight(master.String()))
	}
	var total goldilocks.Element
	for i, name := range v.layout.sums {
		var sum goldilocks.Element
		for master, place := range v.layout.placesOf(i) {
			if place >= 0 {
				value := goldilocks.NewElement(values[place])
				sum.Add(&sum, value.Mul(&value, &weights[master]))
			}
		}
		weight := ev.sumWeight(name)
		total.Add(&total, sum.Mul(&sum, &weight))
	}
	ev.total = total.Uint64()
	return ev, true
}

// confirms reports whether the results of some sums add up to the total.
func (ev evidence) confirms(sums []sumName, results []engine.Result, factors *univariate.Factors) bool {
	at := factors.At(ev.point)
	weights := map[feynman.Master]goldilocks.Element{}
	// The total is kept as a fraction, which spares the divisions.
	above, below := goldilocks.Element{}, goldilocks.One()
	for i, result := range results {
		ofSum := ev.sumWeight(sums[i])
		for _, term := range result.Terms {
			weight, known := weights[term.Master]
			if !known {
				weight = ev.weight(term.Master.String())
				weights[term.Master] = weight
			}
			numerator, denominator := at.Value(univariate.Function(term.Coefficient))
			numerator.Mul(&numerator, weight.Mul(&weight, &ofSum))
			numerator.Mul(&numerator, &below)
			above.Mul(&above, &denominator)
			above.Add(&above, &numerator)
			below.Mul(&below, &denominator)
		}
	}
	total := goldilocks.NewElement(ev.total)
	return !below.IsZero() && above.Equal(total.Mul(&total, &below))
}
