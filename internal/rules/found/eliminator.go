package found

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Rules are sought at one value of d modulo one prime. Both are fixed, so that every run finds the same rules.
// An unlucky zero there could cost a rule, or drop a term, which the final check would see.
var field = ff.Prime(0)

const searchDimension ff.Element = 0x2b7e151628aed2a6

// residue returns a + b·d.
func residue(a, b int64) ff.Element {
	if b == 0 {
		return field.FromInt(a)
	}
	return field.Add(field.FromInt(a), field.Mul(field.FromInt(b), searchDimension))
}

// An eliminator looks for a combination of rows in which one integral is the hardest. It keeps only the terms of that
// integral's sector that are not simpler than it, and it seldom divides.
type eliminator struct {
	sector   *Sector
	integral Key

	pivots  []pivot
	leaders []int32 // a hash table of the pivots by their first rank, counted from 1
	cells   []cell
	moves   []move

	current, next []cell
}

// A cell is a term of a row. Rows have the hardest first.
type cell struct {
	rank  rank
	value ff.Element
}

// A pivot is a row whose first term no earlier pivot has. It came from its origin by its moves.
type pivot struct {
	origin       row
	cells, moves span
	inverse      ff.Element // of its first value, or 0 until that pays
	scaled       int        // the terms of other rows that were multiplied for want of it
}

type span struct{ from, to int32 }

// A move replaced a row by keep times itself, plus times a pivot.
type move struct {
	pivot       int32
	keep, times ff.Element
}

func (e *eliminator) reset(s *Sector, n Key) {
	const firstSize = 64
	e.sector, e.integral = s, n
	e.pivots, e.cells, e.moves = e.pivots[:0], e.cells[:0], e.moves[:0]
	e.resize(firstSize)
}

func (e *eliminator) resize(size int) {
	e.leaders = slices.Grow(e.leaders[:0], size)[:size]
	clear(e.leaders)
	for i, p := range e.pivots {
		*e.leader(e.cells[p.cells.from].rank) = int32(i + 1)
	}
}

// leader returns the place in the table of the pivot that starts at a rank.
func (e *eliminator) leader(r rank) *int32 {
	for i := r.hash(); ; i++ {
		place := &e.leaders[i&(len(e.leaders)-1)]
		if *place == 0 || e.cells[e.pivots[*place-1].cells.from].rank == r {
			return place
		}
	}
}

// addSeed adds some identities at one seed, and reports whether the integral now leads a row. It stops there.
func (e *eliminator) addSeed(o *offset, from, to int) bool {
	shift, base := e.sector.seed(o)
	seed := e.integral.Plus(shift)
	for i := from; i < to; i++ {
		e.write(&e.sector.identities[i], seed, base)
		if len(e.current) > 0 && e.eliminate(row{uint8(i), *o}) {
			return true
		}
	}
	return false
}

// write sets the current row to an identity.
func (e *eliminator) write(id *identity, seed Key, base rank) {
	cells := e.current[:0]
	unshiftedDue := !base.less(rank{})
	writeUnshifted := func() {
		unshiftedDue = false
		if value := id.unshiftedResidue(seed); value != 0 {
			cells = append(cells, cell{base, value})
		}
	}
	for k := range id.terms {
		t := &id.terms[k]
		r := base.plus(1, t.rank)
		if r.less(rank{}) {
			break
		}
		if unshiftedDue && r.less(base) {
			writeUnshifted()
		}
		index := seed.At(int(t.raised))
		if index != 0 && (t.lowered < 0 || seed.At(int(t.lowered)) != 1) {
			cells = append(cells, cell{r, t.residueOf(index)})
		}
	}
	if unshiftedDue {
		writeUnshifted()
	}
	e.current = cells
}

// eliminate makes a pivot of the current row, unless it depends on the others.
func (e *eliminator) eliminate(origin row) (leads bool) {
	firstMove := len(e.moves)
	place := e.simplify()
	if place == nil {
		e.moves = e.moves[:firstMove]
		return false
	}
	e.keep(origin, place, firstMove)
	return e.current[0].rank == rank{}
}

