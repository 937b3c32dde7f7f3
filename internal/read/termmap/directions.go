package termmap

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A direction is a sum of external vectors, with numbers as coefficients.
type direction = momenta.Polynomial

// directionsOf returns the directions that a term's denominators single out. Those are their external vectors, if a
// projector can be made of them. Otherwise they are the sums in which these occur, as p + q does in (k + p + q)².
func (m *Mapper) directionsOf(t *loopTerm) (directions []direction, areSums bool) {
	names := t.externals()
	for _, name := range names {
		directions = append(directions, momenta.Variable(name))
	}
	key := strings.Join(names, " ")
	if _, known := m.haveProjector[key]; !known {
		_, err := m.newProjector(directions)
		m.haveProjector[key] = err == nil
	}
	if m.haveProjector[key] {
		return directions, false
	}
	var sums []direction
	span := rational.NewSpan(len(names))
	for _, l := range t.powers.sorted(1) {
		for _, weights := range m.sumsIn(l, names) {
			if span.Add(weights) {
				sums = append(sums, directionOf(weights, names))
			}
		}
	}
	if len(sums) == len(names) {
		return directions, false
	}
	return sums, true
}

// sumsIn returns the weights of the external vectors that multiply each loop momentum and each product of symbols in a line.
func (m *Mapper) sumsIn(l *line, externals []string) (sums []rational.Vector) {
	byCofactor := map[string]rational.Vector{}
	for number, names := range l.form.Terms() {
		for i, p := range names {
			loop, vector, _ := strings.Cut(p.Symbol, ".")
			if !m.IsLoop(loop) {
				loop, vector = vector, loop
			}
			if !m.IsLoop(loop) || m.IsLoop(vector) {
				continue
			}
			cofactor := fmt.Sprint(loop, " ", slices.Concat(names[:i], names[i+1:]))
			if byCofactor[cofactor] == nil {
				byCofactor[cofactor] = make(rational.Vector, len(externals))
			}
			byCofactor[cofactor][slices.Index(externals, vector)] = rational.FromRat(number)
		}
	}
	for _, cofactor := range slices.Sorted(maps.Keys(byCofactor)) {
		sums = append(sums, byCofactor[cofactor])
	}
	return sums
}

func directionOf(weights rational.Vector, names []string) (sum direction) {
	for i, weight := range weights.Times(weights.Content().Inv()) {
		if !weight.IsZero() {
			sum = sum.Plus(momenta.Constant(weight.Rat()).Times(momenta.Variable(names[i])))
		}
	}
	return sum
}
