package ff_test

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/ff"
)

// This evaluates (d² − 9)/(d − 3) at d = 0, 1, 2, … in one run.
func Example() {
	const one, divisor, result ff.Slot = 0, 1, 2
	var program ff.Program
	program.Step(result, ff.NoScale, []ff.Term{{B: 1, X: one}})                  // d
	program.Step(result, divisor, []ff.Term{{B: 1, X: result}, {A: -9, X: one}}) // (d·d − 9)/(d − 3)

	f := ff.Prime(0)
	var d ff.Block
	slots := ff.NewBlocks(3)
	for lane := range d {
		d[lane] = f.FromInt(int64(lane))
		slots[one][lane] = 1
		slots[divisor][lane] = f.Sub(d[lane], 3)
	}

	var kernel ff.Kernel
	singular := kernel.Invert(f, slots[divisor:divisor+1])
	kernel.Run(f, &program, &d, slots)

	for lane := range 5 {
		if singular>>lane&1 == 0 {
			fmt.Printf("d = %d: %d\n", d[lane], slots[result][lane])
		}
	}
	// Output:
	// d = 0: 3
	// d = 1: 4
	// d = 2: 5
	// d = 4: 7
}
