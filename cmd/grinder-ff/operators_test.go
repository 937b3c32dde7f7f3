package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// kiraFamily writes a family f, with rules such as "p.p=s", and returns its folder.
func kiraFamily(t *testing.T, loops, rules string, denominators int, lines ...string) string {
	t.Helper()
	families := fmt.Sprintf("integralfamilies:\n  - name: f\n    loop_momenta: [%s]\n    top_level_sectors: [%d]\n    propagators:\n", loops, 1<<denominators-1)
	var cuts []string
	for i, line := range lines {
		line, isCut := strings.CutPrefix(line, "cut ")
		if families += fmt.Sprintf("      - [%q, 0]\n", line); isCut {
			cuts = append(cuts, strconv.Itoa(i+1))
		}
	}
	if len(cuts) > 0 {
		families += "    cut_propagators: [" + strings.Join(cuts, ", ") + "]\n"
	}
	var vectors []string
	products := "  scalarproduct_rules: []\n"
	for _, rule := range strings.Fields(rules) {
		pair, value, _ := strings.Cut(rule, "=")
		vectors = append(vectors, strings.Split(pair, ".")...)
		products = strings.Replace(products, " []", "", 1) + fmt.Sprintf("    - [[%s], %q]\n", strings.Replace(pair, ".", ", ", 1), value)
	}
	slices.Sort(vectors)
	kinematics := "kinematics:\n  incoming_momenta: [" + strings.Join(slices.Compact(vectors), ", ") + "]\n" +
		"  kinematic_invariants: [[s, 2], [m, 2], [z, 2], [c, 0], [x, 0], [w, 1]]\n" + products
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "integralfamilies.yaml"), []byte(families), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "kinematics.yaml"), []byte(kinematics), 0o600))
	return folder
}

// expectToVanish reduces some expressions, each of which must be 0.
func expectToVanish(t *testing.T, flags []string, expressions ...string) {
	t.Helper()
	var input, want string
	for i, expression := range expressions {
		input += fmt.Sprintf("zero%d = %s;\n", i, expression)
		want += fmt.Sprintf("zero%d = 0\n", i)
	}
	expectEqual(t, clitest.Output(t, input, append([]string{"reduce"}, flags...)...), want)
}

const (
	bubbleEquation   = "diff(B,s) - ((d-3)/(s-4*m) - 1/s)/2*B - (d-2)/s/(s-4*m)*T"
	bubbleRecurrence = "2*(d-1)*shift(B,2) - (s-4*m)*B - 2*T"
)

