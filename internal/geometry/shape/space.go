// Package shape is the geometry of any family. From a list of lines it finds which
// sectors are scaleless, which have dependent lines, and which are the same integral in other momenta.
//
// Everything here is exact. The numbers are fractions, or in an open job rational functions of its invariants.
package shape

import (
	"iter"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

const (
	// MaxLoops is the most loops of a family.
	MaxLoops = 5
	// MaxLines bounds the lines of a family, and also the scalar products that depend on its loop momenta.
	MaxLines = feynman.MaxIndices
)

// A Space is the vectors of a family: its loop momenta, numbered from 0, and then its external vectors.
type Space struct {
	Loops int
	// Gram holds the scalar products of the external vectors.
	Gram []rational.Vector
	// Names tells the external vectors of different spaces apart. Only a space with cut lines needs them.
	Names []string
}

// Vectors counts the loop momenta and the external vectors.
func (s *Space) Vectors() int { return s.Loops + len(s.Gram) }

// Products counts the scalar products that depend on a loop momentum.
func (s *Space) Products() int { return s.Loops*(s.Loops+1)/2 + s.Loops*len(s.Gram) }

// position returns the place in a Line of the product of two vectors, of which the first is a loop momentum and
// the second is not before it.
func (s *Space) position(a, b int) int { return a*s.Vectors() - a*(a+1)/2 + b }

// products yields the two vectors of each scalar product, in the order of a Line.
func (s *Space) products() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for a := range s.Loops {
			for b := a; b < s.Vectors(); b++ {
				if !yield(a, b) {
					return
				}
			}
		}
	}
}

// A Line is a denominator or a numerator: a coefficient for each scalar product of a Space, and then a constant.
type Line = rational.Vector

// NewLine returns the line that is a constant.
func (s *Space) NewLine(constant rational.Number) Line {
	line := make(Line, s.Products()+1)
	line[s.Products()] = constant
	return line
}

// AddProduct adds c times the scalar product of two of the space's vectors to a line.
func (s *Space) AddProduct(line Line, c rational.Number, a, b int) {
	a, b = min(a, b), max(a, b)
	position := s.Products()
	if a < s.Loops {
		position = s.position(a, b)
	} else {
		c = c.Mul(s.Gram[a-s.Loops][b-s.Loops])
	}
	line[position] = line[position].Add(c)
}

// AddDot adds c times the scalar product of two combinations of the space's vectors to a line.
func (s *Space) AddDot(line Line, c rational.Number, left, right rational.Vector) {
	for a, x := range left {
		if x.IsZero() {
			continue
		}
		for b, y := range right {
			if !y.IsZero() {
				s.AddProduct(line, c.Mul(x).Mul(y), a, b)
			}
		}
	}
}

// Gradient returns the derivative of a line by a loop momentum, as a combination of the space's vectors.
func (s *Space) Gradient(line Line, loop int) rational.Vector {
	gradient := make(rational.Vector, s.Vectors())
	for b := range gradient {
		gradient[b] = line[s.position(min(loop, b), max(loop, b))]
	}
	gradient[loop] = gradient[loop].Add(gradient[loop])
	return gradient
}

// A Routing is a change of loop momenta. Element i is what replaces the space's vector i.
type Routing []rational.Vector

// Reroute returns a line after a change of momenta.
func (s *Space) Reroute(line Line, routing Routing) Line { return s.rerouteInto(s, line, routing) }

// rerouteInto is Reroute for a routing that is written in the vectors of another space.
func (s *Space) rerouteInto(other *Space, line Line, routing Routing) Line {
	image := other.NewLine(line[s.Products()])
	for a, b := range s.products() {
		if c := line[s.position(a, b)]; !c.IsZero() {
			other.AddDot(image, c, routing[a], routing[b])
		}
	}
	return image
}

// NullVectors returns a basis of the sums of external vectors that are orthogonal to them all, like the momentum
// transfer in forward kinematics. Mostly there is none. Each is keyed by its last vector, which has the weight 1.
func (s *Space) NullVectors() (nulls map[int]rational.Vector) {
	var independent []int
	span := rational.NewSpan(len(s.Gram))
	for i, row := range s.Gram {
		weights, dependent := span.Express(row)
		if !dependent {
			span.Add(row)
			independent = append(independent, i)
			continue
		}
		null := rational.Unit(s.Vectors(), s.Loops+i)
		for k, other := range independent {
			null[s.Loops+other] = weights[k].Neg()
		}
		if nulls == nil {
			nulls = map[int]rational.Vector{}
		}
		nulls[s.Loops+i] = null
	}
	return nulls
}
