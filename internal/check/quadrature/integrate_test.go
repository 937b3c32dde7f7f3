package quadrature

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// With V = F/U and ω = Σn − L·d/2, an integral is
//
//	∫ ∏ dx·xⁿ⁻¹/Γ(n) · U^(−d/2) · Γ(ω)·V^−ω,
//
// where one parameter is 1. A numerator is −∂/∂x at x = 0, before the overall scale is integrated, which turns Γ(ω)
// into Γ(ω)·∂V + Γ(ω−1)·V·(d/2)·∂U/U. In y = log x the integrand is analytic, and decays exponentially if the integral
// converges, so the trapezoidal rule is very good. No theory says which integrals converge: one counts only if
// it has died away at the edge of the grid, and if all its subgrids of twice the step nearly agree.

const (
	extent  = 12.0 // of t, where y = stretch·sinh(t/stretch)
	stretch = 6.0

	scoutingStep     = 1.5 // finds out cheaply what diverges
	edgeShare        = 1e-6
	subgridAgreement = 5e-3
	tolerance        = 2e-5

	// Where the terms of F cancel to less than this share, the integrand may have a ridge that passes between the nodes.
	leastShare = 0.05

	mostIntegrated = 4 // lines of a sector
	drawn, kept    = 16, 4
)

// An integral has at most one numerator, to the first power.
type integral struct {
	family  *family
	indices []int
	// size is the integral of the integrand's modulus, and edge is the share of it from the outermost points.
	value, size, edge float64
	subgrids          []float64 // the value that each gives
}

func (in integral) String() string {
	return in.family.name + strings.NewReplacer("[", "(", "]", ")", " ", ",").Replace(fmt.Sprint(in.indices))
}

// A sector is some lines with their polynomials, at one d.
type sector struct {
	family *family
	lines  []int
	d      float64
	u, f   monomials
	du, df [mostLines]monomials // by a numerator
}

// convergent returns some integrals of each sector that has any, with their values.
func (f *family) convergent(rng *rand.Rand, kin kinematics, d float64) (list []integral) {
	u, scaled := f.symanzik(kin)
	for mask := 1; mask < 1<<len(f.lines); mask++ {
		s := sector{family: f, d: d}
		for i := range f.lines {
			if mask>>i&1 != 0 {
				s.lines = append(s.lines, i)
			}
		}
		s.u, s.f = u.on(s.lines, noLine, 4), scaled.on(s.lines, noLine, 16)
		for i := range f.lines {
			s.du[i], s.df[i] = u.on(s.lines, i, 4), scaled.on(s.lines, i, 16)
		}
		if len(s.lines) < mostIntegrated || len(s.lines) == mostIntegrated && rng.IntN(3) == 0 { // Those take most of the time.
			list = append(list, s.convergent(rng)...)
		}
	}
	return list
}

func (s *sector) convergent(rng *rand.Rand) []integral {
	step := 0.25
	if len(s.lines) == mostIntegrated {
		step = 0.5
	}
	list := slices.DeleteFunc(s.integrate(s.draw(rng), scoutingStep), integral.diverges)
	list = s.integrate(list[:min(len(list), kept)], step)
	return slices.DeleteFunc(list, func(in integral) bool { return in.diverges() || in.isRough() })
}

func (in integral) diverges() bool { return in.edge > edgeShare }

func (in integral) spread() float64 { return slices.Max(in.subgrids) - slices.Min(in.subgrids) }

// uncertainty is generous: half the step should square the error of a subgrid.
func (in integral) uncertainty() float64 { return tolerance*in.size + in.spread()/10 }

func (in integral) isRough() bool {
	return in.spread() > subgridAgreement*in.size
}