func TestOperatorsGiveKnownEquations(t *testing.T) {
	bubble := strings.NewReplacer("B", "f(1,1)", "T", "f(1,0)").Replace
	for name, c := range map[string]struct {
		family string
		zeros  []string
	}{
		"tadpole": {kiraFamily(t, "k", "", 1, "m-k^2"), []string{
			"diff(f(1),m) + f(2)", "diff(diff(m^2*f(1),m),m) - (d+2)*d/4*f(1)", "shift(f(1),2) + 2*m/d*f(1)",
			"shift(f(1),-4) - 2*f(3)", "shift(d*f(1),4) - 4*m^2*(d+4)/d/(d+2)*f(1)", "shift(f(2),0) - f(2)",
			"diff(f(1)^2,m) + 2*f(1)*f(2)", "shift(f(1)*f(2),-2) - 2*f(2)*f(3)",
		}},
		"tadpole with the other sign": {kiraFamily(t, "k", "", 1, "3*k^2-3*m^2"), []string{
			"diff(f(1),m) - 6*m*f(2)", "shift(f(1),2) + 2*m^2/d*f(1)", "shift(f(1),-2) + 3*f(2)",
		}},
		"bubble": {kiraFamily(t, "k", "p.p=s", 2, "m-k^2", "m-(k+p)^2"), []string{
			bubble(bubbleEquation), bubble(bubbleRecurrence), "diff(f(1,1),m) + 2*f(2,1)",
			"diff(shift(f(2,1)/(s+d),2),s) - shift(diff(f(2,1)/(s+d),s),2)", "shift(shift(f(2,-1),4),-4) - f(2,-1)",
			"diff(f(1,1)^2,s)*s - 2*s*f(1,1)*diff(f(1,1),s)", "diff(f(1,1),s)^2 - diff(f(1,1),s)*diff(f(1,1),s)",
		}},
		"light-like bubble": {kiraFamily(t, "k", "p.p=0", 2, "m-k^2", "z-(k+p)^2"), []string{
			"diff(f(1,1),z) + f(1,2)", "(z-m)*shift(f(1,1),-2) - f(2,0) + f(0,2)",
		}},
		"dependent lines": {kiraFamily(t, "k", "", 2, "m-k^2", "z-k^2"), []string{
			"diff((z-m)*f(1,1),z) - f(0,2)", "d*(z-m)*shift(f(1,1),2) + 2*m*f(1,0) - 2*z*f(0,1)",
		}},
		"massless sunrise without numerators": {kiraFamily(t, "k,l", "p.p=s", 3, "k^2", "l^2", "(k+l+p)^2"), []string{
			"diff(f(1,1,1),s) - (d-3)/s*f(1,1,1)", "shift(f(1,1,1),2) - s^2*(d-2)/3/(d-1)/(3*d-4)/(3*d-2)*f(1,1,1)",
		}},
		"massive sunrise without numerators": {kiraFamily(t, "k,l", "p.p=-z", 3, "1-k^2", "1-l^2", "1-(k+l+p)^2"), []string{
			"z*(z+1)*(z+9)*diff(diff(f(1,1,1),z),z) + ((12-3*d)*z^2 + 10*(6-d)*z + 9*d)/2*diff(f(1,1,1),z)" +
				" + (d-3)/2*((d-4)*z - d - 4)*f(1,1,1) - 3/2*(d-2)^2*f(1,1,0)",
		}},
		"cusp": {kiraFamily(t, "k", "u.u=1 v.v=1 u.v=c", 3, "1-2*k*u", "1-2*k*v", "-k^2"), []string{
			"(c^2-1)*diff(f(1,1,1),c) + (1 + (1-d/2)*(1-c))*f(1,1,1) + (d-3)*M1",
		}},
		"heavy line": {kiraFamily(t, "k", "v.v=1", 2, "k*v+w", "k^2"), []string{
			"diff(f(1,1),w) + f(2,1)", "shift(f(1,1),2) - 2*w^2/(d-1)*f(1,1)",
		}},
		"heavy line with numbers": {kiraFamily(t, "k", "v.v=4", 2, "3-k*v", "-k^2"), []string{"shift(f(1,1),2) - 9/2/(d-1)*f(1,1)"}},
		"phase space": {kiraFamily(t, "k", "p.p=s", 2, "cut k^2", "cut (p-k)^2-z"), []string{
			"diff(f(1,1),z) + (d-3)/(s-z)*f(1,1)", "diff(f(1,1),s) - ((d-3)/(s-z) + (1-d/2)/s)*f(1,1)",
			"shift(f(1,1),2) - (s-z)^2/2/(d-1)/s*f(1,1)",
		}},
	} {
		t.Run(name, func(t *testing.T) { expectToVanish(t, []string{"--families", c.family}, c.zeros...) })
	}
}

func TestOperatorsOnIntegrands(t *testing.T) {
	bubble := strings.NewReplacer("B", "den(m-k.k)*den(m-(k+p).(k+p))", "T", "den(m-k.k)").Replace
	flags := []string{"-q", "--loop-momenta", "k,l", "--set", "p.p=s"}
	expectToVanish(t, flags, bubble(bubbleEquation), bubble(bubbleRecurrence), bubble("diff(k.p*B + s/2*B, s)"),
		"diff(den(m-k.k)*den(m-l.l)*den(z-(k+l+p).(k+l+p)), z) + den(m-k.k)*den(m-l.l)*den(z-(k+l+p).(k+l+p))^2")
	expectToVanish(t, []string{"--loop-momenta", "k", "--set", "u.u=1"}, strings.ReplaceAll(
		"(u.v^2-1)*diff(C,v.u) + (1 + (1-d/2)*(1-u.v))*C + (d-3)*M1", "C", "den(1-2*k.u)*den(1-2*k.v)*den(-k.k)"))
	expectFailure(t, clitest.Run(t, bubble("k.p*diff(B,s)"), append([]string{"reduce"}, flags...)...), 2, "move it inside")
}

