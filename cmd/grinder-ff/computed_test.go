package main

import (
	"encoding/json"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// decimalTerms returns the decimals of the only series in a JSON file, by their factor and power, as in "I-1".
func decimalTerms(t *testing.T, text string) map[string]string {
	t.Helper()
	var file struct {
		Results []struct {
			Series []struct {
				Power         int
				Factor, Value string
			}
		}
	}
	must(t, json.Unmarshal([]byte(text), &file))
	terms := map[string]string{}
	for _, term := range file.Results[0].Series {
		terms[term.Factor+strconv.Itoa(term.Power)] = term.Value
	}
	return terms
}

func roundedTo(digits int, decimal string) string {
	x, _, err := big.ParseFloat(decimal, 10, 400, big.ToNearestEven)
	if err != nil {
		return "no number"
	}
	return x.Text('e', digits-1)
}

func TestPublishedValues(t *testing.T) {
	text := regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(contentOf(t, "testdata/published-values.txt"), "")
	for block := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		lines := strings.Split(block, "\n")
		size, flags, integrand, rows := lines[0], strings.Fields(lines[1]), lines[2], lines[3:]
		if size != "quick" && !clitest.Thorough() {
			continue
		}
		digits, _ := strconv.Atoi(flags[1])
		order := strings.Fields(rows[len(rows)-1])[0]
		args := slices.Concat([]string{"expand", "--format", "json", "--order", order, "x = " + integrand}, flags)
		got := decimalTerms(t, clitest.Output(t, "", args...))
		for _, row := range rows {
			words := strings.Fields(row)
			for part, want := range words[1:] {
				key := []string{"", "I"}[part] + words[0]
				if roundedTo(digits, got[key]) != roundedTo(digits, want) {
					t.Errorf("%v: the term %s is %s, want %s", args, key, got[key], want)
				}
				delete(got, key)
			}
		}
		if len(got) > 0 {
			t.Errorf("%v has the further terms %v", args, got)
		}
	}
}

// equalMasses is 1/ε + 2 − β·ln((β + 1)/(β − 1)) + O(ε), with β² = 1 − 4/p². At d = 3 it is 2√π·arctan(q/2)/q, with q² = −p².
const equalMasses = "den(k.k - 1)*den((k + p).(k + p) - 1)"

