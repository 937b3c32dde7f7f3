package walk_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func productOf(ruleSet *rules.RuleSet, family string, n rules.Indices) rules.Product {
	return rules.Product{Core: rules.Integral{Family: ruleSet.Family(family), Whole: n}}
}

// coefficients returns those of each root, at one value of d.
func coefficients(t *testing.T, g *walk.Graph, roots []walk.Node) []map[feynman.Master]ff.Element {
	t.Helper()
	components, ok := walk.NewProbe().Components(g, roots)
	if !ok {
		t.Fatal("the point is singular")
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

func TestSweepAgreesWithVisitsForAnyJobs(t *testing.T) {
	ruleSet := paper.RuleSet()
	products := []rules.Product{
		productOf(ruleSet, "Id", rules.Indices{3, 2, 2, 3, 2, 2, 3, 2, -2}),
		productOf(ruleSet, "Ib", rules.Indices{2, 2, 2, 2, 2, 2, 2, 2, -2}),
		productOf(ruleSet, "Ia", rules.Indices{2, 2, 0, -1, -1, 2, 2, 2}), // leads up to Ic
		productOf(ruleSet, "Ic", rules.Indices{1, 1, 1}),                  // scaleless
	}
	serial := walk.New(t.Context(), ruleSet, walk.Options{})
	roots := make([]walk.Node, len(products))
	for i := range products {
		var err error
		if roots[i], err = serial.Resolved(&products[i]); err != nil {
			t.Fatal(err)
		}
	}
	want := coefficients(t, serial.Graph(), roots)
	var first *walk.Graph
	for _, jobs := range []int{1, 5} {
		w := walk.New(t.Context(), ruleSet, walk.Options{})
		roots, err := w.Products(t.Context(), products, jobs)
		if err != nil {
			t.Fatal(err)
		}
		g := w.Graph()
		if got := coefficients(t, g, roots); !slices.EqualFunc(got, want, maps.Equal) {
			t.Errorf("%d jobs: got %v, want %v", jobs, got, want)
		}
		if first == nil {
			first = g
		}
		if !slices.Equal(g.AllTerms, first.AllTerms) || !slices.Equal(g.Ends, first.Ends) || len(g.Scalars) != len(first.Scalars) {
			t.Errorf("%d jobs give another graph", jobs)
		}
	}
}

func TestSweepSeesACycleThroughTwoFamilies(t *testing.T) {
	ruleSet := *paper.RuleSet()
	family := *ruleSet.Family("Ic")
	family.Strategies = []rules.Strategy{{Rules: []rules.Rule{{Become: "Ic2"}}}}
	twin := family
	twin.ID = "Ic2"
	twin.Strategies = []rules.Strategy{{Rules: []rules.Rule{{Become: "Ic"}}}}
	ruleSet.Families = append([]*rules.Family{&family, &twin}, ruleSet.Families...)
	products := []rules.Product{productOf(&ruleSet, "Ic", rules.Indices{1, 1, 1, 1, 1, 1, 1, 1})}
	_, err := walk.New(t.Context(), &ruleSet, walk.Options{}).Products(t.Context(), products, 2)
	if err == nil || !strings.Contains(err.Error(), "the rules lead back to it") {
		t.Errorf("got %v", err)
	}
}

func TestSweepLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	ruleSet := paper.RuleSet()
	products := []rules.Product{productOf(ruleSet, "Id", rules.Indices{20, 20, 20, 20, 20, 20, 20, 20})}
	if _, err := walk.New(t.Context(), ruleSet, walk.Options{MaxMemory: 1 << 23}).Products(t.Context(), products, 2); !errors.Is(err, walk.ErrMemory) {
		t.Errorf("with little memory: got %v", err)
	}
	if _, err := walk.New(cancelled, ruleSet, walk.Options{}).Products(cancelled, products, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: got %v", err)
	}
}

func TestALongListOfZerosNeedsLittleMemory(t *testing.T) {
	ruleSet := paper.RuleSet()
	products := slices.Repeat([]rules.Product{productOf(ruleSet, "Ic", rules.Indices{1, 1, 1})}, 1<<17)
	nodes, err := walk.New(t.Context(), ruleSet, walk.Options{MaxMemory: 1 << 24}).Products(t.Context(), products, 2)
	if err != nil {
		t.Fatal(err)
	}
	if last := nodes[len(nodes)-1]; last != walk.Zero {
		t.Errorf("a scaleless integral has the node %d", last)
	}
}
