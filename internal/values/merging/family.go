package merging

import (
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// variable is the name of x, the variable of a level.
const variable = "x"

// A family is some lines that have −i0, and need not be in their normal forms.
type family struct {
	space *shape.Space
	lines []shape.Line
}

func (f family) String() string { return fmt.Sprint(f.space.Loops, f.space.Gram, f.lines) }

// shape returns the family as the engine takes it.
func (f family) shape() (*shape.Family, error) {
	normal, err := shape.NewFamilyWithSides(f.space, f.lines, slices.Repeat([]shape.Side{-1}, len(f.lines)), nil)
	if err != nil {
		return nil, &OutOfReachError{err.Error()}
	}
	return normal, nil
}

// with returns the family with another line in one place.
func (f family) with(place int, line shape.Line) family {
	f.lines = slices.Clone(f.lines)
	f.lines[place] = line
	return f
}

// plus returns a + c·b.
func plus(a shape.Line, c rational.Number, b shape.Line) shape.Line {
	sum := slices.Clone(a)
	sum.AddMultiple(c, b)
	return sum
}

// at returns the family at one value of x.
func (f family) at(x rational.Number) family {
	put := func(vectors []rational.Vector) (images []rational.Vector) {
		for _, v := range vectors {
			image := make(rational.Vector, len(v))
			for i, c := range v {
				image[i] = c.Substitute(variable, x)
			}
			images = append(images, image)
		}
		return images
	}
	return family{&shape.Space{Loops: f.space.Loops, Gram: put(f.space.Gram)}, put(f.lines)}
}

// express writes a line in those of the family: it returns the weight of each, and then a constant.
func (f family) express(line shape.Line) rational.Vector {
	last := f.space.Products()
	span := rational.NewSpan(last)
	for _, own := range f.lines {
		span.Add(own)
	}
	weights, _ := span.Express(line)
	constant := line[last]
	for i, weight := range weights {
		constant = constant.Sub(weight.Mul(f.lines[i][last]))
	}
	return append(weights, constant)
}

// volume returns the U of a sector where each parameter is 1.
func (f family) volume(sector lines.Mask) rational.Number {
	u, _ := f.space.Symanzik(f.lines, sector)
	return total(u)
}

func total(p shape.Parametric) (sum rational.Number) {
	for _, c := range p {
		sum = sum.Add(c)
	}
	return sum
}

// A problem is some integrals of a family whose lines are numbers, and a basis of the scalar products.
type problem struct {
	family
	targets []feynman.Indices
}

// want makes an integral a target, and returns its position.
func (p *problem) want(n feynman.Indices) int {
	if !slices.Contains(p.targets, n) {
		p.targets = append(p.targets, n)
	}
	return slices.Index(p.targets, n)
}

// top returns the lines that any target has.
func (p *problem) top() (top lines.Mask) {
	for _, n := range p.targets {
		top |= sectorOf(n)
	}
	return top
}

func sectorOf(n feynman.Indices) lines.Mask { return custom.SectorOf(&n) }

func numeratorsOf(n feynman.Indices) (numerators lines.Mask) {
	for i, index := range n {
		if index < 0 {
			numerators |= 1 << i
		}
	}
	return numerators
}

func hasNumerators(n feynman.Indices) bool { return numeratorsOf(n) != 0 }

// A combination has the weight of each of some integrals of a family. None is 0.
type combination map[feynman.Indices]rational.Number

func (c combination) add(n feynman.Indices, weight rational.Number) {
	if c[n] = c[n].Add(weight); c[n].IsZero() {
		delete(c, n)
	}
}

func (c combination) String() (text string) {
	for _, n := range c.integrals() {
		text += fmt.Sprint(c[n], n)
	}
	return text
}

// integrals lists them in an order that is the same in every run.
func (c combination) integrals() []feynman.Indices {
	return slices.SortedFunc(maps.Keys(c), func(a, b feynman.Indices) int { return slices.Compare(a[:], b[:]) })
}

// timesLine multiplies the integrands by a power of a sum of lines and a constant, as family.express gives it.
func (c combination) timesLine(weights rational.Vector, power int) combination {
	for range power {
		product := combination{}
		for line, times := range weights {
			for n, weight := range c {
				if line < len(weights)-1 {
					n[line]--
				}
				product.add(n, weight.Mul(times))
			}
		}
		c = product
	}
	return c
}
