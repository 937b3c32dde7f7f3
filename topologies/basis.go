package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/bubble"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// heavySunset returns Iₙ = Γ(2n+1−nd)·Γ(d/2−1)ⁿ, equation hb.
func heavySunset(n int) gamma.Product {
	return gamma.Product{gamma.Of(2*n+1, -2*n, 1), gamma.Of(-1, 1, n)}
}

// lightSunset returns Gₙ = Γ(n+1−nd/2)·Γ(d/2−1)ⁿ⁺¹/Γ((n+1)(d/2−1)), equation qb.
func lightSunset(n int) gamma.Product {
	return gamma.Product{
		gamma.Of(n+1, -n, 1),
		gamma.Of(-1, 1, n+1),
		gamma.Of(-n-1, n+1, -1),
	}
}

// basis lists the basis in the order of results. M3a to M3h are figure hb3.
func basis() []rules.BasisIntegral {
	i1, i2, i3, g1, g2 := heavySunset(1), heavySunset(2), heavySunset(3), lightSunset(1), lightSunset(2)
	one := bubble.One
	withLightLoop := bubble.WithMiddle("I", dim.Exponent{Whole: 2, Halves: -1})
	withHeavyLoop := bubble.TwoLoop{Family: "J", Indices: [5]dim.Exponent{one, one, {Whole: 3, Halves: -2}, one, one}}
	return []rules.BasisIntegral{
		{Name: "M1", Loops: 1, Insertion: true, Gammas: i1, Definition: "Gamma(3 - d)*Gamma(d/2 - 1)",
			Diagram: "I(1,1)"},
		{Name: "M2a", Loops: 2, Gammas: i1.Times(i1, 1), Definition: "M1^2",
			Diagram: "I(1,1,1,1,0)"},
		{Name: "M2b", Loops: 2, Insertion: true, Gammas: i2, Definition: "Gamma(5 - 2*d)*Gamma(d/2 - 1)^2",
			Diagram: "I(0,1,1,0,1)"},
		{Name: "M3a", Loops: 3, Gammas: i1.Times(i1, 2), Definition: "M1^3",
			Diagram: "Ih(1,0,1,0,1,1,1,1)"},
		{Name: "M3b", Loops: 3, Gammas: i1.Times(i2, 1), Definition: "M1*M2b",
			Diagram: "Ih(1,0,0,1,0,1,1,1)"},
		{Name: "M3c", Loops: 3, Gammas: i3, Definition: "Gamma(7 - 3*d)*Gamma(d/2 - 1)^3",
			Diagram: "Ij(0,0,1,0,0,1,1,1)"},
		{Name: "M3d", Loops: 3, Gammas: i3.Times(i1, 2).Times(i2, -1), Definition: "M3c*M1^2/M2b",
			Diagram: "Ih(0,1,0,1,0,1,1,1)", Proportional: true},
		{Name: "M3e", Loops: 3, Gammas: i3.Times(g1, 2).Times(g2, -1), Definition: "M3c*P1^2/P2b",
			Diagram: "Ic(0,0,1,1,1,1,1,0)", Proportional: true},
		{Name: "M3f", Loops: 3, Gammas: g1, Irreducible: true, Definition: "G(1,1)*I(1,1,1,1,2 - d/2)",
			Diagram: "Ic(1,1,0,1,1,1,1,0)", Core: rules.Core{TwoLoop: withLightLoop}},
		{Name: "M3g", Loops: 3, Gammas: i1, Irreducible: true, Definition: "I(1,1)*J(1,1,3 - d,1,1)",
			Diagram: "Ij(1,0,1,0,1,1,1,1)", Core: rules.Core{TwoLoop: withHeavyLoop}},
		{Name: "M3h", Loops: 3, Irreducible: true, Definition: "Ib(1,1,1,1,1,1,1,0;0)",
			Diagram: "Ib(1,1,1,1,1,1,1,0)", Core: rules.Core{Name: "M3h"}},
		{Name: "P1", Loops: 1, Massless: true, Insertion: true, Gammas: g1, Definition: "Gamma(2 - d/2)*Gamma(d/2 - 1)^2/Gamma(d - 2)",
			Diagram: "G(1,1)"},
		{Name: "P2a", Loops: 2, Massless: true, Gammas: g1.Times(g1, 1), Definition: "P1^2",
			Diagram: "G(1,1,1,1,0)"},
		{Name: "P2b", Loops: 2, Massless: true, Insertion: true, Gammas: g2, Definition: "Gamma(3 - d)*Gamma(d/2 - 1)^3/Gamma(3*d/2 - 3)",
			Diagram: "G(0,1,1,0,1)"},
	}
}

// A BasisIntegral is one of the integrals that all others reduce to.
type BasisIntegral struct {
	Name string
	// Definition is a formula in d, Gamma, integrals and other basis integrals.
	Definition string
	Loops      int
}

// Basis lists the basis integrals of up to three loops. See also [FourLoopBasis].
func Basis() []BasisIntegral { return publicBasis(ruleSet().Basis) }

func publicBasis(basis []rules.BasisIntegral) []BasisIntegral {
	var list []BasisIntegral
	for _, b := range basis {
		list = append(list, BasisIntegral{Name: b.Name, Definition: b.Definition, Loops: b.Loops})
	}
	return list
}

// A Master is what a coefficient multiplies: a basis integral, or a product of powers of them.
// Masters are comparable.
type Master feynman.Opaque[feynman.Master]

// String returns the master's name, such as "M3h".
func (m Master) String() string { return feynman.Reveal(m).String() }
