package termmap

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// The number of a family that was made up follows the input. A master can instead be named by its lines alone. It is
// then the integral of a family that has only those lines, each in one normal form, in the canonical order of their
// polynomial U + F. That family's name has a digest of the polynomial, in which no symbol is scaled out.

// digestLength is the number of hexadecimal digits in such a name.
const digestLength = 10

// IsFamilyName reports whether a name has the form of those that are made up: with a number, or with a digest.
func IsFamilyName(name string) bool {
	rest, hasPrefix := strings.CutPrefix(name, FamilyPrefix)
	return hasPrefix && rest != "" && strings.Trim(rest, "0123456789") == "" || IsNameByLines(name)
}

// IsNameByLines reports whether a name has the form of one with a digest.
func IsNameByLines(name string) bool {
	rest, hasPrefix := strings.CutPrefix(name, FamilyPrefix)
	return hasPrefix && len(rest) == digestLength && strings.Trim(rest, "0123456789abcdef") == ""
}

// names has the families that were made up, and those that name masters by their lines. It is safe for concurrent use.
type names struct {
	mutex    sync.Mutex
	made     map[*custom.Family]*family
	families map[string]*custom.Family // by name
}

// byLines returns a master under the name of its lines, or false if its family was not made up.
func (m *Mapper) byLines(master catalog.Integral, allScales bool) (catalog.Equivalent, bool) {
	m.names.mutex.Lock()
	defer m.names.mutex.Unlock()
	f := m.names.made[master.Family.Custom()]
	if f == nil {
		return catalog.Equivalent{}, false
	}
	return m.nameByLines(f, &master.Whole, allScales), true
}

func (m *Mapper) nameByLines(f *family, whole *feynman.Indices, allScales bool) catalog.Equivalent {
	var denominators, numerators powers
	for i, l := range f.lines {
		if n := int(whole[i]); n > 0 {
			denominators = append(denominators, power{l, n})
		} else if n < 0 {
			numerators = append(numerators, power{l, n})
		}
	}
	exact := m.newExactSector(f.top.loops, denominators, f.custom.Signs(custom.SectorOf(whole)))
	form := exact.List.CanonicalForm(lines.FirstLines(len(denominators)))
	// A numerator is written in the user's momenta, so these must stay.
	order, texts := exact.written(form.Orders, len(numerators) == 0)
	given := denominators.indices()
	named := catalog.Equivalent{Integral: catalog.Integral{Whole: form.Indices(&given)}, Number: rational.Int(1)}
	identity := fmt.Sprintf("%x", form.Signature.Digest())
	own := &family{top: &sector{loops: f.top.loops}}
	keepsSymmetries := len(numerators) == 0
	for place, i := range order {
		factor, rest := exact.factor(i)
		own.lines = append(own.lines, denominators[i].over(factor, texts[place]))
		named.Number = named.Number.Mul(factor.Pow(-denominators[i].index))
		if denominators[i].isCut() && factor.Sign() < 0 { // A delta function is even.
			named.Number = named.Number.Neg()
		}
		keepsSymmetries = keepsSymmetries && !rest.IsSymbolic()
	}
	for place := 0; !keepsSymmetries && place < len(order); place++ {
		named.Integral.Whole[place] = given[order[place]]
		identity += ";" + texts[place]
	}
	if allScales && f.custom.HasOptionalScale() && exact.List.Linear(lines.FirstLines(len(order))) == 0 {
		identity += ";masses in units of the residual energy"
	}
	own.top.denominators = slices.Clone(own.lines)
	for _, p := range numerators {
		named.Integral.Whole[len(own.lines)] = int16(p.index)
		own.lines = append(own.lines, p.line)
		identity += ";" + p.text
	}
	named.Integral.Family = m.familyNamed(identity, own, f)
	return named
}

func (p powers) indices() (indices feynman.Indices) {
	for i, q := range p {
		indices[i] = int16(q.index)
	}
	return indices
}

// over returns the line divided by a number, with a new text.
func (l *line) over(factor rational.Number, text string) *line {
	quotient := *l
	quotient.form = l.form.Times(momenta.FromFunction(factor.Inv()))
	quotient.text, quotient.direction = text, ""
	if !l.isCut() {
		quotient.side *= factor.Sign()
	}
	return &quotient
}

// familyNamed returns the one family of an identity. It has the given lines, if it is new.
func (m *Mapper) familyNamed(identity string, own, origin *family) *custom.Family {
	digest := sha256.Sum256([]byte(identity))
	name := FamilyPrefix + hex.EncodeToString(digest[:])[:digestLength]
	if m.names.families[name] == nil {
		definition := m.define(name, own)
		definition.Origin = origin.custom.Name()
		m.names.families[name] = m.catalog.Define(definition)[0]
	}
	return m.names.families[name]
}

// An exactSector is some denominators with all their symbols, and with the user's own external vectors.
type exactSector struct {
	*shape.Family
	// vectors has the names of the space's vectors, and firstLoops those that a new routing gives to its loop momenta.
	vectors, firstLoops []string
	isOpen              bool
}

func (m *Mapper) newExactSector(loops loopSet, denominators powers, signs map[string]int) *exactSector {
	externals := (&sector{denominators: denominators.sorted(1)}).externals()
	s := &exactSector{vectors: slices.Concat(m.loopNames(loops), externals), firstLoops: m.Loops[:loops.count()], isOpen: m.catalog.IsOpen()}
	space := &shape.Space{Loops: loops.count(), Names: externals}
	for _, a := range externals {
		row := make(rational.Vector, len(externals))
		for k, b := range externals {
			product, _ := m.dot(momenta.Variable(a), momenta.Variable(b)) // The product of two names is real.
			row[k] = m.exactLine(&shape.Space{}, nil, product, signs)[0]
		}
		space.Gram = append(space.Gram, row)
	}
	var given []shape.Line
	var sides []shape.Side
	for _, p := range denominators {
		given = append(given, m.exactLine(space, s.vectors, p.form, signs))
		sides = append(sides, shape.Side(p.side))
	}
	s.Family, _ = shape.NewFamilyWithSides(space, given, sides, nil) // They are lines of a family that keeps to the limits.
	return s
}

// exactLine returns a form as a line of a space, whose vectors have the given names.
func (m *Mapper) exactLine(space *shape.Space, vectors []string, form momenta.Polynomial, signs map[string]int) shape.Line {
	withSign := func(s mpoly.Symbol) rational.Number { return rational.Symbol(s.Name, signs[s.Name] < 0) }
	sum := space.NewLine(rational.Number{})
	for number, factors := range form.Terms() {
		coefficient, product := rational.FromRat(number), space.NewLine(rational.Int(1))
		for _, p := range factors {
			if left, right, _ := strings.Cut(p.Symbol, "."); m.isMovingProduct(p.Symbol) {
				product = space.NewLine(rational.Number{})
				space.AddProduct(product, rational.Int(1), slices.Index(vectors, left), slices.Index(vectors, right))
			} else {
				factor, _ := momenta.Factor(p).Function().Evaluate(withSign) // Only signs change.
				coefficient = coefficient.Mul(factor)
			}
		}
		sum.AddMultiple(coefficient, product)
	}
	return sum
}
