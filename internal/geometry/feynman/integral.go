// Package feynman has the words that every stage shares: an integral, a master, and a dimensionful scale.
package feynman

import (
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

const (
	// MaxIndices is the most indices that a family can have.
	MaxIndices = 24
	// MaxIndex is the largest size of an index in the input.
	MaxIndex = 100
)

// Indices holds the exponent of 1/D for each line D of a family, and then zeros. So a numerator's is negative.
type Indices [MaxIndices]int16

// A Signature is how the integrals of a family are written.
type Signature struct {
	Name    string
	Indices int
	// Denominators counts the indices before the semicolon. Those after it are written as powers of numerators.
	Denominators int
}

// A Family is what an integral needs to know about its family.
type Family interface{ Signature() Signature }

// An Integral has the index Whole[i] + Halves[i]·d/2 on line i of its family. Integrals are comparable.
type Integral[F Family] struct {
	Family        F
	Whole, Halves Indices
}

// HasIntegerIndices reports whether no index depends on d.
func (in Integral[F]) HasIntegerIndices() bool { return in.Halves == Indices{} }

// Sign returns the exponent of 1/Dᵢ for a unit of the written index: −1 after the semicolon, else 1.
func (s Signature) Sign(i int) int {
	if i >= s.Denominators {
		return -1
	}
	return 1
}

// Written returns the indices as people write them.
func (in Integral[F]) Written() []dim.Exponent {
	signature := in.Family.Signature()
	written := make([]dim.Exponent, signature.Indices)
	for i := range written {
		written[i] = dim.Exponent{Whole: signature.Sign(i) * int(in.Whole[i]), Halves: int(in.Halves[i])}
	}
	return written
}

// String writes the integral as in "Ib(1,1,1,1,1,1,1,1;0)" or "J(1,1,3-d,1,1;0)".
func (in Integral[F]) String() string {
	signature := in.Family.Signature()
	text := append(make([]byte, 0, 48), signature.Name...)
	for i := range signature.Indices {
		text = append(text, IndexSeparator(i, signature.Denominators))
		text = AppendIndex(text, signature.Sign(i)*int(in.Whole[i]), int(in.Halves[i]))
	}
	return string(append(text, ')'))
}

// IndexSeparator returns what stands before index i of an integral.
func IndexSeparator(i, denominators int) byte {
	switch i {
	case 0:
		return '('
	case denominators:
		return ';'
	default:
		return ','
	}
}

// AppendIndex appends whole + halves·d/2, as in "-1" or "2-d/2".
func AppendIndex(text []byte, whole, halves int) []byte {
	if halves == 0 {
		return strconv.AppendInt(text, int64(whole), 10)
	}
	sum := notation.Format([]notation.Term{{Coefficient: whole}, notation.Halves(halves)})
	return append(text, strings.ReplaceAll(sum, " ", "")...)
}

// An IndexError says why a name and a list of indices are no integral.
type IndexError struct {
	// Position counts the indices from 0. It is −1 if the name or the number of indices is at fault.
	Position int
	Cause    string
}

func (e *IndexError) Error() string { return e.Cause }
