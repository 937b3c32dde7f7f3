package feynman

import (
	"cmp"
	"fmt"
	"iter"
	"strings"
	"unique"
)

// An Element is a basis integral.
type Element struct {
	// Rank is the place in the basis, which is the order of results.
	Rank int
	Name string
	// integral is set if the element is an integral of a family, and has no name of its own.
	integral unique.Handle[Integral[Family]]
}

// firstIntegralRank is past every built-in basis.
const firstIntegralRank = 1 << 20

// ElementOf returns the element that is an integral of a family. It is named as the integral is written,
// and ranks after every built-in element, by its number of lines.
func ElementOf(integral Integral[Family]) Element {
	e := Element{Rank: firstIntegralRank, Name: integral.String(), integral: unique.Make(integral)}
	for _, n := range integral.Whole {
		if n > 0 {
			e.Rank++
		}
	}
	return e
}

// Integral returns what [ElementOf] was given, or false for a built-in element.
func (e Element) Integral() (Integral[Family], bool) {
	if e.Rank < firstIntegralRank {
		return Integral[Family]{}, false
	}
	return e.integral.Value(), true
}

// Compare is the order of the basis.
func (e Element) Compare(other Element) int {
	return cmp.Or(cmp.Compare(e.Rank, other.Rank), cmp.Compare(e.Name, other.Name))
}

// A Master is a product of powers of basis integrals. Most are one basis integral.
// Masters are comparable, and the zero Master is 1.
type Master struct{ first unique.Handle[link] }

// A link is the first factor of a master, with a power that is not 0, times factors of a later rank.
type link struct {
	element Element
	power   int
	rest    Master
}

// Master returns the product that has this one factor.
func (e Element) Master() Master { return Master{}.prepend(e, 1) }

func (m Master) prepend(e Element, power int) Master {
	if power == 0 {
		return m
	}
	return Master{unique.Make(link{e, power, m})}
}

// IsOne reports whether the master has no factors.
func (m Master) IsOne() bool { return m == Master{} }

// Factors yields the basis integrals in their order, each with its power.
func (m Master) Factors() iter.Seq2[Element, int] {
	return func(yield func(Element, int) bool) {
		for !m.IsOne() {
			first := m.first.Value()
			if !yield(first.element, first.power) {
				return
			}
			m = first.rest
		}
	}
}

// Times returns m·other^power.
func (m Master) Times(other Master, power int) Master {
	if other.IsOne() {
		return m
	}
	element, own, others := leading(m, other)
	rest := m.without(own).Times(other.without(others), power)
	return rest.prepend(element, own+others*power)
}

// Compare orders masters like their basis integrals: the one with the higher power of the first is earlier.
func (m Master) Compare(other Master) int {
	for m != other {
		_, own, others := leading(m, other)
		if own != others {
			return cmp.Compare(others, own)
		}
		m, other = m.without(own), other.without(others)
	}
	return 0
}

// leading returns the first basis integral in either of two masters, and its power in each.
func leading(a, b Master) (element Element, inA, inB int) {
	var x, y link
	if !a.IsOne() {
		x = a.first.Value()
	}
	if !b.IsOne() {
		y = b.first.Value()
	}
	switch order := x.element.Compare(y.element); {
	case b.IsOne() || !a.IsOne() && order < 0:
		return x.element, x.power, 0
	case a.IsOne() || order > 0:
		return y.element, 0, y.power
	default:
		return x.element, x.power, y.power
	}
}

// without drops the first factor, if leading has given it a power.
func (m Master) without(power int) Master {
	if power == 0 {
		return m
	}
	return m.first.Value().rest
}

// String writes the master as in "M3h", "M1*P1" or "M3f/P1".
func (m Master) String() string {
	if !m.IsOne() {
		if first := m.first.Value(); first.power == 1 && first.rest.IsOne() {
			return first.element.Name
		}
	}
	var above []string
	below := ""
	for element, power := range m.Factors() {
		name := element.Name
		if size := max(power, -power); size > 1 {
			name = fmt.Sprintf("%s^%d", name, size)
		}
		if power > 0 {
			above = append(above, name)
		} else {
			below += "/" + name
		}
	}
	return cmp.Or(strings.Join(above, "*"), "1") + below
}
