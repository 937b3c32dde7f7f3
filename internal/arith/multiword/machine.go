package multiword

import (
	"math"
	"math/big"
)

// capacity is the most products of limbs that a column holds before it must be carried.
const capacity = 500

// MaxPrecision is the most bits that a machine can have: one product must fit into the columns.
const MaxPrecision = (capacity/2 - 4) * limbBits

// A Machine computes at one precision, with its own numbers only. It is for one goroutine.
type Machine struct {
	One, MinusOne *Number

	precision int
	lanes     int // those after them stay 0
	size      int // of a number, in limbs
	kernel    kernel
	// work is size limbs that are always 0, and then the columns of a sum, which are 0 between sums.
	work     []limb
	products []product
	// spare has the limbs of numbers that are no longer used.
	spare [][]limb
}

// NewMachine returns a machine for the first so many lanes.
func NewMachine(precision, lanes int) *Machine {
	if precision > MaxPrecision || lanes > Lanes {
		panic("multiword: too many bits or lanes")
	}
	m := &Machine{precision: precision, lanes: lanes, kernel: kernels(lanes)[0]}
	// The highest limb may hold a single bit, and the lowest holds only the error.
	m.size = (precision+2*limbBits)/limbBits + 1
	m.work = make([]limb, 2*m.size+spareColumns)
	m.One = m.Int(big.NewInt(1))
	m.MinusOne = m.Int(big.NewInt(-1))
	return m
}

func (m *Machine) columns() []limb { return m.work[m.size:] }

// A Pair is the two factors of a product. It costs half if the first is real.
type Pair struct{ X, Y *Number }

// Dot returns a sum of products, to the precision of the largest.
func (m *Machine) Dot(pairs ...Pair) *Number {
	largest := LogOfZero
	for _, p := range pairs {
		largest = max(largest, p.X.log2+p.Y.log2)
	}
	if largest < LogOfZero/2 {
		return Zero
	}
	t := m.newTally(largest)
	m.reserve(len(pairs))
	for _, p := range pairs {
		if p.X.log2+p.Y.log2 > t.negligible {
			m.include(&t, p.X, p.Y)
		}
	}
	x := new(Number)
	m.finish(&t, x)
	return x
}

// Mul returns x·y.
func (m *Machine) Mul(x, y *Number) *Number { return m.Dot(Pair{x, y}) }

// Add returns x + y.
func (m *Machine) Add(x, y *Number) *Number { return m.Dot(Pair{m.One, x}, Pair{m.One, y}) }

// Sub returns x − y.
func (m *Machine) Sub(x, y *Number) *Number { return m.Dot(Pair{m.One, x}, Pair{m.MinusOne, y}) }

// Neg returns −x.
func (m *Machine) Neg(x *Number) *Number { return m.Mul(m.MinusOne, x) }

// A tally is a sum whose products are being listed.
type tally struct {
	negligible int // the logarithm below which nothing counts
	lowest     int // the position of the lowest column
	columns    int // that any product reaches
	load       int // the most products of limbs that are listed for a column
	count      int // of the products that are listed
	isComplex  bool
}

// newTally starts a sum whose products have logarithms up to a bound.
func (m *Machine) newTally(largest int) tally {
	negligible := largest - m.precision
	// A product of limbs reaches almost two limbs above its column.
	return tally{negligible: negligible, lowest: floorDiv(negligible-limbBits+2, limbBits)}
}

// reserve makes room to list the products of so many pairs.
func (m *Machine) reserve(pairs int) {
	if len(m.products) < 2*pairs {
		m.products = make([]product, 4*pairs)
	}
}

// include lists x·y.
func (m *Machine) include(t *tally, x, y *Number) {
	length := x.position + y.position - t.lowest + 1
	if length <= 0 {
		return
	}
	if t.load > capacity-2*length {
		m.makeRoom(t)
	}
	t.columns = max(t.columns, length)
	t.isComplex = t.isComplex || !x.isReal || !y.isReal
	low, top := &x.limbs[m.size-length], &y.limbs[m.size-1]
	m.list(t, &low.re, &top.re, &top.im, length, 0)
	if !x.isReal {
		m.list(t, &low.im, &top.im, &top.re, length, 1<<63)
	}
}

func (m *Machine) list(t *tally, low, forRe, forIm *vector, length int, signForRe uint64) {
	// A copy of the whole struct would be far slower while the collector runs.
	p := &m.products[t.count]
	p.low, p.forRe, p.forIm = low, forRe, forIm
	p.length, p.signForRe = length, signForRe
	t.count++
	t.load += length
}

// makeRoom adds up the products that are listed.
func (m *Machine) makeRoom(t *tally) {
	m.kernel.accumulate(m.products[:t.count], t.columns, m.columns())
	m.kernel.carry(m.columns()[:t.columns+2])
	t.count, t.load = 0, 0
}

func (m *Machine) finish(t *tally, x *Number) {
	if t.columns == 0 {
		x.log2 = LogOfZero
		return
	}
	m.kernel.accumulate(m.products[:t.count], t.columns, m.columns())
	m.store(x, t.columns+2, t.lowest, !t.isComplex)
}

// store moves the first so many columns into x.
func (m *Machine) store(x *Number, count, lowest int, isReal bool) {
	columns := m.columns()[:count]
	top, largest := m.kernel.carry(columns)
	if top < 0 {
		x.log2 = LogOfZero
		return
	}
	m.allocate(x)
	copy(x.limbs, m.work[top+1:])
	clear(columns[:top+1])
	x.position = lowest + top
	x.log2 = x.position*limbBits + int(math.Float64bits(largest)>>52) - 1022
	x.isReal = isReal
}
