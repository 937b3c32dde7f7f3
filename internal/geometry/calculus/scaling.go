package calculus

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Scaling multiplies each invariant by a power of t, its weight. With powers of t in the vectors too, each line of
// some families is then multiplied by a power, and so is each integral.
type Scaling struct {
	// Weights are those of the invariants, and not all 0.
	Weights rational.Vector
	// powers has those of the loop momenta, of each external vector, and of each line.
	powers map[*Family]rational.Vector
}

// Degree returns the power of t in an integral, as constant + slope·d.
func (s Scaling) Degree(f *Family, whole *feynman.Indices) (constant, slope rational.Number) {
	powers := s.powers[f]
	for i, power := range powers[1+len(f.space.Gram):] {
		constant = constant.Sub(power.Mul(rational.Int(int64(whole[i]))))
	}
	return constant, powers[0].Mul(rational.Int(int64(f.space.Loops)))
}

// Scalings returns a basis of those that the families share. They solve linear equations: one for each coefficient of
// a line or a Gram matrix, at enough points.
func Scalings(families []*Family, invariants []string) []Scaling {
	starts, width := make([]int, len(families)), 0
	for i, f := range families {
		starts[i] = width
		width += 1 + len(f.space.Gram) + len(f.lines)
	}
	columns := make([]rational.Vector, width+len(invariants))
	for i, f := range families {
		for c, powers := range f.coefficients() {
			for _, degrees := range degreesOf(c, invariants) {
				row := slices.Concat(make(rational.Vector, width), degrees)
				copy(row[starts[i]:], powers)
				for k, x := range row {
					columns[k] = append(columns[k], x)
				}
			}
		}
	}
	var scalings []Scaling
	var independent []int
	span := rational.NewSpan(len(slices.Concat(columns[:min(1, len(columns))]...)))
	for k, column := range columns {
		weights, isDependent := span.Express(column)
		if !isDependent {
			span.Add(column)
			independent = append(independent, k)
		} else if k >= width {
			solution := rational.Unit(len(columns), k)
			for place, other := range independent {
				solution[other] = weights[place].Neg()
			}
			s := Scaling{solution[width:], map[*Family]rational.Vector{}}
			for i, f := range families {
				s.powers[f] = solution[starts[i]:][:1+len(f.space.Gram)+len(f.lines)]
			}
			scalings = append(scalings, s)
		}
	}
	return scalings
}

// coefficients yields each number of the family that is not 0, with the sum of the family's powers that cancels its own.
func (f *Family) coefficients() iter.Seq2[rational.Number, rational.Vector] {
	return func(yield func(rational.Number, rational.Vector) bool) {
		s, isWanted := f.space, true
		count := 1 + len(s.Gram) + len(f.lines)
		emit := func(c rational.Number, line int, vectors ...int) {
			powers, sign := make(rational.Vector, count), rational.Int(-1)
			if line >= 0 {
				powers[1+len(s.Gram)+line], sign = sign, sign.Neg()
			}
			for _, vector := range vectors {
				powers.AddMultiple(sign, rational.Unit(count, max(0, 1+vector-s.Loops)))
			}
			isWanted = isWanted && (c.IsZero() || yield(c, powers))
		}
		for a, row := range s.Gram {
			for b, product := range row {
				emit(product, -1, s.Loops+a, s.Loops+b)
			}
		}
		for i, line := range f.lines {
			emit(line[s.Products()], i)
			for loop := range s.Loops {
				for vector, c := range s.Gradient(line, loop) {
					emit(c, i, loop, vector)
				}
			}
		}
	}
}

// degreesOf returns x·∂c/∂x / c for each invariant x, at enough points to span all its values.
func degreesOf(c rational.Number, invariants []string) (samples []rational.Vector) {
	random := rand.New(rand.NewPCG(1, 1))
	for len(samples) <= len(c.Symbols()) {
		point := map[string]rational.Number{}
		for _, symbol := range c.Symbols() {
			point[symbol.Name] = rational.Int(2 + random.Int64N(1<<20))
		}
		at := func(s mpoly.Symbol) rational.Number { return point[s.Name] }
		value, isFinite := c.Evaluate(at)
		if !isFinite || value.IsZero() {
			continue
		}
		degrees := make(rational.Vector, len(invariants))
		for i, name := range invariants {
			slope, _ := c.Derivative(name).Evaluate(at) // It has the same poles.
			degrees[i] = slope.Mul(point[name]).Quo(value)
		}
		samples = append(samples, degrees)
	}
	return samples
}
