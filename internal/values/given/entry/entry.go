// Package entry is what a file of values says, as plain data.
package entry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// An Entry says that a sum of integrals has some value.
type Entry struct {
	// Place is as in "values.txt:3:1", and Name is the left side as it was written.
	Place, Name string
	// Left is the integrals, and Right is minus their value. A term of that needs no integral.
	Left, Right   []amplitude.Sum
	Kind          Kind
	Normalization Normalization
	// D is the dimension of a Number as a fraction, if the file states it.
	D string
	// Symbols are the free symbols in the value.
	Symbols []string
	// HasGamma tells that the value has a Γ function or an exponential of ε, or Euler's constant.
	HasGamma bool
	// HasEps tells that it is written with ε, and not only with d.
	HasEps bool
	// Remainders has the n of each O(εⁿ), and Decimals each decimal, by its hidden symbol. A Number has one remainder, which is in no term.
	Remainders map[string]int
	Decimals   map[string]Interval
}

// A Normalization is the factor for each loop that a file states, or empty.
type Normalization string

// The names are those of the flag --normalization.
const (
	ExpGamma      Normalization = "exp"
	GammaFunction Normalization = "gamma"
	NoFactor      Normalization = "none"
)

// A Kind tells for which d a value holds.
type Kind uint8

// A formula holds for every d, a series about d = 4, and a number at the one d that is asked for.
const (
	Formula Kind = iota
	Series
	Number
)

// hiddenMark starts a symbol that no input can spell.
const hiddenMark = "?"

// HiddenSymbol returns the symbol with a number, which no two remainders or decimals of a job may share.
func HiddenSymbol(number int) string { return fmt.Sprint(hiddenMark, number) }

// IsHidden reports whether a symbol stands for a remainder or a decimal.
func IsHidden(symbol string) bool { return strings.HasPrefix(symbol, hiddenMark) }

// An Error is a fault in an entry.
type Error struct{ Place, Cause string }

func (e *Error) Error() string { return e.Place + ": " + e.Cause }

// Errorf returns an [*Error] at the entry's place.
func (e *Entry) Errorf(format string, arguments ...any) error {
	return &Error{e.Place, fmt.Sprintf(format, arguments...)}
}

func (e *Entry) mentions(symbol string) bool { return slices.Contains(e.Symbols, symbol) }