func TestComputedMasters(t *testing.T) {
	const (
		heavyCusp = "den(1 - 2*k.v)*den(1 - 2*k.u)*den(-k.k)"
		onShell   = "den(k.k - m^2)*den(l.l - m^2)*den((k + l + p).(k + l + p) - m^2)"
		ladder    = "den(k.v + w)*den(l.u + w)*den(k.k)*den(l.l)*den((k - l).(k - l))*den(k.u + w)*den(l.v + w)"
		// The crossed vertex is 1/ε⁴ − π²/ε² − 83ζ(3)/(3ε) + … at (p + q)² = −1.
		crossed  = "den(k.k)*den((k+p+q).(k+p+q))*den((k-l).(k-l))*den((k-l+p).(k-l+p))*den(l.l)*den((l+q).(l+q))"
		massless = "den(k.k)*den((k + p).(k + p))"
	)
	square := equalMasses + "*" + strings.ReplaceAll(equalMasses, "k", "l")
	for _, c := range []struct{ name, flags, integrand, want string }{
		{"a cusp has the pole (2/3)·ln 2", "expand --digits 12 --order -1 --set u.u=1,u.v=5/4", heavyCusp, "+ (0.462098120373)*eps^-1 + O(eps^0)"},
		{"on the threshold", "expand --digits 4 --set p.p=4", equalMasses, "+ (1.000)*eps^-1 + (2.000) + O(eps^1)"},
		{"a small imaginary part is not 0", "expand --digits 3 --set p.p=4+1/10^12", equalMasses, "+ (1.00)*eps^-1 + (2.00) + (1.57e-06)*I + O(eps^1)"},
		{"a large ratio of scales gives 2 − ln 10¹²", "expand --digits 8 --set p.p=-10^12", equalMasses, "+ (1.0000000)*eps^-1 + (-25.631021) + O(eps^1)"},
		{"poles cancel at an integer d", "eval --d 4 --digits 6 --set p.p=5", equalMasses + " - den(k.k - 1)", "+ (0.569591) + (1.40496)*I"},
		{"an imaginary part is 0", "eval --d 6 --digits 6 --set p.p=5", "(d - 6)*" + equalMasses, "0.333333"},
		{"a tie goes to the even digit", "eval --d 4 --digits 2 --set p.p=-1", "(d - 4)/16*" + equalMasses, "-0.12"},
		{"a square has i²", "expand --digits 5 --order -1 --set p.p=5", square, "+ (1.0000)*eps^-2 + (3.1392)*eps^-1 + (2.8099)*I*eps^-1 + O(eps^0)"},
		// The tadpole is 2√π at d = 3.
		{"a small difference is not 0", "eval --d 3 --digits 3 --set p.p=-1", equalMasses + " - " + arctanOfHalf + "*den(k.k - 1)", "1.31e-40"},
		{"another dimension", "expand --around 3 --digits 20 --set p.p=-1", equalMasses, "+ (1.6435879800732275895) + O(eps^1)"},
		{"one symbol and another normalization", "expand --digits 4 --normalization gamma --set p.p=m^2", onShell,
			"+ (1.500)*m^-6*(m)^(-4*eps + 8)*eps^-2 + (4.250)*m^-6*(m)^(-4*eps + 8)*eps^-1 + (7.375)*m^-6*(m)^(-4*eps + 8) + O(eps^1)"},
		{"poles cancel between sources with a scale", "expand --digits 5 --order -1 --set u.u=1,u.v=5/4", ladder, "+ O(eps^0)"},
		{"both parts have one scale", "expand --digits 4 --set u.u=1,u.v=-2", "den(k.v + w)*den(k.u + w)*den(k.k)^2",
			"+ (-4.000)*(-2*w)^(-2*eps - 2)*eps^-1 + (-3.041)*(-2*w)^(-2*eps - 2) + (7.255)*I*(-2*w)^(-2*eps - 2) + O(eps^1)"},
		{"an invariant of either sign", "expand --digits 5 --order -1 --set p.p=0,q.q=0,p.q=s/2", crossed,
			"+ (1.0000)*s^-6*(-s)^(-2*eps + 4)*eps^-4 + (-9.8696)*s^-6*(-s)^(-2*eps + 4)*eps^-2 + (-33.257)*s^-6*(-s)^(-2*eps + 4)*eps^-1 + O(eps^0)"},
		{"a time-like massless bubble", "expand --set p.p=1", massless, "+ (1)*eps^-1 + (2) + (1)*I*pi + O(eps^1)"},
		{"it is imaginary at d = 3", "eval --d 3 --digits 4 --set p.p=1", massless, "+ (0) + (5.568)*I"},
	} {
		loops := "k"
		if strings.Contains(c.integrand, "l.l") {
			loops = "k,l"
		}
		output := clitest.Output(t, "", append(strings.Fields(c.flags), "--loop-momenta", loops, "x = "+c.integrand)...)
		_, result, _ := strings.Cut(output, "x =")
		if got := strings.Join(strings.Fields(result), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

// arctanOfHalf is cut off after 40 decimals.
const arctanOfHalf = "4636476090008061162142562314612144020285/10^40"

func TestExactSeriesInThreeDimensions(t *testing.T) {
	// M1 is Γ(3 − d)·Γ(d/2 − 1), which is Γ(2ε)·Γ(1/2 − ε) here.
	const want = "# Series with d = 3 - 2*eps.\nM1 =\n  + (1/2)*sqrt(pi)*eps^-1\n  + (1)*log(2)*sqrt(pi)\n  + O(eps^1)\n"
	expectEqual(t, clitest.Output(t, "", "expand", "--around", "3", "M1"), want)
	expectFailure(t, clitest.Run(t, "", "expand", "--around", "3", "a = eps*M1"), exitBadInput, "write the input in d")
	if got := clitest.Run(t, "", "expand", "--around", "7/2", "M1"); got.Code != exitShortSeries || !strings.Contains(got.Stderr, "--digits") {
		t.Errorf("got %+v", got)
	}
}

func TestEveryFormatNamesTheCenter(t *testing.T) {
	// The scale is (−2ω)^(d − 2).
	center := regexp.MustCompile(`(?s)(d = 7/2\b|"around":"7/2").*(-2\*eps \+ 3/2|\(-4\*eps \+ 3\)/2)`)
	for _, format := range []string{"text", "json", "form", "kira2form", "kira2math", "mathematica"} {
		got := clitest.Output(t, "", "expand", "--around", "3.5", "--digits", "4", "--scale", "--format", format, "I(1,1)")
		if !center.MatchString(got) {
			t.Errorf("%s: got %s", format, got)
		}
	}
}

func TestNeededOrders(t *testing.T) {
	args := []string{"expand", "--needed-orders", "--order", "1", "a = M452/(d - 4)^2 + (d - 4)*M3h", "b = M452 + M1*P1"}
	const want = "# The last power of eps that is needed of each master, with d = 4 - 2*eps.\nM1 2\nM3h 0\nP1 2\nM452 3\n"
	expectEqual(t, clitest.Output(t, "", args...), want)
	expectEqual(t, clitest.Output(t, "", "eval", "--needed-orders", "--d", "3", "--format", "json", "a = M452/(d - 3)"),
		`{"version":1,"around":"3","needed":[`+"\n"+`  {"master":"M452","order":1}]}`+"\n")
	expectFailure(t, clitest.Run(t, "", append(args, "--format", "form")...), exitBadInput, "as text or json")
}

func TestTheCauseOfASymbolIsToldOnce(t *testing.T) {
	for flags, cause := range map[string]string{
		"expand --set p.p=-1":           "--digits K gives numbers",
		"expand --digits 5 --set p.p=s": "--set gives",
	} {
		got := clitest.Run(t, "", append(strings.Fields(flags), "--loop-momenta", "k", "x = "+equalMasses)...)
		if got.Code != 0 || strings.Count(got.Stderr, "stays a symbol") != 1 || !strings.Contains(got.Stderr, cause) {
			t.Errorf("%s: got %+v", flags, got)
		}
	}
}

func TestFormReadsAComplexSeriesWithAScale(t *testing.T) {
	form, folder := castest.Find(t, "form"), t.TempDir()
	clitest.Output(t, "", "expand", "--loop-momenta", "k", "--set", "p.p=3", "-o", filepath.Join(folder, "x.h"), "x = den(k.k)*den((k + p).(k + p))")
	program := "Off statistics;\n#include x.h\nid pow(?a) = 9;\nid eps^-1 = 1;\nid pi_ = i_;\nPrint;\n.end\n"
	must(t, os.WriteFile(filepath.Join(folder, "x.frm"), []byte(program), 0o600))
	if got := strings.Join(strings.Fields(castest.Run(t, folder, "", form, "-q", "x.frm")), ""); !strings.HasSuffix(got, "x=2;") {
		t.Errorf("1/eps + 2 + i*pi at eps = 1 and pi = i gives %s", got)
	}
}

func TestTheRunSaysWhereAComplexValueHolds(t *testing.T) {
	const bubble = "x = den(k.k - s)*den((k + p).(k + p) - s)"
	for flags, want := range map[string]string{
		"--set p.p=9*s":              "grinder-ff: complex values hold only where s is positive\n",
		"--set p.p=9*s --positive s": "",
		"--set p.p=-9*s":             "",
	} {
		args := slices.Concat([]string{"eval", "--d", "17/5", "--digits", "3", "--loop-momenta", "k", bubble}, strings.Fields(flags))
		expectEqual(t, clitest.Run(t, "", args...).Stderr, want)
	}
}
