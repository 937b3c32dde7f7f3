package input

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// An unknown function is carried along as a factor. A misspelt integral must not be, since it would stay unreduced.

// functionsOfIntegers are well known to take integers alone, as do FORM's own, whose names end in an underscore.
var functionsOfIntegers = strings.Fields(`Binomial Factorial HarmonicNumber PolyGamma PolyLog polylog Pochhammer Beta
	Hypergeometric2F1 HypergeometricPFQ GA GAD DiracGamma ExplicitLorentzIndex ExplicitSUNIndex`)

// looksLikeIntegral reports whether a call that is no integral was probably meant as one.
func (p *parser) looksLikeIntegral(call *amplitude.Node) bool {
	isKnown := call.Function() != amplitude.UnknownFunction || strings.HasSuffix(call.Text, "_") || slices.Contains(functionsOfIntegers, call.Text)
	integers, indices, others := countArguments(call)
	switch {
	case isKnown || integers == 0: // Gamma(3), f(x), f(d - 1)
		return false
	case others == 0: // Iq(1, 2 - d/2)
		return true
	case call.Text == "j" || call.Text == "GLI": // j[unknown, 1, 2]
		return true
	case call.Text != "Subscript" && p.reader.catalog.IsFamily(strings.Trim(call.Parts[0].Text, `"`)): // Int[box, 1, 2]
		return true
	default: // ib(1, n, 1), beside the family Ib
		return indices > others && p.isNearFamily(call.Text)
	}
}

// countArguments counts those that could be indices, such as 1 or 2 - d/2, the integers among them, and the others.
// A list counts as its items.
func countArguments(call *amplitude.Node) (integers, indices, others int) {
	for _, part := range call.Parts {
		arguments := []*amplitude.Node{part}
		if part.Kind == amplitude.ListNode {
			arguments = part.Parts
		}
		for _, argument := range arguments {
			switch {
			case argument.IsInteger():
				integers++
				indices++
			case argument.DependsD && !argument.Holds(isSymbolOrCall):
				indices++
			default:
				others++
			}
		}
	}
	return integers, indices, others
}

func (p *parser) isNearFamily(name string) bool {
	for _, family := range p.reader.catalog.RuleSet().Families {
		if isNear(name, family.Name) {
			return true
		}
	}
	for _, family := range p.reader.catalog.Own() {
		if isNear(name, family.Name()) {
			return true
		}
	}
	return false
}

// isNear reports whether two names differ only in case and by one slip. Without their common start and end,
// a slip leaves at most one letter of each, or two letters that are swapped.
func isNear(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	shared := 0
	for ; a != "" && b != "" && a[0] == b[0]; shared++ {
		a, b = a[1:], b[1:]
	}
	for ; a != "" && b != "" && a[len(a)-1] == b[len(b)-1]; shared++ {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	isSwap := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return isSwap || shared > 0 && len(a) <= 1 && len(b) <= 1
}
