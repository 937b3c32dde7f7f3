package workdir

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

func TestFolderKeepsItsTopSectors(t *testing.T) {
	const script = `Declare[{k, l, v}, Vector]; sp[v, v] = 1;
		NewBasis[h, {sp[k, v], sp[l], sp[k + l - w v], sp[k, l], sp[l, v]}, {k, l}]; AnalyzeSectors[h, {_, _, _, 0, 0}]`
	for _, isNew := range []bool{false, true} {
		dir := t.TempDir()
		for _, followsPatterns := range []bool{isNew, true} {
			in := &Input{Texts: source.Texts{Families: script, Sources: []string{"h(2,1,1,0,0)"}, FollowsPatterns: followsPatterns}}
			content, err := in.parse(nil)
			must(t, err)
			job, err := Plan(t.Context(), dir, in, content, 1, Options{})
			must(t, err)
			if tops := job.content.Families.Own()[0].Definition.TopSectors; (len(tops) == 1) != isNew {
				t.Errorf("a folder that is new (%t) has the top sectors %v", isNew, tops)
			}
		}
	}
}

func TestResultsOfAnotherReadingAreNotMerged(t *testing.T) {
	const script = "Declare[{k, v}, Vector]; sp[v, v] = 1; NewDsBasis[b, {1 - 2 sp[k, v], -sp[k]}, {k}]"
	input := func(text string) (*Input, Content) {
		in := &Input{Texts: source.Texts{Families: script, Sources: []string{text}}}
		content, err := in.parse(nil)
		must(t, err)
		return in, content
	}
	in, _ := input("x = j[b,1,1]^2")
	_, misread := input("x = b[1,1]^2")
	f := newFixture(t, "x = I(1,1)^2")
	var err error
	f.Job, err = Plan(t.Context(), t.TempDir(), in, misread, 1, f.options)
	must(t, err)
	f.finish()
	f.want = newFixture(t, "x = I(2,2)").want
	f.Job, err = Open(f.dir)
	must(t, err)
	if stats := f.finish(); stats.Computed == 0 || !strings.Contains(strings.Join(f.warnings, ""), "wrong values") {
		t.Errorf("%d new units, and the warnings %q", stats.Computed, f.warnings)
	}
}
