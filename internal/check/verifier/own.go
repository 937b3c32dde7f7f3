package verifier

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// A master that is an integral of the user's has a scale of its own, and may be any integral at all. So a written term
// that holds one is read back as an amplitude, and is reduced like the left side.

// readOwnMasters gives each such term the statement that it is a multiple of. The job, which may be nil, reads integrands.
func (f *writtenFile) readOwnMasters(families *catalog.Catalog, job *source.Input) error {
	byText := map[string][]*writtenTerm{}
	for _, result := range f.results {
		for i := range result.Terms {
			if t := &result.Terms[i]; strings.Contains(t.Basis, "(") {
				factors := slices.DeleteFunc([]string{t.Factor, t.Scale, t.Basis}, func(text string) bool { return text == "" })
				text := strings.Join(factors, "*")
				byText[text] = append(byText[text], t)
			}
		}
	}
	var undefined []string
	for _, text := range slices.Sorted(maps.Keys(byText)) {
		own := readExpression(families, text)
		if own == nil && len(f.definitions) > 0 && job != nil && job.Texts().LoopMomenta != "" {
			undefined = append(undefined, text)
		}
		for _, t := range byText[text] {
			t.own = own
		}
	}
	statements, err := f.readByDefinitions(undefined, job)
	for i := range statements {
		for _, t := range byText[undefined[i]] {
			t.own = &statements[i]
		}
	}
	return err
}

// readByDefinitions reads products with masters that are named by their lines. The input has no such family, so what
// is checked is the integrand that the file gives for each.
func (f *writtenFile) readByDefinitions(products []string, job *source.Input) ([]amplitude.Statement, error) {
	if len(products) == 0 {
		return nil, nil
	}
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f.definitions)) {
		fmt.Fprintf(&text, "%s = %s;\n", name, f.definitions[name])
	}
	for i, product := range products {
		fmt.Fprintf(&text, "term%d = %s;\n", i+1, product)
	}
	statements, err := job.ReadAside("<definitions>", text.String())
	if err == nil && len(statements) != len(products) {
		return nil, errors.New("its definitions are not one integrand for each master")
	}
	return statements, err
}

// readExpression returns the statement that a text is, or nil unless it is one expression in integrals.
func readExpression(families *catalog.Catalog, text string) *amplitude.Statement {
	read, err := input.NewReader(families).Read("", strings.NewReader(text))
	if err != nil || len(read) != 1 || !holdsIntegrals(&read[0]) {
		return nil
	}
	return &read[0]
}

// needsScales reports whether a term with a master of the user's has a factor of its origin only with all scales.
func (t *writtenTerm) needsScales(origin *amplitude.Statement) bool {
	fits := func(all bool) bool {
		wanted := origin.Scaled(all)
		return slices.ContainsFunc(t.own.Scaled(all), func(sum amplitude.Sum) bool {
			return slices.ContainsFunc(wanted, func(other amplitude.Sum) bool { return sum.Factor.Compare(other.Factor) == 0 })
		})
	}
	return t.own != nil && !fits(false) && fits(true)
}
