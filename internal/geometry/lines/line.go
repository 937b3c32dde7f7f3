// Package lines is the linear algebra of propagators. From a list of lines alone it finds
// how scalar products are written in them, and which changes
// of loop momenta turn one list into another.
//
// Units are v² = 1 and −2ω = 1, or −p² = 1 in a massless family.
package lines

import (
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// MaxLoops is the room for loop momenta in a Vector.
const MaxLoops = 4

// A Vector is an integer combination of momenta. Component 0 is the external vector,
// v or p, and component i is the loop momentum kᵢ.
type Vector [1 + MaxLoops]int

// Momentum reads a vector such as "k1-k3" or "k2+p". The derivatives in "d1+d2" and "dp" read the same way.
func Momentum(text string) Vector {
	var q Vector
	for _, t := range notation.Sum(text) {
		switch name := strings.TrimLeft(t.Symbol, "kd"); name {
		case "v", "p":
			q[0] += t.Coefficient
		default:
			q[notation.Int(name)] += t.Coefficient
		}
	}
	return q
}

// Plus returns q + times·r.
func (q Vector) Plus(times int, r Vector) Vector {
	for i := range q {
		q[i] += times * r[i]
	}
	return q
}

// Negated returns −q.
func (q Vector) Negated() Vector { return Vector{}.Plus(-1, q) }

// A Form is Constant + Σᵢⱼ Matrix[i][j]·kᵢ·kⱼ, with a symmetric matrix and k₀ the external vector.
type Form struct {
	Constant int
	Matrix   [1 + MaxLoops]Vector
}

// TwiceDot returns the form 2 a·b.
func TwiceDot(a, b Vector) Form {
	var f Form
	for i := range f.Matrix {
		f.Matrix[i] = Vector{}.Plus(a[i], b).Plus(b[i], a)
	}
	return f
}

// Derivative returns q·∂f/∂k, where k runs along the vector by.
func (f Form) Derivative(by, q Vector) Form {
	var gradient Vector
	for i, row := range f.Matrix {
		gradient = gradient.Plus(by[i], row)
	}
	return TwiceDot(gradient, q)
}

// Kind tells the propagators apart.
type Kind uint8

// The kinds of line.
const (
	KindLight   Kind = iota // −q²
	KindHeavy               // 1 − 2q·v
	KindProduct             // 2a·b, in numerators only
)

// A Line is a denominator or a numerator of a family.
type Line struct {
	Kind     Kind
	Momentum Vector
	Other    Vector // the second factor of a KindProduct
}

// Light returns the massless line −q².
func Light(q string) Line { return Line{Kind: KindLight, Momentum: Momentum(q)} }

// Heavy returns the heavy-quark line 1 − 2q·v.
func Heavy(q string) Line { return Line{Kind: KindHeavy, Momentum: Momentum(q)} }

// Product returns the numerator 2a·b.
func Product(a, b string) Line {
	return Line{Kind: KindProduct, Momentum: Momentum(a), Other: Momentum(b)}
}

// Form writes the line in scalar products.
func (l Line) Form() Form {
	var f Form
	switch l.Kind {
	case KindLight:
		for i := range f.Matrix {
			f.Matrix[i] = Vector{}.Plus(-l.Momentum[i], l.Momentum)
		}
	case KindHeavy:
		f = TwiceDot(l.Momentum, Vector{-1})
		f.Constant = 1
	case KindProduct:
		f = TwiceDot(l.Momentum, l.Other)
	}
	return f
}

// Format writes the line as a formula, with the given name for the external vector.
func (l Line) Format(external string) string {
	switch l.Kind {
	case KindLight:
		return "-" + l.Momentum.factor(external) + "^2"
	case KindHeavy:
		return "1 - 2*" + l.Momentum.factor(external) + "." + external
	default:
		if l.Other == (Vector{-1}) {
			return "-2*" + l.Momentum.factor(external) + "." + external
		}
		return "2*" + l.Momentum.factor(external) + "." + l.Other.factor(external)
	}
}

// Format writes the vector as a sum, with the given name for the external vector.
func (q Vector) Format(external string) string {
	var terms []notation.Term
	for i := 1; i <= MaxLoops; i++ {
		terms = append(terms, notation.Term{Coefficient: q[i], Symbol: fmt.Sprint("k", i)})
	}
	return notation.Format(append(terms, notation.Term{Coefficient: q[0], Symbol: external}))
}

func (q Vector) factor(external string) string {
	text := q.Format(external)
	if strings.ContainsAny(text, "-+*") {
		return "(" + text + ")"
	}
	return text
}
