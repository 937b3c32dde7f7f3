package wide

import (
	"math/big"
	"slices"
)

// Row is a list of Ints of one width, side by side in memory. Its zero value is empty.
type Row struct {
	words []uint64
	// Both are kept because a division for each look at the length shows in the time of a table.
	width, len int32
}

// NewRow returns a view of words as Ints of the given width.
func NewRow(words []uint64, width int) Row {
	if len(words) == 0 {
		return Row{}
	}
	return Row{words, int32(width), int32(len(words) / width)}
}

// Len returns the number of Ints.
func (r Row) Len() int { return int(r.len) }

// Width returns the number of words in each Int.
func (r Row) Width() int { return int(r.width) }

// Words returns a view of all the words.
func (r Row) Words() []uint64 { return r.words }

// At returns a view of Int i.
func (r Row) At(i int) Int { return r.words[i*int(r.width):][:r.width] }

// Int64 returns Int i of a row of width 1.
func (r Row) Int64(i int) int64 {
	sign := int64(r.words[i]) >> 63
	return (int64(r.words[i]&^signBit) ^ sign) - sign
}

// MaxBitLen returns the greatest BitLen in r.
func (r Row) MaxBitLen() int { return MaxBitLen(r.words, r.Width()) }

// Narrowed returns a copy of r in the least width that will do.
func (r Row) Narrowed() Row {
	least := Width(r.MaxBitLen())
	if r.len == 0 || least == r.Width() {
		return Row{slices.Clone(r.words), r.width, r.len}
	}
	narrow := Row{make([]uint64, r.Len()*least), int32(least), r.len}
	for i := range r.Len() {
		narrow.At(i).Set(r.At(i))
	}
	return narrow
}

// Pack returns some integers as the narrowest row that holds them.
func Pack(integers ...*big.Int) Row {
	width := 0
	for _, n := range integers {
		width = max(width, Width(n.BitLen()))
	}
	row := NewRow(make([]uint64, width*len(integers)), width)
	for i, n := range integers {
		row.At(i).SetBig(n)
	}
	return row
}
