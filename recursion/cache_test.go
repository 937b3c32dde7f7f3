package recursion_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A rerun is a reduction that must give the same bytes whatever its options are.
type rerun struct {
	settings recursion.Settings
	want     string
}

const rerunIntegrals = "f(3,2,1,-1,0)\nf(1,2,2,0,-2)\nf(2,0,3,-1,-1)"

func newRerun(t *testing.T) rerun {
	t.Helper()
	settings := define(t, sunrise)
	return rerun{settings, reduceText(t, settings, recursion.Options{}, rerunIntegrals).String()}
}

// run returns the number of searches.
func (r rerun) run(t *testing.T, what string, options recursion.Options) int {
	t.Helper()
	table, err := tryReduce(t, r.settings, options, rerunIntegrals)
	if err != nil {
		t.Errorf("%s: %v", what, err)
		return 0
	}
	if table.String() != r.want {
		t.Errorf("%s: got\n%s\nwant\n%s", what, table, r.want)
	}
	return table.Stats().Searches
}

func TestSeedJobsAndKernelDoNotChangeFoundResults(t *testing.T) {
	r := newRerun(t)
	portable, err := ff.ParseKernel("portable")
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []recursion.Options{{Seed: 7, Jobs: 1}, {Seed: 8, Jobs: 5}, {Kernel: portable}, {MinPrimes: 4}} {
		r.run(t, fmt.Sprintf("%+v", options), options)
	}
}

func TestACacheOnlySavesTime(t *testing.T) {
	r, options := newRerun(t), recursion.Options{Cache: t.TempDir()}
	reduceText(t, r.settings, options, "f(1,1,4,0,0)")
	r.run(t, "filled by another job", options)
	// Only the masters are sought again, since nothing could confirm that they have no rule.
	if cold, warm := r.run(t, "cold", recursion.Options{}), r.run(t, "warm", options); 4*warm > cold {
		t.Errorf("a warm run made %d searches, and a cold one %d", warm, cold)
	}
	files, _ := filepath.Glob(filepath.Join(options.Cache, "*"))
	stale, _ := os.ReadFile(files[0])
	for what, damage := range map[string]func([]byte) []byte{
		"empty":     func([]byte) []byte { return nil },
		"cut short": func(data []byte) []byte { return data[:len(data)/2] },
		"flipped":   func(data []byte) []byte { return append(data[:len(data)-1], ^data[len(data)-1]) },
		"misplaced": func([]byte) []byte { return stale },
	} {
		for _, file := range files {
			data, _ := os.ReadFile(file)
			writeFile(t, file, string(damage(data)))
		}
		r.run(t, what, options)
	}
	// Not even root can write under a file.
	r.run(t, "unwritable", recursion.Options{Cache: filepath.Join(files[0], "cache")})
}

func TestRunsMayShareACache(t *testing.T) {
	r, options := newRerun(t), recursion.Options{Cache: t.TempDir()}
	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() { r.run(t, "shared", options) })
	}
	runs.Wait()
	r.run(t, "after sharing", options)
}

// These archives have a valid digest, so their rules are read and tried.
func TestCorruptedRulesCostOnlyTime(t *testing.T) {
	r, options := newRerun(t), recursion.Options{Cache: t.TempDir()}
	r.run(t, "cold", options)
	families := catalogOf(t, r.settings)
	group, err := families.Group(families.OwnFamily("f"))
	if err != nil {
		t.Fatal(err)
	}
	top := shape.Place{List: group.Shapes[0].List, Lines: group.Shapes[0].Tops[0]}
	sectors, err := shape.NewAtlas().Sectors(t.Context(), []shape.Place{top}, 1)
	if err != nil {
		t.Fatal(err)
	}
	folder, key := cache.At(options.Cache), found.ArchiveVersion+sectors[0].Class.Representative.List.String()
	sound := folder.Load(key)
	if len(sound) == 0 {
		t.Fatal("the top sector's rules are not in the cache")
	}
	for seed := range clitest.Sized(12, 400) {
		rng, corrupted := rand.New(rand.NewPCG(uint64(seed), 0)), slices.Clone(sound)
		for range 1 + rng.IntN(20) {
			corrupted[rng.IntN(len(corrupted))] = []byte{0, 1, 2, 3, 0xff, byte(rng.Uint32())}[rng.IntN(6)]
		}
		folder.Store(key, corrupted)
		r.run(t, fmt.Sprint("seed ", seed), options)
	}
}
