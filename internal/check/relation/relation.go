// Package relation is the form in which every source of checks states what it knows.
package relation

import (
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Relation says that a sum of integrals and masters is 0, at one value of d modulo the Goldilocks prime.
//
// A two-loop integral with a non-integer index stands for its product with the basis integral that
// its strategy names as the Insertion.
type Relation struct {
	Integrals []IntegralTerm
	Masters   []MasterTerm
}

// An IntegralTerm is a multiple of an integral.
type IntegralTerm struct {
	Coefficient goldilocks.Element
	Integral    rules.Integral
}

// A MasterTerm is a multiple of a master.
type MasterTerm struct {
	Coefficient goldilocks.Element
	Master      feynman.Master
}

// A Size says how far the indices of a source's relations reach.
type Size int

// The sizes, from the cheapest.
const (
	Quick Size = iota
	Default
	Deep
)