func (s *sector) draw(rng *rand.Rand) (list []integral) {
	for range drawn {
		n := make([]int, len(s.family.lines))
		n[rng.IntN(len(n))] = pick(rng, 0, -1)
		for _, i := range s.lines {
			n[i] = pick(rng, 1, 2, 2, 3, 3, 4)
			if s.family.lines[i].constant == 0 { // Dots on such a line make it diverge in the infrared.
				n[i] = pick(rng, 1, 1, 1, 2, 2, 3)
			}
		}
		if !slices.ContainsFunc(list, func(in integral) bool { return slices.Equal(in.indices, n) }) {
			list = append(list, integral{family: s.family, indices: n})
		}
	}
	return list
}

// A node is a point of the grid. The first line of a sector keeps the parameter 1.
type node struct {
	x, y    [mostLines]float64
	weight  float64
	isEdge  bool
	subgrid int // has a bit for each parameter, which is set at every second point
}

// visit calls a function at each node from one line on, for as long as it returns true.
func (s *sector) visit(n *node, from int, h float64, at func(*node) bool) bool {
	if from == len(s.lines) {
		return at(n)
	}
	i, weight, isEdge, subgrid := s.lines[from], n.weight, n.isEdge, n.subgrid
	for t := -extent; t <= extent; t += h {
		n.subgrid = 2*subgrid + int((t+extent)/h)%2
		grown := math.Exp(t / stretch)
		n.y[i] = stretch * (grown - 1/grown) / 2
		n.x[i] = math.Exp(n.y[i])
		n.weight, n.isEdge = weight*h*(grown+1/grown)/2, isEdge || math.Abs(t) == extent
		if !s.visit(n, from+1, h, at) {
			return false
		}
	}
	return true
}

// integrate returns the integrals with their values, or none if U or F is not clearly positive throughout.
func (s *sector) integrate(asked []integral, h float64) []integral {
	if len(asked) == 0 {
		return nil
	}
	list, omegas, numerators := make([]integral, len(asked)), make([]float64, len(asked)), make([]int, len(asked))
	for i, in := range asked {
		list[i], numerators[i] = integral{family: in.family, indices: in.indices, subgrids: make([]float64, 1<<(len(s.lines)-1))}, slices.Index(in.indices, -1)
		omegas[i] = -float64(s.family.loops) * s.d / 2
		for _, line := range s.lines {
			omegas[i] += float64(in.indices[line])
		}
	}
	start := node{weight: 1}
	start.x[s.lines[0]] = 1
	isPositive := s.visit(&start, 1, h, func(n *node) bool {
		u, _ := s.u.at(&n.x)
		f, size := s.f.at(&n.x)
		if u <= 0 || f <= leastShare*size {
			return false
		}
		v := f / u
		logU, logV := math.Log(u), math.Log(v)
		for i := range list {
			exponent := -s.d/2*logU - omegas[i]*logV
			for _, line := range s.lines {
				exponent += float64(list[i].indices[line]) * n.y[line]
			}
			weight, terms := n.weight*math.Exp(exponent), [2]float64{1, 0}
			if by := numerators[i]; by != noLine {
				du, _ := s.du[by].at(&n.x)
				df, _ := s.df[by].at(&n.x)
				terms = [2]float64{df / u, v * du / u * (s.d/2/(omegas[i]-1) - 1)}
			}
			list[i].add(weight, terms, n)
		}
		return true
	})
	if !isPositive {
		return nil
	}
	for i := range list {
		list[i].normalise(math.Gamma(omegas[i]))
	}
	return list
}

func (in *integral) add(weight float64, terms [2]float64, at *node) {
	size := weight * (math.Abs(terms[0]) + math.Abs(terms[1]))
	value := weight * (terms[0] + terms[1])
	in.value += value
	in.subgrids[at.subgrid] += value * float64(len(in.subgrids))
	in.size += size
	if at.isEdge {
		in.edge += size
	}
}

func (in *integral) normalise(factor float64) {
	for i, n := range in.indices {
		factor /= math.Pow(float64(in.family.lines[i].multiple), float64(n)) * math.Gamma(float64(max(n, 1)))
	}
	in.edge /= in.size
	in.value *= factor
	for i := range in.subgrids {
		in.subgrids[i] *= factor
	}
	in.size *= math.Abs(factor)
}
