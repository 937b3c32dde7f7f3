package output

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

func latexSystem() *system {
	exponent := pair{"^{", "}"}
	return &system{
		infix:   infix{times: `\,`, power: exponent, negativePower: exponent},
		comment: pair{"% ", ""}, lineEnd: latexLineEnd, firstLineEnd: latexFirstLineEnd, refit: fitLatex,
		numbers: numberSyntax{
			pi: `\pi`, eulerGamma: `\gamma_E`, zeta: pair{`\zeta_{`, "}"}, zeta53: `\zeta_{5,3}`,
			fraction: &statement{`\frac{`, "}{", "}"}, remainder: pair{`O(\varepsilon^{`, "})"},
			decimal: func(_ *script, mantissa string, exponent int) string {
				return scaled(strings.TrimSuffix(mantissa, "."), pair{`\times10^{`, "}"}, exponent)
			},
		},
		spell: spellLatex, isForReading: true,
		integral: func(s *script, family catalog.Family, indices []string) string {
			lines := family.Signature().Denominators
			text := strings.Join(indices[:lines], ",")
			if lines < len(indices) {
				text += ";" + strings.Join(indices[lines:], ",")
			}
			return s.spellHead(family) + roundBrackets.around(text)
		},
		coefficient: appendLatexCoefficient,
		frame: func(s *script) {
			s.notes = []string{"This needs the package amsmath."}
			s.assignment = latexDisplay
			s.rule = s.assignment
		},
	}
}

// spellLatex sets a name of several characters upright, so that it reads neither as a product nor as a subscript.
func spellLatex(name string, as role) (string, bool) {
	switch {
	case name == dim.Eps.String() && as == symbolRole:
		return `\varepsilon`, true
	case len(name) == 1:
		return name, alphanumeric(name)
	}
	return `\mathrm{` + strings.ReplaceAll(name, "_", `\_`) + "}", withUnderscores(name)
}

func appendLatexCoefficient(s *script, dst []byte, c amplitude.Coefficient) []byte {
	denominator := s.divisorsOf(c)
	if len(denominator) == 0 {
		dst = append(dst, '(')
		dst = s.appendCoefficient(dst, c)
		return append(dst, ')')
	}
	dst = s.appendAbove(append(dst, `\frac{`...), c, true)
	dst = append(dst, "}{"...)
	dst = s.appendDivisors(dst, denominator)
	return append(dst, '}')
}
