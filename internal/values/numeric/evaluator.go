package numeric

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"golang.org/x/sync/semaphore"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// An Evaluator keeps the series of the basis for all the sums that it is given. It is safe for concurrent use.
type Evaluator struct {
	ruleSet *rules.RuleSet
	// lock guards the levels. Unlike with a mutex, waiting for it ends with the context.
	lock   *semaphore.Weighted
	levels map[int]*level
}

// A level is all that is known at one precision. Centers are keyed by their text.
type level struct {
	constants *ball.Constants
	values    map[string]*basis.Values
	masters   map[masterKey]ball.Series
}

type masterKey struct {
	center        string
	normalization Normalization
	master        feynman.Master
}

// An expansion is in ε at d = center − 2ε.
type expansion struct {
	center        *big.Rat
	normalization Normalization
}

// NewEvaluator returns an evaluator for the basis of a rule set.
func NewEvaluator(ruleSet *rules.RuleSet) *Evaluator {
	return &Evaluator{ruleSet, semaphore.NewWeighted(1), map[int]*level{}}
}

// withLevel calls use with the only access to a level.
func (e *Evaluator) withLevel(ctx context.Context, precision int, use func(*level) error) error {
	if err := e.lock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer e.lock.Release(1)
	if e.levels[precision] == nil {
		e.levels[precision] = &level{ball.NewConstants(precision), map[string]*basis.Values{}, map[masterKey]ball.Series{}}
	}
	return use(e.levels[precision])
}

func (e *Evaluator) expand(ctx context.Context, all []Term, request Request) ([]Coefficient, error) {
	// Near a pole, each of its orders costs the bits of d.
	const poleOrders = 16
	at := expansion{request.Center, request.Normalization}
	want := goal{first: request.First, order: request.Order, digits: request.Digits, height: poleOrders * bitsOf(at.center)}
	var terms []Term
	longestBase := 0
	for _, term := range all {
		if term.Coefficient.IsZero() {
			continue
		}
		scaleHeight, err := scaleBits(term.Scales, at.center)
		if err != nil {
			return nil, err
		}
		terms = append(terms, term)
		want.height += scaleHeight + functionBits(term.Coefficient)
		want.poles = max(want.poles, e.likelyPoles(term, at.center))
		for _, scale := range term.Scales {
			longestBase = max(longestBase, bitsOf(scale.Base))
		}
	}
	want.inputHeight = request.Height + longestBase + poleOrders/2*(at.center.Denom().BitLen()-1)
	return want.settle(ctx, func(precision, length int) ([]summand, error) {
		summands := make([]summand, len(terms))
		for i, term := range terms {
			var err error
			if summands[i], err = e.term(ctx, term, at, precision, length); err != nil {
				return nil, err
			}
		}
		return summands, nil
	})
}

// likelyPoles guesses the order of a term's pole: that of its coefficient, and at an integer d one for each loop.
func (e *Evaluator) likelyPoles(term Term, d *big.Rat) (order int) {
	if d.IsInt() {
		order = e.ruleSet.Loops(term.Master)
	}
	for _, series := range term.Series {
		order += max(-series.Low(), 0)
	}
	for _, factor := range term.Prefactor.Gammas {
		order += max(factor.Power, 0)
	}
	for _, factor := range term.Coefficient.Denominator() {
		if poly.Poly(coefficientsOf(factor.Polynomial)).Eval(d).Sign() == 0 {
			order += factor.Power
		}
	}
	return order
}

