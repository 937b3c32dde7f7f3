package workdir

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

// sums needs several primes, and has a denominator that is not linear and a coefficient that cancels.
const sums = "Id(2,2,2,2,2,2,2,1;1)\na = x*I(2,1,1,1,2)/(d^2+1) + y*I(1,1,1,1,1)\nb = I(2,1,1,1,1) - I(1,2,1,1,1) + I(1,1)\n"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A fixture is a planned job, with what plain reduction gives for it.
type fixture struct {
	*Job
	t        *testing.T
	options  Options
	want     string
	warnings []string
}

func newFixture(t *testing.T, text string) *fixture {
	t.Helper()
	f, in := &fixture{t: t}, &Input{Texts: source.Texts{Sources: []string{text}}}
	f.options = Options{Options: engine.Options{MaxMemory: 1 << 30}, Warn: func(message string) { f.warnings = append(f.warnings, message) }}
	content, err := in.parse(nil)
	must(t, err)
	results, _, err := engine.Reduce(t.Context(), content.Families, content.Statements, in.Form, f.options.Options)
	must(t, err)
	f.want = spell(results)
	f.Job, err = Plan(t.Context(), t.TempDir(), in, content, 1, f.options)
	must(t, err)
	return f
}

func spell(results []amplitude.Result) (text string) {
	for _, result := range results {
		for _, term := range result.Terms {
			text += fmt.Sprintln(result.Name, describeFactor(term.Factor), term.Master, output.CoefficientText(term.Coefficient, dim.D))
		}
	}
	return text
}

func (f *fixture) partFolder() partFolder { return partFolder{f.Job, f.parts[0]} }

func (f *fixture) collect(_ []int, results []amplitude.Result) error {
	if got := spell(results); got != f.want {
		f.t.Errorf("got\n%swant\n%s", got, f.want)
	}
	return nil
}

func (f *fixture) finish() Stats {
	f.t.Helper()
	stats, err := f.Finish(f.t.Context(), f.options, f.collect)
	must(f.t, err)
	return stats
}

func (f *fixture) merge() error {
	_, err := f.Merge(f.t.Context(), 0, f.options, f.collect)
	return err
}

// alter rewrites a unit, with a valid checksum.
func (f *fixture) alter(prime int, change func(*residue.Image)) {
	f.t.Helper()
	v, err := (&task{Options: f.options}).newSolver(f.t.Context(), f.partFolder())
	must(f.t, err)
	modulus := ff.Prime(prime).Modulus()
	_, d, err := v.readUnit(modulus)
	must(f.t, err)
	image, err := v.layout.decode(d, prime)
	must(f.t, err)
	change(&image)
	must(f.t, v.Save(f.t.Context(), &image))
}

func longest(m *residue.Image) *residue.Fraction {
	best := &m.Fractions[0]
	for i := range m.Fractions {
		if m.Fractions[i].Terms > best.Terms {
			best = &m.Fractions[i]
		}
	}
	return best
}

func TestWrongUnitsAreNamedAndRedone(t *testing.T) {
	for name, change := range map[string]func(*residue.Image){
		"a residue":  func(m *residue.Image) { longest(m).Residues[1] ^= 1 },
		"a pole":     func(m *residue.Image) { longest(m).Poles[0].Exponent++ },
		"a factor":   func(m *residue.Image) { m.Factors[0].A -= 1000 },
		"a lost one": func(m *residue.Image) { *longest(m) = residue.Fraction{} },
		"all lost":   func(m *residue.Image) { clear(m.Fractions) },
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, sums)
			f.finish()
			path := f.partFolder().unitPath(ff.Prime(0).Modulus())
			expectNamed := func() {
				t.Helper()
				if len(f.warnings) != 1 || !strings.HasPrefix(f.warnings[0], path+" holds wrong values") {
					t.Errorf("the warnings are %q", f.warnings)
				}
				f.warnings = nil
			}
			f.alter(0, change)
			incomplete, ok := errors.AsType[*IncompleteError](f.merge())
			if !ok || incomplete.Gaps[0].Modulus != ff.Prime(0).Modulus() {
				t.Fatalf("the merge gave %+v", incomplete)
			}
			expectNamed()
			_, err := f.Work(t.Context(), incomplete.Gaps[0].Shards[0], f.options)
			must(t, errors.Join(err, f.merge()))

			// In a job that is half done, nothing says that the units should have been enough.
			f.alter(0, change)
			must(t, errors.Join(f.partFolder().undo(), os.Remove(f.partFolder().unitPath(ff.Prime(1).Modulus()))))
			f.finish()
			expectNamed()
			must(t, f.merge())
		})
	}
}

