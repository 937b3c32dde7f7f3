package output

import "slices"

// Monomials are most of the text of a result in several variables. So the usual powers are spelt once, in cells of a
// fixed size, which are copied without a call or a branch.

// A powerTable has "*x^n" for each of some variables, from n = 0 for as long as that fits in a cell.
type powerTable struct {
	variables []string
	cells     [][]powerCell
}

type powerCell struct {
	text   [cellBytes]byte
	length int
}

const cellBytes = 16

// powersOf returns the table of some variables. Nearly always they are those of the last call.
func (s *infix) powersOf(variables []string) *powerTable {
	if s.lastPowers == nil {
		return &powerTable{cells: make([][]powerCell, len(variables))}
	}
	if last := s.lastPowers.Load(); last != nil && slices.Equal(last.variables, variables) {
		return last
	}
	const mostPowers = 64
	table := &powerTable{slices.Clone(variables), make([][]powerCell, len(variables))}
	var text []byte
	for v := range variables {
		for n := range uint16(mostPowers) {
			if text = s.appendMonomial(text[:0], true, []uint16{n}, nil, variables[v:]); len(text) > cellBytes {
				break
			}
			cell := powerCell{length: len(text)}
			copy(cell.text[:], text)
			table.cells[v] = append(table.cells[v], cell)
		}
	}
	s.lastPowers.Store(table)
	return table
}

// appendProduct is appendMonomial after a factor. It fails if a power is not in the table.
func (t *powerTable) appendProduct(dst []byte, exponents, divisor []uint16) ([]byte, bool) {
	end := len(dst)
	dst = slices.Grow(dst, cellBytes*len(exponents))
	dst = dst[:cap(dst)]
	for v, e := range exponents {
		if divisor != nil {
			e -= divisor[v]
		}
		if int(e) >= len(t.cells[v]) {
			return nil, false
		}
		cell := &t.cells[v][e]
		*(*[cellBytes]byte)(dst[end:]) = cell.text
		end += cell.length
	}
	return dst[:end], true
}
