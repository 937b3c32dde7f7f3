package multiword

import (
	"math"
	"unsafe"
)

const (
	base = 1 << limbBits
	// A sum that starts here has the base as its last place, for all that a column can hold.
	anchor = 3 << 51 * base
)

// portable is the kernel in plain Go, for the first so many lanes.
type portable int

func (lanes portable) kernel() kernel {
	return kernel{name: "portable", accumulate: lanes.accumulate, carry: lanes.carry}
}

func (lanes portable) accumulate(products []product, count int, columns []limb) {
	for lane := range int(lanes) {
		for r := range count {
			re, im := column{upper: anchor}, column{upper: anchor}
			for i := range products {
				p := &products[i]
				sign := math.Float64frombits(p.signForRe | math.Float64bits(1))
				for row := r; row < p.length; row++ {
					x := p.low.limbsUp(row)[lane]
					re = re.plus(sign*x, p.forRe.limbsUp(r - row)[lane])
					im = im.plus(x, p.forIm.limbsUp(r - row)[lane])
				}
			}
			if r > 0 {
				columns[r].re[lane] += re.lower
				columns[r].im[lane] += im.lower
			}
			columns[r+1].re[lane] += (re.upper - anchor) / base
			columns[r+1].im[lane] += (im.upper - anchor) / base
		}
	}
}

// limbsUp returns the same part of another limb of the number.
func (v *vector) limbsUp(count int) *vector {
	return (*vector)(unsafe.Add(unsafe.Pointer(v), count*int(unsafe.Sizeof(limb{}))))
}

// A column is a sum of products of limbs: the anchor plus a multiple of the base, and a rest.
type column struct{ upper, lower float64 }

func (c column) plus(x, y float64) column {
	upper := math.FMA(x, y, c.upper)
	return column{upper: upper, lower: c.lower + math.FMA(x, y, c.upper-upper)}
}

func (lanes portable) carry(columns []limb) (top int, largest float64) {
	var carried limb
	top = -1
	for r := range columns {
		size := max(lanes.carryInto(&columns[r].re, &carried.re), lanes.carryInto(&columns[r].im, &carried.im))
		if size != 0 {
			top, largest = r, size
		}
	}
	return top, largest
}

// carryInto exchanges what is too much for a limb with what was carried from below. It returns the largest size.
func (lanes portable) carryInto(x, carried *vector) (largest float64) {
	for lane := range int(lanes) {
		excess := x[lane] + anchor - anchor
		x[lane] = x[lane] - excess + carried[lane]
		carried[lane] = excess / base
		largest = max(largest, math.Abs(x[lane]))
	}
	return largest
}