func (e *Evaluator) term(ctx context.Context, term Term, at expansion, precision, length int) (summand, error) {
	d := basis.Dimension(at.center)
	var r ball.Ring
	var s ball.Series
	var factors []ball.Series
	err := e.withLevel(ctx, precision, func(l *level) (err error) {
		r = l.constants.Ring(ctx, length)
		if s, err = l.master(r, e.ruleSet, term.Master, at); err != nil {
			return err
		}
		s = term.Prefactor.times(r, normalized(r, s, at.normalization, term.Loops), d)
		for _, series := range term.Series {
			s = normalized(r, s, ExpGamma, -series.Euler)
			factors = append(factors, ballsOf(r, series))
		}
		for _, scale := range term.Scales {
			exponent := d.Times(scale.Exponent.Halves, 2).Plus(scale.Exponent.Whole)
			if scale.HasRoot {
				exponent = exponent.PlusFraction(1, 2)
			}
			s = r.Mul(s, r.Power(scale.Base, exponent))
		}
		return nil
	})
	if err != nil {
		return summand{}, err
	}
	s = r.Mul(s, r.Polynomial(coefficientsOf(term.Coefficient.Numerator()), d))
	for _, factor := range term.Coefficient.Denominator() {
		s = r.MulPower(s, r.Polynomial(coefficientsOf(factor.Polynomial), d), -factor.Power)
	}
	if len(factors) == 0 {
		return closedSummand(s), nil
	}
	return truncatedSummand(r, s, &term, factors), nil
}

// normalized returns s times the factor for so many loops.
func normalized(r ball.Ring, s ball.Series, normalization Normalization, loops int) ball.Series {
	switch one := big.NewRat(1, 1); {
	case loops == 0 || normalization == None:
		return s
	case normalization == ExpGamma:
		return r.Mul(s, r.ExpSeries(r.Euler().Mul(r.Int(loops))))
	default:
		return r.MulPower(s, r.Gamma(ball.Linear{A: one, B: one}), -loops)
	}
}

// master returns the normalized series of a master, at least as long as the ring's.
func (l *level) master(r ball.Ring, ruleSet *rules.RuleSet, m feynman.Master, at expansion) (ball.Series, error) {
	key := masterKey{at.center.String(), at.normalization, m}
	if known := l.masters[key]; len(known.Coefficients) >= r.Length() {
		return known, nil
	}
	if l.values[key.center] == nil {
		l.values[key.center] = basis.NewValues(ruleSet, at.center)
	}
	if r.Length() > 2 {
		// The next sum may have a deeper pole.
		r = r.WithLength((r.Length() + 3) &^ 3)
	}
	s, err := l.values[key.center].Series(r, m)
	if err != nil {
		return s, err
	}
	s = normalized(r, s, at.normalization, ruleSet.Loops(m))
	if r.Err() == nil {
		l.masters[key] = s
	}
	return s, r.Err()
}

func coefficientsOf(p reconstruct.Polynomial) []*big.Int {
	coefficients := make([]*big.Int, p.Degree()+1)
	for i := range coefficients {
		coefficients[i] = p.Coefficient(i)
	}
	return coefficients
}

func bitsOf(q *big.Rat) int { return q.Num().BitLen() + q.Denom().BitLen() }

// functionBits returns about the length of the longest integer in f, with its denominator multiplied out.
func functionBits(f reconstruct.Function) int {
	longest := func(p reconstruct.Polynomial) (bits int) {
		for _, c := range coefficientsOf(p) {
			bits = max(bits, c.BitLen())
		}
		return bits
	}
	below := 0
	for _, factor := range f.Denominator() {
		below += factor.Power * longest(factor.Polynomial)
	}
	return max(longest(f.Numerator()), below)
}

// scaleBits returns about the length of the scales' product at d, if it were written as a fraction.
func scaleBits(scales []Scale, d *big.Rat) (int, error) {
	const maxBits = 1 << 18
	dimension, _ := d.Float64()
	bits := 0.0
	for _, s := range scales {
		if s.Base.Sign() <= 0 {
			return 0, fmt.Errorf("a power of %s has no real value: the base must be positive", s.Base.RatString())
		}
		bits += float64(bitsOf(s.Base)) * (1 + math.Abs(float64(s.Exponent.Whole)+float64(s.Exponent.Halves)*dimension/2))
		if bits > maxBits {
			return 0, fmt.Errorf("the power of %s is too large to evaluate", s.Base.RatString())
		}
	}
	return int(bits), nil
}
