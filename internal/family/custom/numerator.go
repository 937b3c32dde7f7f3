package custom

import (
	"slices"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A fraction is a multiple of a product of a sector's propagators.
type fraction struct {
	indices     rules.Indices
	coefficient rational.Number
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

// add adds a fraction, and reports the memory that this took.
func (c *collector) add(a fraction, spend rules.Spender) error {
	if i, seen := c.position[a.indices]; seen {
		c.list[i].coefficient = c.list[i].coefficient.Add(a.coefficient)
		return spend(0)
	}
	if c.position == nil {
		c.position = map[rules.Indices]int{}
	}
	c.position[a.indices] = len(c.list)
	c.list = append(c.list, a)
	return spend(int(unsafe.Sizeof(a)+unsafe.Sizeof(*a.coefficient.Rat())) + a.coefficient.Rat().Num().BitLen()/8)
}

func (c *collector) sum() []fraction {
	return slices.DeleteFunc(c.list, func(m fraction) bool { return m.coefficient.IsZero() })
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
		p.contents = append(p.contents, p.numerators.AddRational(image, lowering))
	}
}

// images writes each of the user's lines that can stand in the numerator, and counts their terms.
func (s *sector) images(routing *lines.Routing, span *lines.Span) (images []rational.Vector, terms int) {
	images = make([]rational.Vector, len(s.lines))
	for i, u := range s.lines {
		if !s.present.Has(i) && u.err == nil {
			images[i] = image(s.family.hqet[i].Terms, u.coefficients, routing, span)
			terms += images[i].Terms()
		}
	}
	return images, terms
}

// image writes a sum of scalar products in the lines of a span, after a change of momenta.
func image(terms []Monomial, coefficients rational.Vector, routing *lines.Routing, span *lines.Span) rational.Vector {
	var sum [lines.MaxLines + 1]rational.Number // the last is the constant
	for k, t := range terms {
		twice, ok := span.Express(lines.TwiceDot(routing[t.Left], routing[t.Right]))
		if !ok {
			panic("custom: the lines of a built-in family do not span the scalar products")
		}
		half := coefficients[k].Mul(rational.New(1, 2))
		for i, times := range twice.Lines {
			if times != 0 {
				sum[i] = sum[i].Add(half.Mul(rational.Int(int64(times))))
			}
		}
		sum[lines.MaxLines] = sum[lines.MaxLines].Add(half.Mul(rational.Int(int64(twice.Constant))))
	}
	return sum[:]
}

// lowering returns the shift that an entry of an image gives to an integral.
func lowering(entry int) (shift rules.Indices) {
	if entry < lines.MaxLines {
		shift[entry] = -1
	}
	return shift
}
