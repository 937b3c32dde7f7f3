package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strconv"
)

const (
	valuesGroup = "values"

	valueDimension = "37/11"
	valueDigits    = 30
	seriesTerms    = 8
	seriesDigits   = 20
)

// A timedMaster is an integral whose value has no formula.
type timedMaster struct {
	name string
	// arguments give it to eval and expand.
	arguments []string
	// value is the prototype's, at valueDimension.
	value string
	// The series is around center. The stored table has the built-in masters around 4,
	// so they are expanded around another even dimension, which is the same work.
	center int
}

var timedMasters = []timedMaster{
	{"M429", []string{"M429"}, "461.369744323762184322809509733139", 6},
	{"M445", []string{"M445"}, "17605.1440922350846874895544004934", 6},
	{"M452", []string{"M452"}, "50143.9212498318606338938244316983", 6},
	{"box2m", []string{"--loop-momenta", "k1,k2", "--set", "p.p=0,q.q=0,r.r=0,p.q=-3/2,p.r=-1/2,q.r=2",
		"box2m = den(1 - k1.k1)*den(4 - (k1+p).(k1+p))*den(-(k1+p+q).(k1+p+q))*den(1 - (k2+p+q).(k2+p+q))*" +
			"den(-(k2-r).(k2-r))*den(4 - k2.k2)*den(-(k1-k2).(k1-k2));"},
		"0.193937157337581838669222586083800", 4},
	{"mercedes", []string{"--loop-momenta", "k1,k2,k3", "--set", "p.p=1",
		"mercedes = den(1 - (k1+k3).(k1+k3))*den(1 - (p+k1+k3).(p+k1+k3))*den(1 - (p+k1+k2+k3).(p+k1+k2+k3))*" +
			"den(1 - (p+k3).(p+k3))*den(1 - k3.k3)*den(-k1.k1)*den(-k2.k2)*den(-(k1+k2).(k1+k2));"},
		"2.89092543999308825378877469484762", 4},
}

// selectMasters returns those that are named, or all if their group is or nothing is.
func selectMasters(names []string) []timedMaster {
	if len(names) == 0 || slices.Contains(names, valuesGroup) {
		return timedMasters
	}
	return slices.DeleteFunc(slices.Clone(timedMasters), func(m timedMaster) bool { return !slices.Contains(names, m.name) })
}

// printedValue is the result of eval or expand.
type printedValue struct {
	Value  string
	Series []struct {
		Power int
		Value string
	}
}

