package topologies_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/topologies"
)

func ExampleNewIntegral() {
	integral, err := topologies.NewIntegral("Ie", 1, 1, -2, 1, 1, 1, 1, 1, 3)
	fmt.Println(integral, integral.Family().Numerators(), err)
	// Output: Ie(1,1,-2,1,1,1,1,1;3,0) [{n13 2*k1.k3} {n23 2*k2.k3}] <nil>
}

func TestBadIntegrals(t *testing.T) {
	for _, c := range []struct {
		family   string
		indices  []int
		position int
		cause    string
	}{
		{"IB", make([]int, 8), -1, "did you mean Ib?"},
		{"I", make([]int, 3), -1, "I takes 2 indices or 5 indices, not 3"},
		{"Ih", make([]int, 12), -1, "up to 3 numerator powers, not 12"},
		{"J", []int{1, 1, 1, 1, 1, -1}, 5, "n0 = -1 is negative"},
		{"G", []int{1, -101}, 1, "n2 = -101 is past the limit"},
	} {
		_, err := topologies.NewIntegral(c.family, c.indices...)
		fault, ok := errors.AsType[*topologies.IndexError](err)
		if !ok || fault.Position != c.position || !strings.Contains(fault.Cause, c.cause) {
			t.Errorf("%s%v: got %#v, want %q at %d", c.family, c.indices, err, c.cause, c.position)
		}
	}
}
