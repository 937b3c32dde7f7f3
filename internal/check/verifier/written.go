package verifier

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
)

// A writtenFile is a file in the JSON format.
type writtenFile struct {
	variable    dim.Variable
	invariants  []string
	definitions map[string]string // the integrands of masters, by their names
	results     []writtenResult
}

// A writtenResult is an entry of the JSON format, with its integers taken modulo the prime.
type writtenResult struct {
	Name  string        `json:"name"`
	Terms []writtenTerm `json:"terms"`
}

type writtenTerm struct {
	Basis  string          `json:"basis"`
	Num    polynomial      `json:"num"`
	Den    []writtenFactor `json:"den"`
	Factor string          `json:"factor"`
	Scale  string          `json:"scale"`
	// own is the term without its coefficient, if its master is an integral of the user's.
	own *amplitude.Statement
}

type writtenFactor struct {
	Poly  polynomial `json:"poly"`
	Power uint32     `json:"power"`
}

// A polynomial lists its coefficients from the power 0 upward, or else has the exponents in each term.
type polynomial []monomial

type monomial struct {
	element
	exponents []uint32 // of d or ε, and then of each invariant
}

// UnmarshalJSON reads a string of decimal digits, or a list of such a string and exponents.
func (m *monomial) UnmarshalJSON(text []byte) error {
	if list, isList := bytes.CutPrefix(text, []byte("[")); isList {
		words := bytes.Split(bytes.TrimSuffix(list, []byte("]")), []byte(","))
		if len(words) == 1 {
			return fmt.Errorf("%.40s is not a coefficient with its exponents", text)
		}
		for _, word := range words[1:] {
			exponent, err := strconv.ParseUint(string(bytes.TrimSpace(word)), 10, 32)
			if err != nil {
				return fmt.Errorf("%.40s is not an exponent", bytes.TrimSpace(word))
			}
			m.exponents = append(m.exponents, uint32(exponent))
		}
		text = bytes.TrimSpace(words[0])
	}
	var ok bool
	if m.element, ok = parseDecimal(bytes.Trim(text, `"`)); !ok {
		return fmt.Errorf("%.40s is not a decimal integer", text)
	}
	return nil
}

// fits reports whether all terms are of one kind, with an exponent for each variable or for none.
func (p polynomial) fits(variables int) bool {
	return !slices.ContainsFunc(p, func(m monomial) bool {
		return len(m.exponents) != len(p[0].exponents) || m.exponents != nil && len(m.exponents) != variables
	})
}

func parseDecimal(text []byte) (z element, ok bool) {
	digits, negative := bytes.CutPrefix(text, []byte("-"))
	ten := integer(10)
	for _, c := range digits {
		if c < '0' || c > '9' {
			return z, false
		}
		z = affine(int(c-'0'), 1, z.Mul(&z, &ten))
	}
	if negative {
		z.Neg(&z)
	}
	return z, len(digits) > 0
}

func (p polynomial) at(x []element) (z element) {
	for _, m := range slices.Backward(p) {
		if m.exponents == nil {
			z.Mul(&z, &x[0])
		}
		for variable, exponent := range m.exponents {
			for power := x[variable]; exponent > 0; exponent /= 2 {
				if exponent%2 == 1 {
					m.Mul(&m.element, &power)
				}
				power.Square(&power)
			}
		}
		z.Add(&z, &m.element)
	}
	return z
}

// at returns the coefficient, unless its denominator is 0.
func (t *writtenTerm) at(x []element) (element, bool) {
	above, below := t.Num.at(x), integer(1)
	for _, f := range t.Den {
		var power element
		below.Mul(&below, power.Exp(f.Poly.at(x), big.NewInt(int64(f.Power))))
	}
	return *above.Div(&above, &below), !below.IsZero()
}

// readResults reads a file entry by entry, since a table can be hundreds of megabytes of digits.
func readResults(r io.Reader) (*writtenFile, error) {
	r, err := input.Decoded(r)
	if err != nil {
		return nil, err
	}
	file := &writtenFile{}
	decoder := json.NewDecoder(r)
	version := 0
	if err := expect(decoder, '{'); err != nil {
		return nil, err
	}
	for decoder.More() {
		key, err := decoder.Token()
		switch {
		case err != nil:
		case key == "version":
			if err = decoder.Decode(&version); err == nil && version != 1 && version != 2 {
				err = fmt.Errorf("this release reads versions 1 and 2, not %d", version)
			}
		case key == "results":
			file.results, err = appendEntries(file.results, decoder)
		case key == "invariants":
			err = decoder.Decode(&file.invariants)
		case key == "definitions":
			err = decoder.Decode(&file.definitions)
		case key == "variable":
			var name string
			if err = decoder.Decode(&name); err == nil {
				file.variable, err = dim.ParseVariable(name)
			}
		default:
			err = decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return nil, inPlainWords(err, fmt.Sprint(key))
		}
	}
	if err := expect(decoder, '}'); err != nil {
		return nil, err
	}
	switch _, err := decoder.Token(); {
	case !errors.Is(err, io.EOF):
		return nil, errors.New("there is more text after the results")
	case version == 0:
		return nil, errors.New(`it has no "version"`)
	case len(file.results) == 0:
		return nil, errors.New("it holds no results")
	case (version == 2) != (len(file.invariants) > 0):
		return nil, errors.New(`version 2 needs "invariants", and version 1 has none`)
	}
	return file, file.checkExponents()
}

func (f *writtenFile) checkExponents() error {
	variables := 1 + len(f.invariants)
	for i, result := range f.results {
		for _, t := range result.Terms {
			if !t.Num.fits(variables) || slices.ContainsFunc(t.Den, func(factor writtenFactor) bool { return !factor.Poly.fits(variables) }) {
				return fmt.Errorf("entry %d: each term of a polynomial must have %d exponents, or all must have none", i+1, variables)
			}
		}
	}
	return nil
}

// inPlainWords rewords the error for a value of the wrong kind, which would name Go's types. The key is the one it stands under.
func inPlainWords(err error, key string) error {
	if fault, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%.60q cannot hold the %.60s that it has", cmp.Or(fault.Field, key), fault.Value)
	}
	return err
}

func appendEntries(results []writtenResult, decoder *json.Decoder) ([]writtenResult, error) {
	if err := expect(decoder, '['); err != nil {
		return nil, err
	}
	for decoder.More() {
		var entry writtenResult
		err := decoder.Decode(&entry)
		if err == nil && (entry.Name == "" || entry.Terms == nil) {
			err = errors.New(`it needs a "name" and "terms"`)
		}
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", len(results)+1, inPlainWords(err, "results"))
		}
		results = append(results, entry)
	}
	return results, expect(decoder, ']')
}

func expect(decoder *json.Decoder, want json.Delim) error {
	token, err := decoder.Token()
	switch {
	case errors.Is(err, io.EOF):
		return io.ErrUnexpectedEOF
	case err == nil && token != want:
		return fmt.Errorf("expected '%v' before byte %d", want, decoder.InputOffset())
	}
	return err
}
