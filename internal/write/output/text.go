package output

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// A textWriter writes the text format, with the user's names for d and ε.
type textWriter struct{ names catalog.Names }

func (t textWriter) layout(results []amplitude.Result, variable dim.Variable) layout {
	syntax := usualInfix.inVariable(variableName(t.names, variable))
	return layout{header: definitionsIn(results).text(), entries: len(results), appendEntry: func(dst []byte, i int) []byte {
		return t.appendResult(dst, &results[i], &syntax, variable)
	}}
}

// appendResult appends "name =" and then a line for each term, or "name = 0".
func (t textWriter) appendResult(dst []byte, result *amplitude.Result, syntax *infix, variable dim.Variable) []byte {
	dst = append(dst, result.Name.String()...)
	dst = append(dst, " ="...)
	dst = appendIf(dst, len(result.Terms) == 0, " 0")
	for _, term := range result.Terms {
		dst = append(dst, "\n  + ("...)
		dst = syntax.appendCoefficient(dst, term.Coefficient)
		dst = append(dst, ")*"...)
		if symbols := term.Factor.Symbols; len(symbols) > 0 {
			dst = append(dst, symbols.String()...)
			dst = append(dst, '*')
		}
		if scale := term.Factor.Scale; len(scale) > 0 {
			dst = append(dst, t.renamed(scale.Format(variable), variable)...)
			dst = append(dst, '*')
		}
		dst = append(dst, term.Master.String()...)
	}
	return append(dst, '\n')
}

// CoefficientText writes a coefficient as the text format does.
func CoefficientText(c amplitude.Coefficient, variable dim.Variable) string {
	if c.IsZero() {
		return "0"
	}
	syntax := usualInfix
	syntax.variable, syntax.divisors = variable.String(), new(sync.Map)
	return string(syntax.appendCoefficient(nil, c))
}