// simplify subtracts pivots from the current row. It returns the free place of its first term, or nil if none is left.
func (e *eliminator) simplify() *int32 {
	for len(e.current) > 0 {
		place := e.leader(e.current[0].rank)
		if *place == 0 {
			return place
		}
		e.subtract(*place - 1)
	}
	return nil
}

// keep makes a pivot of the simplified current row.
func (e *eliminator) keep(origin row, place *int32, firstMove int) {
	cells := span{int32(len(e.cells)), int32(len(e.cells) + len(e.current))}
	e.cells = append(e.cells, e.current...)
	e.pivots = append(e.pivots, pivot{origin: origin, cells: cells, moves: span{int32(firstMove), int32(len(e.moves))}})
	*place = int32(len(e.pivots))
	if 2*len(e.pivots) > len(e.leaders) {
		e.resize(4 * len(e.leaders))
	}
}

// subtract cancels the first term of the current row.
func (e *eliminator) subtract(number int32) {
	const productsPerInversion = 48
	p := &e.pivots[number]
	own, other := e.current, e.cells[p.cells.from:p.cells.to]
	keep, take := other[0].value, field.Neg(own[0].value)
	own, other = own[1:], other[1:]
	if p.scaled += len(own); p.inverse == 0 && p.scaled > productsPerInversion {
		p.inverse = field.Inv(keep)
	}
	if p.inverse != 0 {
		keep, take = 1, field.Mul(take, p.inverse)
	} else {
		for i := range own {
			own[i].value = field.Mul(keep, own[i].value)
		}
	}
	e.moves = append(e.moves, move{number, keep, take})
	e.current, e.next = plusMultiple(e.next, own, take, other), e.current
}

// plusMultiple returns own + times·other, in the memory of a third row.
func plusMultiple(sum, own []cell, times ff.Element, other []cell) []cell {
	sum = slices.Grow(sum[:0], len(own)+len(other))[:len(own)+len(other)]
	f, next, count := field, 0, 0
	for _, c := range other {
		c.value = f.Mul(times, c.value)
		for ; next < len(own) && c.rank.less(own[next].rank); next++ {
			sum[count] = own[next]
			count++
		}
		if next < len(own) && own[next].rank == c.rank {
			c.value = f.Add(c.value, own[next].value)
			next++
		}
		sum[count] = c
		count += nonZero(int64(c.value))
	}
	return sum[:count+copy(sum[count:], own[next:])]
}

// used returns the rows whose weight in the last pivot is not 0, in the order in which they were added.
func (e *eliminator) used() []row {
	weights := make([]ff.Element, len(e.pivots))
	weights[len(weights)-1] = 1
	return e.origins(weights)
}

// origins returns the rows that a weighted sum of the pivots holds. It uses the weights up.
func (e *eliminator) origins(weights []ff.Element) []row {
	var rows []row
	for i := len(weights) - 1; i >= 0; i-- {
		if weights[i] != 0 {
			p := &e.pivots[i]
			rows = append(rows, p.origin)
			e.spread(weights, weights[i], e.moves[p.moves.from:p.moves.to])
		}
	}
	slices.Reverse(rows)
	return rows
}

// spread passes the weight of a row on to the pivots that its moves took.
func (e *eliminator) spread(weights []ff.Element, weight ff.Element, moves []move) {
	for _, m := range slices.Backward(moves) {
		weights[m.pivot] = field.Add(weights[m.pivot], field.Mul(weight, m.times))
		weight = field.Mul(weight, m.keep)
	}
}

// applies reports whether some rows reduce an integral.
func (e *eliminator) applies(s *Sector, rows []row, n Key) bool {
	e.reset(s, n)
	for i := range rows {
		if id := int(rows[i].identity); e.addSeed(&rows[i].offset, id, id+1) {
			return true
		}
	}
	return false
}
