package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestEquationsOfTheBubble(t *testing.T) {
	family := kiraFamily(t, "k", "p.p=s", 2, "m-k^2", "m-(k+p)^2")
	expectEqual(t, clitest.Output(t, "", "equations", "--families", family, "--by", "s", "--shift", "2"), `# The derivative of masters by s is the matrix diffs times masters.
# At d+2, masters is the matrix shift2 times masters at d.
masters(1) = f(1,0)
masters(2) = f(1,1)
diffs(2,1) = -(d - 2)/(s*(4*m - s))
diffs(2,2) = -(d*s + 4*m - 4*s)/(2*s*(4*m - s))
shift2(1,1) = -2*m/d
shift2(2,1) = 1/(d - 1)
shift2(2,2) = -(4*m - s)/(2*(d - 1))
`)
}

func TestEquationsHaveBuiltinMastersWithTheirScales(t *testing.T) {
	family := kiraFamily(t, "k", "u.u=1 v.v=1 u.v=c", 3, "1-2*k*u", "x-2*k*v", "-k^2")
	expectEqual(t, clitest.Output(t, "", "equations", "--families", family, "--positive", "x", "--by", "x", "--variable", "eps"), `# The derivative of masters by x is the matrix diffx times masters.
masters(1) = M1
masters(2) = (x)^(-2*eps)*M1
masters(3) = f(1,1,1)
diffx(2,2) = -2*eps/x
diffx(3,1) = -(2*eps - 1)/(2*c*x - x^2 - 1)
diffx(3,2) = (2*eps - 1)/(2*c*x - x^2 - 1)
diffx(3,3) = -2*eps*(c - x)/(2*c*x - x^2 - 1)
`)
}

func TestEquationsHavePowersOfSums(t *testing.T) {
	got := clitest.Output(t, "", "equations", "--loop-momenta", "k", "--by", "w1", "--shift", "2", "den(-w1-w2-2*k.v)*den(-k.k)")
	for _, line := range []string{"masters(1) = (-w1 - w2)^d*M1", "diffw1(1,1) = d/(w1 + w2)", "shift2(1,1) = (w1^2 + 2*w1*w2 + w2^2)/(2*(d - 1))"} {
		if !strings.Contains(got, line+"\n") {
			t.Errorf("%s is missing in\n%s", line, got)
		}
	}
}

func TestEquationsFollowPreferredMasters(t *testing.T) {
	family := kiraFamily(t, "k", "", 1, "m-k^2")
	got := clitest.Output(t, "", "equations", "--families", family, "--by", "m", "--masters", fileWith(t, "f(3)"), "--format", "json")
	expectEqual(t, got, `{"version":2,"invariants":["m"],"variable":"d","masters":[
  {"basis":"f(3)"}],
"matrices":[{"by":"m","entries":[
  {"row":0,"column":0,"num":[["1",1,0],["-6",0,0]],"den":[{"poly":[["2",0,0]],"power":1},{"poly":[["1",0,1]],"power":1}]}]}]}
`)
}

func TestEquationsRefuseWithTheCause(t *testing.T) {
	family := kiraFamily(t, "k", "p.p=0", 2, "m-k^2", "z-(k+p)^2")
	for cause, flags := range map[string][]string{
		"needs --by":                         nil,
		"they leave open: m, z":              {"--by", "t"},
		"which has been given a value":       {"--by", "m", "--set", "m=1"},
		"an even number":                     {"--shift", "1"},
		"derivative by m is asked for twice": {"--by", "m,m"},
	} {
		expectFailure(t, clitest.Run(t, "", append([]string{"equations", "--families", family}, flags...)...), 2, cause)
	}
}

