package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Recipe says how an identity is derived. It is a sum, with spaces around + and -, of terms that end in one of
//
//	d1.(k1-k3)      ∂/∂k1·(k1−k3) applied to the integrand; also (d1+d2).v and dp.k1
//	lines(1,2,3)    the linear relation between those lines
//	bt5, bt5'       another identity of the family, and its mirror image
//
// Before that stand factors, such as 2, n3 and (d-n4-3), and the paper's shifts, such as 2- and 0+.
// They act from right to left.
type Recipe struct {
	Label, Text string
	Source      Source
}

// A Derivation holds what has been derived from a family so far. It is for one goroutine.
type Derivation struct {
	*Family
	Symmetries []lines.Permutation

	deriver    *ibp.Deriver
	identities map[string]ibp.Identity
	scaleless  []verdict // by sector
}

type verdict uint8

const (
	undecided verdict = iota
	vanishes
	survives
)

// Derive starts a derivation.
func (f *Family) Derive() *Derivation {
	f.checkRoom()
	return &Derivation{
		Family:     f,
		Symmetries: f.Symmetries(),
		identities: map[string]ibp.Identity{},
		scaleless:  make([]verdict, 1<<len(f.Denominators())),
	}
}

func (d *Derivation) isScaleless(sector lines.Mask) bool {
	if int(sector) >= len(d.scaleless) || d.scaleless[sector] == undecided {
		d.decide(sector)
	}
	return d.scaleless[sector] == vanishes
}

func (d *Derivation) decide(sector lines.Mask) {
	if int(sector) >= len(d.scaleless) {
		panic(fmt.Sprintf("rules: a numerator of %s has become a denominator", d.ID))
	}
	d.scaleless[sector] = survives
	if d.Scaleless(sector) {
		d.scaleless[sector] = vanishes
	}
}

// Identity derives the identity with the given label, or from the given recipe.
func (d *Derivation) Identity(recipe string) ibp.Identity {
	if id, known := d.identities[recipe]; known {
		return id
	}
	var sum ibp.Identity
	if words := strings.Fields(recipe); len(words) == 1 {
		sum = d.atom(recipe)
	} else {
		for len(words) > 0 {
			end := 1 + slices.IndexFunc(append(words[1:len(words):len(words)], "+"), isSign)
			sum = sum.Plus(d.term(words[:end]))
			words = words[end:]
		}
	}
	d.identities[recipe] = sum
	return sum
}

func isSign(word string) bool { return word == "+" || word == "-" }

func isShift(word string) bool { return len(word) > 1 && isSign(word[len(word)-1:]) }

func (d *Derivation) term(words []string) ibp.Identity {
	id := d.Identity(words[len(words)-1])
	for _, word := range slices.Backward(words[:len(words)-1]) {
		switch {
		case word == "+":
		case word == "-":
			id = id.Times(ibp.Constant(-1))
		case isShift(word):
			id = id.Shifted(d.shift(word))
		default:
			id = id.Times(d.polynomial(word))
		}
	}
	return id
}

func (d *Derivation) atom(word string) ibp.Identity {
	if label, primed := strings.CutSuffix(word, "'"); primed {
		if len(d.Symmetries) != 2 {
			panic(fmt.Sprintf("rules: %s: %s needs exactly one mirror symmetry", d.ID, word))
		}
		return d.Identity(label).Permuted(d.Symmetries[1])
	}
	if i := slices.IndexFunc(d.Identities, func(r Recipe) bool { return r.Label == word }); i >= 0 {
		return d.Identity(d.Identities[i].Text)
	}
	if d.deriver == nil {
		d.deriver = new(ibp.NewDeriver(d.Set))
	}
	if by, q, ok := strings.Cut(word, "."); ok {
		return d.deriver.Divergence(lines.Momentum(by), lines.Momentum(q))
	}
	list, ok := strings.CutPrefix(word, "lines(")
	if !ok {
		panic(fmt.Sprintf("rules: %s has no identity %q", d.ID, word))
	}
	var among lines.Mask
	for label := range strings.SplitSeq(strings.TrimSuffix(list, ")"), ",") {
		among |= 1 << d.position(label)
	}
	return d.deriver.Dependence(among)
}

// shift reads a product of the paper's raising and lowering operators, such as "4+ 0+", or "1" for none.
func (f *Family) shift(text string) ibp.Shift {
	var s ibp.Shift
	if text == "1" {
		return s
	}
	for word := range strings.FieldsSeq(text) {
		label, direction := word[:len(word)-1], word[len(word)-1:]
		i := f.position(label)
		step := f.Sign(i) * notation.Int(direction+"1")
		s[i] = integer.Narrow[int8](int(s[i]) + step)
	}
	return s
}

// A linear is constant + Σ indices[i]·nᵢ.
type linear struct {
	constant dim.Exponent
	indices  [lines.MaxLines]int
}

// linear reads a sum of numbers, d, d/2 and the family's indices.
func (f *Family) linear(text string) linear {
	var l linear
	for _, t := range notation.Sum(text) {
		switch t.Symbol {
		case "":
			l.constant.Whole += t.Coefficient
		case "d":
			l.constant.Halves += 2 * t.Coefficient
		case "d/2":
			l.constant.Halves += t.Coefficient
		default:
			i := f.position(t.Symbol)
			l.indices[i] += f.Sign(i) * t.Coefficient
		}
	}
	return l
}

// dot returns Σ indices[i]·n[i].
func (l *linear) dot(n *Indices) int {
	sum := 0
	for i, times := range l.indices {
		sum += times * int(n[i])
	}
	return sum
}

func (f *Family) polynomial(text string) ibp.Polynomial {
	l := f.linear(text)
	p := ibp.Constant(l.constant.Whole).Plus(ibp.Multiple(l.constant.Halves, ibp.HalfD))
	for i, times := range l.indices {
		if times != 0 {
			p = p.Plus(ibp.Multiple(times, ibp.Variable(i)))
		}
	}
	return p
}
