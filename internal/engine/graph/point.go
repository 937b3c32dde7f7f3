package graph

import (
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
)

// A Point is one value of the variables modulo the Goldilocks prime. Networks are evaluated there in gnark-crypto's
// arithmetic, which shares no code with the kernels, and node by node, which shares none with the compiled programs.
type Point struct {
	d       goldilocks.Element
	scalars []goldilocks.Element
	// The multiples of 1 and of d from −tabulated on, which spare most terms two multiplications.
	ones, ds [2 * tabulated]goldilocks.Element
	// Sound is false if a scalar that must vanish does not: terms that a rule has dropped do not cancel.
	Sound bool
}

const tabulated = 128

// At evaluates the scalars, with a value for d and for each invariant. It fails if one of them divides by zero there.
func (s *Scalars) At(variables ...goldilocks.Element) (*Point, bool) {
	p := &Point{d: variables[0], scalars: make([]goldilocks.Element, s.Len()), Sound: true}
	for i := range p.ones {
		p.ones[i].SetInt64(int64(i - tabulated))
		p.ds[i].Mul(&p.ones[i], &p.d)
	}
	for _, layer := range s.Layers() {
		var divisors []goldilocks.Element
		for _, x := range layer {
			if given := s.Given(x); given != nil {
				p.scalars[x] = s.givenAt(given, variables)
			} else {
				p.Step(&s.Network, x, p.scalars)
			}
			switch isZero := p.scalars[x].IsZero(); {
			case s.Marks[x] == Vanishes:
				p.Sound = p.Sound && isZero
			case s.Marks[x] == Inverted && isZero:
				return nil, false
			case s.Marks[x] == Inverted:
				divisors = append(divisors, p.scalars[x])
			}
		}
		inverses := goldilocks.BatchInvert(divisors)
		for _, x := range layer {
			if s.Marks[x] == Inverted {
				p.scalars[x], inverses = inverses[0], inverses[1:]
			}
		}
	}
	return p, true
}

func (s *Scalars) givenAt(given *Given, variables []goldilocks.Element) (value goldilocks.Element) {
	if given.Polynomial == nil {
		return variables[1+s.Position(given.Invariant)]
	}
	for _, c := range slices.Backward(given.Polynomial) {
		var coefficient goldilocks.Element
		value.Mul(&value, &variables[0])
		value.Add(&value, coefficient.SetBigInt(c))
	}
	return value
}

// Scalar returns the value of a scalar.
func (p *Point) Scalar(x Scalar) *goldilocks.Element { return &p.scalars[x] }

// AlwaysSingular reports whether a divisor is a multiple of the Goldilocks prime, so that At fails at every point.
func (s *Scalars) AlwaysSingular() bool {
	nonZero := func(c *big.Int) bool { return !new(goldilocks.Element).SetBigInt(c).IsZero() }
	for divisor := range s.Divisors {
		if !slices.ContainsFunc(divisor, nonZero) {
			return true
		}
	}
	if len(s.Invariants) == 0 {
		return false
	}
	generic := []goldilocks.Element{goldilocks.NewElement(mpoly.GenericValue(dim.D.String()))}
	for _, name := range s.Invariants {
		generic = append(generic, goldilocks.NewElement(mpoly.GenericValue(name)))
	}
	_, isRegular := s.At(generic...)
	return !isRegular
}

// linear sets z = a + b·d.
func (p *Point) linear(z *goldilocks.Element, a, b int32) {
	if i, j := uint32(a+tabulated), uint32(b+tabulated); i < 2*tabulated && j < 2*tabulated {
		z.Add(&p.ones[i], &p.ds[j])
		return
	}
	var constant goldilocks.Element
	z.Add(z.Mul(z.SetInt64(int64(b)), &p.d), constant.SetInt64(int64(a)))
}

func (p *Point) addTerms(sum *goldilocks.Element, terms []ff.Term, values []goldilocks.Element) {
	for _, t := range terms {
		var product goldilocks.Element
		p.linear(&product, t.A, t.B)
		sum.Add(sum, product.Mul(&product, &values[t.X]))
	}
}

// Step evaluates a node whose terms have their values. On entry its own is what is fed into it, which is 0 but for a source.
func (p *Point) Step(network *Network, node Node, values []goldilocks.Element) {
	sum := values[node]
	p.addTerms(&sum, network.Terms(node), values)
	values[node].Mul(&sum, &p.scalars[network.Scales[node]])
}
