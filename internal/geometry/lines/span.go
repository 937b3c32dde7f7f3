package lines

import "slices"

// The columns of a Span's rows.
const (
	products       = (MaxLoops+1)*(MaxLoops+2)/2 - 1 // all but the external vector squared
	constantColumn = products
	lineColumns    = constantColumn + 1
	divisorColumn  = lineColumns + MaxLines
)

// A Combination is Constant + Σ Lines[i]·Dᵢ.
type Combination struct {
	Constant int
	Lines    [MaxLines]int
}

// Terms counts the combination's terms.
func (c Combination) Terms() int {
	terms := 0
	for _, x := range append(c.Lines[:], c.Constant) {
		if x != 0 {
			terms++
		}
	}
	return terms
}

// A Span writes forms in some lines of a set. Of dependent lines it uses the earliest.
type Span struct {
	externalSquare int
	basis          echelon
}

// Span prepares to write forms in the given lines.
func (s Set) Span(among Mask) *Span {
	span := &Span{externalSquare: 1, basis: echelon{columns: products, rows: make([]row, 0, among.Count())}}
	if s.Massless() {
		span.externalSquare = -1
	}
	for i := range among.All() {
		r := span.row(s.Lines[i].Form())
		r[lineColumns+i] = -1
		span.basis.add(&r)
	}
	return span
}

// Express writes f with integer coefficients, if that is possible.
// It also fails, and never wraps around, for momenta so long that the elimination passes 31 bits.
func (s *Span) Express(f Form) (Combination, bool) {
	r := s.row(f)
	r[divisorColumn] = 1
	if s.basis.reduce(&r) != dependent {
		return Combination{}, false
	}
	divisor := r[divisorColumn]
	for i := constantColumn; i < divisorColumn; i++ {
		if r[i]%divisor != 0 {
			return Combination{}, false
		}
		r[i] /= divisor
	}
	return Combination{Constant: r[constantColumn], Lines: [MaxLines]int(r[lineColumns:])}, true
}

func (s *Span) row(f Form) row {
	var r row
	column := 0
	for i := 1; i <= MaxLoops; i++ {
		column += copy(r[column:], f.Matrix[i][:i+1])
	}
	r[constantColumn] = f.Constant + s.externalSquare*f.Matrix[0][0]
	return r
}

// SingleLine returns the line that the combination is, if it is one.
func (c Combination) SingleLine() (int, bool) {
	i := slices.Index(c.Lines[:], 1)
	return i, i >= 0 && c.Terms() == 1
}
