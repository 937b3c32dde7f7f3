package oneloop

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// halfD is d/2.
var halfD = dim.Exponent{Halves: 1}

// A square is the line mass − momentum². The mass may depend on the momenta of other loops.
type square struct {
	momentum rational.Vector
	mass     shape.Line
	index    dim.Exponent
}

// integrate multiplies the diagram by the integral of some lines over the momenta of some loops, if it has a formula.
func (d *diagram) integrate(inside []Line, loops []int) bool {
	var squares []square
	var others []Line
	for _, l := range inside {
		if s, isSquare := d.asSquare(l, loops); isSquare {
			squares = append(squares, s)
		} else {
			others = append(others, l)
		}
	}
	switch {
	case len(inside) == 0, len(inside) == 1 && d.isLinear(inside[0], loops[0]):
		return d.vanish()
	case len(loops) == 1 && len(others) == 0:
		return d.integrateSquares(squares)
	case len(loops) == 1 && len(others) == 1 && len(squares) == 1:
		return d.integrateLinear(squares[0], others[0], loops[0])
	case len(loops) == 2 && len(squares) == 3:
		return d.integrateVacuum(squares, loops)
	}
	return false
}

// isLinear reports whether a line has a loop momentum in products with external vectors alone.
func (d *diagram) isLinear(l Line, loop int) bool {
	return isZero(d.space.Gradient(l.Form, loop)[:d.space.Loops])
}

// vanish is the formula of a scaleless loop.
func (d *diagram) vanish() bool {
	d.product.Number = rational.Number{}
	return true
}

// asSquare completes the square in the first of the loop momenta that has one, and gives that the coefficient 1.
// The diagram takes the factor.
func (d *diagram) asSquare(l Line, loops []int) (square, bool) {
	for _, loop := range loops {
		gradient := d.space.Gradient(l.Form, loop)
		if gradient[loop].IsZero() {
			continue
		}
		size := gradient[loop].Mul(rational.New(-1, 2))
		s := square{momentum: gradient.Times(gradient[loop].Inv()), mass: l.Form.Times(size.Inv()), index: l.Index}
		d.space.AddDot(s.mass, rational.Int(1), s.momentum, s.momentum)
		hasLoop := func(loop int) bool { return !isZero(d.space.Gradient(s.mass, loop)) }
		if !isPositive(size) || slices.ContainsFunc(loops, hasLoop) {
			break
		}
		d.product.multiplyPower(size, negative(l.Index))
		return s, true
	}
	return square{}, false
}

// integrateSquares takes a loop whose polynomial F = Σ mᵢ²xᵢ·Σ xⱼ − Σ_{i<j} (qᵢ − qⱼ)²xᵢxⱼ is C·S₁·S₂, where S₁ and S₂
// are sums of Feynman parameters over two sets of lines. Those must be disjoint, as in a massless bubble or a triangle
// with two light-like legs, or the first within the second, as in a tadpole or an on-shell bubble. Dirichlet's integral
// then gives, with the sums N₁, N₂ and N of the indices in each set and in the loop, and e = d/2 − N,
//
//	Cᵉ·Γ(−e)·Γ(N₁ + e)/(Γ(N₁)·Γ(N + 2e))  times  Γ(N₂ + e)/Γ(N₂)  or  Γ(N₂ + 2e)/Γ(N₂ + e).
func (d *diagram) integrateSquares(squares []square) bool {
	matrix := d.secondDerivatives(squares)
	if !slices.ContainsFunc(matrix, isInForm) {
		return d.vanish()
	}
	f, ok := factorize(matrix)
	if !ok {
		return false
	}
	var first, second, all dim.Exponent
	for i, s := range squares {
		first = first.Plus(f.first[i], s.index)
		second = second.Plus(f.second[i], s.index)
		all = all.Plus(1, s.index)
	}
	e := halfD.Plus(-1, all)
	d.product.multiplyGammas(arguments{negative(e), first.Plus(1, e)}, arguments{first, all.Plus(2, e)})
	if f.isNested {
		d.product.multiplyGammas(arguments{second.Plus(2, e)}, arguments{second.Plus(1, e)})
	} else {
		d.product.multiplyGammas(arguments{second.Plus(1, e)}, arguments{second})
	}
	d.multiply(f.coefficient, e)
	return true
}

