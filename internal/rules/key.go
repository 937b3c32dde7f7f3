package rules

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Indices are those of feynman, whose lines past lines.MaxLines are not used here.
type Indices = feynman.Indices

// Permuted returns the indices with their lines renamed.
func Permuted(n *Indices, by *lines.Permutation) Indices {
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
	fieldBits  = 16
	bias       = 1 << (fieldBits - 1)
	everyField = 0x0001_0001_0001_0001
	biases     = bias * everyField

	// keyLines is the number of indices that the functions below spell out.
	keyLines = 11
)

func packWord[T int16 | int](w, x, y, z T) uint64 {
	return uint64(w) + uint64(x)<<fieldBits + uint64(y)<<(2*fieldBits) + uint64(z)<<(3*fieldBits)
}

// offset returns what to add to a key to shift its indices by n.
func offset(n *Indices) Key {
	return Key{packWord(n[0], n[1], n[2], n[3]), packWord(n[4], n[5], n[6], n[7]), packWord(n[8], n[9], n[10], 0)}
}

// origin returns the key of a variant's integral with all indices 0.
func origin(variant int) Key {
	if variant >= maxVariants {
		panic(fmt.Sprintf("rules: a key has room for %d variants", maxVariants))
	}
	return Key{biases, biases, packWord(bias, bias, bias, variant)}
}

func (k Key) plus(shift Key) Key { return Key{k.a + shift.a, k.b + shift.b, k.c + shift.c} }

// Shifted returns the key of the integral whose indices are greater by n.
func (k Key) Shifted(n *Indices) Key { return k.plus(offset(n)) }

func (k Key) variant() int { return int(k.c >> (3 * fieldBits)) }

func field(word uint64, i int) int16 { return int16(uint16(word>>(i*fieldBits)) - bias) }

func (k Key) unpack(n *Indices) {
	n[0], n[1], n[2], n[3] = field(k.a, 0), field(k.a, 1), field(k.a, 2), field(k.a, 3)
	n[4], n[5], n[6], n[7] = field(k.b, 0), field(k.b, 1), field(k.b, 2), field(k.b, 3)
	n[8], n[9], n[10] = field(k.c, 0), field(k.c, 1), field(k.c, 2)
}

// sector returns the lines with a positive index.
func (k Key) sector() lines.Mask {
	last := positive(k.c) & 0b111 // without the variant
	return positive(k.a) | positive(k.b)<<4 | last<<8
}

// positive returns a bit for each of the word's fields. Less 1, a positive index has the bias bit set,
// and the product collects those four bits in the top field.
func positive(word uint64) lines.Mask {
	const collect = 1<<48 | 1<<33 | 1<<18 | 1<<3
	lessOne := word - everyField
	biasBits := (lessOne >> (fieldBits - 1)) & everyField
	return lines.Mask((biasBits * collect) >> (3 * fieldBits))
}

// gathered returns the key whose index i is index from[i] of k.
func (k Key) gathered(from *lines.Permutation) Key {
	var fields [32]byte
	binary.LittleEndian.PutUint64(fields[0:], k.a)
	binary.LittleEndian.PutUint64(fields[8:], k.b)
	binary.LittleEndian.PutUint64(fields[16:], k.c)
	at := func(i int) int {
		line := from[i] & 15 // spares a bounds check
		return int(binary.LittleEndian.Uint16(fields[2*line:]))
	}
	return Key{packWord(at(0), at(1), at(2), at(3)), packWord(at(4), at(5), at(6), at(7)), packWord(at(8), at(9), at(10), k.variant())}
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