// Each system multiplies the matrix by the column, and must find the bubble's known derivative.
func TestSystemsLoadEquations(t *testing.T) {
	const slope = "((d-3)/(s-4*m) - 1/s)/2*f(1,1) + (d-2)/s/(s-4*m)*f(1,0)"
	family := kiraFamily(t, "k", "p.p=s", 2, "m-k^2", "m-(k+p)^2")
	for format, load := range map[string]func(t *testing.T, folder string) string{
		"maxima": func(t *testing.T, folder string) string {
			return castest.Run(t, folder, `batchload("e.input")$ print("is", ratsimp((diffs . masters)[2,1] - (`+slope+`)), "left")$`, castest.Find(t, "maxima"), "--very-quiet")
		},
		"sympy": func(t *testing.T, folder string) string {
			return castest.Run(t, folder, "exec(open('e.input').read())\nprint('is', sympy.cancel((diffs*masters)[1,0] - ("+slope+")), 'left')", castest.Python(t), "-B", "-")
		},
		"ginac": func(t *testing.T, folder string) string {
			program := "normal(op(evalm(diffs*masters),1) - (" + strings.NewReplacer("f(1,1)", "f_1_1", "f(1,0)", "f_1_0").Replace(slope) + "));"
			return "is " + castest.Run(t, folder, "", castest.Find(t, "ginsh"), "e.input", fileWith(t, program)) + " left"
		},
		"fricas": func(t *testing.T, folder string) string {
			program := ")read e.input )quiet\nrest := (diffs*masters)(2,1) - (" + slope + ");\nPRINC(concat([\"is \", unparse(rest::InputForm), \" left\"]))$Lisp;\n)quit\n"
			return castest.Run(t, folder, program, castest.Find(t, "fricas"), "-nosman")
		},
		"form": func(t *testing.T, folder string) string {
			program := "#-\nSymbols x, y;\nCFunction rat;\n#include e.input\nLocal F = diffs(2,1)*masters(1,1) + diffs(2,2)*masters(2,1) + diffs(1,2)" +
				" - (rat(d-3,s-4*m) - rat(1,s))/2*f(1,1) - rat(d-2,s*(s-4*m))*f(1,0);\n.sort\nPolyRatFun rat;\n" +
				"id num(x?) = rat(x,1);\nid den(x?) = rat(1,x);\nid s^x? = rat(s^x,1);\n.sort\n#write \"is %E left\", F\n.end\n"
			must(t, os.WriteFile(filepath.Join(folder, "main.frm"), []byte(program), 0o600))
			return castest.Run(t, folder, "", castest.Find(t, "form"), "-q", "main.frm")
		},
	} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			clitest.Output(t, "", "equations", "--families", family, "--by", "s", "--format", format, "-o", filepath.Join(folder, "e.input"))
			if printed := load(t, folder); !strings.Contains(strings.Join(strings.Fields(printed), " "), "is 0 left") {
				t.Error(printed)
			}
		})
	}
}

// The table has all its invariants open, so this shares nothing with the search's two sets of numbers.
func TestFactorizedBasisHasNoMixedDenominator(t *testing.T) {
	family := kiraFamily(t, "k,l", "p.p=s q.q=0 p.q=(s-m)/2", 4, "-k^2", "-(k-p)^2", "m-(k-l)^2", "m-(l-q)^2", "k*q", "l*p", "l^2")
	countMixed := func(flags ...string) (count int) {
		var table struct {
			Results []struct {
				Terms []struct {
					Den []struct{ Poly []json.RawMessage }
				}
			}
		}
		const integrals = "f(2,1,1,1,0,0,0)\nf(1,2,1,1,0,0,0)\nf(1,1,1,1,-2,0,-1)\nf(2,1,2,2,0,-1,0)"
		must(t, json.Unmarshal([]byte(clitest.Output(t, integrals, append(flags, "--families", family, "--format", "json")...)), &table))
		withD, withInvariant := regexp.MustCompile(`",[1-9]`), regexp.MustCompile(`",\d+,([1-9]|0,[1-9])`)
		for _, result := range table.Results {
			for _, term := range result.Terms {
				for _, factor := range term.Den {
					if text := fmt.Sprintf("%s", factor.Poly); withD.MatchString(text) && withInvariant.MatchString(text) {
						count++
					}
				}
			}
		}
		return count
	}
	good := clitest.Output(t, "", "basis", "--factorized", "--families", family)
	if usual, left := countMixed("reduce"), countMixed("reduce", "--masters", fileWith(t, good)); usual == 0 || left > 0 || strings.Contains(good, "still mix") {
		t.Errorf("the usual basis has %d mixed factors, and this one has %d:\n%s", usual, left, good)
	}
}
