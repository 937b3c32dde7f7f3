package recursion_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// A process is some external vectors, with what a line may hold of them.
type process struct {
	vectors, products   string
	offsets, velocities []string
}

// The last ones are light-like, on a threshold, or degenerate.
var processes = []process{
	{offsets: []string{""}},
	{"p", "p.p=s", []string{"", "+p"}, nil},
	{"v", "v.v=1", []string{""}, []string{"v"}},
	{"u,v", "u.u=1 v.v=1 u.v=(x+1/x)/2", []string{""}, []string{"u", "v"}},
	{"p,v", "p.p=s v.v=1 p.v=0", []string{"", "+p"}, []string{"v"}},
	{"v", "v.v=m^2", []string{""}, []string{"v"}},
	{"p", "p.p=0", []string{"", "+p"}, nil},
	{"p", "p.p=m^2", []string{"", "+p", "-p"}, nil},
	{"p", "p.p=4*m^2", []string{"", "+p"}, nil},
	{"p", "p.p=(m+M)^2", []string{"", "+p"}, nil},
	{"p,q", "p.p=0 q.q=0 p.q=s/2", []string{"", "+p", "-q"}, nil},
	{"p,q", "p.p=s q.q=s p.q=s", []string{"", "+p", "+q"}, nil},
}

var (
	randomMasses   = []string{"0", "0", "0", "m^2", "m^2", "M^2", "m*M", "m^2/(1+x)", "1"}
	randomEnergies = []string{"1", "1", "-2*w1", "-2*w1", "-2*w2", "-2*w1-2*w2", "x", "1/x", "1-2*w1", "(1+x)/x"}
	// genericPoint has the signs that the program takes, once x is declared positive.
	genericPoint = map[string]string{"s": "101/7", "m": "13/3", "M": "17/5", "x": "11/2", "w1": "-19/3", "w2": "-23/7"}
	symbolWord   = regexp.MustCompile(`\b(s|m|M|x|w1|w2)\b`)
)

// A randomJob has denominators and then one numerator, with a '.' in each scalar product.
type randomJob struct {
	process
	loops   string
	lines   []string
	indices [][]int
}

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }

func newRandomJob(rng *rand.Rand) randomJob {
	j, flows := randomJob{process: pick(rng, processes), loops: "k"}, []string{"k", "k", "k"}[:2+rng.IntN(2)]
	if rng.IntN(2) == 0 {
		j.loops, flows = "k,l", []string{"k", "l", "k-l", "k", "l"}[:3+rng.IntN(3)]
	}
	for i, flow := range flows {
		q := "(" + flow + pick(rng, j.offsets) + ")"
		line := pick(rng, randomMasses) + "-" + q + "." + q
		if j.velocities != nil && flow != "k-l" && (i == 0 || rng.IntN(2) == 0) {
			line = pick(rng, randomEnergies) + "-2*" + flow + "." + pick(rng, j.velocities)
		}
		if !slices.Contains(j.lines, line) {
			j.lines = append(j.lines, line)
		}
	}
	vectors := regexp.MustCompile(`\b[klpquv]\b`).FindAllString(strings.Join(j.lines, " "), -1)
	j.lines = append(j.lines, "k."+pick(rng, vectors))
	for numerator := range 2 {
		indices := append(slices.Repeat([]int{1}, len(j.lines)-1), -numerator)
		indices[rng.IntN(len(indices)-1)]++
		j.indices = append(j.indices, indices)
	}
	return j
}

func (j randomJob) symbols() []string {
	names := symbolWord.FindAllString(j.products+" "+strings.Join(j.lines, " "), -1)
	slices.Sort(names)
	return slices.Compact(names)
}

// rules writes each rule for a scalar product with a format that takes two vectors and a value.
func (j randomJob) rules(format string) string {
	return regexp.MustCompile(`(\w)\.(\w)=([^,]+)`).ReplaceAllString(strings.ReplaceAll(j.products, " ", ","), format)
}

