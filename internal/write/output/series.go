package output

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// WriteSeries writes series, or values at one d, on up to jobs goroutines.
func (f *Format) WriteSeries(ctx context.Context, w io.Writer, table *series.Table, jobs int) error {
	if f.system == nil {
		return f.plainSeries(table).write(ctx, w, jobs)
	}
	variable := dim.Eps
	if table.D != nil {
		variable = dim.D
	}
	return f.writeScript(ctx, w, table.Reduced, table, variable, jobs)
}

// exponentIn writes an exponent in the ε of a request, or at its d if it has one.
func exponentIn(e dim.Exponent, request *series.Request) string {
	atCenter := e.At(request.Center())
	if request.D != nil || e.Halves == 0 {
		return atCenter.RatString()
	}
	return linearText(big.NewInt(int64(-e.Halves)), atCenter)
}

// linearText writes slope·ε + constant, as in "-2*eps + 3/2". The slope is not 0.
func linearText(slope *big.Int, constant *big.Rat) string {
	text := slope.String() + "*" + dim.Eps.String()
	if slope.CmpAbs(big.NewInt(1)) == 0 {
		text = strings.Replace(text, "1*", "", 1)
	}
	if constant.Sign() == 0 {
		return text
	}
	return fmt.Sprintf("%s %c %s", text, "- +"[constant.Sign()+1], new(big.Rat).Abs(constant).RatString())
}

// plainScale writes a scale in the ε of a request, or at its d if it has one.
func plainScale(scale feynman.Scale, request *series.Request) string {
	if request.D == nil && request.IsAroundFour() {
		return scale.Format(dim.Eps)
	}
	words := make([]string, len(scale))
	for i, p := range scale {
		words[i] = fmt.Sprintf("(%v)^(%s)", p.Base, exponentIn(p.Exponent, request))
	}
	return strings.Join(words, "*")
}

// FactorIn writes a factor in the ε of a request, or at its d if it has one. It is empty for 1.
func FactorIn(factor *amplitude.Factor, request *series.Request) string {
	return strings.Trim(factor.Symbols.String()+"*"+plainScale(factor.Scale, request), "*")
}

// otherCenter returns the d about which a table is expanded, unless that is the usual one or there is no series.
func otherCenter(table *series.Table) string {
	if table.D != nil || table.IsAroundFour() {
		return ""
	}
	return table.Around.RatString()
}

// loneValue returns the value at d of a result that has no symbols.
func loneValue(result *series.Result) (value string, ok bool) {
	if len(result.Terms) == 0 {
		return "0", true
	}
	isBare := result.Terms[0].Factor.Compare(amplitude.Factor{}) == 0 && result.Terms[0].Rational.IsZero()
	return result.Terms[0].Value, len(result.Terms) == 1 && len(result.Symbolic) == 0 && isBare
}

func (t textWriter) seriesLayout(table *series.Table) layout {
	var header strings.Builder
	if center := otherCenter(table); center != "" {
		fmt.Fprintf(&header, "# Series with %s = %s - 2*%s.\n", variableName(t.names, dim.D), center, variableName(t.names, dim.Eps))
	}
	for _, caveat := range table.Caveats() {
		header.WriteString("# " + caveat + "\n")
	}
	header.WriteString(definitionsInSeries(table).text())
	syntax := usualInfix.inVariable(variableName(t.names, dim.Eps))
	return layout{header: header.String(), entries: len(table.Results), appendEntry: func(dst []byte, i int) []byte {
		result := &table.Results[i]
		dst = append(dst, result.Name.String()+" ="...)
		if value, ok := loneValue(result); ok && table.D != nil {
			return append(dst, " "+value+"\n"...)
		}
		for _, term := range result.Terms {
			number, eps := term.Value, amplitude.Monomial{}
			if number == "" && term.HasNumber() {
				number = term.Exact.String()
			}
			if term.Power != 0 {
				eps = amplitude.Monomial{{Symbol: variableName(t.names, dim.Eps), Power: term.Power}}
			}
			dst = append(dst, "\n  + "...)
			dst = appendIf(dst, term.HasNumber(), "("+number+")")
			if !term.Rational.IsZero() {
				dst = append(appendIf(dst, term.HasNumber(), "*"), '(')
				dst = append(syntax.appendCoefficient(dst, term.Rational), ')')
			}
			factors := []string{t.renamed(FactorIn(term.Factor, &table.Request), dim.Eps), symbolicName(term.Master), eps.String()}
			for _, factor := range factors {
				dst = appendIf(dst, factor != "", "*"+factor)
			}
		}
		if table.D == nil {
			dst = append(dst, "\n  + "+t.renamed(remainder(result.Order), dim.Eps)...)
			for _, master := range result.Symbolic {
				dst = append(dst, "\n  + "+t.renamed(remainder(result.Order), dim.Eps)+"*"+master.String()...)
			}
		}
		return append(dst, '\n')
	}}
}

