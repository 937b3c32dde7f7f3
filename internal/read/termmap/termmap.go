// Package termmap turns expressions in momenta into integrals of families that it makes up.
//
// While a text is read, each scalar product with a loop momentum, and each bracket that is linear in such products,
// is an atom: a symbol that the algebra multiplies and divides like any other. So nothing is multiplied out, and a
// term ends up as a coefficient times powers of lines. Each set of denominators that lies in no other then becomes
// a family, with its terms' numerators as further lines, and each term is one integral of it.
//
// A form is a [momenta.Polynomial] in symbols and scalar products, in which a product is one name, such as "k1.v".
package termmap

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A Setting is what the user has said about the vectors.
type Setting struct {
	Loops []string
	// LoopCount is the number of loops in every integrand, or 0 if each statement has those that occur in it.
	LoopCount  int
	Kinematics momenta.Kinematics
	// Positive has the symbols that are declared to be positive.
	Positive []string
	// IsFreeSymbol reports whether a name may stand in a line.
	IsFreeSymbol func(name string) bool
	// NamesByLines makes results name each master by its lines alone.
	NamesByLines bool
	// HasPreferredMasters tells that the user has chosen masters among the integrands.
	HasPreferredMasters bool
}

// A Mapper holds the lines of one job, and adds their families to its catalog.
type Mapper struct {
	Setting
	catalog *catalog.Catalog
	vectors []string // the loop momenta, and then all others that have been met

	// met has the loop momenta that have occurred in the current statement.
	met loopSet

	// called has the vectors that are written as calls, by their names.
	called map[string]*amplitude.Node

	lines  map[lineKey]*line
	atoms  []*atom
	byForm map[lineKey]*atom
	// moving tells for names, and for the texts of atoms and carried factors, whether they depend on a loop momentum.
	moving map[string]bool
	// averages has the tensor numerators that have been met, by the text of their tensorProduct.
	averages map[string][]averagePart
	unruled  []string
	// haveProjector tells for lists of external vectors whether their Gram matrix can be inverted.
	haveProjector map[string]bool

	names names
}

// New returns a mapper that has met no line.
func New(families *catalog.Catalog, setting Setting) *Mapper {
	m := &Mapper{
		Setting: setting, catalog: families, vectors: slices.Concat(setting.Loops, setting.Kinematics.Vectors),
		lines: map[lineKey]*line{}, byForm: map[lineKey]*atom{}, moving: map[string]bool{},
		averages: map[string][]averagePart{}, haveProjector: map[string]bool{}, called: map[string]*amplitude.Node{},
	}
	for _, loop := range setting.Loops {
		m.moving[loop] = true
	}
	m.names.made, m.names.families = map[*custom.Family]*family{}, map[string]*custom.Family{}
	if setting.NamesByLines {
		families.NameByLines(m.byLines)
	}
	return m
}

// IsLoop reports whether the name is that of a loop momentum.
func (m *Mapper) IsLoop(name string) bool { return slices.Contains(m.Loops, name) }

// IsVector reports whether a name is known to be a vector by now.
func (m *Mapper) IsVector(name string) bool { return slices.Contains(m.vectors, name) }

// A Scalar is a sum for the algebra, in which atoms stand for all that depends on a loop momentum.
type Scalar = []algebra.Plain

// An atom is factor times a line.
type atom struct {
	form   momenta.Polynomial
	line   *line
	factor *big.Rat // nil for 1
	symbol amplitude.Monomial
}

func (m *Mapper) atomOf(p amplitude.SymbolPower) *atom {
	number, _ := strconv.Atoi(p.Symbol[len(amplitude.AtomMark):])
	return m.atoms[number]
}

// newAtom returns the one atom of a form that has a loop momentum.
func (m *Mapper) newAtom(form momenta.Polynomial, side int) *atom {
	key := lineKey{form.String(), side}
	if known := m.byForm[key]; known != nil {
		return known
	}
	a := &atom{form: form}
	a.line, a.factor = m.lineOf(form, side)
	node := amplitude.NewNode(amplitude.GroupNode, amplitude.Leaf(amplitude.SymbolNode, key.text))
	a.symbol = amplitude.Monomial{{Symbol: amplitude.AtomMark + strconv.Itoa(len(m.atoms)), Power: 1, Node: node}}
	m.atoms = append(m.atoms, a)
	m.byForm[key] = a
	m.moving[key.text] = true
	return a
}

// scalar returns a form as an atom or, if it has no loop momentum, as the sum that it is.
func (m *Mapper) scalar(form momenta.Polynomial, side int) Scalar {
	if slices.ContainsFunc(form.Names(), m.isMovingProduct) {
		return Scalar{{Number: big.NewRat(1, 1), Symbols: m.newAtom(form, side).symbol}}
	}
	var sum Scalar
	for number, names := range form.Terms() {
		sum = append(sum, algebra.Plain{Number: number, Symbols: momenta.Carried(names)})
	}
	return sum
}

// Meet notes the loop momenta of something that the current statement holds, whatever becomes of it there.
func (m *Mapper) Meet(sum Scalar) {
	for _, t := range sum {
		for _, p := range t.Symbols {
			if p.IsAtom() {
				m.met |= m.atomOf(p).line.loops
			}
		}
	}
}

