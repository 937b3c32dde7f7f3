package found

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A Node names a sum of integrals in a Network.
type Node = ff.Slot

// A Scaled is a multiple of a node.
type Scaled struct {
	Multiple
	Node Node
}

// A Network records sums of integrals.
type Network interface {
	// Given returns the node of an integral that a table does not solve for.
	Given(Key) Node
	// Combine returns scale·Σ terms. It may reorder the terms, and does not keep them.
	Combine(scale Scalar, terms []Scaled) Node
}

// Record solves the table's rows, and returns the nodes of the integrals that they are solved for.
//
// The rows hold more integrals than they can be solved for, even without those that are left. The others cancel in the
// sum, whichever are chosen. So the choice is free, and is made to keep the rows short.
func (t *Table) Record(ctx context.Context, circuit *Recording, network Network) (map[Key]Node, error) {
	var n numbering
	for _, w := range t.Left {
		n.column(w.Key)
	}
	written := n.write(t.rows)
	for i, terms := range written {
		written[i] = slices.DeleteFunc(terms, func(e element) bool { return int(e.column) < len(t.Left) })
	}
	pivots, err := sparsePivots(ctx, written, len(n.keys))
	if err != nil {
		return nil, err
	}
	f := factorization{
		circuit: circuit, network: network, places: make(map[Key]int32, len(pivots)),
		pending: make([][]Multiple, len(pivots)), residues: make([]ff.Element, len(pivots)), held: newColumnSet(len(pivots)),
	}
	for place, p := range pivots {
		f.places[n.keys[p.column]] = int32(place)
	}
	for _, p := range pivots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.eliminate(&t.rows[p.row])
	}
	solved := make(map[Key]Node, len(pivots))
	for place, node := range f.substitute() {
		solved[n.keys[pivots[place].column]] = node
	}
	return solved, nil
}

type position struct{ row, column int32 }

// sparsePivots returns an order of elimination for independent rows, which it uses up. It takes the column that
// the fewest rows hold, and the shortest of those.
func sparsePivots(ctx context.Context, rows [][]element, columns int) ([]position, error) {
	holders, counts := make([][]int32, columns), make([]uint32, columns) // holders also has rows that once did
	for row, terms := range rows {
		slices.SortFunc(terms, func(a, b element) int { return cmp.Compare(a.column, b.column) })
		for _, e := range terms {
			holders[e.column] = append(holders[e.column], int32(row))
			counts[e.column]++
		}
	}
	valueAt := func(row, column int32) ff.Element {
		i, holds := slices.BinarySearchFunc(rows[row], column, func(e element, c int32) int { return int(e.column - c) })
		if !holds {
			return 0
		}
		return rows[row][i].value
	}
	pivots := make([]position, 0, len(rows))
	var sum []element
	for range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column, fewest := int32(-1), uint32(math.MaxUint32)
		for c, count := range counts {
			if count-1 < fewest { // A count of 0 wraps round.
				if column, fewest = int32(c), count-1; fewest == 0 {
					break
				}
			}
		}
		if column < 0 {
			return nil, errors.New("the rows of a table are not independent")
		}
		slices.Sort(holders[column])
		holding := slices.DeleteFunc(slices.Compact(holders[column]), func(row int32) bool { return valueAt(row, column) == 0 })
		source := slices.MinFunc(holding, func(a, b int32) int { return len(rows[a]) - len(rows[b]) })
		pivots = append(pivots, position{source, column})
		scale := field.Neg(field.Inv(valueAt(source, column)))
		for _, row := range holding {
			if row == source {
				continue
			}
			own, times := rows[row], field.Mul(scale, valueAt(row, column))
			sum = sum[:0]
			for _, e := range rows[source] {
				for len(own) > 0 && own[0].column < e.column {
					sum, own = append(sum, own[0]), own[1:]
				}
				e.value = field.Mul(times, e.value)
				if len(own) > 0 && own[0].column == e.column {
					e.value, own = field.Add(e.value, own[0].value), own[1:]
				} else {
					holders[e.column] = append(holders[e.column], row)
					counts[e.column]++
				}
				if e.value == 0 {
					counts[e.column]--
				} else {
					sum = append(sum, e)
				}
			}
			sum = append(sum, own...)
			rows[row] = append(rows[row][:0], sum...)
		}
		for _, e := range rows[source] {
			counts[e.column]--
		}
		rows[source] = nil
	}
	return pivots, nil
}

