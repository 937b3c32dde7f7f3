package input

import (
	"io"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// ReadMasters reads a list of integrals of the user's families, such as Kira's preferred_masters. Repeats are dropped.
func ReadMasters(families *catalog.Catalog, source string, text io.Reader) ([]catalog.Integral, error) {
	defer families.Restore(families.Notation()) // Results follow the input, and not this list.
	reader := NewReader(families)
	reader.mastersOnly = true
	statements, err := reader.Read(source, text)
	var masters []catalog.Integral
	for _, statement := range statements {
		if !slices.Contains(masters, statement.Name.Integral) {
			masters = append(masters, statement.Name.Integral)
		}
	}
	return masters, err
}

const masterIntegrand = "a master is one product of denominators and of scalar products with loop momenta"

// ReadIntegrandMasters reads a list of integrands, which may have names as in results. Their families join the catalog.
// A number or a symbol that multiplies one does not count.
func ReadIntegrandMasters(families *catalog.Catalog, mapper *termmap.Mapper, source string, text io.Reader) ([]catalog.Integral, error) {
	defer families.Restore(families.Notation())
	reader := NewReader(families)
	reader.mastersOnly, reader.Integrands = true, mapper
	statements, err := reader.Read(source, text)
	var masters []catalog.Integral
	for _, statement := range statements {
		if integral := statement.Sums[0].Terms[0].Product.Integrals[0]; !slices.Contains(masters, integral) {
			masters = append(masters, integral)
		}
	}
	return masters, err
}

// defineMaster adds an integrand that must be a single integral.
func (p *parser) defineMaster(name amplitude.Name, value algebra.Value, start int) error {
	if !value.Holds(p.integrands.Moves) {
		return p.errorAt(start, "this is no integrand: %s", masterIntegrand)
	}
	if err := p.defineIntegrand(name, value, start); err != nil {
		return err
	}
	if !p.integrands.waiting[len(p.integrands.waiting)-1].IsOneIntegral() {
		return p.errorAt(start, "this is 0, or a sum of several integrals: %s", masterIntegrand)
	}
	return nil
}
