package custom

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// At returns the definition of an open job's family with a number for each symbol, none of them at a pole.
func (d Definition) At(valueOf func(symbol string) rational.Number) Definition {
	inNumbers := func(given []Line) []Line {
		given = slices.Clone(given)
		for i, l := range given {
			var terms []Monomial
			for _, t := range l.Terms {
				k := slices.IndexFunc(terms, func(u Monomial) bool { return u.Left == t.Left && u.Right == t.Right })
				if k < 0 {
					k, terms = len(terms), append(terms, Monomial{Coefficient: new(big.Rat), Left: t.Left, Right: t.Right})
				}
				terms[k].Coefficient.Add(terms[k].Coefficient, t.at(valueOf).Rat())
			}
			given[i].Terms = slices.DeleteFunc(terms, func(t Monomial) bool { return t.Coefficient.Sign() == 0 })
		}
		return given
	}
	d.Lines, d.Gram, d.IsOpen = inNumbers(d.Lines), slices.Clone(d.Gram), false
	for i, row := range d.Gram {
		d.Gram[i] = inNumbers(row)
	}
	return d
}

// VectorsWith returns the external vectors that have a symbol in one of their scalar products.
func (d *Definition) VectorsWith(symbol string) (vectors []string) {
	hasSymbol := func(l Line) bool {
		return slices.ContainsFunc(l.Terms, func(t Monomial) bool { return slices.Contains(t.symbols(), symbol) })
	}
	for i, row := range d.Gram {
		if slices.ContainsFunc(row, hasSymbol) {
			vectors = append(vectors, d.Externals[i])
		}
	}
	return vectors
}
