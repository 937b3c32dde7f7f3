package main

import (
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestMain(m *testing.M) {
	launchIfAsked()
	clitest.Main(m)
}

func TestWorkloadSizes(t *testing.T) {
	// Up to n dots go on k lines in C(n+k, k) ways, and so do powers on numerators.
	want := map[string]int{
		"corner": 1, "single": 1, "deep": 1, "deep-4": 1, "deeper": 1, "table-Ib": 3 * 495, "table-Id": 3 * 495, "table-large": 5 * 3003,
		"own-Ib": 3 * 495, "own-Ib-numerator": 3 * 495, "own-Id": 3 * 495, "own-Id-numerator": 3 * 495,
		"onshell-2-2": 3 * 45, "nonplanar-2-2": 3 * 45, "tadpole-1-1": 2 * 10, "tadpole-2-2": 3 * 55,
		"no1-1-1": 4 * 12, "comb-1-1": 4 * 12, "crossed-1-1": 4 * 12, "crossed-2-2": 10 * 78, "crossed-sum": 20 * 364,
		"cusp3": 4 * 10, "sumrule": 10 * 330, "xbox": 15 * 36, "dbox1m": 15 * 8, "sunrise": 84, "cut2": 1716, "pentagon": 56, "court": 126, "court-open": 126,
	}
	for _, w := range workloads {
		if w.statement != "" || w.terms > 0 {
			continue
		}
		integrals := w.integrals()
		distinct := slices.Compact(slices.Sorted(slices.Values(integrals)))
		if len(integrals) != want[w.name] || len(distinct) != len(integrals) {
			t.Errorf("%s has %d integrals, %d distinct; want %d", w.name, len(integrals), len(distinct), want[w.name])
		}
	}
}

// FORM's results name an integral by its place in the list.
func TestOrderOfIntegrals(t *testing.T) {
	got := tableOf("", family{name: "f", lines: 2, numerators: 2, definition: "any"}, 1, 1).integrals()
	want := strings.Fields(`
		f(1,1,0,0) f(1,1,-1,0) f(1,1,0,-1)
		f(2,1,0,0) f(2,1,-1,0) f(2,1,0,-1)
		f(1,2,0,0) f(1,2,-1,0) f(1,2,0,-1)`)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyTheWarmRunsFindACache(t *testing.T) {
	const script = `#!/bin/sh
[ "${11}" = --cache ] || exit 1
if [ -d "${12}" ]; then echo "warm $7"; else echo "empty $7"; fi >>log
mkdir -p "${12}"
echo 'total  4.0 ms' >&2
echo 'sum =' >"$5"`
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	b := benchmark{scratch: t.TempDir()}
	b.binary, b.runs = filepath.Join(b.scratch, "ours"), 2
	if err := os.WriteFile(b.binary, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	o := outcome{workload: workload{family: comb, twoCores: true}}
	if _, err := b.in(comb).timeVariants(t.Context(), sumJob([]string{"any"}), &o); err != nil {
		t.Fatal(err)
	}
	log, err := os.ReadFile(filepath.Join(b.scratch, "log"))
	if want := strings.Repeat("empty 1\nwarm 1\nempty 2\n", 2); err != nil || string(log) != want {
		t.Errorf("got %q, %v; want %q", log, err, want)
	}
}

func TestEvaluate(t *testing.T) {
	at := point{prime: 101, d: 5}
	for text, want := range map[string]residue{
		"-d^2 + 30":           5,
		"12/2*3 - 4 - 1":      13,
		"+ (2*(d - 3)^3/(4))": 4,
		"1/2":                 51,
		"(-1)*d^0":            100,
		"1010000000000000000000000000000000000007": 7,
	} {
		if got, err := at.evaluate(text); got != want || err != nil {
			t.Errorf("%s is %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "x", "(d", "d)", "2d", "d^", "d^-1", "d+", "1/(d-5)"} {
		if got, err := at.evaluate(text); err == nil {
			t.Errorf("%q is %d, want an error", text, got)
		}
	}
}

func TestMedianCost(t *testing.T) {
	costs := []cost{{9, 1, 20}, {1, 5, 30}, {3, 9, 10}, {5, 7, 40}}
	if got, want := medianCost(costs[:3]), (cost{3, 5, 20}); got != want {
		t.Errorf("median of three is %v, want %v", got, want)
	}
	if got, want := medianCost(costs), (cost{4, 6, 25}); got != want {
		t.Errorf("median of four is %v, want %v", got, want)
	}
}

func TestOptions(t *testing.T) {
	opts, err := parseOptions(strings.Fields("deep --peer-runs 2 kernels corner"), io.Discard)
	if err != nil || opts.peerRuns != 2 || !opts.kernels || !reflect.DeepEqual(opts.workloads, []workload{workloads[2], workloads[0]}) {
		t.Errorf("got %+v, %v", opts, err)
	}
	for args, want := range map[string]string{
		"shallow":                        "unknown workload",
		"--runs 0":                       "at least 1",
		"--peer-runs 0":                  "at least 1",
		"--scaling plot.svg deep":        "no workloads",
		"--fire sh":                      "together",
		"--fire ./missing":               "no such file",
		"--fire sh --peer-inputs absent": "no folder",
	} {
		if _, err := parseOptions(strings.Fields(args), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", args, err, want)
		}
	}
}

// fakeFiles are scripts that stand in for the reducers, their inputs, and a reference
// that agrees with them: at d = 5 the integral is 3·B, and the master 2·B.
var fakeFiles = map[string]string{
	"residues": "# prime 101\n# d 5\nIb(1,1,1,1,1,1,1,1;0)\t0\t3\n",
	"ours": `#!/bin/sh
[ "$1" = verify ] && exit 0
printf 'nodes 7\nwalk  1.0 ms\ntotal  4.0 ms\n' >&2
if grep -q '0;1' "$3"; then
	echo '{"results":[{"name":"Ib(1,0;1)","terms":[{"basis":"B","num":["2"],"den":[]}]}]}'
elif [ "${10}" = json ]; then
	echo '{"version":1,"results":[{"name":"Ib(1,1,1,1,1,1,1,1;0)","terms":[
		{"basis":"B","num":["7","1"],"den":[{"poly":["-3","1"],"power":2}]}]}]}'
else
	printf 'Ib(1,1,1,1,1,1,1,1;0) =\n  + ((d + 7)/(d - 3)^2)*B\n'
fi >"$5"`,
	"baseline": `#!/bin/sh
"$(dirname "$0")"/ours "$@" # unchanged`,
	"inputs/corner/eqs.kira":   "",
	"inputs/corner/job.config": "#start\n#output job.tables\n",
	"inputs/corner/job.frm":    "#include- fmft.hh\n",
	"form": `#!/bin/sh
[ -d "$FORMPATH" ] && echo 'mytag(0)*PR1*rat(1,d)' >result.txt`,
	"ratracer": `#!/bin/sh
printf 'CO[Ib[1,1,1,1,1,1,1,1,0],Ib[1,0,-1]] =\n  (3/10*d);\n' >result.txt`,
	"fire": `#!/bin/sh
echo '{{{11, {{22,"(d+1)/4"}}}, {22, {{22,"1"}}}},
	{{11,{1,{1,1,1,1,1,1,1,1,0}}}, {22,{1,{1,0,-1}}}}}' >job.tables`,
}

func runWithFakes(t *testing.T, change *strings.Replacer) (string, error) {
	t.Helper()
	t.Setenv("GORACE", "atexit_sleep_ms=0") // or each launcher lingers for a second under -race
	t.Chdir(t.TempDir())
	if err := os.MkdirAll(filepath.Join("inputs", "corner"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range fakeFiles {
		if err := os.WriteFile(name, []byte(change.Replace(text)), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	const args = "corner --runs 2 --binary ./ours --baseline ./baseline --residues residues " +
		"--form ./form --form-packages inputs --ratracer ./ratracer --fire ./fire --peer-inputs inputs"
	opts, err := parseOptions(strings.Fields(args), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	err = run(t.Context(), opts, &report)
	return report.String(), err
}

func TestAgreeingResultsAreReported(t *testing.T) {
	report, err := runWithFakes(t, strings.NewReplacer())
	for _, want := range []string{
		"| corner | FIRE | ",
		"| Workload | walk |\n|---|--:|\n| corner | 25% |\n",
		"| corner | the baseline's bytes, `verify --result`, the Laporta residues (1 of 1 have one), " +
			"FMFT (in the 0 linear relations among the 1 results), ratracer, FIRE |\n",
		"| corner | CPU time of FIRE over ours | ",
		"| corner | CPU time of the baseline over ours | ",
	} {
		if err != nil || !strings.Contains(report, want) {
			t.Errorf("got %v and no %q in\n%s", err, want, report)
		}
	}
}

func TestEveryCheckCanFail(t *testing.T) {
	for _, test := range []struct{ from, to, want string }{
		{"\t3\n", "\t4\n", "but the Laporta residues are"},
		{`"power":2`, `"power":1`, "but the JSON format has"},
		{"&& exit 0", "&& echo one differs && exit 1", "one differs"},
		{"total ", "sum ", "no total time"},
		{"3/10*d", "3/11*d", "but ratracer has"},
		{"(d+1)/4", "(d+2)/4", "but FIRE has"},
		{"{11,{1,{1,", "{11,{1,{2,", "FIRE has no result"},
		{"1;0) =", "1;1) =", "text output lacks"},
		{`fi >"$5"`, `fi >"$5"; echo $$ >>"$5"`, "differs between runs"},
		{"# unchanged", `; echo >>"$5"`, "baseline with --jobs 1"},
		{"mytag(0)", "mytag(1)", "has no tag"},
		{">result.txt", "; echo out of luck; exit 3", "out of luck"},
		{">job.tables", "", "no such file"},
	} {
		if _, err := runWithFakes(t, strings.NewReplacer(test.from, test.to)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("with %q for %q: got %v, want an error with %q", test.to, test.from, err, test.want)
		}
	}
}
