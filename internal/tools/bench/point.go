package main

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
	"unicode"
)

// point is where all results are compared: values of d and of any invariants, modulo a prime below
// 2^63. Its arithmetic shares nothing with the code that it checks.
type point struct {
	prime, d   residue
	invariants map[string]residue
	isGeneric  bool // each invariant takes a value from its name instead
}

type residue uint64

func (at point) add(a, b residue) residue { return (a + b) % at.prime }

func (at point) neg(a residue) residue { return (at.prime - a) % at.prime }

func (at point) mul(a, b residue) residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return residue(bits.Rem64(high, low, uint64(at.prime)))
}

func (at point) pow(a residue, exponent uint64) residue {
	power := residue(1)
	for ; exponent > 0; exponent, a = exponent/2, at.mul(a, a) {
		if exponent%2 == 1 {
			power = at.mul(power, a)
		}
	}
	return power
}

func (at point) div(a, b residue) (residue, error) {
	if b == 0 {
		return 0, errors.New("division by zero")
	}
	return at.mul(a, at.pow(b, uint64(at.prime)-2)), nil
}

// integer reads a signed decimal of any length.
func (at point) integer(text string) (residue, error) {
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return 0, fmt.Errorf("%.40q is not an integer", text)
	}
	return residue(n.Mod(n, big.NewInt(int64(at.prime))).Uint64()), nil
}

func (at point) variable(name string) (residue, error) {
	if name == "d" {
		return at.d, nil
	}
	if at.isGeneric {
		hash := sha256.Sum256([]byte(name))
		return residue(binary.LittleEndian.Uint64(hash[:])) % at.prime, nil
	}
	value, known := at.invariants[name]
	if !known {
		return 0, fmt.Errorf("%.40s has no value", name)
	}
	return value, nil
}

// evaluate reads a rational function written with d, invariants, integers, + - * / ^ and brackets.
func (at point) evaluate(text string) (residue, error) {
	e := expression{point: at, rest: strings.Join(strings.Fields(text), "")}
	value := e.sum()
	if e.rest != "" {
		e.fail(errors.New("expected an operator"))
	}
	return value, e.err
}

// expression is a recursive-descent parser that keeps its first error.
type expression struct {
	point
	rest string
	err  error
}

func (e *expression) fail(err error) {
	if err != nil && e.err == nil {
		e.err, e.rest = fmt.Errorf("%w before %.20q", err, e.rest), ""
	}
}

func (e *expression) take(token string) (found bool) {
	e.rest, found = strings.CutPrefix(e.rest, token)
	return found
}

func (e *expression) digits() (digits string) {
	end := 0
	for end < len(e.rest) && '0' <= e.rest[end] && e.rest[end] <= '9' {
		end++
	}
	digits, e.rest = e.rest[:end], e.rest[end:]
	return digits
}

func (e *expression) name() (name string) {
	rest := strings.TrimLeftFunc(e.rest, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	name, e.rest = strings.TrimSuffix(e.rest, rest), rest
	return name
}

func (e *expression) sum() residue {
	value := e.product()
	for strings.HasPrefix(e.rest, "+") || strings.HasPrefix(e.rest, "-") {
		value = e.add(value, e.product()) // the factor takes the sign
	}
	return value
}

func (e *expression) product() residue {
	value := e.factor()
	for {
		switch {
		case e.take("*"):
			value = e.mul(value, e.factor())
		case e.take("/"):
			var err error
			value, err = e.div(value, e.factor())
			e.fail(err)
		default:
			return value
		}
	}
}

func (e *expression) factor() (value residue) {
	var err error
	switch {
	case e.take("+"):
		return e.factor()
	case e.take("-"):
		return e.neg(e.factor())
	case e.rest != "" && unicode.IsLetter(rune(e.rest[0])):
		value, err = e.variable(e.name())
	case e.take("("):
		if value = e.sum(); !e.take(")") {
			err = errors.New("expected )")
		}
	default:
		value, err = e.integer(e.digits())
	}
	if e.fail(err); !e.take("^") {
		return value
	}
	exponent, err := strconv.ParseUint(e.digits(), 10, 64)
	e.fail(err)
	return e.pow(value, exponent)
}
