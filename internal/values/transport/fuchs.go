package transport

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A localForm is a block's own equation in new functions z, as t·∂z/∂t = (residue + rest)·z. The residue is a constant,
// triangular matrix, and the rest vanishes at t = 0.
type localForm struct {
	// toLocal and fromLocal take the block's functions to z, and back. They are nil if those are the same.
	toLocal, fromLocal []*row
	// order lists the z so that the residue takes each only to later ones.
	order []int
	// exponents is the residue's diagonal, and couplings has its other entries that are not 0.
	exponents []exponent
	couplings [][]coupling
	rest      []*row
}

type coupling struct {
	column int
	weight *multiword.Number
}

// regularForm needs no change of functions: in a disc, the residue is 0.
func (s *sample) regularForm(own []Row) *localForm {
	form := &localForm{exponents: make([]exponent, len(own)), couplings: make([][]coupling, len(own))}
	for i, r := range own {
		form.order = append(form.order, i)
		form.rest = append(form.rest, s.row(r))
	}
	return form
}

// A gauge is an equation x·∂z/∂x = matrix/below·z, while z = to·y is being changed. Below starts with x⁰.
type gauge struct {
	*sample
	matrix, to, from [][]laurent
	below            laurent
	isChanged        bool
}

// fuchsianForm returns the form at the origin.
func (s *sample) fuchsianForm(own []Row) *localForm {
	common := s.system.commonDenominator(own...)
	g := s.newGauge(own, common)
	g.lowerPole()
	form := &localForm{exponents: make([]exponent, len(own)), couplings: make([][]coupling, len(own))}
	if s.err == nil {
		g.triangulate(form)
	}
	if s.err != nil {
		return form
	}
	for i, residue := range g.residue() {
		rest := slices.Clone(g.matrix[i])
		for j, weight := range residue {
			rest[j] = s.addProduct(rest[j], constant(s.neg(weight)), g.below)
			if j != i && !weight.isZero() {
				form.couplings[i] = append(form.couplings[i], coupling{column: j, weight: weight.value})
			}
		}
		form.rest = append(form.rest, rowOf(rest, common))
		if g.isChanged {
			form.toLocal = append(form.toLocal, rowOf(g.to[i], nil))
			form.fromLocal = append(form.fromLocal, rowOf(g.from[i], nil))
		}
	}
	return form
}

func (s *sample) newGauge(own []Row, common denominator) *gauge {
	size := len(own)
	one := constant(s.trackExponent(integer(1)))
	factors := make([]laurent, len(common))
	for f, power := range common {
		if power > 0 {
			factors[f] = s.track(s.system.Factors[f], poly.New(1), 0)
		}
	}
	times := func(p laurent, d denominator) laurent {
		for f, power := range d {
			for range power {
				p = s.addProduct(laurent{}, p, factors[f])
			}
		}
		return p
	}
	g := &gauge{sample: s, matrix: square[laurent](size), to: square[laurent](size), from: square[laurent](size), below: times(one, common)}
	for i, r := range own {
		g.to[i][i], g.from[i][i] = one, one
		for _, e := range r {
			g.matrix[i][e.Column] = times(s.track(e.Numerator, e.Divisor, e.Shift), common.without(e.Denominator))
		}
	}
	return g
}

// add adds a multiple of z[j] to z[i].
func (g *gauge) add(i, j int, multiple tracked) {
	if multiple.isZero() {
		return
	}
	g.isChanged = true
	plus, minus := constant(multiple), constant(g.neg(multiple))
	for _, m := range [][][]laurent{g.matrix, g.to} {
		for k := range m {
			m[i][k] = g.addProduct(m[i][k], plus, m[j][k])
		}
	}
	for _, m := range [][][]laurent{g.matrix, g.from} {
		for k := range m {
			m[k][j] = g.addProduct(m[k][j], minus, m[k][i])
		}
	}
}

// shear divides z[i] by x.
func (g *gauge) shear(i int) {
	g.isChanged = true
	for k := range g.matrix {
		g.matrix[i][k], g.to[i][k] = g.matrix[i][k].shifted(-1), g.to[i][k].shifted(-1)
		g.matrix[k][i], g.from[k][i] = g.matrix[k][i].shifted(1), g.from[k][i].shifted(1)
	}
	g.matrix[i][i] = g.addProduct(g.matrix[i][i], constant(g.trackExponent(integer(-1))), g.below)
}