// secondDerivatives returns ∂ᵢ∂ⱼF = mᵢ² + mⱼ² − (qᵢ − qⱼ)².
func (d *diagram) secondDerivatives(squares []square) [][]shape.Line {
	matrix := make([][]shape.Line, len(squares))
	for i, a := range squares {
		for _, b := range squares {
			difference := slices.Clone(a.momentum)
			difference.AddMultiple(rational.Int(-1), b.momentum)
			entry := slices.Clone(a.mass)
			entry.AddMultiple(rational.Int(1), b.mass)
			d.space.AddDot(entry, rational.Int(-1), difference, difference)
			matrix[i] = append(matrix[i], entry)
		}
	}
	return matrix
}

func isPresent(entry shape.Line) bool { return !isZero(entry) }

func isInForm(row []shape.Line) bool { return slices.ContainsFunc(row, isPresent) }

// A factorization is coefficient·(first·x)·(second·x), with vectors of 0 and 1.
type factorization struct {
	coefficient   shape.Line
	first, second []int
	isNested      bool
}

// factorize returns the factors of a quadratic form with these second derivatives, if they are disjoint or nested sums.
func factorize(matrix [][]shape.Line) (f factorization, ok bool) {
	pivot := slices.IndexFunc(matrix, isInForm)
	for i, row := range matrix {
		if isPresent(row[i]) {
			pivot, f.isNested = i, true
		}
	}
	// The pivot is in the first set, so its row shows the second.
	f.first, f.second = make([]int, len(matrix)), make([]int, len(matrix))
	for i, entry := range matrix[pivot] {
		if isPresent(entry) {
			f.second[i], f.coefficient = 1, entry
		}
		if isPresent(matrix[i][i]) || !isPresent(entry) && isInForm(matrix[i]) {
			f.first[i] = 1
		}
	}
	if f.isNested {
		f.coefficient = matrix[pivot][pivot].Times(rational.New(1, 2))
	}
	for i, row := range matrix {
		for j, entry := range row {
			times := f.first[i]*f.second[j] + f.first[j]*f.second[i]
			if !entry.Equal(f.coefficient.Times(rational.Int(int64(times)))) || f.isNested && f.first[i] > f.second[i] {
				return f, false
			}
		}
	}
	return f, true
}

// integrateLinear takes a loop of m² − q² with the index a, and c − 2q·v with the index b, for an external v. It is
//
//	Γ(a + b − d/2)/(Γ(a)·Γ(b)) ∫₀^∞ dy y^(b−1)·(m² + c·y + v²·y²)^(d/2 − a − b),
//
// and so a Beta function if one of the three terms is missing.
func (d *diagram) integrateLinear(s square, linear Line, loop int) bool {
	if !d.isLinear(linear, loop) {
		return false
	}
	v := d.space.Gradient(linear.Form, loop).Times(rational.New(-1, 2))
	c := slices.Clone(linear.Form)
	d.space.AddDot(c, rational.Int(2), s.momentum, v)
	vSquared := d.space.NewLine(rational.Number{})
	d.space.AddDot(vSquared, rational.Int(1), v, v)
	a, b := s.index, linear.Index
	e := halfD.Plus(-1, a)
	switch hasMass, hasEnergy, isLightLike := !isZero(s.mass), !isZero(c), isZero(vSquared); {
	case !hasMass && hasEnergy && !isLightLike:
		d.product.multiplyGammas(arguments{e, b.Plus(-2, e)}, arguments{a, b})
		d.multiply(c, negative(b).Plus(2, e))
		d.multiply(vSquared, negative(e))
	case hasMass && hasEnergy && isLightLike:
		d.product.multiplyGammas(arguments{negative(e)}, arguments{a})
		d.multiply(s.mass, e)
		d.multiply(c, negative(b))
	case hasMass && !hasEnergy && !isLightLike:
		return d.integrateWithoutEnergy(s, b, vSquared)
	case !hasMass && !hasEnergy && !isLightLike:
		return d.vanish()
	default:
		return false
	}
	return true
}

