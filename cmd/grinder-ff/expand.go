package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// These bounds are far above any use. They turn a slip of the finger into a message.
const (
	mostOrders = 1000
	mostDigits = 10000
)

func expandCommand() *cli.Command {
	r := &reduction{runner: newRunner(), destination: destination{form: amplitude.Form{Variable: dim.Eps}}, values: &valuation{}}
	var request recursion.Expansion
	var mergePowers, expandLogs bool
	return &cli.Command{
		Name:      "expand",
		Usage:     "write integrals and amplitudes as Laurent series in eps, with d = 4 - 2*eps",
		UsageText: programName + " expand [flags] [INTEGRAL...]",
		Description: "Takes what reduce takes, and basis integrals by name. Terms are exact, in rational numbers and\n" +
			"zeta values, as far as those are known. With --digits they are decimals, to any order,\n" +
			"and a master without a formula is computed.",
		Flags: r.flags(append([]cli.Flag{
			valueFlag("order", "expand through eps^`N` (default: 0)", store(&request.Order, wholeNumber(-mostOrders, mostOrders))),
			valueFlag("digits", "give decimals with `K` significant digits (default: exact terms)", store(&request.Digits, countUpTo(mostDigits))),
			valueFlag("normalization", "give each loop the factor `NAME`: exp for exp(EulerGamma*eps), gamma for 1/Gamma(1 + eps), or none (default: exp)",
				store(&request.Normalization, parseNormalization)),
			switchFlag("merge-powers", "write powers such as Q2^-2*(Q2)^(-eps + 2) as (Q2)^(-eps)", &mergePowers),
			switchFlag("expand-logs", "expand powers such as 3^(-2*eps) and (-2*w)^(-2*eps) into logarithms", &expandLogs),
			valueFlag("around", "expand with d = `D` - 2*eps, for a fraction or a decimal D (default: 4)", store(&request.Around, parseDimension)),
		}, r.values.flags()...)...),
		Action: func(c *cli.Context) error {
			if request.Digits == 0 && request.Order > series.MaxExactOrder && !r.values.neededOrders {
				return usagef("exact series end at --order %d; --digits K gives numbers beyond it", series.MaxExactOrder)
			}
			switch {
			case expandLogs:
				request.Powers = recursion.Logarithms
			case mergePowers:
				request.Powers = recursion.MergedPowers
			}
			r.values.request = series.Request{Digits: request.Digits, Around: request.Around}
			values, err := r.runValues(c.Context, request, func(ctx context.Context, table *recursion.Table) (*recursion.Values, error) {
				return table.Expand(ctx, request)
			})
			if err != nil || values == nil {
				return err
			}
			if expandLogs {
				r.noteLogarithms(values)
			}
			return checkOrders(values, request)
		},
	}
}

var logarithmOfSymbols = regexp.MustCompile(`log\([^()]*\pL[^()]*\)`)

// noteLogarithms names a logarithm whose argument is not known to be positive, if the series have one.
func (r *reduction) noteLogarithms(values *recursion.Values) {
	for _, result := range values.Entries() {
		for _, term := range result.Terms {
			for _, logarithm := range logarithmOfSymbols.FindAllString(term.Factor, -1) {
				if !slices.Contains([]string{"log(pi)", "log(mu)", "log(-w)"}, logarithm) {
					r.runner.note("the argument of " + logarithm + ", as of every logarithm, is taken to be positive; where it is negative, it has -i0")
					return
				}
			}
		}
	}
}

// A shortSeriesError says that the output is right, but ends before the order that was asked for.
type shortSeriesError struct{ error }

// checkOrders names the result that ends first, if any ends early.
func checkOrders(values *recursion.Values, request recursion.Expansion) error {
	order := request.Order
	short := values.EndingBefore(order)
	if len(short) == 0 {
		return nil
	}
	shortest := slices.MinFunc(short, func(a, b recursion.Value) int { return a.Order - b.Order })
	kind, advice := "exact", "; --digits K gives numbers to any order"
	if request.Digits > 0 {
		kind, advice = "known", ""
	}
	if shortest.Limit != "" {
		advice = ": " + shortest.Limit + advice
	}
	message := fmt.Sprintf("the %s terms of %v end at eps^%d, before eps^%d", kind, shortest.Name, shortest.Order, order)
	if len(short) > 1 {
		message += fmt.Sprintf(" (%d results end early)", len(short))
	}
	return shortSeriesError{errors.New(message + advice)}
}

var parseNormalization = oneOf(
	map[string]recursion.Normalization{"exp": recursion.ExpGamma, "gamma": recursion.GammaFunction, "none": recursion.NoFactor},
	"the normalizations are exp, gamma and none")