// coefficients returns those of one power of x in the matrix.
func (g *gauge) coefficients(power int) [][]tracked {
	at := square[tracked](len(g.matrix))
	for i, r := range g.matrix {
		for j, p := range r {
			at[i][j] = p.at(power)
		}
	}
	return at
}

func (g *gauge) residue() [][]tracked {
	residue, scale := g.coefficients(0), g.inverse(g.below.at(0))
	for _, r := range residue {
		for j := range r {
			r[j] = g.mul(scale, r[j])
		}
	}
	return residue
}

// pole returns the order of the matrix's pole.
func (g *gauge) pole() (order int) {
	for _, p := range slices.Concat(g.matrix...) {
		if !p.isZero() {
			order = max(order, -p.low)
		}
	}
	return order
}

// lowerPole removes the pole of the matrix. The combinations of z in its leading term, over x, belong to the smallest
// lattice that x·∂/∂x keeps, so they are taken as new functions. By Gérard and Levelt, that lattice lies within
// (size − 1)·pole powers of x if the singularity is regular.
func (g *gauge) lowerPole() {
	size := len(g.matrix)
	for left := size * size * g.pole(); g.pole() > 0 && g.running(); left-- {
		if left == 0 {
			g.fail(fmt.Errorf("an irregular singularity: %w", ErrExponents))
			return
		}
		rows, pivots := g.echelon(g.coefficients(-g.pole()))
		for r, pivot := range pivots {
			for j, multiple := range rows[r] {
				if j != pivot {
					g.add(pivot, j, multiple)
				}
			}
		}
		for _, pivot := range pivots {
			g.shear(pivot)
		}
	}
}

// triangulate makes one function after the other a left eigenvector of the residue among those that remain.
func (g *gauge) triangulate(form *localForm) {
	var remaining []int
	for i := range g.matrix {
		remaining = append(remaining, i)
	}
	for len(remaining) > 0 && g.running() {
		residue := g.residue()
		transposed, generic := square[tracked](len(remaining)), square[ff.Element](len(remaining))
		for a, i := range remaining {
			for b, j := range remaining {
				transposed[b][a], generic[b][a] = residue[i][j], residue[i][j].residues[0]
			}
		}
		lambda, ok := eigenvalue(generic)
		if !ok {
			g.fail(fmt.Errorf("an exponent that is not linear in d: %w", ErrExponents))
			return
		}
		g.checkApart(lambda)
		minusOne, value := g.trackExponent(integer(-1)), g.trackExponent(lambda)
		for a := range transposed {
			transposed[a][a] = g.mulAdd(transposed[a][a], minusOne, value)
		}
		rows, pivots := g.echelon(transposed)
		free := 0
		for slices.Contains(pivots, free) {
			free++
		}
		for r, pivot := range pivots {
			g.add(remaining[free], remaining[pivot], g.neg(rows[r][free]))
		}
		form.order = append(form.order, remaining[free])
		form.exponents[remaining[free]] = lambda
		remaining = slices.Delete(remaining, free, free+1)
	}
}

// echelon returns a basis of some rows, each with 1 in a column of its own, its pivot, where the others have 0.
// It changes the rows, and takes the largest entry for each pivot.
func (s *sample) echelon(rows [][]tracked) (basis [][]tracked, pivots []int) {
	for rank := 0; ; rank++ {
		best, pivot := -1, -1
		for i := rank; i < len(rows); i++ {
			for j, x := range rows[i] {
				if !x.isZero() && (best < 0 || x.value.Log2() > rows[best][pivot].value.Log2()) {
					best, pivot = i, j
				}
			}
		}
		if best < 0 {
			return rows[:rank], pivots
		}
		rows[rank], rows[best] = rows[best], rows[rank]
		pivots = append(pivots, pivot)
		scale := s.inverse(rows[rank][pivot])
		for j, x := range rows[rank] {
			rows[rank][j] = s.mul(scale, x)
		}
		for i, r := range rows {
			if i == rank {
				continue
			}
			multiple := s.neg(r[pivot])
			for j := range r {
				r[j] = s.mulAdd(r[j], multiple, rows[rank][j])
			}
		}
	}
}
