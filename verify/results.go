package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/input"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// resultPoints is the number of values of d at which a saved result is checked.
const resultPoints = 2

// Results checks a file in the JSON format of the reduce command against a fresh walk, and names each entry
// that is wrong. Of the options it uses Seed and MaxMemory. Source names the file in errors.
func Results(ctx context.Context, source string, r io.Reader, options Options) (*Report, error) {
	entries, err := readResults(r)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return nil, err
	} else if err != nil {
		return nil, inputErrorf("%s is not a JSON file of results: %v", source, err)
	}
	report := newReport(options.Seed)
	integrals, catalog := make([]rules.Integral, len(entries)), amplitude.NewCatalog()
	for i, entry := range entries {
		if integrals[i] = entry.integral(catalog); integrals[i].Family == nil {
			report.NotCheckable = append(report.NotCheckable, entry.Name)
		}
	}
	causes, err := compareEntries(ctx, entries, integrals, options)
	if err != nil {
		return nil, err
	}
	for i, integral := range integrals {
		if integral.Family == nil {
			continue
		}
		counts := Counts{Checks: 1}
		if cause, failed := causes[entryLabel(i)]; failed {
			counts.Failed = 1
			report.Failures = append(report.Failures, Failure{
				Suite: "result", Family: integral.Family.ID, Identity: entryLabel(i), Integral: entries[i].Name,
				Cause: cause, Command: "grinder-ff reduce --format json " + quoted(integral.String()),
			})
		}
		report.count("result", integral.Family, counts)
	}
	return report.conclude(), nil
}

func entryLabel(i int) string { return fmt.Sprint("entry ", i+1) }

// integral returns the integral that the entry is the result of. A sum has none, and non-integer indices are not checked.
func (r *writtenResult) integral(catalog *amplitude.Catalog) rules.Integral {
	named, err := input.NewReader(catalog).Read("", strings.NewReader(r.Name))
	if err != nil || len(named) != 1 || named[0].Name.Label != "" || slices.ContainsFunc(r.Terms, func(t writtenTerm) bool { return t.Factor != nil }) {
		return rules.Integral{}
	}
	integral := named[0].Name.Integral
	multiples, err := integral.Family.Expand(&integral.Indices, nil)
	if err != nil || multiples[0].Integral.Halves != (rules.Indices{}) {
		return rules.Integral{}
	}
	return multiples[0].Integral
}

// compareEntries returns the cause of each failure, by the entry's label.
func compareEntries(ctx context.Context, entries []writtenResult, integrals []rules.Integral, options Options) (map[string]string, error) {
	s := newSession(ctx, topologies.Book(), "result", options, nil)
	s.tally.kept = math.MaxInt
	for point := range resultPoints {
		s.moveTo(fmt.Sprint("result ", point))
		for i, integral := range integrals {
			if integral.Family == nil {
				continue
			}
			if err := s.compare("result", entryLabel(i), integral, entries[i].Terms); err != nil {
				return nil, err
			}
		}
		if err := s.settle(); err != nil {
			return nil, err
		}
	}
	causes := map[string]string{}
	for _, f := range s.tally.failures {
		causes[f.Identity] = f.Cause
	}
	return causes, nil
}
