package rules

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// The interpreter computes in machine integers, and the final check replays its steps, so it would not see one wrap.
// None can. A rule applies only while the sizes of the indices add up to at most maxGrowth. A step at most doubles
// that sum, or shifts each index by an int8. And each recurrence is checked for such indices when it is prepared.
const (
	maxGrowth   = 1 << 13
	maxVariants = 1 << fieldBits
	// maxDegree is the highest power of d that a StepTerm has room for.
	maxDegree = len(StepTerm{}.Coefficient) - 1
)

// Each of these is the room that is left under a bound, and does not compile if it is negative.
const (
	_ uint = bits.UintSize - 64                                // grinder-ff needs a 64-bit platform
	_ uint = keyLines - lines.MaxLines                         // a Key has a field for each line,
	_ uint = lines.MaxLines - keyLines                         // and a Permutation an entry for each field
	_ uint = 64 - rangeBits*lines.MaxLines                     // a pattern has room for each line
	_ uint = feynman.MaxIndices - lines.MaxLines               // and so have Indices
	_ uint = bias - 1 - (2*maxGrowth - math.MinInt8)           // a field holds an index after any step
	_ uint = maxGrowth - 2*feynman.MaxIndices*feynman.MaxIndex // valid input stays below the limit, also once doubled

	_ lines.Mask = 1<<feynman.MaxIndices - 1
)

// checkRoom panics unless the interpreter has room for the family, and each label names one line.
func (f *Family) checkRoom() {
	if len(f.Lines) > lines.MaxLines || f.Loops > lines.MaxLoops {
		panic(fmt.Sprintf("rules: %s has %d lines and %d loops, and the limits are %d and %d",
			f.ID, len(f.Lines), f.Loops, lines.MaxLines, lines.MaxLoops))
	}
	for _, label := range f.NumeratorLabels {
		if _, taken := f.denominator(label); taken {
			panic(fmt.Sprintf("rules: %s: the label %s names a numerator and a denominator", f.ID, label))
		}
	}
}

// denominator returns the position of the denominator with the given label, which is its number.
func (f *Family) denominator(label string) (int, bool) {
	number, err := strconv.ParseUint(label, 10, 8)
	return int(number) - 1, err == nil && number >= 1 && int(number) <= len(f.Denominators())
}

// fits reports whether the coefficient stays within an int64, with a bit to spare, at all indices up to maxGrowth.
func (c *coefficient) fits() bool {
	var bound float64
	for _, times := range c.constant {
		bound += math.Abs(float64(times))
	}
	for _, m := range c.rest {
		bound += math.Abs(float64(m.times)) * math.Pow(maxGrowth, float64(1+len(m.others)))
	}
	return bound < 1<<62
}
