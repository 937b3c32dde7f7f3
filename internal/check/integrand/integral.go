package integrand

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An Integral is measure^(d/2)·∫ Π line^(−index), with a positive index on each of its lines.
type Integral struct {
	measure *big.Rat
	lines   Lines
	indices []int16
}

// Integral returns an integral without numerators.
func (ls Lines) Integral(n feynman.Indices) Integral {
	in := Integral{measure: big.NewRat(1, 1), lines: Lines{loops: ls.loops, gram: ls.gram}}
	for i := range SectorOf(n).All() {
		in.lines.list = append(in.lines.list, ls.list[i])
		in.indices = append(in.indices, n[i])
	}
	return in
}

// WithUnit puts back the symbol that was scaled out of a definition's lines, at the value root².
func (ls Lines) WithUnit(d *custom.Definition, root *big.Rat) Lines {
	ls.list = slices.Clone(ls.list)
	for i, l := range ls.list {
		ls.list[i] = l.rescaled(ls.loops, Power(root, 2*d.Lines[i].Weight), Power(root, -d.Unit.Halves))
	}
	return ls
}

// rescaled returns a multiple of the line, at a multiple of its loop momenta.
func (l *exactLine) rescaled(loops int, multiple, stretch *big.Rat) *exactLine {
	image := newExactLine(len(l.matrix))
	image.side, image.isCut, image.isBackward = l.side, l.isCut, l.isBackward
	image.constant.Mul(&l.constant, multiple)
	for a, row := range l.matrix {
		for b := range row {
			entry := image.matrix[a][b].Mul(&row[b], multiple)
			for _, vector := range []int{a, b} {
				if vector < loops {
					entry.Mul(entry, stretch)
				}
			}
		}
	}
	return image
}

// Product returns a product as one integral. Each factor keeps loop momenta and external vectors of its own.
func Product(factors []Integral) Integral {
	whole, externals := Integral{measure: big.NewRat(1, 1)}, 0
	for _, in := range factors {
		whole.lines.loops += in.lines.loops
		externals += len(in.lines.gram)
	}
	whole.lines.gram = squareMatrix(externals)
	firstLoop, firstExternal := 0, 0
	for _, in := range factors {
		position := func(vector int) int {
			if vector < in.lines.loops {
				return firstLoop + vector
			}
			return whole.lines.loops + firstExternal + vector - in.lines.loops
		}
		for a, row := range in.lines.gram {
			copy(whole.lines.gram[firstExternal+a][firstExternal:], row)
		}
		for _, l := range in.lines.list {
			image := &exactLine{squareMatrix(whole.lines.loops + externals), l.constant, l.side, l.isCut, l.isBackward}
			for a, row := range l.matrix {
				for b := range row {
					image.matrix[position(a)][position(b)].Set(&row[b])
				}
			}
			whole.lines.list = append(whole.lines.list, image)
		}
		whole.measure.Mul(whole.measure, in.measure)
		whole.indices = append(whole.indices, in.indices...)
		firstLoop += in.lines.loops
		firstExternal += len(in.lines.gram)
	}
	return whole
}

// AtUnitEnergy rescales the loop momenta of each factor, so that its first heavy line has −2ω = 1.
// It fails unless every factor has a heavy line below its threshold.
func (in Integral) AtUnitEnergy() (Integral, bool) {
	ls := in.lines
	shift := ls.shift()
	if shift == nil {
		return in, false
	}
	in.lines.list = slices.Clone(ls.list)
	for _, factor := range ls.factors() {
		energy := new(big.Rat)
		for i := range factor.All() {
			if energy.Sign() == 0 && ls.list[i].isLinear(ls.loops) {
				energy = ls.energy(ls.list[i], shift)
			}
		}
		if energy.Sign() <= 0 {
			return in, false
		}
		for i := range factor.All() {
			in.lines.list[i] = ls.list[i].rescaled(ls.loops, big.NewRat(1, 1), energy)
		}
		in.measure = new(big.Rat).Mul(in.measure, Power(energy, 2*ls.rank(factor)))
	}
	return in, true
}

