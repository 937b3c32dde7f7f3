package output

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

const ginshReserved = `I Pi Euler Catalan FAIL Digits quit exit warranty print iprint print_latex print_csrc time
	xyzzy inventory look score complex_symbols real_symbols`

// ginacIndex makes an index a part of a name.
var ginacIndex = strings.NewReplacer(" ", "", "*", "", "-", "m", "+", "p", "/", "o")

// endsLikeIndex finds the families whose integrals could be spelt like those of another: f_1(2) and f(1,2).
var endsLikeIndex = matcher(`_m?[0-9]+$`)

func ginacSystem() *system {
	return &system{
		infix: usualInfix, comment: pair{"// ", ""},
		spell: func(name string, as role) (string, bool) {
			if as == familyRole {
				return name, withUnderscores(name) && !endsLikeIndex(name)
			}
			return name, withUnderscores(name) && !listed(ginshReserved, name)
		},
		// Only C++ can declare a function, so an integral is a symbol.
		integral: func(s *script, integral amplitude.Integral) string {
			return s.names.own(integral.Family.Name() + "_" + ginacIndex.Replace(strings.Join(s.indices(integral), "_")))
		},
		frame: func(s *script) {
			s.assignment, s.rule = statement{"", " = (", "):"}, statement{"", " == (", ")"}
			s.ruleList, s.ruleSeparator = pair{s.listName() + " = {\n", "}:\n"}, ","
		},
	}
}
