package integer

import (
	"fmt"
	"math/big"
	"testing"
)

func TestFactors(t *testing.T) {
	for n, want := range map[int64]string{
		1:                  "[]",
		2:                  "[2]",
		360:                "[2 2 2 3 3 5]",
		1009 * 1009:        "[1009 1009]",
		1000003 * 1000003:  "[1000003 1000003]",
		6 * 65537 * 999983: "[2 3 65537 999983]",
		1<<61 - 1:          "[2305843009213693951]",
	} {
		if got := fmt.Sprint(Factors(big.NewInt(n))); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
}
