package univariate

import (
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

const (
	goldilocksPrime = 1<<64 - 1<<32 + 1
	// maxWitnessPoints singular points in a row mean that the Goldilocks prime is singular.
	maxWitnessPoints = 64
)

// checker finds the values that results are compared with.
type checker struct {
	sampler *sampler
	hints   hints
	witness *witness
	spare   *witness // from the black box, made when first needed
	blind   bool     // Box.Witness was singular everywhere
}

// prepare sets the witness.
func (c *checker) prepare(ctx context.Context, ask Witness) (err error) {
	meter := c.sampler.meter
	defer meter.enter(meter.enter(&meter.Check))
	for try := 0; ask != nil && try < maxWitnessPoints; try++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		x := c.sampler.random.Uint64N(goldilocksPrime)
		values := make([]goldilocks.Element, c.sampler.count)
		ok, err := ask(ctx, goldilocks.NewElement(x), values)
		if err != nil {
			return err
		}
		if ok {
			c.witness = c.newWitness(goldilocksPrime, x, func(i int) uint64 {
				bytes := values[i].Bytes()
				return binary.BigEndian.Uint64(bytes[:])
			})
			return nil
		}
	}
	c.blind = ask != nil
	c.witness, err = c.spareWitness(ctx)
	return err
}

func (c *checker) spareWitness(ctx context.Context) (*witness, error) {
	if c.spare == nil {
		at, err := c.sampler.sparePrime(ctx)
		if err != nil {
			return nil, err
		}
		c.spare = c.newWitness(at.field.Modulus(), uint64(at.point(0)), func(i int) uint64 { return uint64(at.value(i, 0)) })
		c.sampler.release(at, 1)
	}
	return c.spare, nil
}

// finish refuses to do without Box.Witness, unless the results show why it was singular.
func (c *checker) finish(results []Function) error {
	if !c.blind {
		return nil
	}
	w := &witness{modulus: goldilocksPrime, powers: []uint64{1}}
	if slices.ContainsFunc(results, func(f Function) bool { return f.content.Len() > 0 && w.at(f.content) == 0 }) {
		return nil
	}
	return errors.New("reconstruct: the witness calls every point singular, but the black box does not")
}

// witness holds every function's value at one point. Its arithmetic is plain long division, which
// shares nothing with ff.
type witness struct {
	modulus, x uint64
	values     []uint64
	powers     []uint64 // of x
	hints      *factorTable
	hintValues []uint64
}

func (c *checker) newWitness(modulus, x uint64, value func(function int) uint64) *witness {
	w := &witness{modulus: modulus, x: x, powers: []uint64{1, x}, hints: c.hints.table}
	w.values = make([]uint64, c.sampler.count)
	w.hintValues = make([]uint64, len(w.hints.list))
	for i := range w.values {
		w.values[i] = value(i)
	}
	for i, hint := range w.hints.list {
		w.hintValues[i] = w.at(hint)
	}
	return w
}

// reach prepares w for the degrees of the targets.
func (w *witness) reach(targets []target) {
	for i := range targets {
		w.reachTerms(targets[i].size())
	}
}

func (w *witness) reachTerms(n int) {
	for len(w.powers) < n {
		w.powers = append(w.powers, w.mul(w.powers[len(w.powers)-1], w.x))
	}
}

// confirms reports whether f has the value of the given function.
func (w *witness) confirms(function int, f Function) bool {
	denominator := uint64(1)
	if f.content.Len() > 0 {
		denominator = w.at(f.content)
	}
	for _, p := range f.powers {
		var factor uint64
		if f.factors == w.hints {
			factor = w.hintValues[p.Factor]
		} else {
			factor = w.at(f.factors.list[p.Factor])
		}
		for range p.Exponent {
			denominator = w.mul(denominator, factor)
		}
	}
	return denominator != 0 && w.at(f.numerator) == w.mul(w.values[function], denominator)
}

func (w *witness) mul(a, b uint64) uint64 { return w.rem(bits.Mul64(a, b)) }

// rem returns high·2⁶⁴ + low modulo the prime, for high below it.
func (w *witness) rem(high, low uint64) uint64 {
	_, r := bits.Div64(high, low, w.modulus)
	return r
}

// at returns p(x), by Horner's rule in 2⁶⁴ over the words of the coefficients.
func (w *witness) at(p wide.Row) (value uint64) {
	words, width := p.Words(), p.Width()
	mask := ^uint64(0) >> 1 // the last word holds the sign
	for word := width - 1; word >= 0; word-- {
		low, middle, high := uint64(0), value, uint64(0)
		for i, power := range w.powers[:p.Len()] {
			negative := uint64(int64(words[(i+1)*width-1]) >> 63)
			power ^= (power ^ (w.modulus - power)) & negative
			low, middle, high = wide.MulAdd(words[i*width+word]&mask, power, low, middle, high)
		}
		value = w.rem(w.rem(high, middle), low)
		mask = ^uint64(0)
	}
	return value
}
