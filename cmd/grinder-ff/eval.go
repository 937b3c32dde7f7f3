package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/recursion"
)

const defaultDigits = 30

func evalCommand() *cli.Command {
	r := &reduction{runner: newRunner(), values: &valuation{}}
	var d *big.Rat
	digits := defaultDigits
	return &cli.Command{
		Name:      "eval",
		Usage:     "give the values of integrals and amplitudes at one d",
		UsageText: programName + " eval --d D [flags] [INTEGRAL...]",
		Description: "Takes what reduce takes, and basis integrals by name. Every printed digit is right, also where\n" +
			"poles cancel between terms. A master without a formula is computed. Symbols stay symbols.",
		Flags: r.flags(append([]cli.Flag{
			valueFlag("d", "evaluate at the dimension `D`, a fraction or a decimal such as 17/5 or 3.4", store(&d, parseDimension)),
			valueFlag("digits", fmt.Sprintf("give `K` significant digits (default: %d)", defaultDigits), store(&digits, countUpTo(mostDigits))),
		}, r.values.flags()...)...),
		Action: func(c *cli.Context) error {
			if d == nil {
				return usagef("eval needs a dimension, such as --d 17/5")
			}
			r.values.request = series.Request{D: d, Digits: digits}
			_, err := r.runValues(c.Context, recursion.Expansion{Around: d, Digits: digits}, func(ctx context.Context, table *recursion.Table) (*recursion.Values, error) {
				return table.Evaluate(ctx, d, digits)
			})
			return err
		},
	}
}

// parseDimension reads a fraction or a decimal exactly.
func parseDimension(text string) (*big.Rat, error) {
	if !regexp.MustCompile(`^[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)$`).MatchString(text) {
		return nil, errors.New("give a fraction or a decimal, such as 17/5, 3.4 or 1e-3")
	}
	// In a whole fraction, SetString would take 010 for an octal number.
	above, below, isFraction := strings.Cut(text, "/")
	d, _ := new(big.Rat).SetString(above)
	if isFraction {
		divisor, _ := new(big.Rat).SetString(below)
		d.Quo(d, divisor)
	}
	if new(big.Rat).Abs(d).Cmp(big.NewRat(numeric.MaxDimension, 1)) > 0 {
		return nil, fmt.Errorf("give a dimension from %d to %d", -numeric.MaxDimension, numeric.MaxDimension)
	}
	return d, nil
}
