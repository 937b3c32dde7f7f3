package stored_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// rankOf counts the independent momenta of some lines.
func rankOf(integral rules.Integral, chosen int) int {
	var rows []lines.Vector
	for i, line := range integral.Family.Lines {
		if chosen>>i&1 == 0 {
			continue
		}
		q := line.Momentum
		q[0] = 0
		for _, row := range rows {
			pivot := slices.IndexFunc(row[:], func(c int) bool { return c != 0 })
			q = lines.Vector{}.Plus(row[pivot], q).Plus(-q[pivot], row)
		}
		if q != (lines.Vector{}) {
			rows = append(rows, q)
		}
	}
	return len(rows)
}

// divergence adds up, by power counting, how far an integral without numerators is from converging in d dimensions.
// Either all but some lines have large momenta, or some light lines have small ones. No dot mends the latter.
func divergence(integral rules.Integral, ranks map[int]int, d int) (ultraviolet int, isInfrared bool) {
	for chosen, rank := range ranks {
		inside, outside, isLight := 0, 0, chosen != 0
		for i, line := range integral.Family.Denominators() {
			degree := 2 * int(integral.Whole[i])
			if line.Kind == lines.KindHeavy {
				degree /= 2
			}
			if chosen>>i&1 == 0 {
				outside += degree
			} else {
				inside += degree
				isLight = isLight && line.Kind == lines.KindLight
			}
		}
		if rank < 4 {
			ultraviolet += max(0, d*(4-rank)-outside+1)
		}
		isInfrared = isInfrared || isLight && inside >= d*rank
	}
	return ultraviolet, isInfrared
}

// finite puts dots on a master until it converges in d dimensions, each where it helps most.
func finite(t *testing.T, master rules.BasisIntegral, d int) rules.Integral {
	statement := read(t, catalog.New(paper.RuleSet()), master.Diagram)[0]
	integral, _ := catalog.WithLines(statement.Sums[0].Terms[0].Product.Integrals[0])
	sector, ranks := 0, map[int]int{}
	for i, n := range integral.Whole {
		sector |= min(int(n), 1) << i
	}
	for chosen := range sector + 1 {
		if chosen&^sector == 0 {
			ranks[chosen] = rankOf(integral, chosen)
		}
	}
	for least, _ := divergence(integral, ranks, d); least > 0; {
		best := integral
		for i, n := range integral.Whole {
			dotted := integral
			dotted.Whole[i]++
			if n == 0 {
				continue
			}
			if left, isInfrared := divergence(dotted, ranks, d); left < least && !isInfrared {
				best, least = dotted, left
			}
		}
		if best == integral {
			t.Fatalf("no dots make %s finite", master.Name)
		}
		integral = best
	}
	return integral
}

// An integral that converges at d = 6 is, by the recurrences in d, a sum of masters at d = 4 − 2ε whose poles must
// cancel. That tests the terms of each master as far as its coefficient has poles, which is up to weight 6.
func TestPolesCancelInFiniteIntegrals(t *testing.T) {
	var integrals []string
	for _, master := range withoutFormula()[:clitest.Sized(5, 27)] {
		integrals = append(integrals, fmt.Sprintf("shift(%v, 2)", finite(t, master, 6)))
	}
	results := reduced(t, integrals...)
	hasPole := func(r series.Result) bool { return len(r.Terms) > 0 }
	for i, result := range expanded(t, series.Request{Order: -1}, results) {
		if result.Order < -1 || len(result.Symbolic) > 0 || hasPole(result) {
			t.Errorf("%s is known through eps^%d, and has the poles %v", integrals[i], result.Order, result.Terms)
		}
	}
	changes := []struct {
		name  string
		power int
	}{{"M429", -1}, {"M413", 3}, {"M435", 2}, {"M446", 0}, {"M452", -1}, {"M453", -1}, {"M454", -1}}
	for _, c := range changes[:clitest.Sized(1, len(changes))] {
		if !slices.ContainsFunc(expanded(t, series.Request{Order: -1}, withChangedTerm(results, c.name, c.power)), hasPole) {
			t.Errorf("the poles still cancel with a wrong term of %s at eps^%d", c.name, c.power)
		}
	}
}