func (j randomJob) propagators(format string) string {
	var texts []string
	for _, line := range j.lines {
		texts = append(texts, fmt.Sprintf(format, strings.ReplaceAll(line, ".", "*")))
	}
	return strings.Join(texts, ",")
}

func (j randomJob) integrals() (texts []string) {
	for _, indices := range j.indices {
		texts = append(texts, "F("+strings.ReplaceAll(strings.Trim(fmt.Sprint(indices), "[]"), " ", ",")+")")
	}
	return texts
}

func (j randomJob) inKirasFiles(t *testing.T) (recursion.Settings, []string) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "integralfamilies.yaml"), fmt.Sprintf(
		"integralfamilies: [{name: F, loop_momenta: [%s], top_level_sectors: [%d], propagators: [%s]}]", j.loops, 1<<(len(j.lines)-1)-1, j.propagators("[%q, 0]")))
	writeFile(t, filepath.Join(folder, "kinematics.yaml"), fmt.Sprintf(
		"kinematics: {incoming_momenta: [%s], kinematic_invariants: [[s,2],[m,1],[M,1],[x,0],[w1,1],[w2,1]], scalarproduct_rules: [%s]}", j.vectors, j.rules(`[[$1,$2],"$3"]`)))
	return recursion.Settings{Families: folder}, j.integrals()
}

func (j randomJob) inScript(t *testing.T) (recursion.Settings, []string) {
	script := fmt.Sprintf("Internal = {%s}; External = {%s}; Replacements = {%s}; Propagators = {%s};", j.loops, j.vectors, j.rules("$1 $2 -> $3"), j.propagators("%s"))
	return recursion.Settings{Families: writeFile(t, filepath.Join(t.TempDir(), "family.m"), script)}, j.integrals()
}

// inIntegrands also gives the last term a free vector, if there are heavy lines.
func (j randomJob) inIntegrands(*testing.T) (settings recursion.Settings, texts []string) {
	for _, indices := range j.indices {
		var factors []string
		for i, line := range j.lines {
			factors = append(factors, fmt.Sprintf("(%s)^(%d)", line, -indices[i]))
		}
		texts = append(texts, strings.Join(factors, "*"))
	}
	if j.velocities != nil {
		texts = append(texts, "k.r*"+texts[0])
	}
	return recursion.Settings{LoopMomenta: []string{j.loops}, Set: strings.Fields(j.products)}, texts
}

func mastersIn(table *recursion.Table) []string {
	masters := map[string]bool{}
	for _, name := range regexp.MustCompile(`\bF\([-\d,]+\)|\bM\d\w*`).FindAllString(table.String(), -1) {
		masters[name] = true
	}
	return slices.Sorted(maps.Keys(masters))
}

// The job with numbers is reduced by one variable's reconstruction, in shapes without symbols.
func TestAnOpenJobAtAPointIsTheJobWithValues(t *testing.T) {
	seeds := uint64(60)
	if os.Getenv("GRINDER_FF_THOROUGH") != "" {
		seeds = 900
	}
	notations := []func(randomJob, *testing.T) (recursion.Settings, []string){randomJob.inKirasFiles, randomJob.inScript, randomJob.inIntegrands}
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 20))
		j := newRandomJob(rng)
		for count := len(j.symbols()); count == 0 || count > 3; count = len(j.symbols()) {
			j = newRandomJob(rng)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Logf("%s with %s", j.lines, j.products)
			settings, integrals := notations[seed%3](j, t)
			if slices.Contains(symbolWord.FindAllString(strings.Join(j.lines, " "), -1), "x") {
				settings.Positive = []string{"x"}
			}
			compareWithValues(t, settings, integrals, j.symbols())
		})
	}
}

