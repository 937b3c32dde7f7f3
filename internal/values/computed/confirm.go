package computed

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

const (
	// margin is the bits by which a radius exceeds the difference of two computations.
	margin = 5
	// lead is the bits by which the second computation, whose digits are kept, should be better than the first.
	lead = 4
	// patience is the number of times that more bits may bring no more digits.
	patience = 3
)

// A goal is the terms of one of a sampler's integrals from ε^low through ε^last, to an accuracy.
type goal struct {
	integral  int
	low, last int
	bits      int
}

// terms includes the leading one, whatever is wanted.
func (g goal) terms() int { return max(g.last-g.low+1, 1) }

// An estimate has the terms of a series from ε^low upward, and the binary logarithm of each one's error.
type estimate struct {
	low    int
	terms  []transport.Value
	errors []float64
	isReal bool
}

// A task is some goals around one centre, with what is known of the ground.
type task struct {
	sampler *sampler
	goals   []goal
	terrain terrain
	// isDirect tells that only the value at the centre is wanted, and that the centre is not known to be special.
	isDirect bool
}

func (s *sampler) newTask(ctx context.Context, center *big.Rat, goals []goal) (*task, error) {
	t := &task{sampler: s, goals: slices.Clone(goals), terrain: newTerrain(center, s.loops)}
	// The exponents at the ends of a level are a + b·d/2, and no two differ by more than this in b/2.
	isPlain := center.Denom().Cmp(big.NewInt(int64(2*s.loops))) > 0
	t.isDirect = isPlain && !slices.ContainsFunc(goals, func(g goal) bool { return g.last > 0 })
	if t.isDirect {
		return t, nil
	}
	return t, t.survey(ctx)
}

func (t *task) survey(ctx context.Context) error {
	t.isDirect = false
	powers, err := t.sampler.survey(ctx, &t.terrain)
	if err != nil {
		return err
	}
	for i, g := range t.goals {
		t.goals[i].low = powers[g.integral].low
		if !powers[g.integral].isClear {
			t.goals[i].low = t.sampler.lowestPower()
			t.goals[i].last = max(g.last, 0) // Some term must show the size of the series.
		}
	}
	// A pole that the survey has missed makes the two computations differ, unless it is below their accuracy.
	if slices.ContainsFunc(t.goals, func(g goal) bool { return g.bits < t.sampler.hierarchy }) {
		t.allowAnyPole()
	}
	return nil
}

// pair returns two computations that should meet all goals with some bits to spare.
// They share no path, no sample and no truncation.
func (t *task) pair(spare float64) (first, second grid) {
	terms, accuracy := 0, 0.0
	for _, g := range t.goals {
		terms = max(terms, g.terms())
		accuracy = max(accuracy, float64(g.bits)+spare)
	}
	if t.isDirect {
		first, second = t.terrain.point(accuracy), t.terrain.point(accuracy+lead)
	} else {
		first = t.terrain.cheapest(terms, accuracy)
		// Grids with nearly the same step would have nearly the same error.
		narrowing := max(lead/float64(first.samples-terms+1), 0.25)
		second = t.terrain.withDepth(first.samples, log2Int(first.scale)+narrowing, terms, accuracy+lead)
	}
	second.variant = 1
	second.bits = max(second.bits, first.bits+lead)
	// Values with nearly the same bits have the same rounding in their equations. That is far below the truncation,
	// unless d is close to a pole or the masses close to a threshold.
	const closeToPole, wordBits = 12, 64
	if t.isDirect && (t.terrain.nearness > closeToPole || t.sampler.hierarchy > wordBits/2) {
		second.bits = first.bits + wordBits
	}
	return first, second
}

func hasSpecial(batches []samples) bool {
	return slices.ContainsFunc(batches, func(s samples) bool { return s.IsSpecial })
}

// confirmed raises the precision until two computations agree on all goals.
func (t *task) confirmed(ctx context.Context) ([]estimate, error) {
	spare, least := float64(margin+1), math.Inf(1)
	for setbacks := 0; setbacks < patience; {
		first, second := t.pair(spare)
		found, err := t.sampler.runShare(ctx, slices.Concat(second.batches(), first.batches()))
		if err != nil {
			return nil, err
		}
		if hasSpecial(found) && t.isDirect {
			if err := t.survey(ctx); err != nil {
				return nil, err
			}
			continue
		}
		if hasSpecial(found) {
			spare += 2 * float64(first.samples) // That moves every sample.
			setbacks++
			continue
		}
		split := len(second.batches())
		estimates := make([]estimate, len(t.goals))
		shortfall := nothing
		for i, g := range t.goals {
			estimates[i] = second.estimate(found[:split], g)
			estimates[i].compare(first.estimate(found[split:], g))
			shortfall = max(shortfall, estimates[i].shortfall(g.bits))
		}
		if shortfall <= 0 {
			return estimates, nil
		}
		if shortfall > least/2 {
			setbacks++
			t.allowAnyPole()
		}
		least = min(least, shortfall)
		// Where no bit is right, the shortfall tells nothing of the true loss.
		spare += math.Ceil(min(shortfall, float64(second.bits))) + math.Ldexp(8, 2*setbacks)
	}
	return nil, stalled(least)
}

func stalled(shortfall float64) error {
	if math.IsInf(shortfall, 1) {
		return outOfReach("every sample near this d has a special dimension")
	}
	return outOfReach("two computations of it still differ in the last %.0f digits that are needed, and more precision does not help",
		math.Ceil(shortfall*math.Log10(2)))
}

// allowAnyPole gives up the leading powers of the survey, which cannot see a pole whose coefficient is tiny.
func (t *task) allowAnyPole() {
	for i, g := range t.goals {
		if !t.isDirect {
			t.goals[i].last = max(g.last, g.low)
			t.goals[i].low = min(g.low, t.sampler.lowestPower())
		}
	}
}

// estimate returns the terms of a goal. Their errors are only those that imaginary parts show, and those of rounding.
func (g grid) estimate(found []samples, want goal) estimate {
	e := estimate{low: want.low, terms: g.fit(column(found, want.integral), want.low, want.terms()), isReal: found[0].IsReal}
	for _, term := range e.terms {
		e.errors = append(e.errors, size(term)-float64(g.bits))
	}
	for k, term := range e.terms {
		if e.isReal {
			e.errors[k] = max(e.errors[k], log2(term.Im)+margin)
		}
	}
	return e
}

// compare widens the errors by the difference from another computation.
func (e *estimate) compare(other estimate) {
	for k, term := range e.terms {
		e.errors[k] = max(e.errors[k], distance(term, other.terms[k])+margin)
	}
}

// zeros counts the first terms that are smaller than their errors. It leaves one term.
func (e *estimate) zeros() (count int) {
	for count < len(e.terms)-1 && size(e.terms[count]) < e.errors[count] {
		count++
	}
	return count
}

// shortfall returns the bits by which the worst error is too large. An error counts relative to the largest term
// up to its own, or to the first that is not 0.
func (e *estimate) shortfall(bits int) float64 {
	worst, reference := nothing, size(e.terms[e.zeros()])
	for k, term := range e.terms {
		reference = max(reference, size(term))
		if e.errors[k] > nothing {
			worst = max(worst, math.Ceil(e.errors[k])-reference+float64(bits))
		}
	}
	return worst
}
