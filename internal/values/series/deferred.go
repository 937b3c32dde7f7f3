package series

import (
	"context"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// DeferredWithoutPreferred is [Request.WithoutPreferred] for the results of a deferred job. In the usual masters, a
// preferred one of a high sector can cost more than the whole job. So it reconstructs only the forms that may be used.
func (r Request) DeferredWithoutPreferred(ctx context.Context, families *catalog.Catalog, job *engine.Deferred, form amplitude.Form, options engine.Options) ([]amplitude.Result, error) {
	statements := preferredIn(families, job.Results, form)
	if len(statements) == 0 {
		return job.Results, nil
	}
	usual, err := engine.Defer(ctx, families.WithoutPreferences(), statements, form, options.Quiet())
	if err != nil {
		return nil, err
	}
	library, standIns := newLibrary(families.RuleSet(), r), formsOf(usual.Results)
	used := library.valuedForms(standIns)
	var hopeful []amplitude.Result
	var positions []int
	for i, result := range job.Results {
		if library.keepsSymbol(result, job, usual, standIns) {
			continue
		}
		hopeful, positions = append(hopeful, result), append(positions, i)
		for _, t := range result.Terms {
			for element := range t.Master.Factors() {
				used[element.Master()] = nil
			}
		}
	}
	reduced, err := usual.Whole(slices.DeleteFunc(slices.Clone(usual.Results), func(result amplitude.Result) bool {
		_, isUsed := used[catalog.MasterOf(result.Name.Integral)]
		return !isUsed
	}))
	if err != nil {
		return nil, err
	}
	all := formsOf(reduced)
	results, err := job.Substitute(job.Results, library.valuedForms(all))
	if err != nil {
		return nil, err
	}
	replaced, err := job.Substitute(hopeful, all)
	for k, result := range replaced {
		if !slices.ContainsFunc(result.Terms, library.staysSymbol) {
			results[positions[k]] = result
		}
	}
	return results, err
}

// keepsSymbol reports whether residues prove that a result has a symbol in the usual masters too.
func (l *library) keepsSymbol(result amplitude.Result, job, usual *engine.Deferred, standIns forms) bool {
	field := graph.ProbeField
	sums := map[feynman.Master]ff.Element{}
	// Terms with different factors may yet be added up, with weights that are not known here.
	factors, isMixed := map[feynman.Master][2]*amplitude.Factor{}, map[feynman.Master]bool{}
	add := func(t amplitude.ResultTerm, own [2]*amplitude.Factor, residue ff.Element) {
		if !l.staysSymbol(t) {
			return
		}
		if first, seen := factors[t.Master]; seen && (first[0].Compare(*own[0]) != 0 || first[1].Compare(*own[1]) != 0) {
			isMixed[t.Master] = true
		}
		factors[t.Master], sums[t.Master] = own, field.Add(sums[t.Master], residue)
	}
	for _, t := range result.Terms {
		sum, isPreferred := standIns[t.Master]
		for _, image := range sum {
			add(image, [2]*amplitude.Factor{t.Factor, image.Factor}, field.Mul(job.Residue(t), usual.Residue(image)))
		}
		if isPreferred {
			continue
		}
		for element := range t.Master.Factors() {
			if _, isInProduct := standIns[element.Master()]; isInProduct {
				return false
			}
		}
		add(t, [2]*amplitude.Factor{t.Factor, {}}, job.Residue(t))
	}
	maps.DeleteFunc(sums, func(master feynman.Master, sum ff.Element) bool { return sum == 0 || isMixed[master] })
	return len(sums) > 0
}
