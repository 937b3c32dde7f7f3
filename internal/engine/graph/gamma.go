package graph

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
)

// Gammas returns a product of Γ functions divided by its class, which is rational in d.
func (t *Table) Gammas(p *gamma.Product) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	s, known := t.gammas[p]
	if !known {
		for _, f := range *p {
			count := max(f.Power, -f.Power)
			for range count {
				s = t.product(dim.Linear{A: 1}, s, t.pochhammer(gamma.Factor{Exponent: f.Exponent, Power: f.Power / count}))
			}
		}
		t.gammas[p] = s
	}
	return s
}

// pochhammer returns (Γ(a + b·d/2)/Γ(b·d/2))^±1, or Γ(a)^±1 if b is 0, by Γ(x+1) = x·Γ(x).
func (t *Table) pochhammer(f gamma.Factor) Scalar {
	if f.Whole == 0 || f.Halves == 0 && f.Whole <= 2 {
		return One
	}
	if s, known := t.pochhammers[f]; known {
		return s
	}
	nearer, multiplies := f, f.Power > 0
	if f.Whole > 0 {
		nearer.Whole--
	} else {
		nearer.Whole++
		multiplies = !multiplies
	}
	// The lower of the two arguments is above/below.
	above := dim.Linear{A: int64(2 * min(f.Whole, nearer.Whole)), B: int64(f.Halves)}
	below := dim.Linear{A: 2}
	if above.B%2 == 0 {
		above, below = dim.Linear{A: above.A / 2, B: above.B / 2}, dim.Linear{A: 1}
	}
	if !multiplies {
		above, below = below, above
	}
	s := t.product(above, t.pochhammer(nearer), t.linearReciprocal(below))
	t.pochhammers[f] = s
	return s
}