func compareWithValues(t *testing.T, open recursion.Settings, integrals, symbols []string) {
	var statements string
	for i, integral := range integrals {
		statements += fmt.Sprintf("a%d = %s;\n", i, integral)
	}
	fixed := open
	for _, name := range symbols {
		fixed.Set = append(slices.Clip(fixed.Set), name+"="+genericPoint[name])
	}
	atPoint, table := reduceText(t, fixed, recursion.Options{}, statements), reduceText(t, open, recursion.Options{}, statements)
	differences := table.String()
	for i, integral := range integrals {
		differences = strings.Replace(differences, fmt.Sprintf("a%d =", i), fmt.Sprintf("a%d = -%s +", i, integral), 1)
	}
	expectZeros(t, fixed, differences)
	if got, want := mastersIn(table), mastersIn(atPoint); !slices.Equal(got, want) {
		t.Errorf("the masters are %v, and with values %v", got, want)
	}
}

// The values are those of partial fractions, and of the one-loop formula with k → λk.
func TestSubdiagramsHaveThePowersOfTheirEnergies(t *testing.T) {
	expectZeros(t, withLoops("p.p=m^2"), `
		two = den(-2*w1 - 2*k1.v)*den(-2*w2 - 2*k1.v)*den(-k1.k1) - M1*((-2*w1)^(d-3) - (-2*w2)^(d-3))/(2*(w1 - w2));
		sum = den(-2*w1 - 2*w2 - 2*k1.v)*den(-k1.k1) - M1*2^d*(-w1 - w2)^d/(-2*w1 - 2*w2)^3;
		shifted = den(1 - 2*k1.v)*den(-(k1 + v/(1 + y)).(k1 + v/(1 + y))) - M1*(y + 3)^d/(y + 1)^d*((1 + y)/(y + 3))^3;
		ratio = den(1 - 2*x*k1.v)*den(-k1.k1) - M1*x^(2-d);
		length = den(-2*w1 - 2*k1.p)*den(-k1.k1) - M1*(-2*w1)^(d-3)*m^(2-d);`)
}

func TestTenInvariants(t *testing.T) {
	var fractions []string
	for i := range 10 {
		fractions = append(fractions, fmt.Sprintf("den(k1.k1 - m%d)*den(k1.k1 - m%d)*(m%[1]d - m%[2]d) - den(k1.k1 - m%[1]d) + den(k1.k1 - m%[2]d)", i, (i+1)%10))
	}
	expectZeros(t, withLoops(), "a = "+strings.Join(fractions, " + ")+";")
	sum := "den(k1.k1 - m0 - m1 - m2 - m3 - m4 - m5 - m6 - m7 - m8*m9)"
	expectZeros(t, withLoops(), fmt.Sprintf("a = %s^2 - (d - 2)/2/(m0 + m1 + m2 + m3 + m4 + m5 + m6 + m7 + m8*m9)*%[1]s;", sum))
}

func TestScriptsWithOpenInvariants(t *testing.T) {
	script := func(text string) recursion.Settings {
		return recursion.Settings{Families: writeFile(t, filepath.Join(t.TempDir(), "family.m"), text)}
	}
	// Without its first line the triangle is scaleless, so the restriction cuts nothing.
	fire := `Internal = {k}; External = {p, q}; Replacements = {p^2 -> 0, q^2 -> 0, p q -> 0};
		Propagators = {m^2/(1 + x) - k^2, -(k + p)^2, -(k + q)^2}; RESTRICTIONS = {{-1, 0, 0}};`
	expectZeros(t, script(fire), "a = F(2,0,0) + (d - 2)*(1 + x)/(2*m^2)*F(1,0,0);")
	liteRed := `Declare[{k, p}, Vector]; sp[p, p] = s/(1 - x); NewDsBasis[b, {sp[k] - m2, sp[k + p]}, {k}];`
	expectZeros(t, script(liteRed), "a = 2*sp[k, p]*j[b,1,1] - j[b,1,0] + j[b,0,1] + (m2 + s/(1 - x))*j[b,1,1];")
}
