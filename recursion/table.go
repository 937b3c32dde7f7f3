package recursion

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/given"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// A Table holds the results of an [Input], in its order. It is safe for concurrent use.
type Table struct {
	ruleSet    *rules.RuleSet
	results    []amplitude.Result
	variable   dim.Variable
	notation   catalog.Notation
	invariants []string // that are open
	jobs       int
	stats      Stats
	// These are what the values of masters depend on.
	families     *catalog.Catalog
	statements   []amplitude.Statement
	hasEpsilon   bool
	hasAllScales bool
	options      engine.Options
	valuation    Valuation
	// unpreferred, if there are preferred masters, writes those of the results in the usual ones, which may have values.
	unpreferred func(context.Context, []amplitude.Result, series.Request) ([]amplitude.Result, error)
	given       *given.Values // nil without values of the user's
}

// An Entry is the result of one integral or amplitude: the sum of its parts. It has none if it is 0.
type Entry struct {
	// Name is that of the amplitude, or the integral itself.
	Name  string
	Parts []Part
}

// A Part is Factor·Result.
type Part struct {
	// Factor is a product of symbols and scales, such as "CF*xi^2". It is empty for 1. A coefficient that depends on open
	// invariants stands here too, first and in brackets, and its term then has the coefficient 1. See [Table.OpenTerms].
	Factor string
	Result Result
}

// Entries returns the results.
func (t *Table) Entries() []Entry {
	entries := make([]Entry, len(t.results))
	for i, result := range t.results {
		var parts []Part
		for _, term := range result.Terms {
			factor := term.Factor.Format(t.variable)
			inD, open := term.Coefficient.Apart()
			if open != nil {
				factor = withOpen(term.Coefficient, t.variable, factor)
			}
			if len(parts) == 0 || parts[len(parts)-1].Factor != factor {
				parts = append(parts, Part{Factor: factor})
			}
			last := &parts[len(parts)-1].Result
			last.Terms = append(last.Terms, Term{paper.PublicMaster(term.Master), inD})
		}
		entries[i] = Entry{result.Name.String(), parts}
	}
	return entries
}

// An OpenTerm is Coefficient·Factor·Master.
type OpenTerm struct {
	// Coefficient is a function of [Table.Variables].
	Coefficient reconstruct.MultivariateFunction
	// Factor is a product of symbols and scales. It is empty for 1.
	Factor string
	Master topologies.Master
}

// Variables returns "d" or "eps", and then the invariants that are open, in alphabetical order.
func (t *Table) Variables() []string {
	return slices.Concat([]string{t.variable.String()}, t.invariants)
}

// OpenTerms returns the terms of the result at a position in the input, with functions of all the variables.
func (t *Table) OpenTerms(position int) []OpenTerm {
	var terms []OpenTerm
	for _, term := range t.results[position].Terms {
		function := reconstruct.MultivariateFunction(term.Coefficient.Among(1 + len(t.invariants)))
		terms = append(terms, OpenTerm{function, term.Factor.Format(t.variable), paper.PublicMaster(term.Master)})
	}
	return terms
}

// withOpen writes the product of an open coefficient and a factor.
func withOpen(c amplitude.Coefficient, variable dim.Variable, factor string) string {
	return strings.TrimSuffix("("+output.CoefficientText(c, variable)+")*"+factor, "*")
}

// Stats describes the work that the reduction took.
func (t *Table) Stats() Stats { return t.stats }

// Degrees returns the highest power in a numerator of d or eps, and of each open invariant, by their names.
func (t *Table) Degrees() map[string]int {
	invariants := amplitude.InvariantsOf(t.results)
	return amplitude.Degrees(nil).With(t.results, len(invariants)).ByName(t.variable, invariants)
}

// Formats lists the names that [Table.Write] and [Values.Write] take, such as "text", "json", "form" and "mathematica".
func Formats() []string { return output.FormatNames() }

// Write writes the results in the named format, as the command reduce does.
func (t *Table) Write(ctx context.Context, w io.Writer, format string) error {
	chosen, err := formatCalled(format)
	if err != nil {
		return err
	}
	return chosen.In(t.notation).Write(ctx, w, t.results, t.variable, t.jobs)
}

// String returns the results in the text format.
func (t *Table) String() string { return asText(t.Write) }

func formatCalled(name string) (*output.Format, error) {
	format, err := output.ParseFormat(name)
	if err != nil {
		return nil, fmt.Errorf("recursion: unknown format %q: %w", name, err)
	}
	return format, nil
}

func asText(write func(context.Context, io.Writer, string) error) string {
	var text strings.Builder
	if err := write(context.Background(), &text, "text"); err != nil {
		return err.Error()
	}
	return text.String()
}
