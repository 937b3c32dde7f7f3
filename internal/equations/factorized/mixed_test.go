package factorized

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

const (
	bubbleFamily     = "integralfamilies: [{name: f, loop_momenta: [k], top_level_sectors: [3], propagators: [[m-k^2, 0], [z-(k+p)^2, 0]]}]"
	bubbleKinematics = "kinematics: {incoming_momenta: [p], kinematic_invariants: [[m, 2], [z, 2]], scalarproduct_rules: [[[p, p], 1]]}"
)

// No small family is known to lack good masters, so the bubble's sectors get made-up samples.
func TestTheListNamesTheSectorsThatStayMixed(t *testing.T) {
	const masters = "# f: 3 masters\nf(0,1)\nf(1,0)\nf(1,1)\n"
	named := func(corner string) string {
		return "# Denominators still mix d with invariants in the sector of " + corner + ".\n"
	}
	bubble, tadpole := feynman.Indices{1, 1}, feynman.Indices{1, 0}
	for name, c := range map[string]struct {
		// The samples of the sector hopeless have mixed poles, and those of any sector have them before the masters of isMixed.
		hopeless feynman.Indices
		isMixed  map[feynman.Indices]bool
		want     string
	}{
		"none":                 {want: masters},
		"the one to blame":     {bubble, map[feynman.Indices]bool{bubble: true, tadpole: true}, named("f(1,1)") + masters},
		"with no one to blame": {isMixed: map[feynman.Indices]bool{tadpole: true}, want: named("f(1,0)") + masters},
	} {
		t.Run(name, func(t *testing.T) {
			in, err := source.Reopen(paper.RuleSet(), source.Texts{Families: bubbleFamily, Kinematics: bubbleKinematics, IsOpen: true}, nil)
			if err != nil {
				t.Fatal(err)
			}
			s := &search{slices: slicesOf(in.Families())}
			usual, err := engine.Masters(t.Context(), s.slices[0], own(s.slices[0]), engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			s.start(usual)
			for _, sector := range s.sectors {
				sector.isMixed = c.isMixed[sector.corner.whole]
				if sector.corner.whole == c.hopeless {
					sector.table = sectorWith(mostExcess, [2]int{}, [2]int{-1, 0}, [2]int{0, -1}).table
				}
			}
			found := s.basis(in.Families(), usual)
			var list strings.Builder
			if err := output.WriteFactorized(&list, own(in.Families()), found.Masters, found.Mixed); err != nil || list.String() != c.want {
				t.Errorf("got %v and\n%s\nwant\n%s", err, &list, c.want)
			}
		})
	}
}
