package univariate

import "github.com/grinder-ff/grinder-ff/ff"

const (
	// A table of products has at most one entry for every targetsPerProduct targets, so that it
	// pays for itself, and at most maxProducts, so that the tables stay in the cache.
	targetsPerProduct = 32
	maxProducts       = 256
)

// denominators gives the values of products of hints at the sample points. Neighbouring hints
// share a table of all the products of their powers, indexed by the exponents as the digits of a
// number, so one multiplication serves several factors.
type denominators struct {
	at     *samples
	kernel ff.Kernel
	blocks int          // in each entry of a table
	tables [][]ff.Block // entry 0 stands for 1, and is not used
	digits []digit      // by hint
}

// digit is a hint's table, and the entry of its first power.
type digit struct{ table, stride int }

func newDenominators(at *samples, h hints, targets []target, blocks int, kernel ff.Kernel) *denominators {
	highest := make([]int, len(h.poles))
	for i := range targets {
		for _, p := range targets[i].hinted {
			highest[p.Factor] = max(highest[p.Factor], int(p.Exponent))
		}
	}
	d := &denominators{at: at, kernel: kernel, blocks: blocks, digits: make([]digit, len(h.poles))}
	limit := min(len(targets)/targetsPerProduct, maxProducts)
	var sizes []int
	for i, exponent := range highest {
		if exponent == 0 {
			continue
		}
		if len(sizes) == 0 || sizes[len(sizes)-1]*(exponent+1) > limit {
			sizes = append(sizes, 1)
		}
		last := len(sizes) - 1
		d.digits[i] = digit{last, sizes[last]}
		sizes[last] *= exponent + 1
	}
	for _, size := range sizes {
		d.tables = append(d.tables, ff.NewBlocks(size*blocks))
	}
	values := make([]ff.Element, blocks*ff.Lanes)
	for i, exponent := range highest {
		if exponent > 0 {
			h.evaluate(i, at, values)
			d.fill(d.digits[i], exponent, values)
		}
	}
	return d
}

// fill computes the entries whose highest digit is that of a hint with the given values.
func (d *denominators) fill(place digit, highest int, values []ff.Element) {
	hint := d.entry(place.table, place.stride)
	for s := range hint {
		hint[s] = ff.Block(values[s*ff.Lanes:])
	}
	for i := place.stride + 1; i < place.stride*(highest+1); i++ {
		d.kernel.Mul(d.at.field, d.entry(place.table, i), d.entry(place.table, i-place.stride), hint)
	}
}

func (d *denominators) entry(table, i int) []ff.Block {
	return d.tables[table][i*d.blocks : (i+1)*d.blocks]
}

// cancel multiplies dst by the denominator of t.
func (d *denominators) cancel(dst []ff.Block, t *target) {
	index := 0
	for k, p := range t.hinted {
		place := d.digits[p.Factor]
		index += place.stride * int(p.Exponent)
		if k+1 == len(t.hinted) || d.digits[t.hinted[k+1].Factor].table != place.table {
			d.kernel.Mul(d.at.field, dst, dst, d.entry(place.table, index)[:len(dst)])
			index = 0
		}
	}
}
