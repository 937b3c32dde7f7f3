package topologies_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// The paper lists the groups of lines whose absence makes an integral vanish. These lists are
// its own, completed where it left groups out.
func TestScalelessSectorsAreThePapersGroups(t *testing.T) {
	for id, groups := range map[string]string{
		"G1": "1 2",
		"I1": "1 2",
		"G2": "12 13 15 24 25 34 35 45",
		"I2": "12 13 15 24 25 34 35 45",
		"J":  "4 5 13 23",
		"Ia": "12 67 68 78 375 485 315 425 364 137 248 157 258 136 158 246 257",
		"Ib": "36 37 67 123 148 168 416 486 258 278 527 587 45 134 235 478 568",
		"Ic": "14 16 46 25 27 57 132 637 368 378 687 485 487 586 137 236",
		"Id": "46 57 132 485 487 586 687 314 136 325 237 148 178 258 268 417 526 637 368 378 137 236",
		"Ie": "5 12 67 68 78 47 48 234 326 238",
		"If": "5 23 67 68 78 216 128 347 438",
		"Ig": "5 67 68 78 26 28 123 234 347 438",
		"Ih": "6 7 8 12 45 234",
		"Ii": "6 7 8 34 123",
		"Ij": "6 7 8 123 234 345",
	} {
		family := paper.RuleSet().Family(id)
		for sector := range lines.Mask(1) << len(family.Denominators()) {
			want := slices.ContainsFunc(strings.Fields(groups), func(group string) bool {
				return !strings.ContainsFunc(group, func(line rune) bool { return sector.Has(int(line - '1')) })
			})
			if got := family.Scaleless(sector); got != want {
				t.Errorf("%s, sector %b: scaleless is %v, want %v", id, sector, got, want)
			}
		}
	}
}

func TestSymmetriesAreThePapers(t *testing.T) {
	for id, want := range map[string]string{
		"G1": "21", "I1": "", "G2": "21435 34125 43215", "I2": "21435", "J": "213546",
		"Ia": "214356879", "Ib": "213547689", "Ic": "213547689", "Id": "213547689",
		"Ie": "", "If": "43215768a9", "Ig": "", "Ih": "54321768a9b", "Ii": "", "Ij": "54321876ba9",
	} {
		family := paper.RuleSet().Family(id)
		var images []string
		for _, p := range family.Symmetries()[1:] {
			var image []byte
			for _, to := range p[:len(family.Lines)] {
				image = append(image, "123456789ab"[to])
			}
			images = append(images, string(image))
		}
		if slices.Sort(images); strings.Join(images, " ") != want {
			t.Errorf("%s has the symmetries %q, want %q", id, images, want)
		}
	}
}

func TestScales(t *testing.T) {
	want := []string{
		"(-p^2)^(d/2 - n1 - n2)",
		"(-2*w)^(d - 2*n2)",
		"(-p^2)^(d - n1 - n2 - n3 - n4 - n5)",
		"(-2*w)^(2*d - 2*n3 - 2*n4 - 2*n5)",
		"(-2*w)^(2*d - 2*n4 - 2*n5 + 2*n0)",
		"(-2*w)^(3*d - 2*n3 - 2*n4 - 2*n5 - 2*n6 - 2*n7 - 2*n8)",
		"(-2*w)^(3*d - 2*n4 - 2*n5 - 2*n6 - 2*n7 - 2*n8 + 2*n0)",
	}
	for i, family := range topologies.Families()[:len(want)] {
		if got := family.Scale(); got != want[i] {
			t.Errorf("%s scales as %s, want %s", family.Name(), got, want[i])
		}
	}
}
