package numeric

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// A sum is computed with more and more bits, until both ends of each coefficient's ball round to the same digits.
//
// No precision does that for a coefficient that is exactly 0, or exactly halfway between two decimals. It is taken to be
// so once its ball is smaller than the smallest term by a margin: the digits asked for, the height of the sum in bits
// (which is about how closely it can be tuned to cancel without doing so exactly), the factorial by which late
// coefficients can fall, and spareBits.
//
// The digits of a computed or stored series are too dear for that. Where they are what limits a coefficient, the margin
// has the height of the user's own numbers in place of the sum's, since a reduction tunes nothing, and fewer spare bits.
const (
	guardBits       = 64
	spareBits       = 256
	spareSeriesBits = 50
)

// A goal is the coefficients of a series from ε^first through ε^order.
type goal struct {
	first, order, digits int
	// poles is a guess at the highest pole of any term.
	poles               int
	height, inputHeight int
}

// An attempt computes the terms of a sum with so many bits and coefficients.
type attempt func(precision, length int) ([]summand, error)

// BitsFor returns the bits that so many digits take.
func BitsFor(digits int) int { return int(float64(digits)*math.Log2(10)) + 1 }

// settle raises the length of a sum's series until it reaches the order, and its precision until no digit is in doubt.
func (g goal) settle(ctx context.Context, try attempt) ([]Coefficient, error) {
	if g.digits < 1 || g.digits > MaxDigits {
		return nil, fmt.Errorf("the number of digits is %d, but must be from 1 to %d", g.digits, MaxDigits)
	}
	precision, length := precisionFor(BitsFor(g.digits)+guardBits), max(g.order+1+g.poles, 1)
	var earlier *ball.Series
	for {
		terms, err := try(precision, length)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil || len(terms) == 0 {
			return nil, err
		}
		t := newTrial(g, terms, length, earlier)
		if t.sum.End() <= g.order {
			length += g.order + 1 - t.sum.End()
			continue
		}
		if coefficients, short, ok := t.round(); ok && short != nil {
			return coefficients, short
		} else if ok {
			return coefficients, nil
		}
		earlier = &t.sum
		if precision = precisionFor(2 * precision); !t.hasSize {
			// All that is computed of some term may be poles that cancel.
			length++
		}
	}
}

// A trial is a sum at one precision.
type trial struct {
	goal
	terms []summand
	sum   ball.Series
	// earlier is the sum at half the precision, if that was computed and some term has a series.
	earlier *ball.Series
	// smallest is the least binary logarithm of a term's size, if each has one.
	smallest int
	hasSize  bool
	length   int
}

func newTrial(g goal, terms []summand, length int, earlier *ball.Series) *trial {
	t := &trial{goal: g, terms: terms, sum: terms[0].Series, smallest: math.MaxInt, hasSize: true, length: length}
	for _, term := range terms[1:] {
		t.sum = t.sum.Add(term.Series)
	}
	for _, term := range terms {
		t.smallest = min(t.smallest, term.size)
		t.hasSize = t.hasSize && term.hasSize
	}
	if slices.ContainsFunc(terms, func(term summand) bool { return len(term.given) > 0 }) {
		t.earlier = earlier
	}
	return t
}

// round returns the decimals of the sum, or false if more precision would help. They end where a series is short.
func (t *trial) round() (coefficients []Coefficient, short *ShortError, ok bool) {
	for power := max(t.sum.Low, t.first); power <= t.order; power++ {
		text, certain := t.decimal(power)
		switch {
		case !certain && !t.isLimited(power):
			return nil, nil, false
		case !certain:
			if short == nil {
				short = &ShortError{power, map[*known.Series]int{}}
			}
			t.blame(power, short.Bits)
		case short == nil && (text != "0" || coefficients != nil):
			coefficients = append(coefficients, Coefficient{power, text})
		}
	}
	return coefficients, short, true
}

func (t *trial) decimal(power int) (text string, certain bool) {
	x := t.sum.At(power)
	margin, tieMargin := t.margins(power)
	isNegligible := x.IsZero() || t.hasSize && x.Log2Radius() < t.smallest-margin
	if x.MayBeZero() {
		return "0", isNegligible
	}
	text, certain = x.Decimal(t.digits)
	return text, certain || isNegligible && x.Log2Radius() < x.Log2()-tieMargin
}

// margins returns by how many bits a radius must lie below the smallest term, and for a tie below the coefficient too.
func (t *trial) margins(power int) (margin, tieMargin int) {
	wanted := BitsFor(t.digits)
	if t.isLimited(power) {
		tieMargin = max(wanted, spareSeriesBits) + spareSeriesBits
		return tieMargin + t.inputHeight, tieMargin
	}
	return wanted + t.height + t.length*bits.Len(uint(t.length)) + spareBits, wanted + spareBits
}

// isLimited reports whether a coefficient's radius comes from those of given series, so that twice the bits did not help.
func (t *trial) isLimited(power int) bool {
	const leastGain, boundless = 16, 1 << 28
	if t.earlier == nil || !t.hasSize {
		return false
	}
	x := t.sum.At(power)
	return !x.IsZero() && x.Log2Radius() < boundless && x.Log2Radius() > t.earlier.At(power).Log2Radius()-leastGain
}

// blame notes the bits that each series lacks for a coefficient that is in doubt.
func (t *trial) blame(power int, lacking map[*known.Series]int) {
	const unlucky = 12 // One in 2¹² numbers is that close to a tie without being one.
	x := t.sum.At(power)
	margin, tieMargin := t.margins(power)
	target := x.Log2() - BitsFor(t.digits) - unlucky - 3
	if x.MayBeZero() {
		target = t.smallest - margin
	} else if x.Log2Radius() <= target {
		target = min(t.smallest-margin, x.Log2()-tieMargin)
	}
	target -= bits.Len(uint(len(t.terms))) + 2
	for _, term := range t.terms {
		if excess := term.At(power).Log2Radius() - target; excess > 0 {
			for _, series := range term.given {
				lacking[series] = max(lacking[series], excess)
			}
		}
	}
}

// precisionFor rounds bits up to 2ⁿ or 3·2ⁿ, so that many sums share a few precisions.
func precisionFor(least int) int {
	precision := 1 << bits.Len(uint(least-1))
	if precision/4*3 >= least {
		return precision / 4 * 3
	}
	return precision
}
