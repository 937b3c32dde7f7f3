package found

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// The weights of a long rule are too large to write out. So the elimination that gives them is recorded, as a circuit
// that is replayed at each value of d. It is carried out once at the search's point, which shows what is 0.
//
// Its first half never divides, so that the divisors of all circuits can be inverted together. The second half
// substitutes back. Every term that is dropped because it cancels is recorded too, for the final check to see vanish.

// A Scalar names a function of d in a Circuit.
type Scalar = ff.Slot

// One is the scalar 1.
const One Scalar = 0

// A Multiple is (A + B·d)·X.
type Multiple struct {
	A, B int64
	X    Scalar
}

// A Circuit records scalars.
type Circuit interface {
	// Sum returns scale·Σ terms. It does not keep the terms.
	Sum(scale Scalar, terms ...Multiple) Scalar
	// Constant returns a number that is not 0.
	Constant(c rational.Number) Scalar
	// Reciprocal returns 1/p.
	Reciprocal(p Polynomial) Scalar
	// Inverse returns 1/x.
	Inverse(x Multiple) Scalar
	// MustVanish records that a scalar is 0.
	MustVanish(x Scalar)
}

// A value is a multiple of a scalar, with its residue at the search's point. The zero value is 0.
type value struct {
	Multiple
	residue ff.Element
}

func linearValue(a, b int64) value { return value{Multiple{a, b, One}, residue(a, b)} }

func (v value) negated() value { return value{Multiple{-v.A, -v.B, v.X}, field.Neg(v.residue)} }

func (m Multiple) size() int64 { return max(m.A, -m.A, m.B, -m.B) }

// A weighted is a term of an equation for the weights.
type weighted struct {
	row int32
	value
}

type circuitSolver struct {
	circuit Circuit
	// Equation 0 is the coefficient of the integral to reduce, times scaled. Terms ascend by row.
	equations [][]weighted
	scaled    value
	holders   [][]int32 // by row: the equations that hold its weight, or once did
	closed    []bool
	solvedFor []solution

	// Working memory, which the next instance takes over.
	spare    []weighted
	gathered [][]Multiple // by slot
}

// solve fills in the step of an instance.
func (c *circuitSolver) solve(in *instance, step *Step, circuit Circuit) bool {
	c.write(in, circuit)
	c.eliminate()
	if len(c.equations[0]) == 0 {
		return false
	}
	weights := c.substitute()

	totals := make([]ff.Element, len(in.shifts))
	for row, weight := range weights {
		for _, e := range in.rowValues(row) {
			totals[e.slot] = field.Add(totals[e.slot], field.Mul(weight.residue, e.residue))
		}
	}
	cancels := func(slot int32) bool { return slot == 0 || totals[slot] == 0 || in.mustCancel[slot] }

	// A term with an integer coefficient joins the group of its row. The others are added up for each integral.
	c.gathered = emptied(c.gathered, len(in.shifts))
	c.gathered[0] = append(c.gathered[0], Multiple{A: 1, X: One})
	for row, weight := range weights {
		if weight.residue == 0 {
			continue
		}
		weight.Multiple = Multiple{A: 1, X: c.scalar(weight.Multiple)}
		first := len(step.Terms)
		for _, e := range in.rowValues(row) {
			if e.X == One && !cancels(e.slot) {
				step.Terms = append(step.Terms, Term{in.key(e.slot), Polynomial{e.A, e.B}})
			} else {
				c.gathered[e.slot] = append(c.gathered[e.slot], c.weighted(weight.X, e.Multiple))
			}
		}
		if len(step.Terms) > first {
			step.Groups = append(step.Groups, Group{weight.X, len(step.Terms)})
		}
	}
	for slot, terms := range c.gathered {
		switch {
		case len(terms) == 0:
		case cancels(int32(slot)):
			circuit.MustVanish(circuit.Sum(One, terms...))
		case len(terms) == 1:
			step.add(in.key(int32(slot)), terms[0])
		default:
			step.add(in.key(int32(slot)), Multiple{A: 1, X: circuit.Sum(One, terms...)})
		}
	}
	return true
}

// weighted returns weight·m.
func (c *circuitSolver) weighted(weight Scalar, m Multiple) Multiple {
	return Multiple{m.A, m.B, c.times(weight, m.X)}
}

// times returns x·y. Integers are kept out of it, so that a circuit can share it among more rules.
func (c *circuitSolver) times(x, y Scalar) Scalar {
	if min(x, y) == One {
		return max(x, y)
	}
	return c.circuit.Sum(min(x, y), Multiple{A: 1, X: max(x, y)})
}

// emptied returns so many empty lists, in the memory of the given ones.
func emptied[T any](lists [][]T, count int) [][]T { return emptiedFrom(lists, 0, count) }

