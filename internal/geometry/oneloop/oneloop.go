// Package oneloop integrates a diagram one loop after another, for as long as each gives a product of Γ functions.
//
// A loop is a direction in which the loop momenta can be shifted, so the routing plays no part. Integrating it leaves
// Γ functions, and a power a + b·d/2 of a polynomial in the other momenta. That is a line like any other, or a scale
// if it is constant. Every line and every scale here has −i0, and the measure is dᵈk/(iπ^(d/2)).
package oneloop

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Line is 1/(Form − i0)^Index.
type Line struct {
	Form  shape.Line
	Index dim.Exponent
}

// mostLines is the most lines in a loop that is tried. A longer loop with a formula has dependent lines.
const mostLines = 3

// A diagram is a product times the integral of some lines over the loop momenta that are left.
type diagram struct {
	space   *shape.Space
	loops   []int
	lines   []Line
	product Product
}

// Integrate returns the integral of some lines, if it is found to be a product of Γ functions, or 0.
func Integrate(space *shape.Space, lines []Line) (Product, bool) {
	d := &diagram{space: space, product: one()}
	for loop := range space.Loops {
		d.loops = append(d.loops, loop)
	}
	for _, l := range lines {
		d.multiply(l.Form, negative(l.Index))
	}
	for d != nil && len(d.loops) > 0 && !d.product.Number.IsZero() {
		d = d.withoutLoop()
	}
	if d == nil {
		return Product{}, false
	}
	return d.product, true
}

// OfFamily is Integrate for an integral of a family, with the indices whole + halves·d/2.
func OfFamily(family *shape.Family, whole, halves *feynman.Indices) (Product, bool) {
	var lines []Line
	number := family.Factor(whole)
	for i, p := range family.List.Propagators {
		l := Line{p.Line, dim.Exponent{Whole: int(whole[i]), Halves: int(halves[i])}}
		isAsWritten := p.Side() < 0 && family.Multiple(i).Equal(rational.Int(1))
		if p.Kind.IsCut() || l.Index.Halves != 0 && !isAsWritten {
			return Product{}, false
		}
		if p.Side() > 0 { // D + i0 = −(−D − i0)
			l.Form = l.Form.Times(rational.Int(-1))
			number = number.Mul(rational.Int(-1).Pow(l.Index.Whole))
		}
		lines = append(lines, l)
	}
	product, ok := Integrate(family.List.Space, lines)
	product.Number = product.Number.Mul(number)
	return product, ok
}

// multiply multiplies the integrand by (form − i0)^exponent. A positive multiple of a line joins that line.
func (d *diagram) multiply(form shape.Line, exponent dim.Exponent) {
	if exponent == (dim.Exponent{}) {
		return
	}
	if constant, isConstant := d.constant(form); isConstant {
		d.product.multiplyPower(constant, exponent)
		return
	}
	first := form.First()
	for i, l := range d.lines {
		ratio := l.Form[first].Quo(form[first])
		if !isPositive(ratio) || !l.Form.Equal(form.Times(ratio)) {
			continue
		}
		d.product.multiplyPower(ratio.Inv(), exponent)
		d.lines[i].Index = l.Index.Plus(-1, exponent)
		if d.lines[i].Index == (dim.Exponent{}) {
			d.lines = slices.Delete(d.lines, i, i+1)
		}
		return
	}
	d.lines = append(d.lines, Line{form, negative(exponent)})
}

// constant returns the value of a form that is free of the loop momenta.
func (d *diagram) constant(form shape.Line) (rational.Number, bool) {
	last := d.space.Products()
	return form[last], isZero(form[:last])
}

// withoutLoop returns the diagram after the first integration that has a formula, or nil.
func (d *diagram) withoutLoop() *diagram {
	gradients := make([][]rational.Vector, len(d.lines))
	for i, l := range d.lines {
		for _, loop := range d.loops {
			gradients[i] = append(gradients[i], d.space.Gradient(l.Form, loop))
		}
	}
	for size := range mostLines + 1 {
		for chosen := range subsets(len(d.lines), size) {
			free, routing := d.freeLoops(gradients, chosen)
			for count := 1; count <= len(free); count++ {
				rest, inside := d.apart(chosen, free[:count], routing)
				if rest.integrate(inside, free[:count]) && !rest.product.isUndefined {
					return rest
				}
			}
		}
	}
	return nil
}

// freeLoops returns the loops that run through chosen lines alone. After the routing, whose Jacobian is 1, each has
// its own momentum.
func (d *diagram) freeLoops(gradients [][]rational.Vector, chosen []int) (free []int, routing shape.Routing) {
	for i := range d.space.Vectors() {
		routing = append(routing, rational.Unit(d.space.Vectors(), i))
	}
	span := rational.NewSpan((len(d.lines) - len(chosen)) * d.space.Vectors())
	var bound []int
	for k, loop := range d.loops {
		var change rational.Vector
		for i := range d.lines {
			if !slices.Contains(chosen, i) {
				change = append(change, gradients[i][k]...)
			}
		}
		weights, isFree := span.Express(change)
		if !isFree {
			span.Add(change)
			bound = append(bound, loop)
			continue
		}
		free = append(free, loop)
		for i, other := range bound {
			routing[other][loop] = weights[i].Neg()
		}
	}
	return free, routing
}

// apart returns a copy of the diagram without some lines and their loops, and those lines after the routing.
func (d *diagram) apart(chosen, free []int, routing shape.Routing) (rest *diagram, inside []Line) {
	rest = &diagram{space: d.space, product: d.product}
	rest.product.Powers = slices.Clone(d.product.Powers)
	rest.loops = slices.DeleteFunc(slices.Clone(d.loops), func(loop int) bool { return slices.Contains(free, loop) })
	for i, l := range d.lines {
		l.Form = d.space.Reroute(l.Form, routing)
		if slices.Contains(chosen, i) {
			inside = append(inside, l)
		} else {
			rest.lines = append(rest.lines, l)
		}
	}
	return rest, inside
}

// subsets yields the ascending lists of size numbers below n.
func subsets(n, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if size == 0 {
			yield(nil)
			return
		}
		for last := range n {
			for others := range subsets(last, size-1) {
				if !yield(append(slices.Clip(others), last)) {
					return
				}
			}
		}
	}
}

func isZero(v rational.Vector) bool { return v.First() < 0 }

func isPositive(x rational.Number) bool { return x.Sign() > 0 && x.HasOneSign() }

func negative(e dim.Exponent) dim.Exponent { return dim.Exponent{}.Plus(-1, e) }
