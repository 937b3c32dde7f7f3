package found

import (
	"math"
	"math/bits"
	"slices"
)

// Most rules have a few rows, and d in one or two of their terms. Their weights are then short polynomials, which an
// exactSolver finds in machine integers. The step holds for every d and every prime, and costs no more to replay than
// one of a rule that was derived by hand.
//
// The unknowns are the weights of the rows. Each harder integral gives an equation: its coefficient is 0.

// mostExactRows is the room in a rowSet.
const mostExactRows = 64

type rowSet = uint64

type outcome uint8

const (
	solved outcome = iota
	inapplicable
	tooLarge
)

type exactSolver struct {
	rows int
	// Equation 0 is the coefficient of the integral to reduce, which must not come out as 0.
	equationOf   []int32      // by slot; 0 for none
	unknowns     []rowSet     // by equation
	coefficients []Polynomial // by equation and row; only those of the unknowns are set
	open         []int32
	solvedFor    []solution
	weights      []Polynomial
	totals       []Polynomial // by slot
}

// A solution says that an equation gives one weight, once the later ones are known.
type solution struct{ equation, row int }

func (x *exactSolver) at(equation, row int) *Polynomial { return &x.coefficients[equation*x.rows+row] }

func (x *exactSolver) solve(in *instance, step *Step, circuit Circuit) outcome {
	if in.largest >= 1<<(shortBits-6) {
		return tooLarge
	}
	x.write(in)
	if !x.eliminate() {
		return tooLarge
	}
	if x.unknowns[0] == 0 {
		return inapplicable
	}
	if !x.substitute() {
		return tooLarge
	}
	x.addUp(in, step, circuit)
	return solved
}

func (x *exactSolver) write(in *instance) {
	x.rows = len(in.ends)
	x.equationOf = zeroed(x.equationOf, len(in.shifts))
	x.unknowns = append(x.unknowns[:0], 0)
	x.coefficients = slices.Grow(x.coefficients[:0], x.rows)[:x.rows]
	x.open, x.solvedFor = x.open[:0], x.solvedFor[:0]
	for row := range x.rows {
		for _, e := range in.row(row) {
			if e.slot != 0 && !in.mustCancel[e.slot] {
				continue
			}
			if e.slot != 0 && x.equationOf[e.slot] == 0 {
				x.equationOf[e.slot] = int32(len(x.unknowns))
				x.open = append(x.open, int32(len(x.unknowns)))
				x.unknowns = append(x.unknowns, 0)
				x.coefficients = slices.Grow(x.coefficients, x.rows)[:len(x.coefficients)+x.rows]
			}
			equation := int(x.equationOf[e.slot])
			x.unknowns[equation] |= 1 << row
			*x.at(equation, row) = Polynomial{e.a, e.b}
		}
	}
}

func zeroed[T any](s []T, length int) []T {
	s = slices.Grow(s[:0], length)[:length]
	clear(s)
	return s
}

// eliminate solves the open equations one by one, until none is left or the integral to reduce has cancelled.
func (x *exactSolver) eliminate() bool {
	for x.unknowns[0] != 0 {
		next, found := x.choose()
		if !found {
			break
		}
		x.solvedFor = append(x.solvedFor, next)
		if !x.remove(next, 0) {
			return false
		}
		for _, equation := range x.open {
			if !x.remove(next, int(equation)) {
				return false
			}
		}
	}
	return true
}

// choose takes an equation off the open ones: a short one, with a coefficient of low degree.
func (x *exactSolver) choose() (best solution, found bool) {
	x.open = slices.DeleteFunc(x.open, func(equation int32) bool { return x.unknowns[equation] == 0 })
	place, least := -1, math.MaxInt
	for k, equation := range x.open {
		count := bits.OnesCount64(x.unknowns[equation])
		for rest := x.unknowns[equation]; rest != 0 && count < least; rest &= rest - 1 {
			row, cost := bits.TrailingZeros64(rest), count
			if count > 1 {
				cost += mostExactRows * x.at(int(equation), row).Degree()
			}
			if cost < least {
				best, place, least = solution{int(equation), row}, k, cost
			}
		}
	}
	if place >= 0 {
		x.open = slices.Delete(x.open, place, place+1)
	}
	return best, place >= 0
}