func emptiedFrom[T any](lists [][]T, from, count int) [][]T {
	lists = slices.Grow(lists[:cap(lists)], max(0, count-cap(lists)))[:count]
	for i := from; i < count; i++ {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (c *circuitSolver) write(in *instance, circuit Circuit) {
	c.circuit, c.scaled, c.solvedFor = circuit, linearValue(1, 0), c.solvedFor[:0]
	c.equations, c.holders = emptied(c.equations, 1), emptied(c.holders, len(in.ends))
	equationOf := make([]int32, len(in.shifts))
	for row := range in.ends {
		for _, e := range in.rowValues(row) {
			if e.slot != 0 && !in.mustCancel[e.slot] {
				continue
			}
			if e.slot != 0 && equationOf[e.slot] == 0 {
				equationOf[e.slot] = int32(len(c.equations))
				c.equations = emptiedFrom(c.equations, len(c.equations), len(c.equations)+1)
			}
			equation := equationOf[e.slot]
			c.equations[equation] = append(c.equations[equation], weighted{int32(row), e.value})
			c.holders[row] = append(c.holders[row], equation)
		}
	}
	c.closed = zeroed(c.closed, len(c.equations))
}

// eliminate solves the equations, always the shortest next.
func (c *circuitSolver) eliminate() {
	var open []int
	for equation := 1; equation < len(c.equations); equation++ {
		open = append(open, equation)
	}
	for {
		open = slices.DeleteFunc(open, func(e int) bool { return c.closed[e] || len(c.equations[e]) == 0 })
		if len(open) == 0 {
			return
		}
		next := slices.MinFunc(open, func(a, b int) int { return len(c.equations[a]) - len(c.equations[b]) })
		pivot := slices.MinFunc(c.equations[next], func(a, b weighted) int { return c.cost(a) - c.cost(b) })
		c.closed[next] = true
		c.solvedFor = append(c.solvedFor, solution{next, int(pivot.row)})
		for _, equation := range c.holders[pivot.row] {
			if !c.closed[equation] {
				c.remove(next, pivot, equation)
			}
		}
	}
}

// cost prefers a pivot that few equations hold, and that is a number.
func (c *circuitSolver) cost(w weighted) int {
	cost := len(c.holders[w.row])
	if w.X != One || w.B != 0 {
		cost *= 3
	}
	return cost
}

// remove takes the pivot's weight out of an equation, with a multiple of the pivot's own.
func (c *circuitSolver) remove(source int, pivot weighted, equation int32) {
	own, others := c.equations[equation], c.equations[source]
	place, held := slices.BinarySearchFunc(own, pivot.row, func(w weighted, row int32) int { return cmp.Compare(w.row, row) })
	if !held {
		return
	}
	if len(others) == 1 {
		c.equations[equation] = slices.Delete(own, place, place+1)
		return
	}
	keep, take := coprime(pivot.value, own[place].negated())
	if equation == 0 {
		c.scaled = c.product(&keep, c.scaled)
	}
	sum := c.spare[:0]
	for len(own) > 0 || len(others) > 0 {
		switch {
		case len(others) == 0 || len(own) > 0 && own[0].row < others[0].row:
			sum = append(sum, weighted{own[0].row, c.product(&keep, own[0].value)})
			own = own[1:]
		case len(own) == 0 || others[0].row < own[0].row:
			sum = append(sum, weighted{others[0].row, c.product(&take, others[0].value)})
			c.holders[others[0].row] = append(c.holders[others[0].row], equation)
			others = others[1:]
		default:
			total := field.Add(field.Mul(keep.residue, own[0].residue), field.Mul(take.residue, others[0].residue))
			if total != 0 {
				sum = append(sum, weighted{own[0].row, c.sum(c.product(&keep, own[0].value), c.product(&take, others[0].value))})
			}
			own, others = own[1:], others[1:]
		}
	}
	c.equations[equation], c.spare = sum, c.equations[equation]
}

// coprime returns two values in the same ratio, with smaller integers where that is plain to see.
func coprime(x, y value) (value, value) {
	if x.X != y.X {
		return x, y
	}
	common := integer.GCD(integer.GCD(x.A, x.B), integer.GCD(y.A, y.B))
	return linearValue(x.A/common, x.B/common), linearValue(y.A/common, y.B/common)
}

// scalar returns a multiple as a scalar of its own.
func (c *circuitSolver) scalar(m Multiple) Scalar {
	if m.A == 1 && m.B == 0 {
		return m.X
	}
	return c.circuit.Sum(One, m)
}

// product returns x·y, and records a step only if it must. It may give x a form that is cheaper next time.
func (c *circuitSolver) product(x *value, y value) value {
	const largest = ff.MaxCoefficient
	if x.B != 0 && y.B != 0 || x.size() > largest/y.size() {
		x.Multiple = Multiple{A: 1, X: c.scalar(x.Multiple)}
	}
	return value{Multiple{x.A * y.A, x.A*y.B + x.B*y.A, c.times(x.X, y.X)}, field.Mul(x.residue, y.residue)}
}

// sum returns x + y, which is not 0.
func (c *circuitSolver) sum(x, y value) value {
	total := value{Multiple{x.A + y.A, x.B + y.B, x.X}, field.Add(x.residue, y.residue)}
	if x.X != y.X || total.size() > ff.MaxCoefficient {
		total.Multiple = Multiple{A: 1, X: c.circuit.Sum(One, x.Multiple, y.Multiple)}
	}
	return total
}

// substitute returns the weights under which the integral to reduce has the coefficient −1.
func (c *circuitSolver) substitute() []value {
	weights := make([]value, len(c.holders))
	free := c.equations[0][0]
	weights[free.row] = c.negatedRatio([]Multiple{c.scaled.Multiple}, c.scaled.residue, free.value)
	var terms []Multiple
	for _, s := range slices.Backward(c.solvedFor) {
		var total ff.Element
		var divisor value
		terms = terms[:0]
		for _, w := range c.equations[s.equation] {
			if int(w.row) == s.row {
				divisor = w.value
			} else if weights[w.row].residue != 0 {
				product := c.product(&weights[w.row], w.value)
				terms = append(terms, product.Multiple)
				total = field.Add(total, product.residue)
			}
		}
		if total != 0 {
			weights[s.row] = c.negatedRatio(terms, total, divisor)
		}
	}
	return weights
}

// negatedRatio returns −Σ terms/divisor.
func (c *circuitSolver) negatedRatio(terms []Multiple, total ff.Element, divisor value) value {
	divisor = divisor.negated()
	ratio := c.circuit.Sum(c.circuit.Inverse(divisor.Multiple), terms...)
	return value{Multiple{A: 1, X: ratio}, field.Mul(total, field.Inv(divisor.residue))}
}
