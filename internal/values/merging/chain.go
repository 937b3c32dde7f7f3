package merging

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// A Chain is the equations that give some integrals at any d. It is safe for concurrent use.
type Chain struct {
	ladders []*ladder
	sums    [][]product // by integral
}

// A product is weight·jacobian^(d/2) times some of the numbers that the ladders give.
type product struct {
	weight, jacobian *big.Rat
	factors          []output
}

// An output is one of the numbers that a ladder gives.
type output struct{ ladder, position int }

// A ladder is the levels of one sector, from the top down. What each level wants are the functions of the one above it.
type ladder struct {
	levels []*transport.System
	foot   foot
}

// A foot is integrals of the one line −k·Q·k − 2k·b + c, whose U is det Q, and whose F/U is Δ = c + b·Q⁻¹·b.
type foot struct {
	loops          int
	volume, height *big.Rat // det Q and Δ
	indices        []int    // 0 stands for a scaleless integral
}

// IsReal reports whether the integrals are known to be real.
func (c *Chain) IsReal() bool {
	return !slices.ContainsFunc(c.Systems(), func(s *transport.System) bool { return s.Degree == 0 })
}

// Systems returns the equations of all levels, which the caller must not change.
func (c *Chain) Systems() (systems []*transport.System) {
	for _, l := range c.ladders {
		systems = append(systems, l.levels...)
	}
	return systems
}

// At returns the integrals, with the measure dᵈk/(iπ^(d/2)), for each of at most transport.Lanes dimensions.
func (c *Chain) At(ctx context.Context, dimensions []*big.Rat, route transport.Route) ([][]transport.Value, error) {
	ring := ball.NewConstants(route.Precision()).Ring(ctx, 1)
	outputs := make([][][]transport.Value, len(c.ladders))
	for i, l := range c.ladders {
		var err error
		if outputs[i], err = l.at(ctx, ring, dimensions, route); err != nil {
			return nil, err
		}
	}
	values := make([][]transport.Value, len(dimensions))
	for lane, d := range dimensions {
		for _, sum := range c.sums {
			total := realValue(ring, ring.Int(0))
			for _, p := range sum {
				term := realValue(ring, ring.Rat(p.weight).Mul(power(ring, p.jacobian, timesHalf(d, 1))))
				for _, f := range p.factors {
					term = times(term, outputs[f.ladder][lane][f.position])
				}
				total.Re.Add(total.Re, term.Re)
				total.Im.Add(total.Im, term.Im)
			}
			values[lane] = append(values[lane], total)
		}
	}
	return values, ring.Err()
}

func (l *ladder) at(ctx context.Context, ring ball.Ring, dimensions []*big.Rat, route transport.Route) (values [][]transport.Value, err error) {
	values = make([][]transport.Value, len(dimensions))
	for lane, d := range dimensions {
		if values[lane], err = l.foot.at(ring, d); err != nil {
			return nil, err
		}
	}
	for _, level := range slices.Backward(l.levels) {
		if values, err = level.Solve(ctx, dimensions, values, route); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// at returns Γ(a − L·d/2)/Γ(a)·(det Q)^(−d/2)·Δ^(L·d/2 − a) for each index a.
func (f *foot) at(ring ball.Ring, d *big.Rat) (values []transport.Value, err error) {
	for _, a := range f.indices {
		value := ring.Int(0)
		if a > 0 {
			z := new(big.Rat).Add(big.NewRat(int64(a), 1), timesHalf(d, -f.loops))
			if z.IsInt() && z.Sign() <= 0 {
				return nil, fmt.Errorf("%w: Γ(%d - %d*d/2) has a pole at d = %s", transport.ErrSpecialDimension, a, f.loops, d.RatString())
			}
			value = ring.Gamma(ball.Linear{A: z, B: new(big.Rat)}).At(0)
			value = value.Quo(ring.BigInt(new(big.Int).MulRange(1, int64(a-1))))
			value = value.Mul(power(ring, f.volume, timesHalf(d, -1)))
			value = value.Quo(power(ring, f.height, z))
		}
		values = append(values, realValue(ring, value))
	}
	return values, ring.Err()
}

// timesHalf returns n·d/2.
func timesHalf(d *big.Rat, n int) *big.Rat { return new(big.Rat).Mul(d, big.NewRat(int64(n), 2)) }

func power(ring ball.Ring, base, exponent *big.Rat) ball.Ball {
	if base.Cmp(big.NewRat(1, 1)) == 0 {
		return ring.Int(1)
	}
	return ring.Power(base, ball.Linear{A: exponent, B: new(big.Rat)}).At(0)
}

func realValue(ring ball.Ring, x ball.Ball) transport.Value {
	precision := uint(ring.Precision())
	return transport.Value{Re: x.Mid().SetPrec(precision), Im: new(big.Float).SetPrec(precision)}
}

func times(x, y transport.Value) transport.Value {
	mul := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
	re, im := mul(x.Re, y.Re), mul(x.Re, y.Im)
	return transport.Value{Re: re.Sub(re, mul(x.Im, y.Im)), Im: im.Add(im, mul(x.Im, y.Re))}
}
