package reconstruct_test

import (
	"context"
	"fmt"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// harmonic evaluates one function: 1/(x+1) + 1/(x+2) + … + 1/(x+n).
type harmonic struct{ n int64 }

func (h harmonic) Evaluate(_ context.Context, f ff.Field, points *ff.Block, values []ff.Block) (singular ff.Mask, err error) {
	for lane, x := range points {
		var sum ff.Element
		for k := range h.n {
			divisor := f.Add(x, f.FromInt(k+1))
			if divisor == 0 {
				singular |= 1 << lane
			}
			sum = f.Add(sum, f.Inv(divisor))
		}
		values[0][lane] = sum
	}
	return singular, nil
}

func Example() {
	functions, _, err := reconstruct.Functions(context.Background(), harmonic{3}, 1, reconstruct.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(functions[0])
	// Output: (3*x^2 + 12*x + 11)/((x + 1)*(x + 2)*(x + 3))
}
