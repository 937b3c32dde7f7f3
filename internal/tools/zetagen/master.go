package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A master is a basis integral with its decimals, and the exact terms that have been found so far.
type master struct {
	rules.BasisIntegral
	numbers ball.Series
	exact   zeta.Series
	// reduced is exact over the normalizer, and rows[i] has the residues of its multiples of monomials[i].
	reduced []zeta.Polynomial
	rows    [][]ff.Element
	// findings has one for each exact term.
	findings []finding
}

// A finding says how an exact term was found.
type finding struct {
	integral    string // whose series it came from
	spareDigits int
}

func newMaster(integral rules.BasisIntegral, numbers ball.Series) *master {
	return &master{BasisIntegral: integral, numbers: numbers, exact: zeta.Series{Low: numbers.Low}, rows: make([][]ff.Element, len(monomials))}
}

// weight returns that of the last exact term, or −1.
func (m *master) weight() int {
	if len(m.exact.Terms) == 0 {
		return -1
	}
	return weightAt(m.exact, m.exact.End()-1)
}

// String says how far the exact terms reach, and how they were found.
func (m *master) String() string {
	if len(m.findings) == 0 {
		return m.Name + " has no exact term."
	}
	spareDigits := math.MaxInt
	for _, f := range m.findings {
		spareDigits = min(spareDigits, f.spareDigits)
	}
	const format = "%s has weight %d, with %d spare digits or more. Its last term was sought in %s."
	return fmt.Sprintf(format, m.Name, m.weight(), spareDigits, m.findings[len(m.findings)-1].integral)
}

// add appends an exact term.
func (m *master) add(term zeta.Polynomial, how finding) {
	reduced := zeta.Sum(slices.Concat(term, m.nextReducedPart())...)
	m.exact.Terms = append(m.exact.Terms, term)
	m.reduced = append(m.reduced, reduced)
	m.findings = append(m.findings, how)
	for i := range m.rows {
		m.rows[i] = append(m.rows[i], 0)
	}
	for _, t := range reduced {
		m.rows[slices.Index(monomials, t.Monomial)][len(m.reduced)-1] = residueOf(t.Coefficient)
	}
}

// nextReducedPart returns what the known terms add to the first unknown term of the reduced series.
func (m *master) nextReducedPart() zeta.Polynomial {
	return convolution(m.exact.Terms, inverseNormalizer, len(m.exact.Terms))
}

// inverseNormalizer is the series of 1/(e^(4γε)·Γ(1+8ε)·Γ(1−ε)⁴). A four-loop integral has these factors from its
// Fourier transformation to coordinate space, and without them its series has far smaller numbers.
var inverseNormalizer = func() []zeta.Polynomial {
	// ln Γ(1+aε) = −γaε + Σ ζ(k)·(−aε)ᵏ/k, and the series E of an exponential follows from ε·E′ = E·ε·(ln E)′.
	slope, terms := make([]zeta.Polynomial, 2), []zeta.Polynomial{constant(big.NewRat(1, 1)), nil}
	for n, power := 2, int64(64); n <= maxWeight+1; n, power = n+1, -8*power {
		slope = append(slope, scaled(zeta.Sum(zeta.Value(n)), big.NewRat(-power-4, 1)))
		terms = append(terms, scaled(convolution(terms, slope, n), big.NewRat(1, int64(n))))
	}
	return terms
}()
