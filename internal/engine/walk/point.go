package walk

import (
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A Point is one value of d modulo the Goldilocks prime. Networks are evaluated there in gnark-crypto's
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

// At evaluates the scalars. It fails if one of them divides by zero at d.
func (s Scalars) At(d goldilocks.Element) (*Point, bool) {
	p := &Point{d: d, scalars: make([]goldilocks.Element, len(s)), Sound: true}
	for i := range p.ones {
		p.ones[i].SetInt64(int64(i - tabulated))
		p.ds[i].Mul(&p.ones[i], &d)
	}
	for _, layer := range s.Layers() {
		var divisors []goldilocks.Element
		for _, i := range layer {
			p.scalars[i] = p.scalar(&s[i])
			isZero := p.scalars[i].IsZero()
			p.Sound = p.Sound && (isZero || !s[i].Vanishes)
			if s[i].Inverted && isZero {
				return nil, false
			} else if s[i].Inverted {
				divisors = append(divisors, p.scalars[i])
			}
		}
		inverses := goldilocks.BatchInvert(divisors)
		for _, i := range layer {
			if s[i].Inverted {
				p.scalars[i], inverses = inverses[0], inverses[1:]
			}
		}
	}
	return p, true
}

// scalar evaluates a definition, but for its inversion.
func (p *Point) scalar(definition *ScalarDefinition) (value goldilocks.Element) {
	for _, c := range slices.Backward(definition.Polynomial) {
		var coefficient goldilocks.Element
		value.Mul(&value, &p.d)
		value.Add(&value, coefficient.SetBigInt(c))
	}
	if definition.Polynomial == nil {
		p.addTerms(&value, definition.Terms, p.scalars)
		value.Mul(&value, &p.scalars[definition.Scale])
	}
	return value
}

// AlwaysSingular reports whether a divisor is a multiple of the Goldilocks prime, so that At fails at every d.
func (s Scalars) AlwaysSingular() bool {
	nonZero := func(c *big.Int) bool { return !new(goldilocks.Element).SetBigInt(c).IsZero() }
	return slices.ContainsFunc(s, func(d ScalarDefinition) bool {
		return d.Inverted && d.Polynomial != nil && !slices.ContainsFunc(d.Polynomial, nonZero)
	})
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

// Run evaluates the network. On entry values holds what is fed into each node, which is 0 but for the sources.
func (p *Point) Run(network *Network, values []goldilocks.Element) {
	for node := range Node(network.Len()) {
		p.Step(network, node, values)
	}
}

// Step evaluates one node, as Run does.
func (p *Point) Step(network *Network, node Node, values []goldilocks.Element) {
	sum := values[node]
	p.addTerms(&sum, network.Terms(node), values)
	values[node].Mul(&sum, &p.scalars[network.Scales[node]])
}
