package entry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Equation returns the statement left − right, for a reduction in some form. A value holds at −2ω = −p² = 1 unless it
// has these symbols, whether or not the form restores them.
func (e *Entry) Equation(form amplitude.Form) amplitude.Statement {
	equation := amplitude.Statement{Name: amplitude.Name{Label: e.Name}}
	for _, sum := range slices.Concat(e.Left, e.Right) {
		for i, term := range sum.Terms {
			factor := sum.Factor
			for _, p := range term.Product.Scale(true).Times(term.Restored).Times(term.Product.Scale(false).Power(-1)) {
				switch isMentioned := e.mentions(p.Base.Symbol); {
				case p.Base.Symbol == "":
				case isMentioned && !form.Scale:
					factor.Scale = factor.Scale.Times(feynman.Scale{p})
				case !isMentioned && form.Scale:
					factor.Scale = factor.Scale.Times(feynman.Scale{p}.Power(-1))
				}
			}
			equation.Sums = append(equation.Sums, amplitude.Sum{Factor: factor, Terms: sum.Terms[i : i+1]})
		}
	}
	return equation
}

// CheckScale finds a value that lacks the scale of its integral, as those in tables do. That is an error where it is
// certain. If a symbol of the user's may hide the scale, or the job is open, there is only a doubt.
func (e *Entry) CheckScale() (doubt string, err error) {
	hasIntegral := func(s amplitude.Sum) bool {
		return slices.ContainsFunc(s.Terms, func(t amplitude.Term) bool { return t.Product.HasIntegral() })
	}
	if len(e.Left) == 0 || len(e.Right) == 0 || slices.ContainsFunc(e.Right, hasIntegral) {
		return "", nil
	}
	factor, product := e.Left[0].Factor, e.Left[0].Terms[0].Product
	for _, p := range factor.Scale.Times(product.Scale(false)) {
		if p.Base.Symbol == "" || p.Exponent.Halves == 0 || e.mentions(p.Base.Symbol) {
			continue
		}
		lack := fmt.Sprintf("%s is proportional to %s, but its value has no %s", e.Name, feynman.Scale{p}.Format(dim.D), p.Base.Symbol)
		if len(e.Symbols) > 0 {
			return lack + "; it is taken as it stands", nil
		}
		return "", e.Errorf("%s; multiply the value by that power, or give %s a number with --set", lack, p.Base.Symbol)
	}
	for _, integral := range product.Integrals {
		family := integral.Family.Custom()
		if family == nil || len(e.Symbols) > 0 || len(factor.Scale) > 0 {
			continue
		}
		if symbols := family.Definition.Symbols(); len(symbols) > 0 {
			return fmt.Sprintf("the value of %s is taken to hold for any %s; if it is for one point, give that with --set", e.Name, strings.Join(symbols, ", ")), nil
		}
	}
	return "", nil
}
