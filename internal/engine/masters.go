package engine

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Masters returns the masters of each family's top sectors, in the order of results.
func Masters(ctx context.Context, families *catalog.Catalog, asked []catalog.Family, options Options) ([][]feynman.Master, error) {
	j := newJob(ctx, families.RuleSet(), dim.D.Dimension(), options)
	bases := map[*catalog.Group]*basis.Basis{}
	lists := make([][]feynman.Master, len(asked))
	for i, family := range asked {
		group, err := families.Group(family)
		if err != nil {
			return nil, err
		}
		if bases[group] == nil {
			bases[group] = basis.New(j.walker, group, options.basis())
		}
		if lists[i], err = bases[group].Masters(family); err != nil {
			return nil, err
		}
	}
	return j.newNamer(families, amplitude.Form{}).Masters(lists)
}
