package ff

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// An Element is a residue in [0, p), where p is the modulus of its Field.
// Every operation requires that form of its operands and gives it to its result.
type Element uint64

// A Field is the integers modulo a prime. Get one from [Prime]; the zero value
// is not a field. Fields are comparable.
type Field struct {
	// p = 2^63 − c with c < maxOffset. So 2^63 ≡ c, and a long number is
	// shortened by "folding": multiply its high part by c and add the low part.
	p, c uint64
}

const low63 = 1<<63 - 1

// Modulus returns the prime.
func (f Field) Modulus() uint64 { return f.p }

// Add returns a + b.
func (f Field) Add(a, b Element) Element { return f.lift(uint64(a+b) - f.p) }

// Sub returns a − b.
func (f Field) Sub(a, b Element) Element { return f.lift(uint64(a - b)) }

// Neg returns −a.
func (f Field) Neg(a Element) Element { return f.lift(uint64(-a)) }

// Mul returns a·b.
func (f Field) Mul(a, b Element) Element {
	return f.reduce(bits.Mul64(uint64(a), uint64(b)))
}

// Inv returns 1/a, or 0 if a is 0.
func (f Field) Inv(a Element) Element {
	// Euclid's algorithm, keeping r ≡ t·a. No |t| exceeds p.
	r0, r1 := f.p, uint64(a)
	t0, t1 := int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-int64(q)*t1
	}
	return f.lift(uint64(t0))
}

// FromInt returns the residue of n.
func (f Field) FromInt(n int64) Element {
	if n < 0 {
		return f.Neg(f.FromUint(-uint64(n)))
	}
	return f.FromUint(uint64(n))
}

// FromUint returns the residue of n.
func (f Field) FromUint(n uint64) Element {
	return f.lift(n&low63 + n>>63*f.c - f.p)
}

// FromBig returns the residue of n.
func (f Field) FromBig(n *big.Int) Element {
	var r Element
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		hi, lo := uint64(r)>>(64-bits.UintSize), uint64(r)<<(bits.UintSize-1)<<1
		r = f.reduce(hi, lo|uint64(words[i]))
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// Random returns a uniformly distributed element.
func (f Field) Random(r *rand.Rand) Element { return Element(r.Uint64N(f.p)) }

// lift returns the residue of a number in [−p, p), given in two's complement.
// It has no branch, because the sign is unpredictable.
func (f Field) lift(n uint64) Element {
	return Element(n + f.p&uint64(int64(n)>>63))
}

// reduce returns the residue of hi·2^64 + lo, by two folds.
func (f Field) reduce(hi, lo uint64) Element {
	hi, folded := bits.Mul64(hi, 2*f.c)
	lo, carry := bits.Add64(lo, folded, 0)
	// With q the bits from 63 up, this subtracts (q+1)·p modulo 2^64.
	lo -= ((hi+carry)*2 + lo>>63 + 1) * f.p
	return Element(lo + f.p&uint64(int64(lo)>>63))
}
