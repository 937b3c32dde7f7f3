// Package mpoly is exact polynomials in several named symbols, with integer coefficients. They are meant to be as small
// as those in the lines of a family.
package mpoly

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Symbol is an invariant, with the sign that it is taken to have.
type Symbol struct {
	Name       string
	IsNegative bool
}

// Compare is the order of symbols, by name.
func (s Symbol) Compare(other Symbol) int {
	if s.Name == other.Name && s != other {
		panic("mpoly: the symbol " + s.Name + " has both signs")
	}
	return cmp.Compare(s.Name, other.Name)
}

// A Poly is an integer, or else a polynomial of degree 1 or more in its first symbol, whose coefficients are
// polynomials in later symbols. The zero value is 0. A Poly is never changed.
type Poly struct {
	integer      *big.Int
	first        Symbol
	coefficients []Poly // from the power 0 up
}

// Integer returns a constant, and keeps its argument.
func Integer(n *big.Int) Poly {
	if n.Sign() == 0 {
		return Poly{}
	}
	return Poly{integer: n}
}

// Int returns a constant.
func Int(n int64) Poly { return Integer(big.NewInt(n)) }

// Variable returns a symbol.
func Variable(s Symbol) Poly { return Poly{first: s, coefficients: []Poly{{}, Int(1)}} }

// in returns the polynomial with some coefficients in a symbol that is before all of theirs.
func in(s Symbol, coefficients []Poly) Poly {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].IsZero() {
		coefficients = coefficients[:len(coefficients)-1]
	}
	switch len(coefficients) {
	case 0:
		return Poly{}
	case 1:
		return coefficients[0]
	}
	return Poly{first: s, coefficients: coefficients}
}

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return p.integer == nil && p.coefficients == nil }

// Constant returns the value of a polynomial without symbols, which the caller must not change, or else nil.
func (p Poly) Constant() *big.Int {
	if p.IsZero() {
		return new(big.Int)
	}
	return p.integer
}

// IsOne reports whether p is 1.
func (p Poly) IsOne() bool { return p.integer != nil && p.integer.IsInt64() && p.integer.Int64() == 1 }

// Equal reports whether two polynomials are the same.
func (p Poly) Equal(q Poly) bool {
	if p.integer != nil && q.integer != nil {
		return p.integer.Cmp(q.integer) == 0
	}
	return p.integer == q.integer && p.first == q.first && slices.EqualFunc(p.coefficients, q.coefficients, Poly.Equal)
}

// firstOf returns the first symbol in either of two polynomials, or false if they have none.
func firstOf(p, q Poly) (Symbol, bool) {
	if p.coefficients == nil || q.coefficients != nil && q.first.Compare(p.first) < 0 {
		return q.first, q.coefficients != nil
	}
	return p.first, true
}

// by returns the coefficients in a symbol that none of the polynomial's is before.
func (p Poly) by(s Symbol) []Poly {
	if p.coefficients != nil && p.first == s {
		return p.coefficients
	}
	return []Poly{p}
}

// each returns the polynomial with a function applied to its coefficients in the first symbol.
func (p Poly) each(f func(Poly) Poly) Poly {
	mapped := make([]Poly, len(p.coefficients))
	for i, c := range p.coefficients {
		mapped[i] = f(c)
	}
	return in(p.first, mapped)
}

// Neg returns −p.
func (p Poly) Neg() Poly {
	if p.integer != nil {
		return Poly{integer: new(big.Int).Neg(p.integer)}
	}
	return p.each(Poly.Neg)
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	s, hasSymbol := firstOf(p, q)
	switch {
	case p.IsZero():
		return q
	case q.IsZero():
		return p
	case !hasSymbol:
		return Integer(new(big.Int).Add(p.integer, q.integer))
	}
	a, b := p.by(s), q.by(s)
	sum := make([]Poly, max(len(a), len(b)))
	copy(sum, a)
	for i, c := range b {
		sum[i] = sum[i].Add(c)
	}
	return in(s, sum)
}

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	s, hasSymbol := firstOf(p, q)
	switch {
	case p.IsZero() || q.IsOne():
		return p
	case q.IsZero() || p.IsOne():
		return q
	case !hasSymbol:
		return Integer(new(big.Int).Mul(p.integer, q.integer))
	}
	a, b := p.by(s), q.by(s)
	product := make([]Poly, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			product[i+j] = product[i+j].Add(x.Mul(y))
		}
	}
	return in(s, product)
}

// Derivative returns the derivative by the symbol with a name.
func (p Poly) Derivative(name string) Poly {
	if p.coefficients == nil || p.first.Name != name {
		return p.each(func(c Poly) Poly { return c.Derivative(name) })
	}
	derivative := make([]Poly, len(p.coefficients)-1)
	for i, c := range p.coefficients[1:] {
		derivative[i] = c.Mul(Int(int64(i + 1)))
	}
	return in(p.first, derivative)
}

// A Ring is somewhere that polynomials can be evaluated.
type Ring[T any] struct {
	Integer func(*big.Int) T
	Symbol  func(Symbol) T
	// MulAdd returns a·b + c.
	MulAdd func(a, b, c T) T
}

// Value evaluates a polynomial by Horner's rule.
func (r Ring[T]) Value(p Poly) T {
	if p.coefficients == nil {
		return r.Integer(p.Constant())
	}
	x, last := r.Symbol(p.first), len(p.coefficients)-1
	value := r.Value(p.coefficients[last])
	for _, c := range slices.Backward(p.coefficients[:last]) {
		value = r.MulAdd(value, x, r.Value(c))
	}
	return value
}

// A Power is a symbol with an exponent that is not 0.
type Power struct {
	Symbol
	Exponent int
}

// Terms yields the coefficient and the powers of each term, the highest first. Callers must not keep or change them.
func (p Poly) Terms() iter.Seq2[*big.Int, []Power] {
	return func(yield func(*big.Int, []Power) bool) { p.terms(nil, yield) }
}

func (p Poly) terms(powers []Power, yield func(*big.Int, []Power) bool) bool {
	for exponent, c := range slices.Backward(p.coefficients) {
		own := powers
		if exponent > 0 {
			own = append(powers, Power{p.first, exponent}) //nolint:gocritic // Each term may use the room of the last.
		}
		if !c.terms(own, yield) {
			return false
		}
	}
	return p.integer == nil || yield(p.integer, powers)
}

// LeadingSign returns the sign of the highest term.
func (p Poly) LeadingSign() int {
	for c := range p.Terms() {
		return c.Sign()
	}
	return 0
}

// String writes the polynomial as in "s^2 - 4*m2*s + 1".
func (p Poly) String() string {
	var text strings.Builder
	for c, powers := range p.Terms() {
		switch {
		case c.Sign() < 0 && text.Len() == 0:
			text.WriteString("-")
		case c.Sign() < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		var factors []string
		if size := new(big.Int).Abs(c).String(); size != "1" || len(powers) == 0 {
			factors = append(factors, size)
		}
		for _, power := range powers {
			factors = append(factors, power.Name)
			if power.Exponent > 1 {
				factors[len(factors)-1] += "^" + strconv.Itoa(power.Exponent)
			}
		}
		text.WriteString(strings.Join(factors, "*"))
	}
	return cmp.Or(text.String(), "0")
}