// shift returns each loop momentum in the external vectors, where the sum of the squares is stationary.
// Massless lines then carry no external momentum, if any routing does that. It returns nil if the squares leave a loop free.
func (ls Lines) shift() [][]big.Rat {
	rows := squareMatrix(ls.loops + len(ls.gram))[:ls.loops]
	add := func(row []big.Rat, c *big.Rat, other []big.Rat) {
		for b := range row {
			row[b].Add(&row[b], new(big.Rat).Mul(c, &other[b]))
		}
	}
	for _, l := range ls.list {
		if c, q := l.asSquare(ls.loops); q != nil {
			for k, row := range rows {
				add(row, big.NewRat(int64(c.Sign()), 1), l.matrix[k])
			}
		}
	}
	for k, pivot := range rows {
		if pivot[k].Sign() == 0 { // The matrix is semidefinite, so no other row would do.
			return nil
		}
		for a, row := range rows {
			if c := new(big.Rat).Quo(&row[k], &pivot[k]); a != k {
				add(row, c.Neg(c), pivot)
			}
		}
	}
	shift := make([][]big.Rat, ls.loops)
	for k, row := range rows {
		shift[k] = make([]big.Rat, len(ls.gram))
		c := new(big.Rat).Inv(&row[k])
		add(shift[k], c.Neg(c), row[ls.loops:])
	}
	return shift
}

// energy returns the −2ω of a linear line, after a shift of the loop momenta.
func (ls Lines) energy(l *exactLine, shift [][]big.Rat) *big.Rat {
	constant := new(big.Rat).Set(&l.constant)
	for k := range ls.loops {
		half := ls.dot(l.matrix[k][ls.loops:], shift[k])
		constant.Add(constant.Add(constant, half), half)
	}
	_, factor := ls.intrinsicFactor(l)
	return constant.Quo(constant, factor)
}

// dot returns the scalar product of two sums of external vectors.
func (ls Lines) dot(p, q []big.Rat) *big.Rat {
	total := new(big.Rat)
	for a, row := range ls.gram {
		for b := range row {
			term := new(big.Rat).Mul(&p[a], &q[b])
			total.Add(total, term.Mul(term, &row[b]))
		}
	}
	return total
}

// rank counts the independent loop momenta in some lines.
func (ls Lines) rank(chosen lines.Mask) int {
	momenta := span{width: ls.loops}
	for i := range chosen.All() {
		for _, row := range ls.list[i].matrix {
			momentum := make(vector, ls.loops)
			for k := range momentum {
				momentum[k] = Residue(&row[k])
			}
			momenta.add(momentum)
		}
	}
	return len(momenta.rows)
}

// factors parts the lines into sets that share no loop momentum in some routing. Two squares are in one factor if one
// can replace the other in a basis of the loop momenta. The squares must span those.
func (ls Lines) factors() (factors []lines.Mask) {
	var basis lines.Mask
	for i, l := range ls.list {
		if _, q := l.asSquare(ls.loops); q != nil && ls.rank(basis|1<<i) > basis.Count() {
			basis |= 1 << i
		}
	}
	for i := range ls.list {
		joined := lines.Mask(1) << i
		for b := range basis.All() {
			if ls.rank(basis&^(1<<b)|1<<i) == ls.loops {
				joined |= 1 << b
			}
		}
		factors = slices.DeleteFunc(factors, func(factor lines.Mask) bool {
			if factor&joined != 0 {
				joined |= factor
			}
			return factor&joined != 0
		})
		factors = append(factors, joined)
	}
	return factors
}

// HasOnlySquares reports whether each line is an uncut multiple of m² − q².
func (in Integral) HasOnlySquares() bool {
	return !slices.ContainsFunc(in.lines.list, func(l *exactLine) bool {
		_, q := l.asSquare(in.lines.loops)
		return q == nil || l.isCut
	})
}
