package workdir

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine"
)

func TestAFinishedPartNeedsNoWalk(t *testing.T) {
	f := newFixture(t, sums)
	whole := f.finish()
	if again := f.finish(); again.Nodes != 0 || again.Reused != whole.Computed || again.Primes != whole.Primes {
		t.Errorf("the whole took %+v, and the merge %+v", whole, again)
	}
	f.options.Recheck = true
	if again := f.finish(); again.Nodes != whole.Nodes || len(f.warnings) > 0 {
		t.Errorf("a fresh check took %+v, with the warnings %q", again, f.warnings)
	}
}

func TestWrongResultsAreNamedAndRedone(t *testing.T) {
	f := newFixture(t, sums)
	f.finish()
	for name, change := range map[string]func([]engine.Result){
		"a lost term":  func(r []engine.Result) { r[0].Terms = r[0].Terms[1:] },
		"all lost":     func(r []engine.Result) { clear(r) },
		"swapped sums": func(r []engine.Result) { r[1], r[2] = r[2], r[1] },
		"swapped terms": func(r []engine.Result) {
			terms := r[0].Terms
			terms[0].Coefficient, terms[1].Coefficient = terms[1].Coefficient, terms[0].Coefficient
		},
		"a master": func(r []engine.Result) { r[1].Terms[0].Master = r[1].Terms[0].Master.Times(r[1].Terms[0].Master, 1) },
	} {
		v, _, err := (&task{Options: f.options}).solve(t.Context(), f.partFolder(), nil)
		must(t, err)
		from, err := v.receipt()
		must(t, err)
		change(v.reduced)
		must(t, v.storeResults(t.Context(), *from))

		f.warnings = nil
		must(t, f.merge())
		if len(f.warnings) != 1 || !strings.HasPrefix(f.warnings[0], v.resultsPath()+" holds wrong values") {
			t.Errorf("%s: the warnings are %q", name, f.warnings)
		}
		if stats := f.finish(); stats.Nodes > 0 {
			t.Errorf("%s: the results were not stored again", name)
		}
	}
}

func TestAnyByteOfTheResultsMayChange(t *testing.T) {
	f, random := newFixture(t, "I(2,1,1,1,2)\na = x*d^2*I(2,1)/(d^2+1)"), rand.New(rand.NewPCG(1, 2))
	f.finish()
	path := f.partFolder().resultsPath()
	sound, err := os.ReadFile(path)
	must(t, err)
	for at := kindAt; at < len(sound)-4; at++ {
		for _, bit := range slices.Compact([]int{7, random.IntN(8)}) {
			data := bytes.Clone(sound[:len(sound)-4])
			data[at] ^= 1 << bit
			must(t, os.WriteFile(path, binary.LittleEndian.AppendUint32(data, checksum(0, data)), 0o600))
			if results, err := (&task{Options: f.options}).restore(t.Context(), f.partFolder()); err == nil {
				must(t, f.collect(nil, results))
			}
		}
	}
}

func TestNotesOfTheWalkReachTheMergeOnce(t *testing.T) {
	f := newFixture(t, "I(2,1)")
	f.finish()
	_, done, err := (&task{Options: f.options, notes: []string{"a note", "a note"}}).solve(t.Context(), f.partFolder(), nil)
	must(t, err)
	var notes []string
	f.options.Note = func(note string) { notes = append(notes, note) }
	must(t, f.merge())
	if !done || !slices.Equal(notes, []string{"a note"}) {
		t.Errorf("the notes are %q", notes)
	}
}
