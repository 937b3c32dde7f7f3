package found

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// An element is a term of a row whose integrals are numbered.
type element struct {
	column int32
	value  ff.Element
}

// A columnSet holds small numbers, and gives them up in ascending order.
type columnSet struct {
	words []uint64
	first int // no earlier word has any
}

func newColumnSet(columns int) columnSet { return columnSet{words: make([]uint64, columns/64+1)} }

func (c *columnSet) add(column int32) {
	c.words[column/64] |= 1 << (column % 64)
	c.first = min(c.first, int(column/64))
}

// take removes the least, or returns −1.
func (c *columnSet) take() int32 {
	for ; c.first < len(c.words); c.first++ {
		if word := c.words[c.first]; word != 0 {
			c.words[c.first] &= word - 1
			return int32(c.first*64 + bits.TrailingZeros64(word))
		}
	}
	return -1
}

// A numbering gives each integral of a sector a column.
type numbering struct {
	keys  []Key
	table []int32 // a hash table of the columns, counted from 1
}

func (n *numbering) place(key Key) *int32 {
	for i := key.Hash() >> 32; ; i++ {
		if place := &n.table[i&uint64(len(n.table)-1)]; *place == 0 || n.keys[*place-1] == key {
			return place
		}
	}
}

func (n *numbering) column(key Key) int32 {
	if 2*len(n.keys) >= len(n.table) {
		n.table = make([]int32, max(1<<8, 4*len(n.table)))
		for column, known := range n.keys {
			*n.place(known) = int32(column + 1)
		}
	}
	place := n.place(key)
	if *place == 0 {
		n.keys = append(n.keys, key)
		*place = int32(len(n.keys))
	}
	return *place - 1
}

// write returns the terms of each row that are in its sector.
func (n *numbering) write(rows []tableRow) [][]element {
	var terms []element
	written := make([][]element, len(rows))
	for i, row := range rows {
		terms = terms[:0]
		for key, value := range row.residues(true) {
			terms = append(terms, element{n.column(key), value})
		}
		written[i] = slices.Clone(terms)
	}
	return written
}

// An echelon is Laporta's elimination at the search's point, for the sake of one sum.
type echelon struct {
	sector  *Sector
	masters []Key
	seeded  map[Key]bool
	numbering
	ranks         []rank    // by column
	order, places []int32   // the columns, the hardest first; and the place of each among them
	leaders       []*leader // by column
	found         []*leader // in order

	// The sum comes to left, the hardest first, by some moves.
	left, moves []element

	// The row at work is dense.
	values []ff.Element
	held   columnSet // the places of its columns
	spare  leader
}

// A leader says that the integral of a column is the sum of its tail. It is scale times the sum of a row and of
// earlier leaders, whose columns and weights its moves hold.
type leader struct {
	row         tableRow
	column      int32
	scale       ff.Element
	tail, moves []element
}

func newEchelon(s *Sector, sum []Weighted, masters []Key) *echelon {
	e := &echelon{sector: s, masters: masters, seeded: map[Key]bool{}}
	for _, w := range sum {
		e.left = append(e.left, element{e.column(w.Key), w.Weight})
	}
	e.sortColumns()
	e.reduceSum()
	return e
}

// sortColumns makes room for the columns that are new.
func (e *echelon) sortColumns() {
	old := len(e.ranks)
	for column, key := range e.keys[old:] {
		r := e.sector.rankOf(key)
		if slices.Contains(e.masters, key) {
			r = rank{high: -1}
		}
		e.ranks, e.order = append(e.ranks, r), append(e.order, int32(old+column))
		e.places, e.leaders, e.values = append(e.places, 0), append(e.leaders, nil), append(e.values, 0)
	}
	slices.SortFunc(e.order, func(a, b int32) int { return cmp.Or(e.ranks[b].compare(e.ranks[a]), int(a-b)) })
	for place, column := range e.order {
		e.places[column] = int32(place)
	}
	e.held = newColumnSet(len(e.order))
}

func (e *echelon) add(times ff.Element, terms []element) {
	for _, t := range terms {
		e.values[t.column] = field.Add(e.values[t.column], field.Mul(times, t.value))
		e.held.add(e.places[t.column])
	}
}

// reduce appends what the row at work comes to, and the moves that it takes. Unless it is thorough, it substitutes
// only until a column has no leader.
func (e *echelon) reduce(tail, moves []element, thorough bool) (_, _ []element) {
	for place := e.held.take(); place >= 0; place = e.held.take() {
		t := element{e.order[place], e.values[e.order[place]]}
		e.values[t.column] = 0
		switch l := e.leaders[t.column]; {
		case t.value == 0:
		case l != nil && (thorough || len(tail) == 0):
			e.add(t.value, l.tail)
			moves = append(moves, t)
		default:
			tail = append(tail, t)
		}
	}
	return tail, moves
}

func (e *echelon) reduceSum() {
	e.add(1, e.left)
	e.left, e.moves = e.reduce(e.left[:0], e.moves, true)
}

// insert makes a leader of a row, unless it depends on the others.
func (e *echelon) insert(row tableRow, terms []element) {
	for _, t := range terms {
		e.values[t.column] = field.Add(e.values[t.column], t.value)
		e.held.add(e.places[t.column])
	}
	w := &e.spare
	if w.tail, w.moves = e.reduce(w.tail[:0], w.moves[:0], false); len(w.tail) == 0 {
		return
	}
	first := w.tail[0]
	l := &leader{row, first.column, field.Neg(field.Inv(first.value)), slices.Clone(w.tail[1:]), slices.Clone(w.moves)}
	for i := range l.tail {
		l.tail[i].value = field.Mul(l.tail[i].value, l.scale)
	}
	e.leaders[l.column], e.found = l, append(e.found, l)
}

// usedRows returns the rows that the moves of the sum have taken, with their weights.
func (e *echelon) usedRows() (rows []tableRow) {
	weights := make([]ff.Element, len(e.leaders))
	spread := func(weight ff.Element, moves []element) {
		for _, m := range moves {
			weights[m.column] = field.Add(weights[m.column], field.Mul(weight, m.value))
		}
	}
	spread(1, e.moves)
	for _, l := range slices.Backward(e.found) {
		if weights[l.column] != 0 {
			l.row.weight = field.Mul(weights[l.column], l.scale)
			rows = append(rows, l.row)
			spread(l.row.weight, l.moves)
		}
	}
	slices.Reverse(rows)
	return rows
}

func (e *echelon) leftOver() []Weighted {
	left := make([]Weighted, len(e.left))
	for i, t := range e.left {
		left[i] = Weighted{e.keys[t.column], t.value}
	}
	return left
}
