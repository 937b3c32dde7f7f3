package custom

import (
	"math/big"
	"slices"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A fraction is a multiple of an integral, or of a shift of its indices.
type fraction struct {
	indices     rules.Indices
	coefficient *big.Rat
}

func shifted(n, by rules.Indices) rules.Indices {
	for i, step := range by {
		n[i] += step
	}
	return n
}

// An index here is at most the sum of the sizes of the user's indices. This fails to compile if that can overflow.
const _ int16 = feynman.MaxIndices * feynman.MaxIndex

// A collector adds up fractions, in the order of their first appearance.
type collector struct {
	list     []fraction
	position map[rules.Indices]int
}

// addProduct adds a·b, and reports the memory that this took.
func (c *collector) addProduct(a, b fraction, spend rules.Spender) error {
	a.indices = shifted(a.indices, b.indices)
	a.coefficient = new(big.Rat).Mul(a.coefficient, b.coefficient)
	if i, seen := c.position[a.indices]; seen {
		c.list[i].coefficient.Add(c.list[i].coefficient, a.coefficient)
		return spend(0)
	}
	if c.position == nil {
		c.position = map[rules.Indices]int{}
	}
	c.position[a.indices] = len(c.list)
	c.list = append(c.list, a)
	return spend(int(unsafe.Sizeof(a)+unsafe.Sizeof(*a.coefficient)) + a.coefficient.Num().BitLen()/8)
}

func (c *collector) sum() []fraction {
	return slices.DeleteFunc(c.list, func(m fraction) bool { return m.coefficient.Sign() == 0 })
}

// route chooses the change of loop momenta that leaves the sector's other lines with the fewest terms.
func (p *piece) route(s *sector) {
	search := numerator.Search{
		Denominators: s.denominators(p.present),
		Onto:         p.family.Set,
		Enough:       len(s.lines) - s.present.Count(),
		Patience:     48, // a sector with few lines has hundreds of routings, which mostly differ by its symmetries
	}
	var images []rational.Vector
	p.routing, images, _ = numerator.Route(search, s.images)
	for _, l := range s.propagators.Lines {
		p.targets = append(p.targets, lines.Find(p.family.Denominators(), p.routing.Line(l)))
	}
	p.numerators = numerator.NewExpansion(shifted)
	for _, image := range images {
		p.contents = append(p.contents, p.numerators.AddRational(polynomialOf(image)))
	}
}

// A polynomial in the lines of a built-in family.
type polynomial = []numerator.Fraction[rules.Indices]

// images writes each of the user's lines that can stand in the numerator, and counts their terms.
func (s *sector) images(routing *lines.Routing, span *lines.Span) (images []rational.Vector, terms int) {
	images = make([]rational.Vector, len(s.lines))
	for i, u := range s.lines {
		if !s.present.Has(i) && u.err == nil {
			images[i] = image(u.terms, routing, span)
			terms += images[i].Terms()
		}
	}
	return images, terms
}

// image writes a sum of scalar products in the lines of a span, after a change of momenta.
func image(terms []Monomial, routing *lines.Routing, span *lines.Span) rational.Vector {
	var sum [lines.MaxLines + 1]rational.Number // the last is the constant
	for _, t := range terms {
		twice, ok := span.Express(lines.TwiceDot(routing[t.Left], routing[t.Right]))
		if !ok {
			panic("custom: the lines of a built-in family do not span the scalar products")
		}
		half := rational.FromRat(t.Coefficient).Mul(rational.New(1, 2))
		for i, times := range twice.Lines {
			if times != 0 {
				sum[i] = sum[i].Add(half.Mul(rational.Int(int64(times))))
			}
		}
		sum[lines.MaxLines] = sum[lines.MaxLines].Add(half.Mul(rational.Int(int64(twice.Constant))))
	}
	return sum[:]
}

func polynomialOf(sum rational.Vector) polynomial {
	var result polynomial
	for i := range sum {
		if sum[i].IsZero() {
			continue
		}
		term := numerator.Fraction[rules.Indices]{Coefficient: sum[i].Rat()}
		if i < lines.MaxLines {
			term.Shift[i] = -1
		}
		result = append(result, term)
	}
	return result
}