// symbolicName returns the name of a master that stays a symbol. It is empty for 1.
func symbolicName(master feynman.Master) string {
	if master.IsOne() {
		return ""
	}
	return master.String()
}

// remainder writes what a series through an order leaves out.
func remainder(order int) string { return fmt.Sprintf("O(%v^%d)", dim.Eps, order+1) }

func jsonSeriesLayout(table *series.Table) layout {
	header := appendJSONField([]byte(jsonVersion(table.OpenInvariants())), "note", strings.Join(table.Caveats(), " "))
	header = appendJSONField(header, "around", otherCenter(table))
	return layout{string(header) + "," + definitionsInSeries(table).json() + `"results":[`, "]}\n", len(table.Results), func(dst []byte, i int) []byte {
		result := &table.Results[i]
		dst = appendIf(dst, i > 0, ",\n")
		dst = append(dst, `{"name":`...)
		dst = appendJSONString(dst, result.Name.String())
		for k, master := range result.Symbolic {
			dst = appendIf(dst, k == 0, `,"masters":[`)
			dst = appendJSONString(appendIf(dst, k > 0, ","), master.String())
			dst = appendIf(dst, k == len(result.Symbolic)-1, "]")
		}
		switch value, lone := loneValue(result); {
		case table.D != nil && lone:
			dst = appendJSONField(dst, "value", value)
			return append(dst, '}')
		case table.D != nil:
			dst = append(dst, `,"values":[`...)
		case result.Order < table.Order:
			dst = fmt.Appendf(dst, `,"order":%d,"series":[`, result.Order)
		default:
			dst = append(dst, `,"series":[`...)
		}
		for k, term := range result.Terms {
			dst = appendIf(dst, k > 0, ",")
			dst = append(dst, "\n  "...)
			dst = appendJSONTerm(dst, term, &table.Request)
		}
		return append(dst, "]}"...)
	}}
}

func appendJSONTerm(dst []byte, term series.Term, request *series.Request) []byte {
	dst = append(dst, '{')
	if request.D == nil {
		dst = fmt.Appendf(dst, `"power":%d`, term.Power)
	}
	dst = appendJSONField(dst, "factor", term.Factor.Symbols.String())
	dst = appendJSONField(dst, "scale", plainScale(term.Factor.Scale, request))
	dst = appendJSONField(dst, "master", symbolicName(term.Master))
	if term.Exact != nil {
		dst = appendJSONField(dst, "exact", term.Exact.String())
	}
	dst = appendJSONField(dst, "value", term.Value)
	if !term.Rational.IsZero() {
		dst = appendJSONCoefficient(dst, term.Rational)
	}
	return append(dst, '}')
}

// appendJSONField adds a string to an open object, unless it is empty.
func appendJSONField(dst []byte, key, value string) []byte {
	if value == "" {
		return dst
	}
	dst = appendIf(dst, dst[len(dst)-1] != '{', ",")
	dst = append(dst, `"`+key+`":`...)
	return appendJSONString(dst, value)
}
