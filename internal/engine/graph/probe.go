package graph

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
)

// ProbeField is the prime at which a probe tells what is 0. The final check, at another, sees if that was bad luck.
var ProbeField = ff.Prime(2)

// A Probe evaluates a growing table of scalars at one point.
type Probe struct {
	field   ff.Field
	random  *rand.Rand
	d       ff.Element
	salt    uint64
	scalars []ff.Element
	// inverses has some that were found lately. Most divisors come up many times, and an inversion is slow.
	inverses [1 << inverseBits]struct{ of, is ff.Element }
}

const (
	inverseBits = 10
	hashFactor  = 0x9e3779b97f4a7c15
)

func newProbe(field ff.Field, seed uint64) *Probe {
	p := &Probe{field: field, random: rand.New(rand.NewPCG(seed, field.Modulus()))}
	p.d, p.salt = field.Random(p.random), p.random.Uint64()
	return p
}

// invariant returns the value of one, which does not depend on the order in which goroutines came upon them.
func (p *Probe) invariant(name string) ff.Element {
	return p.field.Random(rand.New(rand.NewPCG(p.salt, mpoly.GenericValue(name))))
}

// ErrUnlucky is the error of numbers that were made to be multiples of the probe's prime.
var ErrUnlucky = errors.New("a number of the job is a multiple of 2^63 - 259, the prime at which masters are chosen")

func (p *Probe) linear(t ff.Term) ff.Element {
	f := p.field
	if t.B == 0 {
		return f.FromInt(int64(t.A))
	}
	return f.Add(f.FromInt(int64(t.A)), f.Mul(f.FromInt(int64(t.B)), p.d))
}

// step returns the value of a node that has terms.
func (p *Probe) step(n *Network, node Node, values []ff.Element) (sum ff.Element) {
	f := p.field
	for _, t := range n.Terms(node) {
		sum = f.Add(sum, f.Mul(p.linear(t), values[t.X]))
	}
	return f.Mul(sum, p.scalars[n.Scales[node]])
}

// nodes returns the value of each node that is needed, with a random one for each source.
func (p *Probe) nodes(n *Network, needed []bool) []ff.Element {
	values := make([]ff.Element, n.Len())
	for node, isNeeded := range needed {
		switch {
		case !isNeeded:
		case len(n.Terms(Node(node))) == 0:
			values[node] = p.field.Random(p.random)
		default:
			values[node] = p.step(n, Node(node), values)
		}
	}
	return values
}

func (p *Probe) inverse(x ff.Element) ff.Element {
	cached := &p.inverses[uint64(x)*hashFactor>>(64-inverseBits)]
	if cached.of != x {
		cached.of, cached.is = x, p.field.Inv(x)
	}
	return cached.is
}

// Extend evaluates the scalars that are new. It fails if one of them divides by zero.
func (p *Probe) Extend(s *Scalars) error {
	f := p.field
	p.scalars = slices.Grow(p.scalars, s.Len()-len(p.scalars))
	for x := Scalar(len(p.scalars)); int(x) < s.Len(); x++ {
		var value ff.Element
		switch given := s.Given(x); {
		case given == nil:
			value = p.step(&s.Network, x, p.scalars)
		case given.Polynomial == nil:
			value = p.invariant(given.Invariant)
		default:
			for _, c := range slices.Backward(given.Polynomial) {
				value = f.Add(f.Mul(value, p.d), f.FromBig(c))
			}
		}
		if s.Marks[x] == Inverted && value == 0 {
			return ErrUnlucky
		} else if s.Marks[x] == Inverted {
			value = p.inverse(value)
		}
		p.scalars = append(p.scalars, value)
	}
	return nil
}

// Scalar returns the value of a scalar that the probe has been extended to.
func (p *Probe) Scalar(x Scalar) ff.Element { return p.scalars[x] }
