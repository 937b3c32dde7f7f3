package integrand

import (
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An integral is ∫ xⁿ⁻¹·G^(−d/2) over its Feynman parameters, with G = U + F. It converges for some indices only if
// the exponents of G's terms, its Newton polytope, lie in no hyperplane w·a = c. If they do, then Σ wᵢ·xᵢ·∂ᵢG = c·G,
// and rescaling each xᵢ by λ^wᵢ splits off ∫ dλ/λ·λ^(w·n − c·d/2). With c ≠ 0 that is 0 in dimensional
// regularisation. With c = 0 it does not depend on d, and nothing regulates it.
//
// G is never written out: the linear relations between G and the xᵢ·∂ᵢG show in their values at random points.

// A fate is what dimensional regularisation makes of a sector.
type fate int

const (
	hasScale fate = iota
	scaleless
	unregulated
)

// classifySectors finds which sectors under some top sectors have a scale.
func (f *Family) classifySectors(tops []lines.Mask) {
	rng := rand.New(rand.NewPCG(1, 1)) // The sectors must be the same with every seed.
	seen := map[lines.Mask]bool{0: true}
	for open := slices.Clone(tops); len(open) > 0; open = open[1:] {
		sector := open[0] & f.used
		if seen[sector] {
			continue
		}
		seen[sector] = true
		switch f.fate(sector, rng) {
		case scaleless:
			f.Scaleless = append(f.Scaleless, sector)
			continue
		case hasScale:
			f.Sectors = append(f.Sectors, sector)
		}
		for line := range sector.All() {
			open = append(open, sector&^(1<<line))
		}
	}
	slices.Sort(f.Sectors)
	slices.Sort(f.Scaleless)
}

func (f *Family) fate(sector lines.Mask, rng *rand.Rand) fate {
	if f.CutLines&^sector != 0 {
		return scaleless
	}
	derivatives := span{width: sector.Count()}
	for {
		row := f.scalings(sector, rng)
		switch {
		case row == nil:
			return scaleless
		case derivatives.add(row):
		case row[derivatives.width].IsZero():
			return scaleless
		case len(derivatives.rows) < derivatives.width:
			return unregulated
		default:
			return hasScale
		}
	}
}

// scalings returns each xᵢ·∂ᵢG and then G, all over U, at a random point. It returns nil if U is 0.
func (f *Family) scalings(sector lines.Mask, rng *rand.Rand) vector {
	var x parameters
	total := make(vector, f.products+1)
	for line := range sector.All() {
		x[line].SetUint64(rng.Uint64())
		total.addMultiple(x[line], f.lines[line])
	}
	centre, spread := f.gaussian(total)
	if centre == nil {
		return nil
	}
	g := sum(integer(1), total.dot(centre))
	var row vector
	for line := range sector.All() {
		derivative := sum(product(g, f.lines[line].dot(spread)), f.lines[line].dot(centre))
		row = append(row, product(x[line], derivative))
	}
	return append(row, g)
}

// gaussian takes a form k·Q·k + 2k·b + c. It returns the scalar products at its stationary point, k = −Q⁻¹·b,
// and the entries of Q⁻¹ in the places of the loop momenta's products. Their sums with a line's coefficients
// are the derivatives of F/U and of log U by its parameter. It returns nil if Q is singular.
func (s *space) gaussian(form vector) (centre, spread vector) {
	gradients := span{width: s.loops}
	for k, positions := range s.positions {
		row := make(vector, s.vectors+s.loops)
		for b, position := range positions {
			row[b] = form[position]
		}
		row[k].Double(&row[k])
		row[s.vectors+k] = integer(2)
		if !gradients.add(row) {
			return nil, nil
		}
	}
	centre, spread = unit(s.products+1, s.products), make(vector, s.products+1)
	stationary := make([]vector, s.vectors) // each vector in the external ones, and then its row of −Q⁻¹
	for a := range stationary {
		stationary[a] = unit(s.vectors+s.loops, a)
		gradients.reduce(stationary[a])
	}
	for k, positions := range s.positions {
		products := make(vector, len(s.gram))
		for e, row := range s.gram {
			products.addMultiple(stationary[k][s.loops+e], row)
		}
		for b, position := range positions {
			centre[position] = products.dot(stationary[b][s.loops:])
			if b < s.loops {
				spread[position] = negated(stationary[k][s.vectors+b])
			}
		}
	}
	return centre, spread
}

// IsIndependent reports whether no sum of a sector's lines is a number.
func (f *Family) IsIndependent(sector lines.Mask) bool {
	forms := span{width: f.products}
	for line := range sector.All() {
		if !forms.add(slices.Clone(f.lines[line])) {
			return false
		}
	}
	return true
}
