package shape

import (
	"crypto/sha256"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A Signature is a canonical form written out, so two sectors have the same one only if their forms are equal.
// It is the same in every run. The zero value is that of no sector.
type Signature struct {
	hash uint64 // tells most forms apart at once
	text string
}

// Digest returns the SHA-256 of the form, for a table that is too small to hold the forms themselves.
func (s Signature) Digest() [sha256.Size]byte { return sha256.Sum256([]byte(s.text)) }

// write lists the kind of each line, and then the lines and the coefficient of each term.
func (f *form) write() Signature {
	var text []byte
	for _, kind := range f.kinds {
		text = strconv.AppendInt(append(text, ' '), int64(kind), 10)
	}
	for _, t := range f.terms {
		text = strconv.AppendUint(append(text, ';'), uint64(t.monomial), 16)
		text = appendNumber(text, t.coefficient)
	}
	return Signature{f.hash, string(text)}
}

// appendNumber appends a space and a number, in full.
func appendNumber(text []byte, x rational.Number) []byte {
	text = append(text, ' ')
	if n, isInteger := x.Int64(); isInteger {
		return strconv.AppendInt(text, n, 10)
	}
	return append(text, x.String()...)
}
