package series

import (
	"context"
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
)

// A summand is a rational function times some constants and the core of a master.
type summand struct {
	rational  ratio
	master    *master
	constants zeta.Monomial

	// These are set once the order is known: the rational function's series, and the denominator of it and the core.
	core        *core
	numerators  taylor
	denominator *big.Int
}

// exactTerms returns a group's terms as far as they are asked for and known exactly, and that order.
func (p *pass) exactTerms(ctx context.Context, g group) (terms []Term, order int, err error) {
	summands, low := make([]summand, len(g.terms)), math.MaxInt
	order = min(p.order, MaxExactOrder)
	divisors := 0 // The terms are multiplied by this power of π², so that none is divided by it.
	for _, t := range g.terms {
		divisors = max(divisors, -t.Prefactor.Pi.Whole/2)
	}
	for i, t := range g.terms {
		m := p.basis.master(t)
		r := m.rational.timesFunction(t.Coefficient, p.Center())
		depth := m.depth
		pi := t.Prefactor.Pi.Whole
		if len(t.Scales) > 0 || t.Prefactor.Pi.Halves != 0 || p.hasDecimals() && (pi < 0 || pi%2 != 0 || pi > maxConstantPower) {
			depth = 0 // The series of 2^ε has logarithms, and exact numbers have no 1/π.
		}
		summands[i] = summand{rational: r, master: m, constants: t.Prefactor.Constants.Times(zeta.PiSquared.Power(pi/2 + divisors))}
		low, order = min(low, r.low), min(order, r.low+depth-1)
	}
	denominator := overOneDenominator(summands, order)
	for power := low; power <= order; power++ {
		terms = g.appendTerms(terms, power, coefficientOf(power, summands, denominator), divisors)
		if ctx.Err() != nil {
			return nil, 0, context.Cause(ctx)
		}
	}
	return terms, order, nil
}

// appendTerms appends ε^power·p/(π²)^divisors. Where π is left in a denominator, it joins the factor of a term.
func (g group) appendTerms(terms []Term, power int, p zeta.Polynomial, divisors int) []Term {
	if p != nil && divisors == 0 {
		return append(terms, Term{Factor: g.factor, Master: g.symbolic, Power: power, Exact: p})
	}
	byDivisors := make([][]zeta.Term, divisors+1)
	for _, t := range p {
		cancelled := min(int(t.Monomial[zeta.PiSquared]), divisors)
		t.Monomial[zeta.PiSquared] -= uint8(cancelled)
		byDivisors[divisors-cancelled] = append(byDivisors[divisors-cancelled], t)
	}
	for left, part := range byDivisors {
		if len(part) > 0 {
			factor := &amplitude.Factor{Symbols: g.factor.Symbols.Times(powerOfPi(-2 * left)), Scale: g.factor.Scale}
			terms = append(terms, Term{Factor: factor, Master: g.symbolic, Power: power, Exact: zeta.Sum(part...)})
		}
	}
	return terms
}

// overOneDenominator expands the summands through an order, so that adding them up takes only integers.
func overOneDenominator(summands []summand, order int) *big.Int {
	common := big.NewInt(1)
	for i := range summands {
		s := &summands[i]
		if count := order - s.rational.low + 1; count > 0 {
			s.core = s.master.core(count)
			s.numerators, s.denominator = s.rational.expand(count)
			includeDivisor(common, s.denominator.Mul(s.denominator, s.core.denominator))
		}
	}
	for _, s := range summands {
		if s.core != nil {
			missing := make(taylor, 1)
			missing[0].Quo(common, s.denominator)
			s.numerators.times(missing)
		}
	}
	return common
}

func coefficientOf(power int, summands []summand, denominator *big.Int) zeta.Polynomial {
	sums := map[zeta.Monomial]*big.Int{}
	var product big.Int
	for _, s := range summands {
		n := power - s.rational.low
		hasConstants := s.constants != zeta.Monomial{}
		for k := 0; k <= n; k++ {
			for _, t := range s.core.terms[k] {
				if hasConstants {
					t.Monomial = t.Monomial.Times(s.constants)
				}
				sum := sums[t.Monomial]
				if sum == nil {
					sum = new(big.Int)
					sums[t.Monomial] = sum
				}
				sum.Add(sum, product.Mul(&s.numerators[n-k], t.Coefficient.Num()))
			}
		}
	}
	terms := make([]zeta.Term, 0, len(sums))
	for monomial, sum := range sums {
		terms = append(terms, zeta.Term{Coefficient: new(big.Rat).SetFrac(sum, denominator), Monomial: monomial})
	}
	return zeta.Sum(terms...)
}
