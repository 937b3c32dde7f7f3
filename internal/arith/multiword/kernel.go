package multiword

import (
	"math"
	"unsafe"
)

//go:generate go run ../../tools/multiwordgen -out kernel_amd64.s

// A product is one part of a number, real or imaginary, times another number. The assembly knows its layout.
type product struct {
	// low is the lowest limb of that part that counts. The higher ones follow it.
	low *vector
	// These are the highest limbs of the other number's parts that go to the real and to the imaginary columns.
	forRe, forIm *vector
	// length counts the columns, from the lowest, that the product reaches.
	length int
	// signForRe is the sign bit of the factor that the real columns get.
	signForRe uint64
}

// A kernel is an implementation of the two inner loops. All give the same limbs.
type kernel struct {
	name string
	// accumulate adds products to the columns. The lower half of each product in column 0 is dropped.
	accumulate func(products []product, count int, columns []limb)
	// carry makes limbs of columns, the last of which must need no carry. It returns the highest that is not 0,
	// or −1, and the largest size in it.
	carry func(columns []limb) (top int, largest float64)
}

// spareColumns is how many columns a kernel may add 0 to, beyond those that the products reach.
const spareColumns = 8

const (
	base = 1 << limbBits
	// A sum that starts here has the base as its last place, for all that a column can hold.
	anchor = 3 << 51 * base
)

var portable = kernel{name: "portable", accumulate: accumulatePortable, carry: carryPortable}

func accumulatePortable(products []product, count int, columns []limb) {
	for r := range count {
		var re, im column
		for _, p := range products {
			sign := math.Copysign(1, math.Float64frombits(p.signForRe))
			for row := r; row < p.length; row++ {
				x := p.low.limbsUp(row)
				re.add(sign, x, p.forRe.limbsUp(r-row))
				im.add(1, x, p.forIm.limbsUp(r-row))
			}
		}
		if r == 0 {
			re.lower, im.lower = vector{}, vector{}
		}
		re.addTo(&columns[r].re, &columns[r+1].re)
		im.addTo(&columns[r].im, &columns[r+1].im)
	}
}

// limbsUp returns the same part of another limb of the number.
func (v *vector) limbsUp(count int) *vector {
	return (*vector)(unsafe.Add(unsafe.Pointer(v), count*int(unsafe.Sizeof(limb{}))))
}

// A column is a sum of products of limbs: a multiple of the base, and a rest.
type column struct{ upper, lower vector }

func (c *column) add(sign float64, x, y *vector) {
	for lane := range x {
		before := c.upper[lane] + anchor
		after := math.FMA(sign*x[lane], y[lane], before)
		c.lower[lane] += math.FMA(sign*x[lane], y[lane], before-after)
		c.upper[lane] = after - anchor
	}
}

func (c *column) addTo(own, next *vector) {
	for lane := range own {
		own[lane] += c.lower[lane]
		next[lane] += c.upper[lane] / base
	}
}

func carryPortable(columns []limb) (top int, largest float64) {
	var carried limb
	top = -1
	for r := range columns {
		size := max(carryInto(&columns[r].re, &carried.re), carryInto(&columns[r].im, &carried.im))
		if size != 0 {
			top, largest = r, size
		}
	}
	return top, largest
}

// carryInto exchanges what is too much for a limb with what was carried from below. It returns the largest size.
func carryInto(x, carried *vector) (largest float64) {
	for lane := range x {
		excess := x[lane] + anchor - anchor
		x[lane] = x[lane] - excess + carried[lane]
		carried[lane] = excess / base
		largest = max(largest, math.Abs(x[lane]))
	}
	return largest
}