func (b benchmark) runMasters(ctx context.Context, out io.Writer) error {
	if len(b.masters) > 0 {
		printTitles(out, "Values of masters, in CPU time on one thread from an empty cache", 1, "Master",
			fmt.Sprint("One value, ", valueDigits, " digits"), "Prototype", "Ratio", fmt.Sprint(seriesTerms, " terms, ", seriesDigits, " digits"), "Ratio to one value", "Peak memory")
	}
	for _, m := range b.masters {
		value, err := b.timeValue(ctx, m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		series, err := b.timeSeries(ctx, m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		var theirs, ratio string
		if len(b.prototype) > 0 {
			c, err := b.timePrototype(ctx, m)
			if err != nil {
				return fmt.Errorf("%s: %w", m.name, err)
			}
			theirs, ratio = duration(c.CPU), rounded(value.CPU.Seconds()/c.CPU.Seconds())
		}
		printRow(out, m.name, duration(value.CPU), theirs, ratio, duration(series.CPU), rounded(series.CPU.Seconds()/value.CPU.Seconds()),
			megabytes(max(value.PeakBytes, series.PeakBytes)))
	}
	return nil
}

// compute returns the median cost of a command for a master, and what it printed.
func (b benchmark) compute(ctx context.Context, m timedMaster, runs int, command ...string) (cost, printedValue, error) {
	_, output := b.files()
	var costs []cost
	for range runs {
		if err := os.RemoveAll(b.cache()); err != nil {
			return cost{}, printedValue{}, err
		}
		flags := []string{"--jobs", "1", "--cache", b.cache(), "--format", "json", "-o", output}
		s, err := measure(ctx, b.scratch, slices.Concat([]string{b.binary}, command, flags, m.arguments))
		if err != nil {
			return cost{}, printedValue{}, err
		}
		costs = append(costs, s.cost)
	}
	printed, err := readFile(output, func(r io.Reader) (printedValue, error) {
		var file struct{ Results [1]printedValue }
		err := json.NewDecoder(r).Decode(&file)
		return file.Results[0], err
	})
	return medianCost(costs), printed, err
}

func (b benchmark) timeValue(ctx context.Context, m timedMaster) (cost, error) {
	c, printed, err := b.compute(ctx, m, b.runs, "eval", "--d", valueDimension, "--digits", strconv.Itoa(valueDigits))
	if err != nil {
		return c, err
	}
	return c, agree("the value", printed.Value, m.value, valueDigits-1)
}

// timeSeries checks the sum of the series at a small ε against the value there, which takes no samples.
func (b benchmark) timeSeries(ctx context.Context, m timedMaster) (cost, error) {
	expand := func(runs, order, digits int) (cost, printedValue, error) {
		return b.compute(ctx, m, runs, "expand", "--normalization", "none", "--around", strconv.Itoa(m.center),
			"--order", strconv.Itoa(order), "--digits", strconv.Itoa(digits))
	}
	c, rough, err := expand(1, 0, 1)
	if err != nil || len(rough.Series) == 0 {
		return c, cmp.Or(err, errors.New("the series has no term through eps^0"))
	}
	c, printed, err := expand(b.runs, rough.Series[0].Power+seriesTerms-1, seriesDigits)
	if err != nil {
		return c, err
	}
	if len(printed.Series) != seriesTerms {
		return c, fmt.Errorf("the series has %d terms, and not %d: %v", len(printed.Series), seriesTerms, printed.Series)
	}
	const steps, digits = 10007, seriesDigits - 2
	sum := new(big.Rat)
	for _, term := range printed.Series {
		coefficient, ok := new(big.Rat).SetString(term.Value)
		if !ok {
			return c, fmt.Errorf("the term %q is no number", term.Value)
		}
		weight := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(steps), big.NewInt(int64(max(term.Power, -term.Power))), nil))
		if term.Power > 0 {
			weight.Inv(weight)
		}
		sum.Add(sum, coefficient.Mul(coefficient, weight))
	}
	_, near, err := b.compute(ctx, m, 1, "eval", "--d", big.NewRat(int64(m.center)*steps-2, steps).String(), "--digits", strconv.Itoa(seriesDigits))
	if err != nil {
		return c, err
	}
	return c, agree("the sum of the series", sum.FloatString(2*valueDigits), near.Value, digits)
}

func (b benchmark) timePrototype(ctx context.Context, m timedMaster) (cost, error) {
	valueLine := regexp.MustCompile(`(?m)^` + m.name + `\t` + valueDimension + `\t(\S+)`)
	var costs []cost
	for range b.peerRuns {
		s, err := measure(ctx, b.scratch, slices.Concat(b.prototype, []string{m.name, valueDimension}))
		if err != nil {
			return cost{}, err
		}
		match := valueLine.FindStringSubmatch(s.messages)
		if match == nil {
			return cost{}, fmt.Errorf("the prototype printed no value:\n%s", s.messages)
		}
		if err := agree("the prototype's value", match[1], m.value, valueDigits-1); err != nil {
			return cost{}, err
		}
		costs = append(costs, s.cost)
	}
	return medianCost(costs), nil
}

// agree demands that two decimals have a relative difference below 10^−digits.
func agree(what, got, want string, digits int) error {
	x, isNumber := new(big.Rat).SetString(got)
	y, isOtherNumber := new(big.Rat).SetString(want)
	if isNumber && isOtherNumber {
		factor, _ := new(big.Rat).SetString("1e" + strconv.Itoa(digits))
		if x.Sub(x, y).Mul(x, factor).Abs(x).Cmp(y.Abs(y)) < 0 {
			return nil
		}
	}
	return fmt.Errorf("%s is %s, and should be %s to %d digits", what, got, want, digits)
}
