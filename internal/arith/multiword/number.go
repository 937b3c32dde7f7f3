// Package multiword is complex floating-point arithmetic of any precision, on eight numbers at once.
// It keeps no bound on the error, and its one operation is a sum of products.
//
// A number is a list of limbs in the base 2⁴⁴. A limb is an integer of either sign, of about 2⁴³ at most, and is
// held in a float64. Two fused multiplications give the upper and the lower half of a product of limbs exactly, and
// hundreds of those can be added before anything must be carried. Since exponents are whole limbs, nothing is ever
// shifted: a small product only has fewer columns above the last one that counts.
package multiword

import (
	"math"
	"math/big"
	"math/bits"
)

// Lanes is the count of numbers that are computed together. They share one exponent.
const Lanes = 8

const limbBits = 44

// LogOfZero stands for the logarithm of 0. It is far below any other, also when a few are added to it.
const LogOfZero = math.MinInt / 8

type vector [Lanes]float64

type limb struct{ re, im vector }

// A Number has a complex value in each lane. Those that a machine returns never change.
type Number struct {
	// limbs ends with the highest, which has the weight 2^(44·position), and is not 0 unless the number is.
	limbs    []limb
	position int
	log2     int
	isReal   bool
}

// Zero is 0 for every machine.
var Zero = &Number{log2: LogOfZero, isReal: true}

// IsZero reports whether the number is 0 in all lanes.
func (x *Number) IsZero() bool { return x.log2 == LogOfZero }

// Log2 returns the binary logarithm of the largest lane, to within about 1, or LogOfZero.
func (x *Number) Log2() int { return x.log2 }

// Ints returns the number that has some integers in its lanes.
func (m *Machine) Ints(lanes []*big.Int) *Number {
	return m.pack(lanes, nil, 0)
}

// Int returns an integer, in all lanes.
func (m *Machine) Int(n *big.Int) *Number {
	return m.Ints(everyLane(m, n))
}

// Quotients returns the number that has some fractions in its lanes. No denominator may be 0.
func (m *Machine) Quotients(above, below []*big.Int) *Number {
	highest := LogOfZero
	for lane := range above {
		highest = max(highest, above[lane].BitLen()-below[lane].BitLen())
	}
	lowest := min(floorDiv(highest, limbBits)-m.size, 0)
	scaled := make([]*big.Int, len(above))
	for lane := range above {
		scaled[lane] = new(big.Int).Lsh(above[lane], uint(-lowest*limbBits))
		scaled[lane].Quo(scaled[lane], below[lane])
	}
	return m.pack(scaled, nil, lowest)
}

// Rat returns a fraction, in all lanes.
func (m *Machine) Rat(q *big.Rat) *Number {
	return m.Quotients(everyLane(m, q.Num()), everyLane(m, q.Denom()))
}

// Complex returns z, in all lanes.
func (m *Machine) Complex(z complex128) *Number {
	return m.Floats(everyLane(m, big.NewFloat(real(z))), everyLane(m, big.NewFloat(imag(z))))
}

func everyLane[T any](m *Machine, x T) []T {
	lanes := make([]T, m.lanes)
	for lane := range lanes {
		lanes[lane] = x
	}
	return lanes
}

// Floats returns the number that has some finite values in its lanes. The imaginary parts may be nil.
func (m *Machine) Floats(re, im []*big.Float) *Number {
	highest := LogOfZero
	for _, part := range [][]*big.Float{re, im} {
		for _, x := range part {
			if x.Sign() != 0 {
				highest = max(highest, x.MantExp(nil))
			}
		}
	}
	if highest == LogOfZero {
		return Zero
	}
	lowest := floorDiv(highest, limbBits) - m.size
	scaled := func(part []*big.Float) []*big.Int {
		integers := make([]*big.Int, len(part))
		for lane, x := range part {
			integers[lane], _ = new(big.Float).SetMantExp(x, -lowest*limbBits).Int(nil)
		}
		return integers
	}
	return m.pack(scaled(re), scaled(im), lowest)
}

// pack returns (re + i·im)·2^(44·lowest).
func (m *Machine) pack(re, im []*big.Int, lowest int) *Number {
	length, isReal := 0, true
	for _, n := range re {
		length = max(length, n.BitLen())
	}
	for _, n := range im {
		length = max(length, n.BitLen())
		isReal = isReal && n.Sign() == 0
	}
	count := length/limbBits + 1
	dropped := max(count-m.size, 0)
	columns := m.columns()[:count-dropped]
	for r := range columns {
		for lane, n := range re {
			columns[r].re[lane] = digit(n, dropped+r)
		}
		for lane, n := range im {
			columns[r].im[lane] = digit(n, dropped+r)
		}
	}
	x := new(Number)
	m.store(x, len(columns)+1, lowest+dropped, isReal)
	return x
}

// digit returns one digit of |n| in the base 2⁴⁴, with the sign of n.
func digit(n *big.Int, place int) float64 {
	words := n.Bits()
	var value uint64
	for taken := 0; taken < limbBits; {
		at := place*limbBits + taken
		if at/bits.UintSize >= len(words) {
			break
		}
		value |= uint64(words[at/bits.UintSize]) >> (at % bits.UintSize) << taken
		taken += bits.UintSize - at%bits.UintSize
	}
	return float64(int64(n.Sign()) * int64(value&(1<<limbBits-1)))
}

// Lane returns the value in one lane.
func (m *Machine) Lane(x *Number, lane int) (re, im *big.Float) {
	if x.IsZero() {
		return m.float(), m.float()
	}
	var whole [2]big.Int
	var next big.Int
	for r := len(x.limbs) - 1; r >= 0; r-- {
		for part, value := range [2]float64{x.limbs[r].re[lane], x.limbs[r].im[lane]} {
			whole[part].Lsh(&whole[part], limbBits)
			whole[part].Add(&whole[part], next.SetInt64(int64(value)))
		}
	}
	exponent := (x.position + 1 - len(x.limbs)) * limbBits
	re, im = m.float().SetInt(&whole[0]), m.float().SetInt(&whole[1])
	return re.SetMantExp(re, exponent), im.SetMantExp(im, exponent)
}

// Inverse returns 1/x, with 0 in each lane where x is 0.
func (m *Machine) Inverse(x *Number) *Number {
	re, im := make([]*big.Float, m.lanes), make([]*big.Float, m.lanes)
	for lane := range m.lanes {
		a, b := m.Lane(x, lane)
		norm := m.float().Mul(a, a)
		norm.Add(norm, m.float().Mul(b, b))
		if norm.Sign() != 0 {
			a.Quo(a, norm)
			b.Quo(b, norm)
		}
		re[lane], im[lane] = a, b.Neg(b)
	}
	return m.Floats(re, im)
}

func (m *Machine) float() *big.Float {
	return new(big.Float).SetPrec(uint(m.size * limbBits))
}

func floorDiv(a, b int) int {
	if a < 0 {
		a -= b - 1
	}
	return a / b
}