// Begin starts a statement.
func (m *Mapper) Begin() { m.met = 0 }

// HaveSameLoops reports whether two sums hold the same loop momenta.
func (m *Mapper) HaveSameLoops(x, y Scalar) bool {
	defer m.Suspend()()
	loopsOf := func(sum Scalar) loopSet {
		m.Begin()
		m.Meet(sum)
		return m.met
	}
	return loopsOf(x) == loopsOf(y)
}

// Suspend sets the current statement aside for one within it, until the result is called.
func (m *Mapper) Suspend() (resume func()) {
	met := m.met
	return func() { m.met = met }
}

func (m *Mapper) isMovingProduct(name string) bool {
	left, right, isProduct := strings.Cut(name, ".")
	return isProduct && (m.IsLoop(left) || m.IsLoop(right))
}

// Moves reports whether a factor depends on a loop momentum.
func (m *Mapper) Moves(factor *amplitude.Factor) bool {
	for _, p := range factor.Scale {
		if m.moving[p.Base.Symbol] {
			return true
		}
	}
	return slices.ContainsFunc(factor.Symbols, m.moves)
}

func (m *Mapper) moves(p amplitude.SymbolPower) bool {
	if p.IsAtom() {
		return true
	}
	moves, known := m.moving[p.Symbol]
	if !known && p.Node != nil {
		moves = m.HoldsLoop(p.Node)
		m.moving[p.Symbol] = moves
	}
	return moves
}

// HoldsLoop reports whether an expression depends on a loop momentum.
func (m *Mapper) HoldsLoop(n *amplitude.Node) bool {
	return n.Holds(func(part *amplitude.Node) bool { return m.moving[part.Text] })
}

// mostParts is more terms than any propagator has.
const mostParts = 100

// Bracket returns what stood in brackets as one atom, if it is linear in the scalar products.
// The symbols of a lone term stay outside. Its sign does not, since it tells the side of i0.
func (m *Mapper) Bracket(value algebra.Value) (Scalar, bool) {
	if len(value) > mostParts || !value.Holds(m.Moves) {
		return nil, false
	}
	terms, isPlain := value.Plain()
	if !isPlain {
		return nil, false
	}
	var outside amplitude.Monomial
	if symbols := terms[0].Symbols; len(terms) == 1 {
		if len(symbols) == 0 || !symbols[0].IsAtom() || symbols[0].Power == 0 || slices.ContainsFunc(symbols[1:], amplitude.SymbolPower.IsAtom) || terms[0].Number.Sign() > 0 {
			return nil, false
		}
		terms[0].Symbols, outside = symbols[:1], symbols[1:]
	}
	var form momenta.Polynomial
	for _, t := range terms {
		part, isLinear := m.formOf(t)
		if !isLinear {
			return nil, false
		}
		form = form.Plus(part)
	}
	side := 0
	if len(terms) == 1 {
		side = -m.atomOf(terms[0].Symbols[0]).line.side
	}
	sum := m.scalar(form, side)
	for i := range sum {
		sum[i].Symbols = sum[i].Symbols.Times(outside)
	}
	return sum, true
}

// formOf returns a term as a form, if it has at most one atom or scalar product, and otherwise plain symbols.
func (m *Mapper) formOf(t algebra.Plain) (momenta.Polynomial, bool) {
	form, products := momenta.Constant(t.Number), 0
	for _, p := range t.Symbols {
		switch {
		case p.IsAtom() && m.atomOf(p).line.isCut():
			return nil, false
		case p.IsAtom() && p.Power == 0:
		case p.IsAtom() && p.Power == 1:
			form = form.Times(m.atomOf(p).form)
			products++
		case m.moves(p) || p.Symbol == amplitude.ImaginaryUnit || amplitude.IsBracketed(p.Symbol):
			return nil, false
		case p.Node == nil:
			form = form.Times(momenta.Power(p.Symbol, p.Power))
		case p.Node.Kind == amplitude.GroupNode && m.catalog.IsOpen():
			divisor, err := m.evaluate(p.AsNode())
			if err != nil || !m.isOfSymbols(divisor) {
				return nil, false
			}
			form = form.Times(divisor)
		case isProductOfNames(p.Node) && p.Power == 1:
			form = form.Times(momenta.Variable(p.Symbol))
			products++
		default:
			return nil, false
		}
	}
	return form, products <= 1
}

func isProductOfNames(n *amplitude.Node) bool {
	return n.Kind == amplitude.DotNode && len(n.Parts) == 2 && n.Parts[0].Kind == amplitude.SymbolNode && n.Parts[1].Kind == amplitude.SymbolNode
}

// isOfSymbols reports whether a form is real, and has no vector and no scalar product.
func (m *Mapper) isOfSymbols(form momenta.Polynomial) bool {
	return !slices.ContainsFunc(form.Names(), m.isNoSymbol)
}

func (m *Mapper) isNoSymbol(name string) bool {
	return name == amplitude.ImaginaryUnit || strings.Contains(name, ".") || slices.Contains(m.vectors, name)
}
