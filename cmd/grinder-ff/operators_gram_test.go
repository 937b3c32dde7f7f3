package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// The one-loop values are integrals of tadpoles over Feynman parameters. The way down does not use the Gram determinant.
func TestShiftUpwardWhereTheGramDeterminantIsZero(t *testing.T) {
	triangle := []string{"m-k^2", "z-(k+p)^2", "s-(k+q)^2"}
	for name, c := range map[string]struct{ family, zero string }{
		"light-like bubble": {kiraFamily(t, "k", "p.p=0", 2, triangle[:2]...), "d*(z-m)*shift(f(1,1),2) + 2*m*f(1,0) - 2*z*f(0,1)"},
		"one scale":         {kiraFamily(t, "k", "p.p=0", 2, "m-k^2", "m-(k+p)^2"), "shift(f(1,1),4) + 2*m/d*f(1,0)"},
		"no product but 0": {kiraFamily(t, "k", "p.p=0 p.q=0 q.q=0", 3, triangle...),
			"d/2*shift(f(1,1,1),2) + m*f(1,0,0)/(z-m)/(s-m) + z*f(0,1,0)/(m-z)/(s-z) + s*f(0,0,1)/(m-s)/(z-s)"},
		"collinear":       {kiraFamily(t, "k", "p.p=s p.q=2*s q.q=4*s", 3, triangle...), "shift(shift(f(1,2,1),2),-2) - f(1,2,1)"},
		"light-like line": {kiraFamily(t, "k", "n.n=0", 2, "1-2*k*n", "m-k^2"), "shift(f(2,1),2) + 2*m/d*f(0,1)"},
		"cut":             {kiraFamily(t, "k", "p.p=s p.q=s q.q=s", 3, "cut k^2-m", "cut (p-k)^2", "z-(k-q)^2"), "shift(shift(f(1,1,1),2),-2) - f(1,1,1)"},
	} {
		t.Run(name, func(t *testing.T) { expectToVanish(t, []string{"-q", "--families", c.family}, c.zero) })
	}
}

// At p² = 0 the sunrise is the vacuum diagram, which has no Gram determinant to divide by.
func TestEquationsOfTheLightLikeSunrise(t *testing.T) {
	recurrence := func(rules, last string) string {
		family := kiraFamily(t, "k,l", rules, 3, "m-k^2", "m-(k-l)^2", last)
		return clitest.Output(t, "", "equations", "-q", "--families", family, "--shift", "2")
	}
	got := recurrence("p.p=0", "z-(l+p)^2")
	expectEqual(t, got, recurrence("", "z-l^2"))
	if !strings.Contains(got, "shift2(3,3) = z*(4*m - z)/(d*(d - 1))\n") {
		t.Error(got)
	}
}
