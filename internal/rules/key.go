package rules

import (
	"math/bits"

	"github.com/grinder-ff/grinder-ff/internal/lines"
)

// Indices holds an integer for each line of a family. A numerator's power counts as a negative index.
type Indices [lines.MaxLines]int

// Permuted returns the indices with their lines renamed.
func (n *Indices) Permuted(by *lines.Permutation) Indices {
	var renamed Indices
	for i, to := range by {
		renamed[to] = n[i]
	}
	return renamed
}

// A Key names an integral for one Interpreter. It packs twelve 16-bit fields: the whole part of
// each index plus a bias, then the number of a variant. So a shift of the indices is three additions.
// The zero Key names nothing.
type Key struct{ a, b, c uint64 }

const (
	fieldBits = 16
	bias      = 1 << (fieldBits - 1)
	biases    = bias * 0x0001_0001_0001_0001

	// maxGrowth is far above what indices reach from valid input, and far below the size of a field.
	maxGrowth = 1 << 13
)

func packWord(w, x, y, z int) uint64 {
	return uint64(w + x<<fieldBits + y<<(2*fieldBits) + z<<(3*fieldBits))
}

// offset returns what to add to a key to shift its indices by n.
func offset(n *Indices) Key {
	return Key{packWord(n[0], n[1], n[2], n[3]), packWord(n[4], n[5], n[6], n[7]), packWord(n[8], n[9], n[10], 0)}
}

// origin returns the key of a variant's integral with all indices 0.
func origin(variant int) Key {
	return Key{biases, biases, packWord(bias, bias, bias, variant)}
}

func (k Key) plus(shift Key) Key { return Key{k.a + shift.a, k.b + shift.b, k.c + shift.c} }

// Shifted returns the key of the integral whose indices are greater by n.
func (k Key) Shifted(n *Indices) Key { return k.plus(offset(n)) }

func (k Key) variant() int { return int(k.c >> (3 * fieldBits)) }

func field(word uint64, i int) int { return int(uint16(word>>(i*fieldBits))) - bias }

func (k Key) unpack(n *Indices) {
	n[0], n[1], n[2], n[3] = field(k.a, 0), field(k.a, 1), field(k.a, 2), field(k.a, 3)
	n[4], n[5], n[6], n[7] = field(k.b, 0), field(k.b, 1), field(k.b, 2), field(k.b, 3)
	n[8], n[9], n[10] = field(k.c, 0), field(k.c, 1), field(k.c, 2)
}

func (k Key) less(other Key) bool {
	if k.b != other.b {
		return k.b < other.b
	}
	if k.a != other.a {
		return k.a < other.a
	}
	return k.c < other.c
}

// Hash mixes the key into a word whose high bits are good for a hash table.
func (k Key) Hash() uint64 {
	hi, lo := bits.Mul64(k.a^0x9e3779b97f4a7c15, k.b^0xd1b54a32d192ed03)
	return (hi ^ lo ^ k.c ^ k.c>>32) * 0x2545f4914f6cdd1d
}
