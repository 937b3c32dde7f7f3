package script

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// declare follows Declare[{k, v}, Vector, w, Number].
func (r *reader) declare(e *expr) error {
	for pair := range slices.Chunk(e.args, 2) {
		if len(pair) < 2 || !pair[1].isName("Vector") {
			continue
		}
		names, err := r.vectorNames(e.with("List", itemsOf(r.resolve(pair[0]))...))
		if err != nil {
			return err
		}
		for _, name := range names {
			if !slices.Contains(r.declared, name) {
				r.declared = append(r.declared, name)
			}
		}
	}
	if len(r.declared) > maxVectors {
		return e.errorf("there are more vectors than the limit of %d", maxVectors)
	}
	return nil
}

// defineBasis follows NewDsBasis[name, {lines}, {loop momenta}, options] and its kin. A bare vector stands for its square.
func (r *reader) defineBasis(statement *expr) error {
	e := r.resolve(statement)
	if len(e.args) < 3 || e.args[0].kind != nameToken {
		return r.expected(e, statement.text+"[name, {lines}, {loop momenta}]")
	}
	others, options := splitOptions(e.args[3:])
	if len(others) > 0 && e.args[3].is("List") && e.is("NewBasis") {
		return e.errorf("this NewBasis lists its kinematics, as that of Blade does, and only LiteRed's is read; " +
			"state its lines as FIRE's Internal, External, Propagators and Replacements")
	}
	if len(others) > 0 {
		return r.expected(others[0], "an option")
	}
	loops, err := r.vectorNames(e.args[2])
	if err != nil {
		return err
	}
	items, err := r.list(e.args[1], "denominators")
	if err != nil {
		return err
	}
	s := r.newSpace("the script", loops, r.declared)
	if err := s.requireAssigned(); err != nil {
		return err
	}
	f, err := s.family(e.args[0].text, items, func(item *expr) (momenta.Polynomial, int, error) {
		value, err := s.value(item)
		if err == nil && value.IsVector(s.vectors) {
			value, err = s.product(item, item)
		}
		return value, 0, err
	})
	if err != nil {
		return err
	}
	if appends := options["Append"]; appends != nil && !appends.isName("False") && len(f.Lines) <= feynman.MaxIndices {
		if err := s.appendNumerators(e, &f, options["EMs"]); err != nil {
			return err
		}
		if len(f.Lines) > len(items) {
			f.TopSectors = []lines.Mask{lines.FirstLines(len(items))}
		}
	}
	basis := &family{StatedFamily: input.StatedFamily{Family: f}, isBasis: true}
	r.applyOptions(basis, statement, options)
	r.checkDimension(basis)
	added, err := r.add(e, basis.Family)
	if err != nil {
		return err
	}
	added.isBasis = true
	added.DefinedTopSectors = f.TopSectors
	if pattern := options["SectorsPattern"]; !isDefault(pattern) {
		added.DefinedTopSectors = nil
		if top, ones, isPlain := readPattern(pattern, len(f.Lines)); isPlain && ones == 0 {
			added.DefinedTopSectors = []lines.Mask{top}
		}
	}
	added.obstruct(basis.Obstacle)
	added.obstruct(r.earlierDoubt)
	return nil
}

var followedOptions = []string{"Append", "EMs", "CutDs", "PowerShifts", "SectorsPattern", "AnalyzeSectors"}

func (r *reader) applyOptions(f *family, statement *expr, options map[string]*expr) {
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if !slices.Contains(followedOptions, name) && !slices.Contains(idleOptions, name) {
			f.obstruct(r.doubt(statement, "has the unknown option "+name))
		}
	}
	pattern := options["SectorsPattern"]
	if analysed := options["AnalyzeSectors"]; analysed != nil && !analysed.isName("True") && !analysed.isName("False") {
		pattern = analysed
	}
	r.setSectors(f, statement, pattern, options["CutDs"])
	r.setShifts(f, statement, options["PowerShifts"])
}

// appendNumerators completes the lines as LiteRed 2 does: with each scalar product, in Mathematica's order,
// that does not depend on the lines before it.
func (s *space) appendNumerators(e *expr, f *momenta.Family, externals *expr) error {
	vectors := slices.DeleteFunc(slices.Clone(s.vectors), func(name string) bool {
		return !slices.Contains(s.loops, name) && !slices.Contains(namesIn(e.args[1]), name)
	})
	if externals != nil && !externals.isName("Automatic") {
		names, err := s.vectorNames(externals)
		if err != nil {
			return err
		}
		vectors = slices.Concat(s.loops, names)
	}
	products := s.loopProducts(vectors)
	if len(products) > feynman.MaxIndices {
		return e.errorf("the family %s has %d scalar products with a loop momentum, and the limit is %d", f.Name, len(products), feynman.MaxIndices)
	}
	span := rational.NewSpan(len(products))
	isNew := func(value momenta.Polynomial) bool {
		row := make(rational.Vector, len(products))
		for i, product := range products {
			row[i] = genericValue(value.Coefficient(s.vectors, product.Value))
		}
		_, isSpanned := span.Express(row)
		if !isSpanned {
			span.Add(row)
		}
		return !isSpanned
	}
	for _, l := range f.Lines {
		isNew(l.Value)
	}
	var added []string
	for _, product := range products {
		if isNew(product.Value) {
			product.Place = s.place(e)
			f.Lines = append(f.Lines, product)
			added = append(added, product.Text)
		}
	}
	switch {
	case len(added) > 0 && e.is("NewBasis"):
		return e.errorf("the numerators that NewBasis appends may depend on the version of LiteRed; list all of Ds[%s] as its lines", f.Name)
	case len(added) > 0:
		s.note(e, "family %s ends with the numerators %s, which LiteRed 2 appends", f.Name, strings.Join(added, ", "))
	}
	return nil
}

// loopProducts lists the scalar products that hold a loop momentum, in Mathematica's order.
func (s *space) loopProducts(vectors []string) (products []momenta.Line) {
	slices.SortFunc(vectors, func(a, b string) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(b, a))
	})
	for i, a := range vectors {
		for _, b := range vectors[i:] {
			if slices.Contains(s.loops, a) || slices.Contains(s.loops, b) {
				line := custom.Line{Text: fmt.Sprintf("sp[%s, %s]", a, b)}
				products = append(products, momenta.Line{Line: line, Value: momenta.Variable(a).Times(momenta.Variable(b))})
			}
		}
	}
	return products
}

// genericValue puts large unrelated numbers for the symbols, so that a rank is that for open symbols.
func genericValue(p momenta.Polynomial) rational.Number {
	values := map[string]momenta.Polynomial{}
	for _, name := range p.Names() {
		values[name] = momenta.Integer(1<<32 + int64(crc32.ChecksumIEEE([]byte(name))))
	}
	value, _ := p.Substituted(values) // A coefficient past the limits counts as 0.
	return rational.FromRat(value.Number())
}
