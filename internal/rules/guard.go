package rules

import (
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A pattern has four bits for each line, one for each range that guards tell apart.
// An integral sets one bit a line. A guard sets the bits that it forbids.
type pattern uint64

const (
	negative pattern = 1 << iota
	zero
	one
	many

	anyRange  = negative | zero | one | many
	rangeBits = 4
)

func rangeOf(n int) pattern { return negative << (min(max(n, -1), 2) + 1) }

// allowed returns the ranges that a condition such as "<=0" admits.
func allowed(condition string) (pattern, bool) {
	switch condition {
	case "<0":
		return negative, true
	case "<=0", "<basis":
		return negative | zero, true
	case "=0":
		return zero, true
	case ">0":
		return one | many, true
	case "=1", "=basis":
		return one, true
	case "!=1":
		return anyRange &^ one, true
	case ">1", ">basis":
		return many, true
	}
	return 0, false
}

// guard reads conditions such as "n0>0 n4!=1 n6,n7=1".
func (f *Family) guard(text string) pattern {
	var forbidden pattern
	for word := range strings.FieldsSeq(text) {
		split := max(strings.IndexAny(word, "<>=!"), 0)
		ranges, ok := allowed(word[split:])
		if !ok {
			panic(fmt.Sprintf("rules: %s: unknown condition %q", f.ID, word))
		}
		for name := range strings.SplitSeq(word[:split], ",") {
			i := f.position(name)
			admitted := ranges
			switch {
			case f.Sign(i) > 0, ranges == zero:
			case ranges == one|many:
				admitted = negative
			default:
				panic(fmt.Sprintf("rules: %s: of a numerator, a guard can only ask =0 or >0, not %q", f.ID, word))
			}
			forbidden |= (anyRange &^ admitted) << (rangeBits * i)
		}
	}
	return forbidden
}

// admits reports whether the guard lets line i into any of the ranges.
func (forbidden pattern) admits(i int, ranges pattern) bool {
	return ^forbidden>>(rangeBits*i)&ranges != 0
}

func (forbidden pattern) permuted(by lines.Permutation) pattern {
	var renamed pattern
	for i, to := range by {
		renamed |= forbidden >> (rangeBits * i) & anyRange << (rangeBits * to)
	}
	return renamed
}
