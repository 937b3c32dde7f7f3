package quadrature

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/verify"
)

// The same degenerate families are where a verification would raise a false alarm, or find a false master.
func TestRandomFamiliesPassTheirVerification(t *testing.T) {
	for seed := range len(allKinematics) * clitest.Sized(1, 8) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			script := jobOf(seed, rand.New(rand.NewPCG(uint64(seed), 1))).script(line.side)
			report, err := verify.Run(t.Context(), verify.Options{Families: fileWith(t, script), Level: "quick", Jobs: 1, MaxMemory: mostMemory})
			if err != nil {
				t.Fatalf("%v\n%s", err, script)
			}
			if report.Failed > 0 {
				t.Errorf("%d checks fail, such as %+v\n%s", report.Failed, report.Failures[0], script)
			}
			for _, s := range report.Sectors {
				if s.Reason != "" {
					t.Logf("%+v", s)
				}
			}
		})
	}
}
