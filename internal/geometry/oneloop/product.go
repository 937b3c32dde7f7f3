package oneloop

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A Product is Number·π^Pi·Π Powers·Π √(Roots − i0)·Gammas.
type Product struct {
	Number rational.Number
	Pi     int
	// Powers have distinct bases, which are not 1.
	Powers []Power
	Roots  []rational.Number
	// Gammas all depend on d.
	Gammas gamma.Product

	// isUndefined tells that a formula has met a pole that d does not regulate, or a power of 0.
	isUndefined bool
}

// A Power is (Base − i0)^Exponent.
type Power struct {
	Base     rational.Number
	Exponent dim.Exponent
}

func one() Product { return Product{Number: rational.Int(1)} }

func (p *Product) multiplyPower(base rational.Number, exponent dim.Exponent) {
	if base.IsZero() {
		p.isUndefined = true
		return
	}
	if base.Equal(rational.Int(1)) {
		return
	}
	i := slices.IndexFunc(p.Powers, func(q Power) bool { return q.Base.Equal(base) })
	if i < 0 {
		i = len(p.Powers)
		p.Powers = append(p.Powers, Power{Base: base})
	}
	p.Powers[i].Exponent = p.Powers[i].Exponent.Plus(1, exponent)
	if p.Powers[i].Exponent == (dim.Exponent{}) {
		p.Powers = slices.Delete(p.Powers, i, i+1)
	}
}

// multiplyRoot multiplies by √(base − i0).
func (p *Product) multiplyRoot(base rational.Number) {
	if i := slices.IndexFunc(p.Roots, base.Equal); i >= 0 {
		p.Roots = slices.Concat(p.Roots[:i], p.Roots[i+1:])
		p.multiplyPower(base, dim.Exponent{Whole: 1})
	} else if !base.Equal(rational.Int(1)) {
		p.Roots = append(slices.Clip(p.Roots), base)
	}
}

type arguments = []dim.Exponent

// multiplyGammas multiplies by Π Γ(above)/Π Γ(below).
func (p *Product) multiplyGammas(above, below arguments) {
	for _, z := range above {
		p.multiplyGamma(z, 1)
	}
	for _, z := range below {
		p.multiplyGamma(z, -1)
	}
}

func (p *Product) multiplyGamma(z dim.Exponent, power int) {
	switch {
	case z.Halves != 0:
		p.Gammas = p.Gammas.Times(gamma.Product{{Exponent: z, Power: 1}}, power)
	case z.Whole > 0:
		for n := 2; n < z.Whole; n++ {
			p.Number = p.Number.Mul(rational.Int(int64(n)).Pow(power))
		}
	case power < 0:
		p.Number = rational.Number{}
	default:
		p.isUndefined = true
	}
}

// multiplyHalfGamma multiplies by a power of Γ(z + 1/2)/√π, which is 2^(1 − 2z)·Γ(2z)/Γ(z).
func (p *Product) multiplyHalfGamma(z dim.Exponent, power int) {
	p.multiplyPower(rational.Int(2), dim.Exponent{Whole: power}.Plus(-2*power, z))
	p.multiplyGamma(z.Plus(1, z), power)
	p.multiplyGamma(z, -power)
}
