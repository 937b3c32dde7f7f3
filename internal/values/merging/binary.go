package merging

import (
	"encoding/binary"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// The binary form of a level is its fields, in the order in which the methods of codec name them. A small integer is a signed
// varint. A long one is its signed count of bytes, and then those, the highest first. A list is its length and its elements.
// The version and the checksum are those of the cache's entry.

func (l *level) bytes() []byte {
	var c codec
	c.level(l)
	return c.data
}

// readLevel returns nil unless the data are a level.
func readLevel(data []byte) *level {
	c, l := codec{data: data, isReading: true}, new(level)
	if c.level(l); c.hasFailed || len(c.data) > 0 {
		return nil
	}
	return l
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

func (c *codec) positive(x **big.Rat) {
	above, below := new(big.Int), new(big.Int)
	if !c.isReading {
		above, below = (*x).Num(), (*x).Denom()
	}
	c.integer(above)
	c.integer(below)
	if c.isReading && c.require(above.Sign() > 0 && below.Sign() > 0) {
		*x = new(big.Rat).SetFrac(above, below)
	}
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