// A factorization records the elimination of rows in a given order. Row i is solved for the integral at place i.
type factorization struct {
	circuit *Recording
	network Network
	places  map[Key]int32
	done    []solvedRow

	// The row at work has, at each place, terms that are yet to be added up.
	pending  [][]Multiple
	residues []ff.Element
	held     columnSet
	terms    []Scaled
}

// A solvedRow says that its integral is given + scale·Σ later, where those are integrals at later places.
type solvedRow struct {
	scale value
	given Node
	later []placed
}

type placed struct {
	place int32
	value
}

func (f *factorization) add(place int32, v value) {
	f.pending[place] = append(f.pending[place], v.Multiple)
	f.residues[place] = field.Add(f.residues[place], v.residue)
	f.held.add(place)
}

// take returns the sum at a place, and clears it.
func (f *factorization) take(place int32) value {
	terms := f.pending[place]
	sum := value{terms[0], f.residues[place]}
	f.pending[place], f.residues[place] = terms[:0], 0
	if len(terms) > 1 {
		sum.Multiple = Multiple{A: 1, X: f.circuit.Sum(One, terms...)}
	}
	if sum.residue == 0 {
		f.circuit.MustVanish(sum.X)
	}
	return sum
}

// write starts on a row.
func (f *factorization) write(row *tableRow) {
	f.terms = f.terms[:0]
	put := func(key Key, v value) {
		if v.residue == 0 {
			return
		}
		if place, isSolved := f.places[key]; isSolved {
			f.add(place, v)
		} else {
			f.terms = append(f.terms, Scaled{v.Multiple, f.network.Given(key)})
		}
	}
	put(row.seed, f.circuit.unshifted(row.identity, row.seed))
	for _, t := range row.terms {
		put(row.seed.Plus(t.shift), f.circuit.value(t.coefficient, row.seed.At(int(t.raised))))
	}
}

func (f *factorization) eliminate(row *tableRow) {
	f.write(row)
	var solved solvedRow
	for place := f.held.take(); place >= 0; place = f.held.take() {
		switch v := f.take(place); {
		case v.residue == 0:
		case int(place) < len(f.done):
			f.putIn(&f.done[place], v)
		case int(place) == len(f.done):
			v = v.negated()
			solved.scale = value{Multiple{A: 1, X: f.circuit.Inverse(v.Multiple)}, field.Inv(v.residue)}
		default:
			solved.later = append(solved.later, placed{place, v})
		}
	}
	solved.given = f.network.Combine(solved.scale.X, f.terms)
	f.done = append(f.done, solved)
}

// putIn adds a multiple of an earlier row's solution to the row at work.
func (f *factorization) putIn(earlier *solvedRow, times value) {
	f.terms = append(f.terms, Scaled{times.Multiple, earlier.given})
	if len(earlier.later) == 0 {
		return
	}
	weight, residue := f.circuit.Sum(earlier.scale.X, times.Multiple), field.Mul(earlier.scale.residue, times.residue)
	for _, e := range earlier.later {
		f.add(e.place, value{Multiple{e.A, e.B, f.times(weight, e.X)}, field.Mul(residue, e.residue)})
	}
}

func (f *factorization) times(x, y Scalar) Scalar {
	if y == One {
		return x
	}
	return f.circuit.Sum(x, Multiple{A: 1, X: y})
}

// substitute returns the node of the integral at each place.
func (f *factorization) substitute() []Node {
	nodes := make([]Node, len(f.done))
	for place, row := range slices.Backward(f.done) {
		f.terms = f.terms[:0]
		for _, e := range row.later {
			f.terms = append(f.terms, Scaled{e.Multiple, nodes[e.place]})
		}
		later := f.network.Combine(row.scale.X, f.terms)
		nodes[place] = f.network.Combine(One, append(f.terms[:0], Scaled{Multiple{A: 1}, row.given}, Scaled{Multiple{A: 1}, later}))
	}
	return nodes
}
