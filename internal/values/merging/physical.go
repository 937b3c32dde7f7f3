package merging

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// F is linear in the products of the external vectors and in the constants of the lines. Move those from the point P along
// P + x·E, where F_E has no negative coefficient, and F_P + F_E has none either. The point is then Euclidean for x > 1.
// In the lower half plane Im F < 0, so nothing is singular there, and the way to x = 0 gives F its −i0.
//
// E comes from a linear program. It should bring few monomials that F_P lacks, since those make new masters.

// A direction is one way to move a point: it changes the Gram matrix and the constants of the lines.
type direction struct {
	gram      []rational.Vector
	constants rational.Vector
	cost      rational.Number
}

// A coefficient is what some monomials of F have in common, up to positive factors.
type coefficient struct {
	slopes    rational.Vector // by direction
	least     rational.Number // that F_E may have
	monomials int             // those of them that F_P lacks
}

func (p *problem) isEuclidean() bool {
	_, f := p.space.Symanzik(p.lines, p.top())
	return !slices.ContainsFunc(slices.Collect(maps.Values(f)), func(c rational.Number) bool { return c.Sign() < 0 })
}

// towardEuclidean returns the deformation P + x·E. If the best E will not do, as when the Gram determinant stays 0,
// it lets E bring any monomials, and then moves the masses alone.
func (p *problem) towardEuclidean() (*deformation, error) {
	masses := p.masses()
	for _, directions := range [][]direction{slices.Concat(p.invariants(), masses), masses} {
		for _, isSparing := range []bool{true, false} {
			weights := lightestWay(directions, p.coefficients(directions), isSparing)
			if weights == nil {
				break
			}
			d := &deformation{family: p.moved(directions, weights.Times(rational.Symbol(variable, false))), wanted: p.atZero(), starts: physicalStarts}
			if p.canFollow(d) {
				return d, nil
			}
		}
	}
	return nil, &OutOfReachError{"no change of its invariants and masses leads to a Euclidean point where it is defined"}
}

// canFollow reports whether the problem's integrals are defined along a deformation, and have derivatives.
func (p *problem) canFollow(d *deformation) bool {
	normal, err := d.shape()
	if err != nil || !normal.List.IsDefined(p.top()) {
		return false
	}
	_, err = calculus.New(normal).Derivative(&feynman.Indices{1}, variable)
	return err == nil
}

func (p *problem) newDirection(cost int64) direction {
	d := direction{constants: make(rational.Vector, len(p.lines)), cost: rational.Int(cost)}
	for range p.space.Gram {
		d.gram = append(d.gram, make(rational.Vector, len(p.space.Gram)))
	}
	return d
}

// invariants returns a direction for each product of external vectors, along which the squares keep their masses.
func (p *problem) invariants() (directions []direction) {
	for a := range p.space.Gram {
		for b := range a + 1 {
			d := p.newDirection(1)
			d.gram[a][b], d.gram[b][a] = rational.Int(1), rational.Int(1)
			unit := &shape.Space{Loops: p.space.Loops, Gram: d.gram}
			for i, line := range p.lines {
				if normal, factor := p.space.Normalize(line); normal.Momentum != nil {
					square := unit.NewLine(rational.Number{})
					unit.AddDot(square, factor.Neg(), normal.Momentum, normal.Momentum)
					d.constants[i] = square[unit.Products()]
				}
			}
			directions = append(directions, d)
		}
	}
	return directions
}

// masses returns a direction for the constant of each line. Equations in a mass have more singularities, so it costs more.
func (p *problem) masses() (directions []direction) {
	for i := range p.top().All() {
		d := p.newDirection(16)
		d.constants[i] = rational.Int(1)
		directions = append(directions, d)
	}
	return directions
}

// moved returns the family after a step along each direction.
func (f family) moved(directions []direction, steps rational.Vector) family {
	image := f.at(rational.Number{}) // a copy
	for k, d := range directions {
		for a, row := range d.gram {
			image.space.Gram[a].AddMultiple(steps[k], row)
		}
		for i, c := range d.constants {
			image.lines[i].AddMultiple(steps[k], f.space.NewLine(c))
		}
	}
	return image
}

// coefficients returns those of F that any direction changes or that are negative, the commonest first.
func (p *problem) coefficients(directions []direction) (list []coefficient) {
	_, f := p.space.Symanzik(p.lines, p.top())
	slopes := map[shape.Exponents]rational.Vector{}
	for monomial := range f {
		slopes[monomial] = make(rational.Vector, len(directions))
	}
	for k := range directions {
		image := p.moved(directions, rational.Unit(len(directions), k))
		_, after := image.space.Symanzik(image.lines, p.top())
		for monomial := range after {
			if slopes[monomial] == nil {
				slopes[monomial] = make(rational.Vector, len(directions))
			}
		}
		for monomial, own := range slopes {
			own[k] = after[monomial].Sub(f[monomial])
		}
	}
	for _, monomial := range slices.SortedFunc(maps.Keys(slopes), func(a, b shape.Exponents) int { return slices.Compare(a[:], b[:]) }) {
		scale := rational.Int(1)
		if content := slopes[monomial].Content(); !content.IsZero() {
			scale = content.Inv()
		}
		own := slopes[monomial].Times(scale)
		i := slices.IndexFunc(list, func(c coefficient) bool { return c.slopes.Equal(own) })
		if i < 0 {
			i, list = len(list), append(list, coefficient{slopes: own})
		}
		if least := f[monomial].Mul(scale).Neg(); least.Sub(list[i].least).Sign() > 0 {
			list[i].least = least
		}
		if f[monomial].IsZero() {
			list[i].monomials++
		}
	}
	slices.SortStableFunc(list, func(a, b coefficient) int { return b.monomials - a.monomials })
	return list
}

// lightestWay returns the step along each direction that makes E, or nil if there is no E. If it is sparing, it keeps
// each new monomial out of F_E that it can, given those before.
func lightestWay(directions []direction, coefficients []coefficient, isSparing bool) rational.Vector {
	var costs rational.Vector
	for _, d := range directions {
		costs = append(costs, d.cost)
	}
	var bounds []bound
	for _, c := range coefficients {
		bounds = append(bounds, bound{c.slopes, c.least})
	}
	best := lightest(costs, bounds)
	for _, c := range coefficients {
		if best == nil || !isSparing || c.monomials == 0 {
			break
		}
		tighter := append(slices.Clip(bounds), bound{slopes: c.slopes.Times(rational.Int(-1))})
		if steps := lightest(costs, tighter); steps != nil {
			best, bounds = steps, tighter
		}
	}
	return best
}