// Another release may know other linear factors, or none.
func TestUnitsMaySplitDenominatorsOtherwise(t *testing.T) {
	f := newFixture(t, sums)
	f.finish()
	f.alter(0, func(m *residue.Image) {
		field := ff.Prime(0)
		for i := range m.Fractions {
			g := &m.Fractions[i]
			if len(g.Poles) == 0 {
				continue
			}
			factor := m.Factors[g.Poles[0].Factor]
			inverse := field.Inv(field.FromInt(factor.B))
			for range g.Poles[0].Exponent {
				g.Residues = append(g.Residues, 0)
				var below ff.Element
				for k, c := range g.Residues {
					if k < g.Terms {
						g.Residues[k] = field.Mul(c, inverse)
					} else {
						g.Residues[k], below = field.Add(below, field.Mul(c, field.Mul(field.FromInt(factor.A), inverse))), c
					}
				}
			}
			g.Poles = g.Poles[1:]
		}
	})
	if stats := f.finish(); stats.Points != 0 || len(f.warnings) > 0 {
		t.Errorf("took %d points, with the warnings %q", stats.Points, f.warnings)
	}
}

func TestUnluckyPrimes(t *testing.T) {
	p, q := ff.Prime(0).Modulus(), ff.Prime(1).Modulus()
	for _, coefficient := range []string{
		fmt.Sprint(p), fmt.Sprint(p, "*", q), fmt.Sprint("1/", p), fmt.Sprint("1/", q, "*7^50"), fmt.Sprintf("(%d*d^2+1)", p),
		fmt.Sprintf("(d+%d)/d", q), fmt.Sprintf("1/(%d*d+1)", p), "18446744069414584321", "1/18446744069414584321", "7^400", "0",
	} {
		f := newFixture(t, "a = "+coefficient+"*I(2,1,1,1,1) + I(2,2)")
		f.finish()
		if err := f.merge(); err != nil || len(f.warnings) > 0 {
			t.Errorf("%s: %v, with the warnings %q", coefficient, err, f.warnings)
		}
	}
}

func TestAnyByteMayChangeUnderAValidChecksum(t *testing.T) {
	f, random := newFixture(t, "I(2,1,1,2,3)\na = x*I(2,1)/(d^2+1)"), rand.New(rand.NewPCG(1, 2))
	f.finish()
	path := f.partFolder().unitPath(ff.Prime(0).Modulus())
	sound, err := os.ReadFile(path)
	must(t, err)
	for at := kindAt; at < len(sound)-4; at++ {
		data := bytes.Clone(sound[:len(sound)-4])
		data[at] ^= 1 << random.IntN(8)
		must(t, os.WriteFile(path, binary.LittleEndian.AppendUint32(data, checksum(0, data)), 0o600))
		f.finish()
		for _, modulus := range f.partFolder().moduli()[1:] {
			must(t, os.Remove(f.partFolder().unitPath(modulus)))
		}
	}
}

func TestStoredPrimesAreNotSampled(t *testing.T) {
	f := newFixture(t, sums)
	f.options.MinPrimes = 8
	whole := f.finish()
	must(t, errors.Join(f.partFolder().undo(), os.Remove(f.partFolder().unitPath(ff.Prime(5).Modulus()))))
	if rest := f.finish(); rest.Reused != 7 || rest.Computed != 1 || 2*rest.Points > whole.Points {
		t.Errorf("the whole took %+v, and the rest %+v", whole, rest)
	}
	if again := f.finish(); again.Points != 0 || again.Steps != 0 {
		t.Errorf("a finished job took %+v", again)
	}
}

// Shards that share a part use what the others have stored, and keep to their own primes.
func TestShardsShareAPartByPrime(t *testing.T) {
	f := newFixture(t, sums)
	f.options.MinPrimes = 5
	for i, most := range []int{2, 3, 0} {
		f.options.MaxPrimes = most
		if _, err := f.Work(t.Context(), Shard{3 - i, 3}, f.options); (err == nil) != (most == 0) {
			t.Fatalf("with at most %d primes: %v", most, err)
		}
	}
	var want []uint64
	for _, prime := range []int{0, 1, 2, 3, 5} {
		want = append(want, ff.Prime(prime).Modulus())
	}
	if got := f.partFolder().moduli(); !slices.Equal(got, want) {
		t.Errorf("the units are %v, want %v", got, want)
	}
	must(t, f.merge())
}

