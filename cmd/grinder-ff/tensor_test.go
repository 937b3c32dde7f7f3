package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestTensorNumerators(t *testing.T) {
	const (
		heavy    = "*den(1-2*k1.v)*den(-k1.k1)"
		twoLoops = heavy + "*den(1-2*k2.v)*den(-k2.k2)^2*den(-k1.k1+2*k1.k2-k2.k2)"
		bubble   = "*den(-k1.k1)*den(-k1.k1-2*k1.p-p.p)"
		triangle = "*den(-k1.k1)*den(-k1.k1-2*k1.p)^2*den(-k1.k1+2*k1.n)"
		vacuum   = "*den(1-k1.k1)*den(1-k2.k2)*den(-k1.k1+2*k1.k2-k2.k2)"
	)
	for _, c := range []struct{ name, set, zero string }{
		{"rank 1", "", "(-k1.q)" + heavy + " + q.v*k1.v" + heavy},
		{"rank 2", "", "(k1.q*k2.r - q.v*r.v*k1.v*k2.v - (q.r-q.v*r.v)*(k1.k2-k1.v*k2.v)/(d-1))" + twoLoops},
		{"q is v", "q.q=1,q.v=1", "(k1.q^5*k2.q^3 - k1.v^5*k2.v^3)" + twoLoops},
		// The derivative of an integrand along q, by a loop momentum, integrates to 0.
		{"total derivative", "", "(3*q.r*k1.r^2*k2.q^4 + k1.r^3*k2.q^4*(2*q.v*den(1-2*k1.v) + 2*k1.q*den(-k1.k1)" +
			" + 2*(k1.q-k2.q)*den(-k1.k1+2*k1.k2-k2.k2)))" + twoLoops},
		{"symbolic Gram matrix", "p.p=s", "(k1.v + p.v/2)" + bubble},
		{"two external vectors", "p.p=0,n.n=0,n.p=-1/2", "(2*q.r*k1.r + k1.r^2*(2*k1.q*den(-k1.k1) + 4*(k1.q+p.q)*den(-k1.k1-2*k1.p)" +
			" + 2*(k1.q-n.q)*den(-k1.k1+2*k1.n)))" + triangle},
		{"no external vector", "", "(k1.q*k2.r + k1.q - k1.k2*q.r/d)" + vacuum},
	} {
		t.Run(c.name, func(t *testing.T) {
			args := []string{"reduce", "--loop-momenta", "k1,k2"}
			if c.set != "" {
				args = append(args, "--set", c.set)
			}
			got := clitest.Output(t, "", append(args, "x="+c.zero)...)
			expectEqual(t, strings.Join(strings.Fields(got), " "), "x = 0")
		})
	}
}

func TestTensorNumeratorsThatAreRefused(t *testing.T) {
	for _, c := range []struct{ set, integrand, cause string }{
		{"v.v=1", "k.q^13*den(1-2*k.v)*den(-k.k)", "its tensor rank is 13, and the limit is 12"},
		{"n.n=0", "k.q*den(1-k.k)*den(1-2*k.n)", "the Gram determinant of n is 0"},
	} {
		expectFailure(t, clitest.Run(t, "", "reduce", "--loop-momenta", "k", "--set", c.set, "x="+c.integrand), exitBadInput, c.cause)
	}
}
