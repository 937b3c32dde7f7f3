package output

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
)

func TestFormKeepsTheProgramsDeclarations(t *testing.T) {
	const declared = "#define grinderDeclared\n"
	for _, c := range []struct{ before, factor, expression, statements, want string }{
		{"Symbol xi(:1);", "xi", "res*(1 + xi)", "", "xi*M1"},
		{"AutoDeclare Symbol x(:1);", "x1", "res*(1 + x1) + x2^2", "", "x1*M1"},
		{"Symbol [a+b](:1);", "[a+b]", "res*(1 + [a+b])", "", "[a+b]*M1"},
		{"Symbol xi(:1);", "xi/(1 - xi)", "res*xi", "", "0"},
		{"", "xi*[a+b]", "res*xi - xi^2*[a+b]*M1", "", "0"},
		{"AutoDeclare Index a, i, j;", "T(a,i,j)", "res", "", "T(a,i,j)*M1"},
		{"AutoDeclare Vector p;", "f(p)*g(p1)", "res*p.p1", "", "f(p)*g(p1)*p.p1*M1"},
		{"Symbol d;\nDimension d;\nAutoDeclare Index mu;", "g_(1,mu1)*g_(1,mu2)", "res*d_(mu1,mu2)", "tracen,1;", "4*d*M1"},
		{"Symbols a, p;\nVector i;", "T(a,i,p)", "res*a^2*p^2*i.i", "", "T(a,i,p)*i.i*a^2*p^2*M1"},
		{"", "T(a,i,j)*f(p,p^2,x)", "res", "", "T(a,i,j)*f(p,p^2,x)*M1"},
		{declared + "Symbols NA, NR;\nAutoDeclare Index a=NA, i=NR;\nIndex z=7;\nAutoDeclare CFunction T;", "T(a1,i)", "res*d_(a1,a1)*d_(i,i)*d_(z,z)", "", "7*T(a1,i)*NA*NR*M1"},
		{declared + "AutoDeclare Symbol a(:1);\nAutoDeclare Vector x;\nAutoDeclare CFunction f(symmetric);", "f(x,a)", "res*a^2 + res - f(a,x)*M1", "", "0"},
	} {
		text, err := withFactor(t, "form", c.factor)
		if err != nil {
			t.Fatal(err)
		}
		folder := t.TempDir()
		program := "Off statistics;\n" + c.before + "\n" + text + "Local H = " + c.expression + ";\n" + c.statements + "\n.sort\n" +
			"Local zero = H - " + c.want + ";\nPrint zero;\n.end\n"
		if err := os.WriteFile(filepath.Join(folder, "main.frm"), []byte(program), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := castest.Run(t, folder, "", castest.Find(t, "form"), "-q", "main.frm"); strings.TrimSpace(got) != "zero = 0;" {
			t.Errorf("FORM gives %s for\n%s", got, program)
		}
	}
}
