package output

import (
	"fmt"
	"strings"
)

// Mathematica has thousands of built-in names, and gains more with each release. Nearly all are English words with
// a capital. A statement or a family of that shape gets the context Global`, lest it be protected or evaluated.
// A symbol gets none: it must be the one that the user's session knows by that name, such as FeynCalc's SUNN.
var likeBuiltIn = matcher(`^[A-Z].*[a-z]{2}|^[A-Z]{3,}[a-z]*$|^Tr$`)

// mathematicaReserved has the built-in names of other shapes, and those that a user may mean in their built-in sense.
const mathematicaReserved = `C D E I K N O Do Dt If Im In On Or Pi Re Up
	Beta Catalan ComplexInfinity Degree EulerGamma False Gamma Glaisher GoldenRatio Indeterminate Infinity Khinchin
	Log Null Sqrt True Zeta`

// mathematicaValues has the built-in names that would not stay a factor of a product. As symbols too they get the context.
const mathematicaValues = `Black Blue Brown Cyan Gray Green Magenta Orange Pink Purple Red Transparent White Yellow
	LightBlue LightBrown LightCyan LightGray LightGreen LightMagenta LightOrange LightPink LightPurple LightRed LightYellow
	Dashed DotDashed Dotted Thick Thin GoldenAngle Here MachinePrecision Now Today Tomorrow Undefined Yesterday Exit Quit`

func mathematicaSystem() *system {
	plain := unless(alphanumeric, mathematicaReserved)
	return &system{
		infix: usualInfix, comment: pair{"(* ", " *)"}, arguments: pair{"[", "]"},
		numbers: numberSyntax{
			pi: "Pi", eulerGamma: "EulerGamma", zeta: pair{"Zeta[", "]"},
			decimal: func(_ *script, mantissa string, exponent int) string {
				// The user's decimals may have left a number fewer digits than the table has, or only zeros.
				digits := len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-0"))
				if digits == 0 {
					return fmt.Sprint("0``", len(mantissa)-len("0.")-exponent)
				}
				return scaled(fmt.Sprint(mantissa, "`", digits), pair{"*^", ""}, exponent)
			},
		},
		spell: func(name string, as role) (string, bool) {
			name, ok := plain(name, as)
			isInert := as == symbolRole && !listed(mathematicaValues, name)
			if ok && !isInert && likeBuiltIn(name) && !strings.HasSuffix(name, renamed) {
				name = "Global`" + name
			}
			return name, ok
		},
		// The brackets keep a line break from ending an expression. The list comes last, so that Get returns it.
		frame: func(s *script) {
			s.assignment, s.rule = statement{"", " = (", ");"}, statement{"", " -> (", ")"}
			s.ruleList, s.ruleSeparator = pair{s.listName() + " = {\n", "}\n"}, ","
		},
	}
}