func TestEveryPartHasOwnersAndEveryShardWork(t *testing.T) {
	for parts := 1; parts < 20; parts++ {
		for shards := 1; shards < 50; shards++ {
			var all []int
			for i := range parts {
				all = append(all, (&Job{parts: make([]part, parts)}).owners(i, shards)...)
			}
			slices.Sort(all)
			if len(all) != max(parts, shards) || all[len(all)-1] != shards || len(slices.Compact(all)) != shards {
				t.Fatalf("%d parts are dealt to %d shards as %v", parts, shards, all)
			}
		}
	}
}

func TestMeaningIgnoresSpelling(t *testing.T) {
	of := func(form amplitude.Form, sources ...string) [sha256.Size]byte {
		content, err := (&Input{Texts: source.Texts{Sources: sources}}).parse(nil)
		must(t, err)
		return content.meaning(form)
	}
	const text = "I(1,1)\na = x*I(2,1)/(d-1) + 2*I(1,2)"
	base := of(amplitude.Form{}, text)
	if of(amplitude.Form{}, "I[1, 1]", "a = I(1,2) + I(2,1)*(d+1)*x/(d^2-1) + I(1,2);") != base {
		t.Error("the spelling changes the meaning")
	}
	seen := map[[sha256.Size]byte]bool{base: true, of(amplitude.Form{Scale: true}, text): true, of(amplitude.Form{Variable: dim.Eps}, text): true}
	changes := [][2]string{{"I(1,1)", "I(1,3)"}, {"a =", "b ="}, {"x", "y"}, {"d-1", "d-2"}, {"2*", "3*"}, {"I(1,2)", "I(1,2)*M1"}, {"I(1,1)", "I(1,1)\nI(1,1)"}}
	for _, change := range changes {
		seen[of(amplitude.Form{}, strings.Replace(text, change[0], change[1], 1))] = true
	}
	if len(seen) != 3+len(changes) {
		t.Errorf("%d jobs have %d meanings", 3+len(changes), len(seen))
	}
}

func TestNeighboursShareAPart(t *testing.T) {
	content, err := (&Input{Texts: source.Texts{Sources: []string{"I(1,1,1,1,2)\nI(1,0,1,1,1)\nI(1,1,1,1,1)\nI(1,0,1,1,2)\nI(2,1,1,1,2)\nI(2,1,1,1,1)"}}}).parse(nil)
	must(t, err)
	var got [][]int
	for _, p := range split(content.Statements, 3) {
		got = append(got, p.statements)
	}
	if want := [][]int{{1, 3}, {2, 5}, {0, 4}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A later release may parse the input to other terms, and must still find the same fingerprint.
func TestFingerprintIsOfTheStoredBytes(t *testing.T) {
	f := newFixture(t, sums)
	data, err := os.ReadFile(f.path(inputFile))
	must(t, err)
	data = data[:len(data)-4]
	if Fingerprint(data[fingerprintAt:]) != sha256.Sum256(data[bodyAt:]) {
		t.Error("the fingerprint is not the digest of the body")
	}

	respelt := &Input{Texts: source.Texts{Sources: []string{strings.ReplaceAll(sums, ",", ", ")}}}
	content, err := respelt.parse(nil)
	must(t, err)
	f.finish()
	f.Job, err = Plan(t.Context(), f.dir, respelt, content, 1, f.options)
	must(t, err)
	if stats := f.finish(); stats.Computed > 0 || len(f.warnings) > 0 {
		t.Errorf("another spelling took %d units, with the warnings %q", stats.Computed, f.warnings)
	}

	data = bytes.Replace(data, []byte("d^2+1"), []byte("d^2+2"), 1)
	must(t, os.WriteFile(f.path(inputFile), binary.LittleEndian.AppendUint32(data, checksum(0, data)), 0o600))
	if _, err := Open(f.dir); err == nil || !strings.Contains(err.Error(), "does not match its fingerprint") {
		t.Errorf("an altered input gave %v", err)
	}
}

func TestUnitsOfAnyShareAreFilledAtTheLimit(t *testing.T) {
	f := newFixture(t, sums)
	_, err := f.Work(t.Context(), Shard{2, 2}, f.options)
	must(t, err)
	primes := len(f.partFolder().moduli())
	f.options.MinPrimes, f.options.MaxPrimes = primes, primes
	f.finish()
}

func TestAReceiptProvesWhoseAFolderIs(t *testing.T) {
	f := newFixture(t, "I(0,0)")
	f.finish()
	must(t, errors.Join(os.Truncate(f.path(inputFile), 0), os.Truncate(f.path(manifestFile), 0)))
	_, err := Plan(t.Context(), f.dir, f.input, *f.content, 1, f.options)
	must(t, errors.Join(err, f.merge()))
}
