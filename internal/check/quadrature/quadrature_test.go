package quadrature

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A trial is a random job with its convergent integrals.
type trial struct {
	job
	d         *big.Rat
	integrals []integral
}

const mostMemory = 2 << 30

// jobOf goes through all kinematics at one loop and then at two, as the seed grows.
func jobOf(seed int, rng *rand.Rand) job {
	return randomJob(rng, allKinematics[seed%len(allKinematics)], 1+seed/len(allKinematics)%2)
}

func fileWith(t *testing.T, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "families.m")
	if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func newTrial(seed int) trial {
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	const fewestIntegrals = 20
	for {
		tr := trial{job: jobOf(seed, rng), d: big.NewRat(pick[int64](rng, 341, 387, 491, 577, 693), 101)}
		tr.integrate(rng)
		if len(tr.integrals) >= fewestIntegrals {
			return tr
		}
	}
}

func (tr *trial) integrate(rng *rand.Rand) {
	d, _ := tr.d.Float64()
	for i := range tr.families {
		tr.integrals = append(tr.integrals, tr.families[i].convergent(rng, tr.kinematics, d)...)
	}
}

// mayBeRefused reports whether an integral can lie in a sector that has a pinch or a rapidity divergence.
func (tr trial) mayBeRefused(in integral) bool {
	linear := 0
	for i, d := range in.family.lines {
		if in.indices[i] > 0 && d.isLinear() {
			if linear++; linear > 1 || tr.externalProduct(d.right, d.right) == 0 {
				return true
			}
		}
	}
	return false
}

// reduce returns the result at d of each integral that is not refused. A master with a factor counts as another master.
func (tr trial) reduce(t *testing.T, script string) (list []reduced) {
	t.Helper()
	input, err := recursion.NewInput(recursion.Settings{Families: fileWith(t, script)})
	if err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	for _, in := range tr.integrals {
		if err := input.Read("", strings.NewReader(in.String())); err == nil {
			list = append(list, reduced{in, sum{}})
		} else if !tr.mayBeRefused(in) {
			t.Fatalf("%v converges, but is refused: %v\n%s", in, err, script)
		}
	}
	if len(list) == 0 {
		return nil
	}
	table, err := input.Reduce(t.Context(), recursion.Form{}, recursion.Options{Jobs: 1, MaxMemory: mostMemory})
	if err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	for i, entry := range table.Entries() {
		for _, part := range entry.Parts {
			for _, term := range part.Result.Terms {
				c, isFinite := term.Coefficient.At(tr.d)
				if !isFinite {
					t.Fatalf("%s has a pole at d = %v", entry.Name, tr.d)
				}
				list[i].result.addMultiple(c, sum{part.Factor + " " + term.Master.String(): big.NewRat(1, 1)})
			}
		}
	}
	return list
}

func TestReductionsAgreeWithNumbers(t *testing.T) {
	seeds := len(allKinematics) * clitest.Sized(2, 16)
	var ran, checked atomic.Int64
	t.Cleanup(func() {
		t.Logf("%d relations in %d jobs", checked.Load(), ran.Load())
		if ran.Load() == int64(seeds) && checked.Load() < 30*int64(seeds) {
			t.Error("too few integrals converge, or too many are refused")
		}
	})
	for seed := range seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			tr := newTrial(seed)
			script := tr.script(line.side)
			list := tr.reduce(t, script)
			count, broken := violations(list)
			ran.Add(1)
			checked.Add(int64(count))
			t.Logf("%s: %d integrals converge, %d are reduced, with %d relations", tr.name, len(tr.integrals), len(list), count)
			if len(broken) > 0 {
				t.Errorf("%d relations fail at d = %v, such as\n%s\n%s", len(broken), tr.d, broken[0], script)
			}
		})
	}
}

// The relations would hold for any multiple of the integrals, and for some other mistakes in the quadrature.
func TestQuadratureGivesTheMasslessSunrise(t *testing.T) {
	const d = 3.8
	flow := k.plus(-1, l).plus(1, p)
	f := family{name: "f", loops: 2, lines: []line{{1, 0, k, k}, {1, 0, l, l}, {1, 0, flow, flow}}}
	list := f.convergent(rand.New(rand.NewPCG(1, 0)), kinematics{pp: -1}, d)
	if len(list) == 0 {
		t.Fatal("nothing converges")
	}
	for _, in := range list {
		total, want := 0.0, 1.0
		for _, n := range in.indices {
			total += float64(n)
			want *= math.Gamma(d/2-float64(n)) / math.Gamma(float64(n))
		}
		want *= math.Gamma(total-d) / math.Gamma(3*d/2-total)
		if math.Abs(in.value/want-1) > tolerance {
			t.Errorf("%v = %v, want %v", in, in.value, want)
		}
	}
}

func mastersOf(list []reduced) []string {
	all := sum{}
	for _, r := range list {
		maps.Copy(all, r.result)
	}
	return slices.Sorted(maps.Keys(all))
}

// replaced returns the results with one master replaced by a sum of others.
func replaced(list []reduced, master string, by sum) []reduced {
	list = slices.Clone(list)
	for i, r := range list {
		if c := r.result[master]; c != nil {
			list[i].result = maps.Clone(r.result)
			delete(list[i].result, master)
			list[i].result.addMultiple(c, by)
		}
	}
	return list
}

func TestFaultsAreSeen(t *testing.T) {
	heavy := func(multiple int) line { return line{multiple, 0, k, momentum{}.plus(2*multiple, p)} }
	tr := trial{d: big.NewRat(341, 101), job: job{kinematics: kinematics{pp: 1}, statesSides: true, families: []family{
		{"f", 1, []line{{1, 1, k, k}, heavy(1)}},
		{"g", 1, []line{{1, 1, k, k}, heavy(-1), {1, 2, k, k}}},
	}}}
	tr.integrate(rand.New(rand.NewPCG(1, 0)))
	list := tr.reduce(t, tr.script(line.side))
	masters := mastersOf(list)
	if _, broken := violations(list); len(broken) > 0 || len(masters) != 4 {
		t.Fatalf("without a fault, there are the masters %v and the failures %v", masters, broken)
	}
	droppingSides := func(d line) int {
		if d.hasOpenSide() {
			return 1
		}
		return d.side()
	}
	faults := map[string][]reduced{"a dropped i0": tr.reduce(t, tr.script(droppingSides))}
	for i, master := range masters {
		faults[master+" = 0"] = replaced(list, master, nil)
		for _, other := range masters[:i] {
			faults[master+" ="+other] = replaced(list, master, sum{other: big.NewRat(1, 1)})
		}
	}
	for fault, faulty := range faults {
		if _, broken := violations(faulty); len(broken) == 0 {
			t.Errorf("%s is not seen", fault)
		}
	}
}
