package multivariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// products is a program for what turns each target into a polynomial: its denominator over its lowest monomial.
// The first slots hold the bases, which are the inverses of the variables and then the factors. Each further slot is
// the product of two earlier ones. A product of powers is split in the middle of its range of bases, so that the
// targets share most of the parts.
type products struct {
	ring
	kernel       ff.Kernel
	variables    int
	inverted     bool // whether any inverse is used
	factors      []*Polynomial
	coefficients [][]ff.Element // of the factors
	indices      map[*Polynomial]int
	steps        [][2]slot
	slots        map[[2]slot]slot
}

type slot int32

// unit stands for the empty product.
const unit slot = -1

type basePower struct{ base, exponent int }

func newProducts(k ring, kernel ff.Kernel, variables int, batches []*batch) *products {
	p := &products{ring: k, kernel: kernel, variables: variables, indices: map[*Polynomial]int{}, slots: map[[2]slot]slot{}}
	for _, b := range batches {
		for _, t := range b.targets {
			for _, power := range t.powers {
				if _, seen := p.indices[power.Factor]; !seen {
					p.indices[power.Factor] = 0
					p.factors = append(p.factors, power.Factor)
				}
			}
		}
	}
	slices.SortFunc(p.factors, func(a, b *Polynomial) int { return a.Compare(*b) })
	for i, factor := range p.factors {
		p.indices[factor] = variables + i
		residues := make([]ff.Element, factor.Terms())
		for j := range residues {
			residues[j] = k.residue(factor.Coefficient(j))
		}
		p.coefficients = append(p.coefficients, residues)
	}
	var powers []basePower
	for _, b := range batches {
		b.multipliers = b.multipliers[:0]
		for _, t := range b.targets {
			powers = powers[:0]
			for v, e := range t.lowest {
				if e > 0 {
					powers, p.inverted = append(powers, basePower{v, e}), true
				}
			}
			for _, power := range t.powers {
				powers = append(powers, basePower{p.indices[power.Factor], power.Exponent})
			}
			b.multipliers = append(b.multipliers, p.productOf(powers, 0, p.bases()))
		}
		b.steps = len(p.steps)
	}
	p.slots = nil
	return p
}

func (p *products) bases() int { return p.variables + len(p.factors) }

// productOf returns the slot of some powers, whose bases ascend within a range.
func (p *products) productOf(powers []basePower, from, to int) slot {
	switch len(powers) {
	case 0:
		return unit
	case 1:
		return p.power(slot(powers[0].base), powers[0].exponent)
	}
	middle, left := (from+to)/2, 0
	for left < len(powers) && powers[left].base < middle {
		left++
	}
	return p.times(p.productOf(powers[:left], from, middle), p.productOf(powers[left:], middle, to))
}

func (p *products) power(base slot, exponent int) slot {
	if exponent == 1 {
		return base
	}
	half := p.power(base, exponent/2)
	if exponent%2 == 1 {
		return p.times(p.times(half, half), base)
	}
	return p.times(half, half)
}

func (p *products) times(a, b slot) slot {
	if a == unit || b == unit {
		return max(a, b)
	}
	step := [2]slot{a, b}
	product, known := p.slots[step]
	if !known {
		product = slot(p.bases() + len(p.steps))
		p.slots[step], p.steps = product, append(p.steps, step)
	}
	return product
}

// run computes the slots of the bases and of the first steps. It returns the lanes in which an inverse is infinite.
func (p *products) run(points, slots []ff.Block, steps int) (singular ff.Mask) {
	if p.inverted {
		copy(slots, points)
		singular = p.kernel.Invert(p.Field, slots[:p.variables])
	}
	var terms []ff.Block
	for i, factor := range p.factors {
		terms = slices.Grow(terms[:0], factor.Terms())[:factor.Terms()]
		for j := range terms {
			terms[j] = ones
			for v, e := range factor.Exponents(j) {
				for range e {
					p.kernel.Mul(p.Field, terms[j:j+1], terms[j:j+1], points[v:v+1])
				}
			}
		}
		p.kernel.Dot(p.Field, &slots[p.variables+i], p.coefficients[i], terms)
	}
	out := slots[p.bases():]
	for i, step := range p.steps[:steps] {
		p.kernel.Mul(p.Field, out[i:i+1], slots[step[0]:][:1], slots[step[1]:][:1])
	}
	return singular
}

var ones = ff.Block(slices.Repeat([]ff.Element{1}, ff.Lanes))
