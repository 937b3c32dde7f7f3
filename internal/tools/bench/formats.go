package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// format is one of grinder-ff's output formats.
type format struct {
	name  string
	flags []string
	read  func(io.Reader, point) (table, error)
}

var (
	textFormat = format{"text", nil, readText}
	jsonFormat = format{"JSON", []string{"--format", "json"}, readJSON}
)

// readText reads "integral =" lines, each followed by "+ (coefficient)*basis" lines.
func readText(r io.Reader, at point) (table, error) {
	results := table{}
	var current combination
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, math.MaxInt)
	for number := 1; lines.Scan(); number++ {
		line := lines.Text()
		if name, ok := strings.CutSuffix(strings.TrimSuffix(line, " 0"), " ="); ok {
			current = combination{}
			results[name] = current
			continue
		}
		star := afterBracket(line)
		if !strings.HasPrefix(line[star:], "*") || current == nil {
			return nil, fmt.Errorf("line %d is neither an integral nor a term of one", number)
		}
		c, err := at.evaluate(line[:star])
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		current[termKey(strings.Clone(line[star+1:]))] = c // a clone lets go of the line
	}
	return results, lines.Err()
}

// afterBracket returns the position after the first pair of brackets, or 0.
func afterBracket(line string) int {
	depth := 0
	for i := range len(line) {
		switch line[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// termKey names a product of a basis integral and symbols, whatever their order.
func termKey(product string) string {
	factors := strings.FieldsFunc(product, func(r rune) bool { return r == '*' })
	slices.Sort(factors)
	return strings.Join(factors, "*")
}

type jsonTerm struct {
	Basis, Factor, Scale string
	Num                  []jsonMonomial
	Den                  []struct {
		Poly  []jsonMonomial
		Power uint64
	}
}

// A jsonMonomial is a coefficient, whose place in a list tells its power of d. With open invariants, it is
// a list of a coefficient and the powers of d and of each invariant.
type jsonMonomial struct {
	coefficient string
	powers      []uint64
}

func (m *jsonMonomial) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		return json.Unmarshal(data, &m.coefficient)
	}
	coefficient, powers, _ := bytes.Cut(data[1:], []byte(","))
	return errors.Join(json.Unmarshal(coefficient, &m.coefficient), json.Unmarshal(append([]byte("["), powers...), &m.powers))
}

// readJSON decodes one result at a time, since a table can be hundreds of megabytes.
func readJSON(r io.Reader, at point) (table, error) {
	decoder := json.NewDecoder(r)
	variables, err := readJSONHeader(decoder, at)
	if err != nil {
		return nil, fmt.Errorf("looking for the results: %w", err)
	}
	results := table{}
	for decoder.More() {
		var result struct {
			Name  string
			Terms []jsonTerm
		}
		err := decoder.Decode(&result)
		if err != nil {
			return nil, err
		}
		results[result.Name] = combination{}
		for _, term := range result.Terms {
			key := termKey(term.Factor + "*" + term.Scale + "*" + term.Basis)
			if results[result.Name][key], err = term.evaluate(at, variables); err != nil {
				return nil, fmt.Errorf("%s: %w", result.Name, err)
			}
		}
	}
	return results, nil
}

// readJSONHeader moves to the first result, and returns the values of d and of the file's invariants.
func readJSONHeader(decoder *json.Decoder, at point) (variables []residue, err error) {
	names := []string{"d"}
	for afterKey := false; ; {
		token, err := decoder.Token()
		if token == "invariants" {
			var invariants []string
			err = decoder.Decode(&invariants)
			names = append(names, invariants...)
		}
		if err != nil {
			return nil, err
		}
		if afterKey && token == json.Delim('[') {
			break
		}
		afterKey = token == "results"
	}
	variables = make([]residue, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		variables[i], err = at.variable(names[i])
	}
	return variables, err
}

func (term jsonTerm) evaluate(at point, variables []residue) (residue, error) {
	denominator := residue(1)
	for _, factor := range term.Den {
		value, err := at.polynomial(factor.Poly, variables)
		if err != nil {
			return 0, err
		}
		denominator = at.mul(denominator, at.pow(value, factor.Power))
	}
	numerator, err := at.polynomial(term.Num, variables)
	if err != nil {
		return 0, err
	}
	return at.div(numerator, denominator)
}

func (at point) polynomial(monomials []jsonMonomial, variables []residue) (sum residue, err error) {
	powerOfD := residue(1)
	for _, m := range monomials {
		value, err := at.integer(m.coefficient)
		if err != nil {
			return 0, err
		}
		if m.powers == nil {
			value, powerOfD = at.mul(value, powerOfD), at.mul(powerOfD, at.d)
		} else if len(m.powers) != len(variables) {
			return 0, fmt.Errorf("a term has %d exponents for %d variables", len(m.powers), len(variables))
		}
		for i, power := range m.powers {
			value = at.mul(value, at.pow(variables[i], power))
		}
		sum = at.add(sum, value)
	}
	return sum, nil
}
