package graph

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A Scalar is a position in Scalars: a function of the variables that multiplies a node.
type Scalar = ff.Slot

const (
	// One is the scalar 1.
	One Scalar = 0
	// NoScalar stands for a scalar whose value is 0.
	NoScalar = Zero
)

// Scalars defines each scalar by earlier ones, as a network does its nodes. A scalar without terms is a Given.
type Scalars struct {
	Network
	Marks []Mark
	// Invariants names the variables beside d, in order.
	Invariants []string

	givens []Given // A scalar without terms has its position here in place of a scale.
}

// A Given is a polynomial in d or, if there is none, an invariant.
type Given struct {
	Polynomial poly.Poly
	Invariant  string
}

// A Mark says what is done with the value of a scalar's definition, if anything.
type Mark uint8

const (
	// Inverted makes the scalar the inverse of that value.
	Inverted Mark = 1 + iota
	// Vanishes marks a scalar that is there only to be seen to be 0.
	Vanishes
)

func (s *Scalars) define(scale Scalar, mark Mark, terms ...ff.Term) Scalar {
	s.Marks = append(Room(s.Marks, 1), mark)
	return s.Add(scale, terms...)
}

func (s *Scalars) give(given Given, mark Mark) Scalar {
	s.givens = append(s.givens, given)
	return s.define(Scalar(len(s.givens)-1), mark)
}

// Given returns what a scalar is given as, or nil if it has terms.
func (s *Scalars) Given(x Scalar) *Given {
	if s.Ends[x] != s.Ends[x+1] {
		return nil
	}
	return &s.givens[s.Scales[x]]
}

// Position returns that of an invariant in Invariants.
func (s *Scalars) Position(invariant string) int { return slices.Index(s.Invariants, invariant) }

// Layers sorts the scalars by the number of inversions that they wait for. The divisors of a layer are inverted
// together, once all its definitions have been evaluated.
func (s *Scalars) Layers() [][]Scalar {
	var layers [][]Scalar
	ready := make([]int32, s.Len()) // the first layer that can use each scalar
	for x := range Scalar(s.Len()) {
		var layer int32
		for _, t := range s.Terms(x) {
			layer = max(layer, ready[t.X], ready[s.Scales[x]])
		}
		if int(layer) == len(layers) {
			layers = append(layers, nil)
		}
		layers[layer] = append(layers[layer], x)
		ready[x] = layer
		if s.Marks[x] == Inverted {
			ready[x]++
		}
	}
	return layers
}

// Divisors yields the polynomials in d that are given and inverted.
func (s *Scalars) Divisors(yield func(poly.Poly) bool) {
	for x, mark := range s.Marks {
		if mark != Inverted {
			continue
		}
		if given := s.Given(Scalar(x)); given != nil && !yield(given.Polynomial) {
			return
		}
	}
}

// LongestInteger returns the bits of the longest integer that is given.
func (s *Scalars) LongestInteger() (bits int) {
	for _, given := range s.givens {
		for _, c := range given.Polynomial {
			bits = max(bits, c.BitLen())
		}
	}
	return bits
}
