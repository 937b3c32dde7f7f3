package integrand

import (
	"cmp"
	"math/big"
)

// Symmetries compare lines up to a factor, which must keep the side on which the pole is passed.

// A kind says what fixes that side. Only lines of one kind are images of each other.
type kind int

const (
	square         kind = iota // a multiple of m² − q² − i0
	conjugate                  // a multiple of m² − q² + i0
	belowThreshold             // a multiple of c + q·v − i0 with c > 0
	asWritten                  // It has +i0 as it is written, unless another is stated.
	cutSquare                  // a delta function of a multiple of m² − q²
	cutOther                   // one of any other line
)

// A normalisation says how a line differs from the plainest of its multiples.
type normalisation struct {
	kind                  kind
	factor, inverseFactor element
	momentum              vector // the q of a square
	isOdd                 bool   // It is cut, and its factor is negative: δ(−x) lacks the sign of 1/(−x).
}

func newNormalisation(k kind, factor *big.Rat) normalisation {
	return normalisation{kind: k, factor: Residue(factor), inverseFactor: inverse(Residue(factor)), isOdd: k >= cutSquare && factor.Sign() < 0}
}

func (l *exactLine) normalisation(loops int) normalisation {
	k, factor, momentum := l.plainest(loops)
	n := newNormalisation(k, factor)
	for _, component := range momentum {
		n.momentum = append(n.momentum, Residue(component))
	}
	return n
}

// plainest returns the parts of a normalisation in exact numbers.
func (l *exactLine) plainest(loops int) (k kind, factor *big.Rat, momentum []*big.Rat) {
	factor, momentum = l.asSquare(loops)
	switch {
	case momentum == nil && l.isCut:
		_, factor = l.oriented(loops)
		k = cutOther
	case momentum == nil:
		k, factor = l.oriented(loops)
	case l.isCut:
		k, momentum = cutSquare, l.directed(momentum)
	case l.side == factor.Sign():
		k = conjugate
	}
	return k, factor, momentum
}

func (l *exactLine) isLinear(loops int) bool { return content(l.matrix[:loops], loops).Sign() == 0 }

// asSquare returns c and q if the matrix is −c·q·qᵀ in the rows of the loop momenta, where q has coprime integers.
func (l *exactLine) asSquare(loops int) (c *big.Rat, q []*big.Rat) {
	for k, row := range l.matrix[:loops] {
		if row[k].Sign() == 0 {
			continue
		}
		length := content(l.matrix[k:k+1], loops)
		for a := range row {
			q = append(q, new(big.Rat).Quo(&row[a], length))
		}
		multiple := new(big.Rat).Quo(&row[k], Power(q[k], 2))
		for a := range loops {
			for b := range q {
				entry := new(big.Rat).Mul(q[a], q[b])
				if entry.Mul(entry, multiple).Cmp(&l.matrix[a][b]) != 0 {
					return nil, nil
				}
			}
		}
		return multiple.Neg(multiple), q
	}
	return nil, nil
}

func (l *exactLine) oriented(loops int) (kind, *big.Rat) {
	factor := content(l.matrix[:loops], len(l.matrix))
	if factor.Sign() == 0 {
		return asWritten, big.NewRat(1, 1)
	}
	k, sign := asWritten, cmp.Or(l.side, 1)
	if l.isLinear(loops) && l.constant.Sign() != 0 && l.constant.Sign() != l.side {
		k, sign = belowThreshold, l.constant.Sign()
	}
	return k, factor.Mul(factor, big.NewRat(int64(sign), 1))
}

// content returns the greatest fraction of which all entries in the first columns are integer multiples.
func content(rows [][]big.Rat, columns int) *big.Rat {
	common := new(big.Rat)
	for _, row := range rows {
		for i := range columns {
			left := new(big.Int).Mul(common.Num(), row[i].Denom())
			right := new(big.Int).Mul(row[i].Num(), common.Denom())
			common.SetFrac(left.GCD(nil, nil, left, right), right.Mul(common.Denom(), row[i].Denom()))
		}
	}
	return common
}
