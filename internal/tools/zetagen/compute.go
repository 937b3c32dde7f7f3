package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/stored"
)

const (
	// leastDigits is what every decimal has in the end. Fewer serve to learn a master's weight cheaply.
	leastDigits = 30
	// furtherPowers is how far the decimals go beyond maxWeight.
	furtherPowers = 2
)

// compute gives so many digits to each master that still needs more, among the named ones if there are any.
func (g *generator) compute(ctx context.Context, digits int, names []string) error {
	for _, name := range names {
		if m := g.masters[name]; m == nil || hasFormula(m.BasisIntegral) {
			return fmt.Errorf("%s is no built-in master without a formula", name)
		}
	}
	for _, integral := range integrals() {
		if hasFormula(integral) || len(names) > 0 && !slices.Contains(names, integral.Name) {
			continue
		}
		m, have := g.masters[integral.Name], g.decimals[integral.Name]
		last := lastPower(m, digits)
		isEnough := have.Digits() >= digits || m.weight() == maxWeight && have.Digits() >= leastDigits
		if isEnough && have.End() > last {
			continue
		}
		start := time.Now()
		decimals, err := g.decimalsOf(ctx, m, last, digits)
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		took := time.Since(start).Round(time.Second)
		g.decimals[m.Name] = decimals
		m = g.restart(integral)
		if err := cmp.Or(g.fit(ctx, m), g.write(ctx)); err != nil {
			return err
		}
		log.Printf("%d digits through eps^%d in %v. %v", decimals.Digits(), decimals.End()-1, took, m)
	}
	return nil
}

// lastPower returns how far to compute a master. Its first terms show where it reaches maxWeight.
func lastPower(m *master, digits int) int {
	if m.weight() < 0 || digits < leastDigits {
		return 0
	}
	return m.exact.End() - 1 + maxWeight - m.weight() + furtherPowers
}

func (g *generator) decimalsOf(ctx context.Context, m *master, last, digits int) (stored.Decimals, error) {
	const guardDigits = 2
	request := computed.Request{Element: elementOf(m.BasisIntegral), Center: big.NewRat(4, 1), Last: last, Bits: bitsOf(digits + guardDigits)}
	calculator := computed.NewCalculator(g.families, computed.Options{Engine: g.options})
	series, causes, err := calculator.Series(ctx, []computed.Request{request})
	if err := cmp.Or(err, cmp.Or(causes...)); err != nil {
		return stored.Decimals{}, err
	}
	s := normalized(g.ring, series[0].Re, m.Loops)
	decimals := stored.Decimals{Low: s.Low}
	for power := s.Low; power <= last; power++ {
		text, ok := decimalOf(s.At(power))
		if !ok {
			return decimals, fmt.Errorf("the term of eps^%d cannot be told from 0", power)
		}
		decimals.Terms = append(decimals.Terms, text)
	}
	return decimals, nil
}

// decimalOf writes all digits of x for which the radius and the rounding together are less than one unit of the last.
func decimalOf(x ball.Ball) (text string, ok bool) {
	if x.MayBeZero() {
		return "", false
	}
	size, _ := x.Mid().Float64()
	lastPlace := math.Ceil(float64(x.Log2Radius()+2) * math.Log10(2))
	decimals := int(math.Floor(math.Log10(math.Abs(size))-1e-9) - lastPlace)
	return x.Mid().Text('e', min(decimals, mostDigits-1)), decimals > 0
}
