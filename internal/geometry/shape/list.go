package shape

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A List is some propagators. It is a frame if they are a basis of the scalar products, as identities need.
// It is safe for concurrent use.
type List struct {
	Space       *Space
	Propagators []Propagator

	cut lines.Mask
	// compared is the list whose polynomials give the canonical forms.
	compared func() *List
	// products has each scalar product as a combination of the lines and 1. It is nil unless the list is a frame.
	products func() []rational.Vector
	// verdicts has two bits for each sector: whether it is known, and whether it is scaleless.
	verdicts func() []atomic.Uint32

	divergences sync.Map // by sector, a function that gives RapidityDivergence

	mutex       sync.Mutex
	polynomials []sectorPolynomial
}

type sectorPolynomial struct {
	sector lines.Mask
	polynomial
}

const verdictsPerWord = 16

func newList(space *Space, propagators []Propagator) *List {
	l := &List{Space: space, Propagators: propagators}
	l.cut = l.OfKind(Delta) | l.OfKind(CutSquare) | l.OfKind(FinalState)
	l.compared = sync.OnceValue(l.withEnergies)
	l.products = sync.OnceValue(l.invert)
	l.verdicts = sync.OnceValue(func() []atomic.Uint32 { return make([]atomic.Uint32, 1<<len(propagators)/verdictsPerWord+1) })
	return l
}

// String identifies the list by its numbers.
func (l *List) String() string {
	text := fmt.Append(nil, l.Space.Loops, l.Space.Gram)
	for _, p := range l.Propagators {
		for _, c := range p.Line {
			text = appendNumber(text, c)
		}
		if p.Kind.IsCut() {
			text = fmt.Append(text, "cut", p.Kind, p.Side(), l.Space.Names)
		} else if usual, _ := l.Space.Normalize(p.Line); usual.Kind != p.Kind {
			text = append(text, "+i0"...)
		}
	}
	return string(text)
}

// Formulas writes the lines, with k1, k2, … for the loop momenta and p1, p2, … for the external vectors.
func (l *List) Formulas() string {
	name := func(vector int) string {
		if vector < l.Space.Loops {
			return fmt.Sprint("k", vector+1)
		}
		return fmt.Sprint("p", vector-l.Space.Loops+1)
	}
	var formulas []string
	for _, p := range l.Propagators {
		terms := []string{p.Line[l.Space.Products()].String()}
		for a, b := range l.Space.products() {
			if c := p.Line[l.Space.position(a, b)]; !c.IsZero() {
				terms = append(terms, fmt.Sprintf("%v*%s.%s", c, name(a), name(b)))
			}
		}
		formulas = append(formulas, strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- "))
	}
	return strings.Join(formulas, ", ")
}

func (l *List) invert() []rational.Vector {
	count := l.Space.Products()
	span := rational.NewSpan(count)
	for _, p := range l.Propagators {
		if !span.Add(p.Line) {
			return nil
		}
	}
	if span.Rank() < count {
		return nil
	}
	products := make([]rational.Vector, count)
	for i := range products {
		weights, _ := span.Express(rational.Unit(count, i))
		var constant rational.Number
		for k, weight := range weights {
			constant = constant.Sub(weight.Mul(l.Propagators[k].Line[count]))
		}
		products[i] = append(weights, constant)
	}
	return products
}

// IsFrame reports whether the lines are a basis of the scalar products.
func (l *List) IsFrame() bool { return l.products() != nil }

// Express writes a line in those of a frame: it returns the weight of each, and then a constant.
func (l *List) Express(line Line) rational.Vector {
	count := l.Space.Products()
	weights := make(rational.Vector, count+1)
	weights[count] = line[count]
	for i, product := range l.products() {
		weights.AddMultiple(line[i], product)
	}
	return weights
}

// frameFor returns propagators that are a frame and hold the lines of an independent sector, and where each line
// of the list is among them, or −1. The other lines of the list come before any that are made up.
func (l *List) frameFor(sector lines.Mask) (frame []Propagator, places []int) {
	span := rational.NewSpan(l.Space.Products())
	kept := sector
	for i := range sector.All() {
		span.Add(l.Propagators[i].Line)
	}
	for i, p := range l.Propagators {
		if !sector.Has(i) && span.Add(p.Line) {
			kept |= 1 << i
		}
	}
	places = slices.Repeat([]int{-1}, len(l.Propagators))
	for i := range kept.All() {
		places[i] = len(frame)
		frame = append(frame, l.Propagators[i])
	}
	for a, b := range l.Space.products() {
		if line := l.Space.standIn(a, b); span.Add(line) {
			p, _ := l.Space.Normalize(line)
			frame = append(frame, p)
		}
	}
	return frame, places
}

// standIn returns a numerator for a scalar product. Between loop momenta it is a square, like the lines around it.
func (s *Space) standIn(a, b int) Line {
	line := s.NewLine(rational.Number{})
	if b >= s.Loops {
		s.AddProduct(line, rational.Int(-2), a, b)
		return line
	}
	q := rational.Unit(s.Vectors(), a)
	if b != a {
		q[b] = rational.Int(-1)
	}
	s.AddDot(line, rational.Int(-1), q, q)
	return line
}

// polynomialAbove returns the polynomial of some sector that holds the given one.
func (l *List) polynomialAbove(sector lines.Mask) polynomial {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, known := range l.polynomials {
		if sector&^known.sector == 0 {
			return known.polynomial
		}
	}
	p := l.symanzik(sector)
	l.polynomials = append(l.polynomials, sectorPolynomial{sector, p})
	return p
}

// Scaleless reports whether every integral vanishes whose positive indices are those of the sector.
// That is also so if it lacks a cut line.
func (l *List) Scaleless(sector lines.Mask) bool {
	if l.cut&^sector != 0 {
		return true
	}
	const known, scaleless = 1, 2
	word, shift := &l.verdicts()[sector/verdictsPerWord], 2*(sector%verdictsPerWord)
	verdict := word.Load() >> shift
	if verdict&known == 0 {
		verdict = known
		if l.polynomialAbove(sector).isScaleless(sector) {
			verdict |= scaleless
		}
		word.Or(verdict << shift)
	}
	return verdict&scaleless != 0
}
