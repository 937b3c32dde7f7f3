package transport

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A sample is a system at some dimensions. After its first error it does little, and its results mean nothing.
type sample struct {
	*multiword.Machine
	system     *System
	dimensions []*big.Rat
	bits       int
	ctx        context.Context //nolint:containedctx // a sample lives for one call
	err        error

	factors     []polynomial
	products    map[string]polynomial
	monomials   map[int][][]*big.Int // for a degree, by lane: the powers of d, times that power of its denominator
	reciprocals map[exponent]*multiword.Number

	binomialProducts map[[2]int]polynomial
}

// A polynomial in x starts with its constant term.
type polynomial []*multiword.Number

func newSample(ctx context.Context, system *System, dimensions []*big.Rat, route Route) *sample {
	s := &sample{
		Machine: multiword.NewMachine(route.Precision(), len(dimensions)),
		system:  system, dimensions: dimensions, bits: route.Bits, ctx: ctx,
		products:    map[string]polynomial{},
		monomials:   map[int][][]*big.Int{},
		reciprocals: map[exponent]*multiword.Number{},

		binomialProducts: map[[2]int]polynomial{},
	}
	for _, f := range system.Factors {
		s.factors = append(s.factors, s.quotient(f, poly.New(1)))
	}
	return s
}

func (s *sample) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *sample) running() bool {
	s.fail(s.ctx.Err())
	return s.err == nil
}

func (s *sample) special(lane int) {
	s.fail(fmt.Errorf("d = %s: %w", s.dimensions[lane].RatString(), ErrSpecialDimension))
}

// homogeneous returns p(d) times a power of the denominator of d, exactly: its terms may cancel to many digits.
func (s *sample) homogeneous(p poly.Poly, degree int) []*big.Int {
	if s.monomials[degree] == nil {
		for _, d := range s.dimensions {
			var powers []*big.Int
			for k := range int64(degree + 1) {
				power := new(big.Int).Exp(d.Num(), big.NewInt(k), nil)
				powers = append(powers, power.Mul(power, new(big.Int).Exp(d.Denom(), big.NewInt(int64(degree)-k), nil)))
			}
			s.monomials[degree] = append(s.monomials[degree], powers)
		}
	}
	values := make([]*big.Int, len(s.dimensions))
	var term big.Int
	for lane, powers := range s.monomials[degree] {
		values[lane] = new(big.Int)
		for k, c := range p {
			values[lane].Add(values[lane], term.Mul(c, powers[k]))
		}
	}
	return values
}

// quotient returns p/divisor at the sample's dimensions.
func (s *sample) quotient(p Polynomial, divisor poly.Poly) polynomial {
	degree := divisor.Degree()
	for _, c := range p {
		degree = max(degree, c.Degree())
	}
	below := s.homogeneous(divisor, degree)
	if lane := slices.IndexFunc(below, func(n *big.Int) bool { return n.Sign() == 0 }); lane >= 0 {
		s.special(lane)
		return slices.Repeat(polynomial{multiword.Zero}, len(p))
	}
	scale := s.Quotients(slices.Repeat([]*big.Int{big.NewInt(1)}, len(below)), below)
	result := make(polynomial, len(p))
	for k, c := range p {
		result[k] = s.Mul(scale, s.Ints(s.homogeneous(c, degree)))
	}
	return result
}

func (s *sample) times(p, q polynomial) polynomial {
	result := make(polynomial, len(p)+len(q)-1)
	var pairs []multiword.Pair
	for k := range result {
		pairs = pairs[:0]
		for i := max(0, k-len(q)+1); i <= min(k, len(p)-1); i++ {
			pairs = append(pairs, multiword.Pair{X: p[i], Y: q[k-i]})
		}
		result[k] = s.Dot(pairs...)
	}
	return result
}

func (s *sample) scaled(c *multiword.Number, p polynomial) polynomial {
	return s.times(polynomial{c}, p)
}

// A denominator has the power of each of a system's factors.
type denominator []int

func (s *System) commonDenominator(rows ...Row) denominator {
	common := make(denominator, len(s.Factors))
	for _, r := range rows {
		for _, e := range r {
			for _, p := range e.Denominator {
				common[p.Factor] = max(common[p.Factor], p.Exponent)
			}
		}
	}
	return common
}

func (d denominator) without(powers []Power) denominator {
	rest := slices.Clone(d)
	for _, p := range powers {
		rest[p.Factor] -= p.Exponent
	}
	return rest
}

// product multiplies out a denominator.
func (s *sample) product(d denominator) polynomial {
	factor := slices.IndexFunc(d, func(power int) bool { return power > 0 })
	if factor < 0 {
		return polynomial{s.One}
	}
	key := fmt.Sprint(d)
	if s.products[key] == nil {
		s.products[key] = s.times(s.factors[factor], s.product(d.without([]Power{{Factor: factor, Exponent: 1}})))
	}
	return s.products[key]
}

// A row is a sum of multiples of functions, over one denominator.
type row struct {
	entries     []entry
	denominator denominator
	span        span // only for the rows of the system
}

// An entry is a function times x^low·numerator.
type entry struct {
	column, low int
	numerator   polynomial
}

func (s *sample) row(exact Row) *row {
	r := &row{denominator: s.system.commonDenominator(exact)}
	r.span.highest = len(s.product(r.denominator)) - 1
	for _, e := range exact {
		if !s.running() {
			break
		}
		numerator := s.times(s.quotient(e.Numerator, e.Divisor), s.product(r.denominator.without(e.Denominator)))
		r.entries = append(r.entries, entry{column: e.Column, low: e.Shift, numerator: numerator})
		r.span = span{min(r.span.lowest, e.Shift), max(r.span.highest, e.Shift+len(numerator)-1)}
	}
	return r
}
