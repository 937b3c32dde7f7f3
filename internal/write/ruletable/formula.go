package ruletable

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// operator writes a sum of shifts, as in "(d-n1-2n3) + n1 1+ - n5 5+ 3-".
func operator(f *rules.Family, sum ibp.Identity) string {
	terms := slices.Clone(sum)
	slices.SortFunc(terms, func(a, b ibp.ShiftedIntegral) int {
		return slices.Compare(shiftOrder(f, a.Shift), shiftOrder(f, b.Shift))
	})
	var words []string
	for _, t := range terms {
		for _, p := range products(f, inPaperIndices(f, t.Coefficient)) {
			if p.number < 0 {
				words = append(words, "-")
			} else if len(words) > 0 {
				words = append(words, "+")
			}
			factors := slices.Concat(p.factors, shifts(f, t.Shift))
			if size := max(p.number, -p.number); size != 1 || len(factors) == 0 {
				words = append(words, strconv.Itoa(size))
			}
			words = append(words, factors...)
		}
	}
	if len(words) == 0 {
		return "0"
	}
	return strings.Join(words, " ")
}

// shiftOrder puts the unshifted term first, and keeps the terms that raise the same line together.
func shiftOrder(f *rules.Family, s ibp.Shift) []int {
	var raised, lowered []int
	for i := range f.Lines {
		raised = append(raised, slices.Repeat([]int{i}, max(int(s[i]), 0))...)
		lowered = append(lowered, slices.Repeat([]int{i}, max(-int(s[i]), 0))...)
	}
	return slices.Concat(raised, []int{-1}, lowered)
}

// shifts lists the paper's operators, first those that take a line from the numerator to the denominator.
func shifts(f *rules.Family, s ibp.Shift) []string {
	var words []string
	for _, direction := range []int{1, -1} {
		for i := range f.Lines {
			word := strings.TrimPrefix(f.IndexName(i), "n") + "-"
			if direction == f.Sign(i) {
				word = strings.TrimPrefix(f.IndexName(i), "n") + "+"
			}
			words = append(words, slices.Repeat([]string{word}, max(direction*int(s[i]), 0))...)
		}
	}
	return words
}

// tight writes a sum as one word, such as "d-n1-2n3".
func tight(terms []notation.Term) string {
	return strings.NewReplacer(" ", "", "*", "").Replace(notation.Format(terms))
}

func integral(s rules.Symbolic) string {
	text := s.Family.Name + "("
	for i, index := range s.Indices {
		if i > 0 {
			text += string(feynman.IndexSeparator(i, len(s.Family.Denominators())))
		}
		text += tight(index)
	}
	return text + ")"
}

func equality(e rules.Equality) string {
	words := []string{integral(e.Left), "="}
	for _, power := range e.Powers {
		words = append(words, "[", operator(e.Right[0].Family, power.Operator), "]^("+tight([]notation.Term{power.Exponent})+")")
	}
	for _, factor := range e.Right {
		words = append(words, integral(factor))
	}
	return strings.Join(words, " ")
}