// remove takes a solved weight out of an equation.
func (x *exactSolver) remove(s solution, equation int) bool {
	bit := rowSet(1) << s.row
	if x.unknowns[equation]&bit == 0 {
		return true
	}
	own, others := x.unknowns[equation]&^bit, x.unknowns[s.equation]&^bit
	x.unknowns[equation] = own
	if others == 0 {
		return true
	}
	keep, take := *x.at(s.equation, s.row), *x.at(equation, s.row)
	if ratio, exact := take.quotient(&keep); exact {
		keep, take = Polynomial{1}, ratio
	}
	var common int64
	for rest := own | others; rest != 0; rest &= rest - 1 {
		row := bits.TrailingZeros64(rest)
		var sum Polynomial
		if own>>row&1 != 0 && !sum.addProduct(1, &keep, x.at(equation, row)) {
			return false
		}
		if others>>row&1 != 0 && !sum.addProduct(-1, &take, x.at(s.equation, row)) {
			return false
		}
		*x.at(equation, row) = sum
		common = sum.content(common)
		if sum.isZero() {
			x.unknowns[equation] &^= 1 << row
		} else {
			x.unknowns[equation] |= 1 << row
		}
	}
	for rest := x.unknowns[equation]; rest != 0; rest &= rest - 1 {
		c := x.at(equation, bits.TrailingZeros64(rest))
		if common > 1 {
			c.divide(common)
		}
		if !c.isShort() {
			return false
		}
	}
	return true
}

// substitute gives a free weight the value 1, and finds the others. It clears fractions as they come.
func (x *exactSolver) substitute() bool {
	x.weights = zeroed(x.weights, x.rows)
	known := x.unknowns[0] & -x.unknowns[0]
	x.weights[bits.TrailingZeros64(known)][0] = 1
	for _, s := range slices.Backward(x.solvedFor) {
		var sum Polynomial
		for rest := x.unknowns[s.equation] & known; rest != 0; rest &= rest - 1 {
			row := bits.TrailingZeros64(rest)
			if !sum.addProduct(-1, x.at(s.equation, row), &x.weights[row]) || sum.bits() > 2*shortBits {
				return false
			}
		}
		if sum.isZero() {
			continue
		}
		divisor := *x.at(s.equation, s.row)
		if common := sum.content(divisor.content(0)); common > 1 {
			sum.divide(common)
			divisor.divide(common)
		}
		if !sum.isShort() || !x.setWeight(s.row, &sum, &divisor, known) {
			return false
		}
		known |= 1 << s.row
	}
	// A weight is yet to be multiplied by a term that may be linear in d.
	return !slices.ContainsFunc(x.weights, func(w Polynomial) bool { return w[len(w)-1] != 0 })
}

// setWeight sets a weight to a fraction, whose denominator may have to multiply the known ones.
func (x *exactSolver) setWeight(row int, above, below *Polynomial, known rowSet) bool {
	content := below.content(0)
	primitive := *below
	primitive.divide(content)
	factor := below
	x.weights[row] = *above
	if ratio, exact := above.quotient(&primitive); exact {
		x.weights[row], factor = ratio, &Polynomial{content}
	}
	if *factor == (Polynomial{1}) {
		return true
	}
	for rest := known; rest != 0; rest &= rest - 1 {
		weight := &x.weights[bits.TrailingZeros64(rest)]
		var product Polynomial
		if !product.addProduct(1, weight, factor) || !product.isShort() {
			return false
		}
		*weight = product
	}
	return true
}

// addUp applies the weights to the whole identities, and sees the harder integrals cancel.
func (x *exactSolver) addUp(in *instance, step *Step, circuit Circuit) {
	x.totals = zeroed(x.totals, len(in.shifts))
	for row := range x.weights {
		weight := &x.weights[row]
		for power, c := range weight[:len(weight)-1] {
			if c == 0 {
				continue
			}
			for _, e := range in.row(row) {
				total := &x.totals[e.slot]
				total[power] += c * e.a
				total[power+1] += c * e.b
			}
		}
	}
	divisor := x.totals[0]
	if divisor.isZero() {
		panic("found: the weights of a rule cancel the integral to reduce")
	}
	common := divisor.content(0)
	for slot := int32(1); int(slot) < len(x.totals); slot++ {
		total := &x.totals[slot]
		if total.isZero() {
			continue
		}
		if in.mustCancel[slot] {
			panic("found: the weights of a rule leave a harder integral")
		}
		if common != 1 {
			common = total.content(common)
		}
		step.Terms = append(step.Terms, Term{in.key(slot), *total})
	}
	// With a divisor that starts positive, l and −l share an inversion.
	if divisor[divisor.Degree()] > 0 {
		common = -common
	}
	divisor.divide(-common)
	for i := range step.Terms {
		step.Terms[i].Coefficient.divide(common)
	}
	step.Groups = append(step.Groups, Group{circuit.Reciprocal(divisor), len(step.Terms)})
}
