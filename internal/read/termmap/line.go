package termmap

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A loopSet has a bit for each loop momentum of the setting.
type loopSet uint32

func (s loopSet) count() int { return bits.OnesCount32(uint32(s)) }

// MaxNames is the most loop momenta that a setting can name.
const MaxNames = 32

// A lineKey is a form as text, and the sign of the i0 that was added to it, or 0 if that is left open.
// A cut line has its shape.Side.
type lineKey struct {
	text string
	side int
}

// A line is a form that stands in a denominator or a numerator.
type line struct {
	lineKey
	serial    int
	form      momenta.Polynomial
	momentum  momenta.Polynomial // of a cut square, if that was written
	direction string             // what follows the text in cut(…), if that does not show the momentum
	loops     loopSet
	externals []string // the other vectors that multiply a loop momentum
	// isHomogeneous tells that each term is a product of two loop momenta.
	isHomogeneous bool
	// isQuadratic tells that some term is, and hasConstant that some term has no loop momentum.
	isQuadratic, hasConstant bool
	// isProduct tells that it is one scalar product, and hasOthers that it has symbols, or products without a loop momentum.
	isProduct, hasOthers bool
}

// dimension returns the power of −2ω that a line of numbers has, if it was written at −2ω = 1.
// It is that of the line in a family: a linear line with a constant has none.
func (l *line) dimension() int {
	switch {
	case l.isQuadratic:
		return 2
	case l.hasConstant:
		return 0
	}
	return 1
}

// compareLines is an order that does not depend on the order of the input. Lines with an external vector come first.
func compareLines(a, b *line) int {
	rank := func(l *line) int { return (l.side + 3) % 3 } // A master rather has +i0 than −i0.
	return cmp.Or(len(b.externals)-len(a.externals), len(a.form)-len(b.form), cmp.Compare(a.text, b.text), rank(a)-rank(b), b.side-a.side)
}

// lineOf writes a form as a multiple of a line. The factor is nil for 1.
// All multiples of k.k are one line, so that such a numerator cancels its propagator at once.
func (m *Mapper) lineOf(form momenta.Polynomial, side int) (l *line, factor *big.Rat) {
	if names := form.Names(); len(form) == 1 && len(names) == 1 && side == 0 {
		if left, right, _ := strings.Cut(names[0], "."); left == right {
			for number := range form.Terms() {
				factor = new(big.Rat).Neg(number)
			}
			form = momenta.Variable(names[0]).Negated()
		}
	}
	if factor != nil && factor.Cmp(big.NewRat(1, 1)) == 0 {
		factor = nil
	}
	key := lineKey{form.String(), side}
	if m.lines[key] == nil {
		m.lines[key] = m.newLine(key, form)
	}
	return m.lines[key], factor
}

func (m *Mapper) newLine(key lineKey, form momenta.Polynomial) *line {
	l := &line{lineKey: key, serial: len(m.lines), form: form, isHomogeneous: true}
	for _, names := range form.Terms() {
		loops := 0
		for _, p := range names {
			if !m.isMovingProduct(p.Symbol) {
				l.hasOthers = true
				continue
			}
			for vector := range strings.SplitSeq(p.Symbol, ".") {
				if i := slices.Index(m.Loops, vector); i >= 0 {
					l.loops |= 1 << i
					loops++
				} else if !slices.Contains(l.externals, vector) {
					l.externals = append(l.externals, vector)
				}
			}
		}
		l.isHomogeneous = l.isHomogeneous && loops == 2
		l.isQuadratic = l.isQuadratic || loops == 2
		l.hasConstant = l.hasConstant || loops == 0
	}
	l.isProduct = len(form) == 1 && !l.hasOthers
	return l
}

// inVectors writes each scalar product of a form as the product of two names.
func inVectors(form momenta.Polynomial) momenta.Polynomial {
	var sum momenta.Polynomial
	for number, names := range form.Terms() {
		product := momenta.Constant(number)
		for _, p := range names {
			if p.Node != nil {
				product = product.Times(momenta.Factor(p))
				continue
			}
			for name := range strings.SplitSeq(p.Symbol, ".") {
				product = product.Times(momenta.Power(name, p.Power))
			}
		}
		sum = sum.Plus(product)
	}
	return sum
}

func (m *Mapper) loopNames(loops loopSet) []string {
	var names []string
	for i, name := range m.Loops {
		if loops>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// A power is 1/line^index.
type power struct {
	*line
	index int
}

// powers are a product of distinct lines, by their serial numbers.
type powers []power

// times returns the product with one more power. It may change the receiver.
func (p powers) times(l *line, index int) powers {
	i, found := slices.BinarySearchFunc(p, l.serial, func(q power, serial int) int { return q.serial - serial })
	if index == 0 {
		return p
	}
	if !found {
		return slices.Insert(p, i, power{l, index})
	}
	p[i].index += index
	if p[i].index == 0 {
		return slices.Delete(p, i, i+1)
	}
	return p
}

// dimension returns the power of −2ω in the product.
func (p powers) dimension() (total int) {
	for _, q := range p {
		total -= q.index * q.dimension()
	}
	return total
}

// appendKey appends what identifies the lines whose index has a given sign.
func (p powers) appendKey(key []byte, sign int) []byte {
	for _, q := range p {
		if q.index*sign > 0 {
			key = append(strconv.AppendInt(key, int64(q.serial), 36), ' ')
		}
	}
	return key
}

// sorted returns the lines whose index has a given sign, in the order of compareLines.
func (p powers) sorted(sign int) []*line {
	var chosen []*line
	for _, q := range p {
		if q.index*sign > 0 {
			chosen = append(chosen, q.line)
		}
	}
	slices.SortFunc(chosen, compareLines)
	return chosen
}