// integrateWithoutEnergy is the case c = 0 of integrateLinear:
//
//	2⁻ᵇ·√π·Γ(a + b/2 − d/2)/(Γ(a)·Γ((b + 1)/2))·(m²)^(d/2 − a − b/2)·(v²)^(−b/2).
func (d *diagram) integrateWithoutEnergy(s square, b dim.Exponent, vSquared shape.Line) bool {
	isOdd := b.Whole%2 != 0
	mass, isConstant := d.constant(s.mass)
	if b.Halves%2 != 0 || isOdd && !isConstant {
		return false
	}
	h := dim.Exponent{Whole: (b.Whole + 1) >> 1, Halves: b.Halves / 2} // b/2, rounded up
	z := s.index.Plus(1, h).Plus(-1, halfD)
	d.product.multiplyPower(rational.Int(2), negative(b))
	d.multiply(s.mass, negative(z))
	d.multiply(vSquared, negative(h))
	if !isOdd {
		d.product.multiplyGammas(arguments{z}, arguments{s.index})
		d.product.multiplyHalfGamma(h, -1)
		return true
	}
	d.product.multiplyGammas(nil, arguments{s.index, h})
	d.product.multiplyHalfGamma(z.Plus(-1, dim.Exponent{Whole: 1}), 1)
	d.product.Pi++
	d.product.multiplyRoot(mass)
	d.product.multiplyRoot(vSquared[d.space.Products()])
	return true
}

// integrateVacuum takes two loops with the masses m, m and 0, through which no momentum flows or a light-like one.
// With the indices a, b and c, in that order, Vladimirov's formula is
//
//	Γ(d/2 − c)·Γ(a + c − d/2)·Γ(b + c − d/2)·Γ(a + b + c − d)/(Γ(d/2)·Γ(a)·Γ(b)·Γ(a + b + 2c − d))·(m²)^(d − a − b − c).
func (d *diagram) integrateVacuum(squares []square, loops []int) bool {
	light := slices.IndexFunc(squares, func(s square) bool { return isZero(s.mass) })
	if light < 0 {
		return false
	}
	squares[light], squares[2] = squares[2], squares[light]
	// Each momentum is stretched, so that the loop momenta cancel in the sum of the three.
	flow := make(rational.Vector, d.space.Vectors())
	var masses [3]shape.Line
	for i, s := range squares {
		p, q := squares[(i+1)%3].momentum, squares[(i+2)%3].momentum
		stretch := p[loops[0]].Mul(q[loops[1]]).Sub(p[loops[1]].Mul(q[loops[0]]))
		flow.AddMultiple(stretch, s.momentum)
		masses[i] = s.mass.Times(stretch.Pow(2))
		d.product.multiplyPower(stretch.Pow(2), s.index.Plus(-1, halfD))
	}
	flowSquared := d.space.NewLine(rational.Number{})
	d.space.AddDot(flowSquared, rational.Int(1), flow, flow)
	if !isZero(flowSquared) || !masses[0].Equal(masses[1]) {
		return false
	}
	a, b, c := squares[0].index, squares[1].index, squares[2].index
	e := halfD.Plus(-1, c)
	all := a.Plus(1, b).Plus(1, c).Plus(-2, halfD)
	d.product.multiplyGammas(arguments{e, a.Plus(-1, e), b.Plus(-1, e), all}, arguments{halfD, a, b, all.Plus(1, c)})
	d.multiply(masses[0], negative(all))
	return true
}
