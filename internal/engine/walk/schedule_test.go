package walk_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func productOf(ruleSet *rules.RuleSet, family string, n rules.Indices) *catalog.Product {
	integral := catalog.New(ruleSet).Builtin(rules.Integral{Family: ruleSet.Family(family), Whole: n})
	return &catalog.Product{Integrals: []catalog.Integral{integral}}
}

// coefficients returns those of each root, at one value of d.
func coefficients(t *testing.T, g *graph.Graph, roots []graph.Node) []map[feynman.Master]ff.Element {
	t.Helper()
	components, err := g.Table.Probe.Components(g, roots)
	if err != nil {
		t.Fatal(err)
	}
	all := make([]map[feynman.Master]ff.Element, len(roots))
	for i := range roots {
		all[i] = map[feynman.Master]ff.Element{}
		for _, c := range components[i] {
			all[i][g.Leaves[c.Leaf].Master] = c.Value
		}
	}
	return all
}

func TestScheduleAgreesWithVisitsForAnyJobs(t *testing.T) {
	ruleSet := paper.RuleSet()
	products := []*catalog.Product{
		productOf(ruleSet, "Id", rules.Indices{3, 2, 2, 3, 2, 2, 3, 2, -2}),
		productOf(ruleSet, "Ib", rules.Indices{2, 2, 2, 2, 2, 2, 2, 2, -2}),
		productOf(ruleSet, "Ia", rules.Indices{2, 2, 0, -1, -1, 2, 2, 2}), // leads up to Ic
		productOf(ruleSet, "Ic", rules.Indices{1, 1, 1}),                  // scaleless
	}
	serial := walk.New(t.Context(), ruleSet, walk.Options{})
	roots, err := serial.SharedProducts(products)
	if err != nil {
		t.Fatal(err)
	}
	want := coefficients(t, serial.Graph, roots)
	var first *graph.Graph
	for _, jobs := range []int{1, 5} {
		w := walk.New(t.Context(), ruleSet, walk.Options{Jobs: jobs})
		roots, err := w.Products(products)
		if err != nil {
			t.Fatal(err)
		}
		g := w.Graph
		if got := coefficients(t, g, roots); !slices.EqualFunc(got, want, maps.Equal) {
			t.Errorf("%d jobs: got %v, want %v", jobs, got, want)
		}
		if first == nil {
			first = g
		}
		if !slices.Equal(g.AllTerms, first.AllTerms) || !slices.Equal(g.Ends, first.Ends) || g.Table.Scalars().Len() != first.Table.Scalars().Len() {
			t.Errorf("%d jobs give another graph", jobs)
		}
	}
}

func TestScheduleSeesACycleThroughTwoFamilies(t *testing.T) {
	ruleSet := *paper.RuleSet()
	family := *ruleSet.Family("Ic")
	family.Strategies = []rules.Strategy{{Rules: []rules.Rule{{Become: "Ic2"}}}}
	twin := family
	twin.ID = "Ic2"
	twin.Strategies = []rules.Strategy{{Rules: []rules.Rule{{Become: "Ic"}}}}
	ruleSet.Families = append([]*rules.Family{&family, &twin}, ruleSet.Families...)
	products := []*catalog.Product{productOf(&ruleSet, "Ic", rules.Indices{1, 1, 1, 1, 1, 1, 1, 1})}
	_, err := walk.New(t.Context(), &ruleSet, walk.Options{Jobs: 2}).Products(products)
	if err == nil || !strings.Contains(err.Error(), "the rules lead back to it") {
		t.Errorf("got %v", err)
	}
}

func TestScheduleLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	ruleSet := paper.RuleSet()
	products := []*catalog.Product{productOf(ruleSet, "Id", rules.Indices{20, 20, 20, 20, 20, 20, 20, 20})}
	if _, err := walk.New(t.Context(), ruleSet, walk.Options{Jobs: 2, MaxMemory: 1 << 23}).Products(products); !errors.Is(err, graph.ErrMemory) {
		t.Errorf("with little memory: got %v", err)
	}
	if _, err := walk.New(cancelled, ruleSet, walk.Options{Jobs: 2}).Products(products); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: got %v", err)
	}
}

func TestALongListOfZerosNeedsLittleMemory(t *testing.T) {
	ruleSet := paper.RuleSet()
	products := slices.Repeat([]rules.Product{{Core: rules.Integral{Family: ruleSet.Family("Ic"), Whole: rules.Indices{1, 1, 1}}}}, 1<<17)
	nodes, err := walk.ResolvedProducts(walk.New(t.Context(), ruleSet, walk.Options{Jobs: 2, MaxMemory: 1 << 24}), products, false)
	if err != nil {
		t.Fatal(err)
	}
	if last := nodes[len(nodes)-1]; last != graph.Zero {
		t.Errorf("a scaleless integral has the node %d", last)
	}
}
