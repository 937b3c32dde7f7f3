package integrand

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An exactLine is constant + Σ matrix[a][b]·qₐ·q_b + side·i0, where the vectors q are the loop momenta and then the
// external ones. The matrix is symmetric, and is 0 between external vectors. A side of 0 is not stated.
type exactLine struct {
	matrix   [][]big.Rat
	constant big.Rat
	side     int
	// isBackward is for a cut square whose first loop momentum was written with a minus sign.
	isCut, isBackward bool
}

func newExactLine(vectors int) *exactLine { return &exactLine{matrix: squareMatrix(vectors)} }

func squareMatrix(size int) [][]big.Rat {
	matrix := make([][]big.Rat, size)
	for a := range matrix {
		matrix[a] = make([]big.Rat, size)
	}
	return matrix
}

func (l *exactLine) addProduct(c *big.Rat, a, b int) {
	half := new(big.Rat).Mul(c, big.NewRat(1, 2))
	l.matrix[a][b].Add(&l.matrix[a][b], half)
	l.matrix[b][a].Add(&l.matrix[b][a], half)
}

// Lines are the lines of a family in exact numbers.
type Lines struct {
	loops int
	gram  [][]big.Rat
	list  []*exactLine
	names []string // of the external vectors
}

// Stated returns the lines as the user wrote them, at some values of their symbols. Only the chosen lines take part.
func Stated(d *custom.Definition, symbol func(name string) *big.Rat, chosen lines.Mask) Lines {
	value := func(t custom.Monomial) *big.Rat {
		product := new(big.Rat).Set(t.Coefficient)
		if t.Power != 0 {
			product.Mul(product, Power(symbol(t.Symbol), t.Power))
		}
		if !t.Function.IsZero() {
			above, below := t.Function.Fraction()
			product.Mul(product, valueAt(above, symbol)).Quo(product, valueAt(below, symbol))
		}
		return product
	}
	loops, externals := len(d.LoopMomenta), externalsIn(d, chosen)
	gram := squareMatrix(len(externals))
	for i, a := range externals {
		for j, b := range externals {
			for _, t := range d.Gram[a][b].Terms {
				gram[i][j].Add(&gram[i][j], value(t))
			}
		}
	}
	list := make([]*exactLine, len(d.Lines))
	for i, stated := range d.Lines {
		l := newExactLine(loops + len(externals))
		list[i], l.side = l, stated.Side
		l.isCut, l.isBackward = stated.Cut, stated.Flow < 0
		if !chosen.Has(i) {
			continue
		}
		for _, t := range stated.Terms {
			switch {
			case t.Right == 0:
				l.constant.Add(&l.constant, value(t))
			case t.Left < 0:
				l.addProduct(value(t), loops+slices.Index(externals, custom.External(t.Left)), t.Right-1)
			default:
				l.addProduct(value(t), t.Left-1, t.Right-1)
			}
		}
	}
	var names []string
	for _, external := range externals {
		names = append(names, d.Externals[external])
	}
	return Lines{loops, gram, list, names}
}

func valueAt(p mpoly.Poly, symbol func(name string) *big.Rat) *big.Rat {
	total := new(big.Rat)
	for coefficient, powers := range p.Terms() {
		term := new(big.Rat).SetInt(coefficient)
		for _, power := range powers {
			term.Mul(term, Power(symbol(power.Name), power.Exponent))
		}
		total.Add(total, term)
	}
	return total
}

func externalsIn(d *custom.Definition, chosen lines.Mask) []int {
	var externals []int
	for i := range chosen.All() {
		for _, t := range d.Lines[i].Terms {
			if t.Left < 0 {
				externals = append(externals, custom.External(t.Left))
			}
		}
	}
	slices.Sort(externals)
	return slices.Compact(externals)
}

// Power returns xⁿ.
func Power(x *big.Rat, n int) *big.Rat {
	result := big.NewRat(1, 1)
	for range n {
		result.Mul(result, x)
	}
	for range -n {
		result.Quo(result, x)
	}
	return result
}

// Builtin returns the lines of a built-in family.
func Builtin(set lines.Set) Lines {
	square := int64(1)
	if set.Massless() {
		square = -1
	}
	var list []*exactLine
	for _, line := range set.Lines {
		form, l := line.Form(), newExactLine(set.Loops+1)
		l.constant.SetInt64(int64(form.Constant) + square*int64(form.Matrix[0][0]))
		for k := range set.Loops { // A form has the external vector first.
			l.addProduct(big.NewRat(2*int64(form.Matrix[k+1][0]), 1), k, set.Loops)
			for other := range set.Loops {
				l.addProduct(big.NewRat(int64(form.Matrix[k+1][other+1]), 1), k, other)
			}
		}
		list = append(list, l)
	}
	return Lines{set.Loops, [][]big.Rat{{*big.NewRat(square, 1)}}, list, nil}
}

// forms returns the space of the lines, and each line in it.
func (ls Lines) forms() (s *space, forms []vector) {
	gram := make([]vector, len(ls.gram))
	for a, row := range ls.gram {
		for b := range row {
			gram[a] = append(gram[a], Residue(&row[b]))
		}
	}
	s = newSpace(ls.loops, gram)
	for _, l := range ls.list {
		forms = append(forms, l.form(s))
	}
	return s, forms
}

func (l *exactLine) form(s *space) vector {
	form := make(vector, s.products+1)
	form[s.products] = Residue(&l.constant)
	for a, row := range l.matrix {
		for b := range row {
			s.addProduct(form, Residue(&row[b]), a, b)
		}
	}
	return form
}
