package merging

import (
	"encoding/binary"
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// The binary form is a version and then the fields, in the order in which the methods of codec name them. A small integer is
// a signed varint. A long one is its signed count of bytes, and then those, the highest first. A list is its length and its
// elements. There is no checksum, since both the cache and work directories have their own.
const binaryVersion = 1

var errBinary = errors.New("the stored equations are damaged, or of a later release")

// MarshalBinary returns the chain in a form that every later release reads.
func (c *Chain) MarshalBinary() ([]byte, error) { return encode(c, (*codec).chain), nil }

// UnmarshalBinary undoes MarshalBinary.
func (c *Chain) UnmarshalBinary(data []byte) error {
	*c = Chain{}
	return decode(data, c, (*codec).chain)
}

func encode[T any](value *T, visit func(*codec, *T)) []byte {
	c := codec{data: []byte{binaryVersion}}
	visit(&c, value)
	return c.data
}

func decode[T any](data []byte, value *T, visit func(*codec, *T)) error {
	if len(data) == 0 || data[0] != binaryVersion {
		return errBinary
	}
	c := codec{data: data[1:], isReading: true}
	if visit(&c, value); c.hasFailed || len(c.data) > 0 {
		return errBinary
	}
	return nil
}

// A codec writes the values that it is shown, or else reads into them. So one method gives the layout for both directions.
type codec struct {
	data                 []byte
	isReading, hasFailed bool
}

// require fails unless a condition holds, and reports whether all is well.
func (c *codec) require(holds bool) bool {
	if c.isReading && !holds {
		c.hasFailed, c.data = true, nil
	}
	return !c.hasFailed
}

func small[T ~int | ~int16 | ~uint8](c *codec, n *T) {
	if !c.isReading {
		c.data = binary.AppendVarint(c.data, int64(*n))
	} else if value, size := binary.Varint(c.data); c.require(size > 0 && int64(T(value)) == value) {
		*n, c.data = T(value), c.data[size:]
	}
}

func list[S ~[]T, T any](c *codec, elements *S, visit func(*codec, *T)) {
	length := len(*elements)
	if small(c, &length); c.isReading && c.require(length >= 0 && length <= len(c.data)) && length > 0 {
		*elements = make(S, length)
	}
	for i := range *elements {
		visit(c, &(*elements)[i])
	}
}

// pointed visits what a pointer leads to.
func pointed[T any](visit func(*codec, *T)) func(*codec, **T) {
	return func(c *codec, pointer **T) {
		if c.isReading {
			*pointer = new(T)
		}
		visit(c, *pointer)
	}
}

// position visits a place in a list of some length.
func (c *codec) position(n *int, length int) {
	small(c, n)
	c.require(*n >= 0 && *n < length)
}

func (c *codec) integer(n *big.Int) {
	digits := n.Bytes()
	count := n.Sign() * len(digits)
	small(c, &count)
	if size := max(count, -count); !c.isReading {
		c.data = append(c.data, digits...)
	} else if c.require(size >= 0 && size <= len(c.data)) {
		if n.SetBytes(c.data[:size]); count < 0 {
			n.Neg(n)
		}
		c.data = c.data[size:]
	}
}

func (c *codec) fraction(x **big.Rat) {
	above, below := new(big.Int), new(big.Int)
	if !c.isReading {
		above, below = (*x).Num(), (*x).Denom()
	}
	c.integer(above)
	c.integer(below)
	if c.isReading && c.require(below.Sign() > 0) {
		*x = new(big.Rat).SetFrac(above, below)
	}
}

func (c *codec) positive(x **big.Rat) {
	c.fraction(x)
	c.require(*x != nil && (*x).Sign() > 0)
}

func (c *codec) poly(p *poly.Poly) { list(c, p, pointed((*codec).integer)) }

func (c *codec) polynomial(p *transport.Polynomial) {
	list(c, p, (*codec).poly)
	c.require(len(*p) > 0)
}

func (c *codec) system(s *transport.System) {
	list(c, &s.Factors, (*codec).polynomial)
	functions := len(s.Derivatives)
	small(c, &functions)
	row := func(c *codec, r *transport.Row) {
		list(c, r, func(c *codec, e *transport.Entry) {
			c.position(&e.Column, functions)
			small(c, &e.Shift)
			c.polynomial(&e.Numerator)
			c.poly(&e.Divisor)
			list(c, &e.Denominator, func(c *codec, p *transport.Power) {
				c.position(&p.Factor, len(s.Factors))
				small(c, &p.Exponent)
			})
		})
	}
	list(c, &s.Derivatives, row)
	c.require(len(s.Derivatives) == functions)
	list(c, &s.Wanted, func(c *codec, w *transport.Wanted) {
		small(c, &w.Operation)
		row(c, &w.Row)
	})
	c.positive(&s.Start)
	small(c, &s.Degree)
}

func (c *codec) level(l *level) {
	pointed((*codec).system)(c, &l.system)
	list(c, &l.masters, func(c *codec, n *feynman.Indices) {
		for i := range n {
			small(c, &n[i])
		}
	})
	c.require(len(l.masters) == len(l.system.Derivatives))
}

func (c *codec) ladder(l *ladder) {
	small(c, &l.foot.loops)
	c.positive(&l.foot.volume)
	c.positive(&l.foot.height)
	list(c, &l.foot.indices, small[int])
	list(c, &l.levels, pointed((*codec).system))
	for i, s := range l.levels {
		c.require(len(s.Derivatives) == l.outputsBelow(i+1))
	}
}

// outputsBelow counts the numbers that the ladder gives without its first so many levels.
func (l *ladder) outputsBelow(levels int) int {
	if levels == len(l.levels) {
		return len(l.foot.indices)
	}
	return len(l.levels[levels].Wanted)
}

func (c *codec) chain(chain *Chain) {
	list(c, &chain.ladders, pointed((*codec).ladder))
	list(c, &chain.sums, func(c *codec, sum *[]product) {
		list(c, sum, func(c *codec, p *product) {
			c.fraction(&p.weight)
			c.positive(&p.jacobian)
			list(c, &p.factors, func(c *codec, o *output) {
				if c.position(&o.ladder, len(chain.ladders)); !c.hasFailed {
					c.position(&o.position, chain.ladders[o.ladder].outputsBelow(0))
				}
			})
		})
	})
}
