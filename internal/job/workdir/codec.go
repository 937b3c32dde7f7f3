package workdir

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// flushSize is how much an encoder gathers before it writes: little enough to stay in the cache.
const flushSize = 1 << 18

// An encoder writes a body. It keeps the first error.
type encoder struct {
	w    io.Writer
	data []byte
	sum  uint32 // of what is flushed
	err  error
}

func (e *encoder) flush() {
	e.sum = checksum(e.sum, e.data)
	if e.err == nil {
		_, e.err = e.w.Write(e.data)
	}
	e.data = e.data[:0]
}

func (e *encoder) number(n int) { e.data = binary.AppendUvarint(e.data, uint64(n)) }

func (e *encoder) signed(n int64) { e.data = binary.AppendVarint(e.data, n) }

func (e *encoder) word(n uint64) { e.data = binary.LittleEndian.AppendUint64(e.data, n) }

func (e *encoder) flag(set bool) {
	if set {
		e.number(1)
	} else {
		e.number(0)
	}
}

func (e *encoder) text(s string) {
	e.number(len(s))
	e.data = append(e.data, s...)
}

func (e *encoder) texts(all []string) {
	e.number(len(all))
	for _, s := range all {
		e.text(s)
	}
}

func (e *encoder) residues(all []ff.Element) {
	data := slices.Grow(e.data, 8*len(all))
	for _, r := range all {
		data = binary.LittleEndian.AppendUint64(data, uint64(r))
	}
	e.data = data
	if len(data) >= flushSize {
		e.flush()
	}
}

// A decoder reads a body. After a fault it gives zeros.
type decoder struct {
	data    []byte
	failed  bool
	version int // of the file
}

func (d *decoder) require(condition bool) {
	if !condition {
		d.data, d.failed = nil, true
	}
}

// finish tells whether the body was well formed, and was read to its end.
func (d *decoder) finish() error {
	if d.failed || len(d.data) > 0 {
		return errMalformed
	}
	return nil
}

// below reads a number that must be less than limit.
func (d *decoder) below(limit int) int {
	n, size := binary.Uvarint(d.data)
	d.require(size > 0 && n < uint64(limit))
	if d.failed {
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

func (d *decoder) number() int { return d.below(math.MaxInt32) }

// count reads the length of a list, which cannot have more items than there are bytes.
func (d *decoder) count() int { return d.below(len(d.data)) }

func (d *decoder) flag() bool { return d.below(2) == 1 }

func (d *decoder) signed() int64 {
	n, size := binary.Varint(d.data)
	d.require(size > 0)
	if !d.failed {
		d.data = d.data[size:]
	}
	return n
}

// take returns the next n bytes, or none.
func (d *decoder) take(n int) (taken []byte) {
	d.require(n <= len(d.data))
	if !d.failed {
		taken, d.data = d.data[:n], d.data[n:]
	}
	return taken
}

func (d *decoder) word() uint64 {
	if data := d.take(8); !d.failed {
		return binary.LittleEndian.Uint64(data)
	}
	return 0
}

func (d *decoder) text() string { return string(d.take(d.count())) }

func (d *decoder) texts() (all []string) {
	for range d.count() {
		all = append(all, d.text())
	}
	return all
}

// appendResidues reads n residues.
func (d *decoder) appendResidues(dst []ff.Element, n int, modulus uint64) []ff.Element {
	var largest uint64
	for data := d.take(8 * n); len(data) >= 8; data = data[8:] {
		r := binary.LittleEndian.Uint64(data)
		dst = append(dst, ff.Element(r))
		largest = max(largest, r)
	}
	d.require(largest < modulus)
	return dst
}
