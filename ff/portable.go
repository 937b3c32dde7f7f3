package ff

import (
	"math/bits"
	"unsafe"
)

func runPortable(f Field, code []word, d *Block, slots []Block) {
	var sumA, sumB Block
	for len(code) > 0 {
		header, out := code[0].value, &slots[code[0].slot]
		endA := 1 + header&countMask
		end := endA + header>>countBits&countMask
		scaled := header&scaledFlag != 0

		// Each lane is read for the last time before it is written, so the last
		// stage can write to out even if that is an input.
		unscaled := out
		if scaled {
			unscaled = &sumA
		}
		if endA == end {
			f.combine(unscaled, code[1:endA], slots)
		} else {
			f.combine(&sumB, code[endA:end], slots)
			f.combine(&sumA, code[1:endA], slots)
			f.mulAddBlock(unscaled, &sumB, d, &sumA)
		}
		if scaled {
			f.mulBlock(out, unscaled, &slots[code[end].slot])
			end++
		}
		code = code[end:]
	}
}

// combine sets dst = Σ value·slots[slot]. It keeps each sum in two forms that
// need no carries: modulo 2^64, and roughly, in units of 2^32. Two lanes at a
// time is what fits in registers.
func (f Field) combine(dst *Block, terms []word, slots []Block) {
	for lane := 0; lane <= Lanes-2; lane += 2 {
		base := unsafe.Pointer(&slots[0][lane])
		var low0, low1, rough0, rough1 int64
		for _, t := range terms {
			// Run has checked every slot.
			x := (*[2]int64)(unsafe.Add(base, uintptr(t.slot)*unsafe.Sizeof(Block{})))
			a := int64(t.value)
			low0 += a * x[0]
			rough0 += a * (x[0] >> 32)
			low1 += a * x[1]
			rough1 += a * (x[1] >> 32)
		}
		dst[lane] = f.settle(low0, rough0)
		dst[lane+1] = f.settle(low1, rough1)
	}
}

// settle returns the residue of a sum that is low modulo 2^64 and lies within
// 2^59 of rough·2^32. Taking away about the nearest multiple of p leaves less
// than p in magnitude, so the low 64 bits tell all of it.
func (f Field) settle(low, rough int64) Element {
	quotient := (rough + 1<<30) >> 31
	return f.lift(uint64(low) - uint64(quotient)*f.p)
}

func (f Field) mulBlock(dst, a, b *Block) {
	for lane := range dst {
		dst[lane] = f.reduce(bits.Mul64(uint64(a[lane]), uint64(b[lane])))
	}
}

// mulAddBlock sets dst = a·b + c.
func (f Field) mulAddBlock(dst, a, b, c *Block) {
	for lane := range dst {
		dst[lane] = f.reduce(mulAdd(0, uint64(c[lane]), a[lane], b[lane]))
	}
}

// mulAdd returns hi·2^64 + lo + a·b, which must fit in two words.
func mulAdd(hi, lo uint64, a, b Element) (sumHi, sumLo uint64) {
	h, l := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, carry)
	return hi, lo
}

func mulPortable(f Field, dst, a, b []Block) {
	for i := range dst {
		f.mulBlock(&dst[i], &a[i], &b[i])
	}
}

func mulSubPortable(f Field, dst, a, b, c, e []Block) {
	for i := range dst {
		dst, a, b, c, e := &dst[i], &a[i], &b[i], &c[i], &e[i]
		for lane := range dst {
			hi, lo := bits.Mul64(uint64(a[lane]), uint64(b[lane]))
			dst[lane] = f.reduce(mulAdd(hi, lo, Element(f.p)-c[lane], e[lane]))
		}
	}
}

func dotPortable(f Field, dst *Block, weights []Element, blocks []Block) {
	blocks = blocks[:len(weights)]
	for lane := 0; lane <= Lanes-2; lane += 2 {
		var sum0, sum1 wideSum
		for i, w := range weights {
			sum0 = sum0.plus(w, blocks[i][lane])
			sum1 = sum1.plus(w, blocks[i][lane+1])
		}
		dst[lane], dst[lane+1] = f.reduceWide(sum0), f.reduceWide(sum1)
	}
}

// A wideSum is a sum of products, three words long.
type wideSum struct{ top, hi, lo uint64 }

func (s wideSum) plus(a, b Element) wideSum {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(s.lo, lo, 0)
	hi, carry = bits.Add64(s.hi, hi, carry)
	top, _ := bits.Add64(s.top, 0, carry)
	return wideSum{top, hi, lo}
}

func (f Field) reduceWide(s wideSum) Element {
	return f.reduce(uint64(f.reduce(s.top, s.hi)), s.lo)
}
