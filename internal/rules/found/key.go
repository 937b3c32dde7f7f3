package found

import (
	"encoding/binary"
	"math/bits"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Key holds the indices of an integral, each in a byte with a bias. So a shift of them all is three additions.
type Key [keyWords]uint64

// A Shift is added to a Key.
type Shift [keyWords]uint64

const (
	keyWords  = 3
	bias      = 128
	everyByte = 0x0101_0101_0101_0101
	highBits  = bias * everyByte

	// MaxIndex is the largest size of an index in a key that may be shifted by a rule.
	MaxIndex = bias - 1 - farthest - 1

	_ = uint(8*keyWords - shape.MaxLines)
)

// NewKey returns the key of some indices, none of which is past MaxIndex.
func NewKey(n *feynman.Indices) Key {
	key := Key{highBits, highBits, highBits}
	for line, index := range n {
		key = key.Plus(ShiftOf(line, int(index)))
	}
	return key
}

// Corner returns the integral that has each line of a sector once, and no numerator.
func Corner(sector lines.Mask) Key {
	key := Key{highBits, highBits, highBits}
	for line := range sector.All() {
		key = key.Plus(ShiftOf(line, 1))
	}
	return key
}

// ShiftOf returns the shift of one index.
func ShiftOf(line, by int) Shift {
	var s Shift
	s[line/8] = uint64(by) << (line % 8 * 8)
	return s
}

// Plus returns one shift after the other.
func (s Shift) Plus(other Shift) Shift { return Shift(Key(s).Plus(other)) }

// Plus returns the shifted key.
func (k Key) Plus(s Shift) Key { return Key{k[0] + s[0], k[1] + s[1], k[2] + s[2]} }

// At returns the index of a line.
func (k Key) At(line int) int { return int(uint8(k[line/8]>>(line%8*8))) - bias }

// Indices undoes NewKey.
func (k Key) Indices() (n feynman.Indices) {
	for line := range n {
		n[line] = int16(k.At(line))
	}
	return n
}

// Sector returns the lines with a positive index.
func (k Key) Sector() lines.Mask {
	return positive(k[0]) | positive(k[1])<<8 | positive(k[2])<<16
}

// positive returns a bit for each of the word's bytes. Less 1, a positive index has the high bit set,
// and the product collects those eight bits in the top byte.
func positive(word uint64) lines.Mask {
	const collect = 0x0102_0408_1020_4080
	flags := (word - everyByte) & highBits >> 7
	return lines.Mask(flags * collect >> 56)
}

// Hash mixes the key into a word whose high bits are good for a hash table.
func (k Key) Hash() uint64 {
	hi, lo := bits.Mul64(k[0]^0x9e3779b97f4a7c15, k[1]^0xd1b54a32d192ed03)
	return (hi ^ lo ^ k[2] ^ k[2]>>32) * 0x2545f4914f6cdd1d
}

// depths holds a byte below 128 for each line: its dots, or its power in the numerator.
type depths [shape.MaxLines]uint8

func (d *depths) word(i int) uint64 { return binary.LittleEndian.Uint64(d[8*i:]) }

// atMost reports whether no depth is greater than the other's.
func (d *depths) atMost(other *depths) bool {
	kept := uint64(highBits)
	for i := range keyWords {
		kept &= (other.word(i) | highBits) - d.word(i)
	}
	return kept == highBits
}

// support returns the lines whose depth is not 0.
func (d *depths) support() (support lines.Mask) {
	for i := range keyWords {
		support |= positive(d.word(i)|highBits) << (8 * i)
	}
	return support
}

func (d *depths) sum(among []int) (total int) {
	for _, line := range among {
		total += int(d[line])
	}
	return total
}