func TestOperatorsOnBuiltinIntegrals(t *testing.T) {
	expectToVanish(t, nil,
		"shift(M1,2) - M1/2/(d-1)", "shift(I(1,1),2) - shift(M1,2)", "shift(G(1,1),-2) + 2*(d-3)*P1",
		"shift(I(0,1,1,0,1),4) - shift(M2b,4)", "shift(Ij(0,0,1,0,0,1,1,1),-2) - shift(M3c,-2)",
		"shift(G(1,1)*I(1,1,1,1,2-d/2),2) - shift(M3f,2)", "shift(I(1,1)*J(1,1,3-d,1,1),-2) - shift(M3g,-2)",
		"shift(shift(M3h,2),-2) - M3h", "shift(M401,-2) - shift(H4b1(1,0,0,0,0,1,0,1,1,1,0),-2)",
		"diff(x^d*M1/(1-x)^2,x) - (d/x/(1-x)^2 + 2/(1-x)^3)*x^d*M1", "diff(Log[x]*Sqrt[x]*M1,x) - (1 + Log[x]/2)*Sqrt[x]/x*M1",
		"shift((1+x)^eps*M1,2) - (1+x)^eps/(1+x)*shift(M1,2)")
	expectEqual(t, clitest.Output(t, "shift(I(1,1),2)", "reduce", "--scale"), "shift(I(1,1),2) =\n  + (1/(2*(d - 1)))*(-2*w)^(d)*M1\n")
}

func TestOperatorsWithoutAnIntegralAreCarried(t *testing.T) {
	expectEqual(t, clitest.Output(t, "a = diff(x^2,x)*shift(x,2)*M1", "reduce"), "a =\n  + (1)*diff(x^2,x)*shift(x,2)*M1\n")
}

func TestOperatorsRefuseWithTheCause(t *testing.T) {
	lightLike := kiraFamily(t, "k", "p.p=0", 2, "m-k^2", "z-(k+p)^2")
	collinear := kiraFamily(t, "k", "p.p=s p.q=2*s*x q.q=4*s*x^2", 3, "m-k^2", "m-(k+p)^2", "m-(k+q)^2")
	for _, c := range []struct{ family, input, cause string }{
		{collinear, "diff(p.q*f(1,1,0),x)", "p.q has a vector whose products depend on x"},
		{lightLike, "shift(f(1,1),3)", "an even number"},
		{lightLike, "shift(g(d)*f(1,1),-2)", "g(d) depends on d"},
		{lightLike, "shift([d-4]*f(1,1),-2)", "[d-4] depends on d"},
		{lightLike, "diff(Gamma(m)*f(1,1),m)", "Gamma(m) depends on m"},
		{lightLike, "diff([m+1]*f(1,1),m)", "[m+1] depends on m"},
		{lightLike, "diff(2^m*f(1,1),m)", "2^m depends on m"},
		{lightLike, "diff(f(1,1),c)", "it has been given a value"},
		{lightLike, "diff(f(1,1),d)", "it is the dimension"},
		{lightLike, "diff(f(1,1),p)", "it is a vector"},
		{lightLike, "diff(f(1,1))", "the name of an invariant"},
		{lightLike, "diff(f(100,1),m)", "past the limit"},
		{lightLike, "diff(I(1,1),w)", "is at -2*w = 1"},
	} {
		expectFailure(t, clitest.Run(t, c.input, "reduce", "-q", "--families", c.family, "--set", "c=1"), 2, c.cause)
	}
}
