// Package frozen keeps the shapes in which the first release handed out internal values. Outside programs
// could not name their types, but could index them and call their methods. Only deprecated names use this package.
package frozen

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Master has the power of each basis integral, by its position in the book.
type Master [16]int8

// NewMaster converts a master. It panics on one that does not fit, which the first release's API cannot produce.
func NewMaster(m feynman.Master) Master {
	var powers Master
	for element, power := range m.Factors() {
		if element.Rank >= len(powers) || power != int(int8(power)) {
			panic("the master " + m.String() + " does not fit the deprecated API")
		}
		powers[element.Rank] = int8(power)
	}
	return powers
}

// Current undoes [NewMaster].
func (m Master) Current(book *rules.RuleSet) feynman.Master {
	var product feynman.Master
	for i, basis := range book.Basis[:min(len(book.Basis), len(m))] {
		product = product.Times(book.Master(basis.Name), int(m[i]))
	}
	return product
}

// Times returns m·other^power.
func (m Master) Times(other Master, power int) Master {
	for i := range m {
		m[i] += other[i] * int8(power)
	}
	return m
}

// Compare orders masters like their basis integrals in the book.
func (m Master) Compare(other Master) int { return slices.Compare(other[:], m[:]) }

// Indices has an integer for each line of a family. A numerator's power counts as a negative index.
type Indices [11]int

// Permuted returns the indices with their lines renamed.
func (n *Indices) Permuted(by *lines.Permutation) Indices {
	var renamed Indices
	for i, index := range n {
		renamed[by[i]] = index
	}
	return renamed
}

// An Integral has the index Whole[i] + Halves[i]·d/2 on line i of its family.
type Integral struct {
	Family        *rules.Family
	Whole, Halves Indices
}

// NewIntegral converts an integral of one of the paper's families.
func NewIntegral(in rules.Integral) Integral {
	converted := Integral{Family: in.Family}
	for i := range converted.Whole {
		converted.Whole[i] = int(in.Whole[i])
		converted.Halves[i] = int(in.Halves[i])
	}
	return converted
}

func (in Integral) current() rules.Integral {
	converted := rules.Integral{Family: in.Family}
	for i := range in.Whole {
		converted.Whole[i] = int16(in.Whole[i])
		converted.Halves[i] = int16(in.Halves[i])
	}
	return converted
}

// String writes the integral as in "Ib(1,1,1,1,1,1,1,1;0)".
func (in Integral) String() string { return in.current().String() }

// Gammas returns the value of an integral whose family has a formula.
func (in Integral) Gammas() gamma.Product { return rules.Gammas(in.current()) }

// A Book is a [rules.RuleSet] whose methods take and return the shapes above.
type Book struct{ *rules.RuleSet }

// Master returns the named basis integral.
func (b *Book) Master(name string) Master { return NewMaster(b.RuleSet.Master(name)) }

// MasterName writes a master as in "M3h", "M1*P1" or "M3f/P1".
func (b *Book) MasterName(m Master) string { return m.Current(b.RuleSet).String() }

// Gammas returns the Γ functions in a master.
func (b *Book) Gammas(m Master) gamma.Product { return b.RuleSet.Gammas(m.Current(b.RuleSet)) }

// Loops returns the loops of a master's factors, less those of its divisors.
func (b *Book) Loops(m Master) int { return b.RuleSet.Loops(m.Current(b.RuleSet)) }

// FindMaster forwards to [rules.RuleSet.FindMaster].
func (b *Book) FindMaster(class gamma.Class, irreducible string) (Master, bool) {
	m, found := b.RuleSet.FindMaster(class, irreducible)
	return NewMaster(m), found
}

// A Product is a [rules.Product] in the shapes above.
type Product struct {
	Gammas gamma.Product
	Core   Integral
	Master Master
}

// Resolve forwards to [rules.RuleSet.Resolve].
func (b *Book) Resolve(integrals []Integral, master Master) (Product, error) {
	factors := make([]rules.Integral, len(integrals))
	for i, integral := range integrals {
		factors[i] = integral.current()
	}
	product, err := b.RuleSet.Resolve(factors, master.Current(b.RuleSet))
	return Product{product.Gammas, NewIntegral(product.Core), NewMaster(product.Master)}, err
}
