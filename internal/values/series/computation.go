package series

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// A Computer computes masters, as a [computed.Calculator] does.
type Computer interface {
	Scale(element feynman.Element) (feynman.Scale, error)
	Series(ctx context.Context, requests []computed.Request) (series []computed.Series, causes []error, err error)
}

// A depth is a last power of ε, and a number of bits.
type depth struct{ last, bits int }

// A computation has the masters that a job computes. Only meet changes them, between two rounds.
type computation struct {
	request Request
	ruleSet *rules.RuleSet
	masters memo[feynman.Element, *computedMaster]
}

type computedMaster struct {
	// value is nil if the master is out of reach. Before the first batch its series has no terms.
	value *known.Value
	depth
	batches int
	// cause says why no more of the master can be computed, if that is so.
	cause string
}

// maxBatches ends the quest for a digit that the computation fails to confirm, however many bits it is asked for.
const maxBatches = 12

func (c *computation) master(element feynman.Element) *computedMaster {
	return c.masters.get(element, func(feynman.Element) *computedMaster {
		if c.request.KeepMasters {
			return &computedMaster{cause: "--keep-masters is given"}
		}
		if c.request.Computer == nil {
			return &computedMaster{cause: "nothing is computed"}
		}
		units, err := c.request.Computer.Scale(element)
		switch {
		case err != nil:
			return &computedMaster{cause: err.Error()}
		case !c.request.hasDecimals():
			return &computedMaster{cause: needsDigits}
		}
		low := -mostPoles(c.request.Center(), loopsOf(c.ruleSet, element))
		unknown := &known.Series{Center: c.request.Center(), Exact: zeta.Series{Low: low}}
		return &computedMaster{value: &known.Value{Units: units, Products: []known.Product{{Series: unknown}}, Origin: "the computation"}}
	})
}

const needsDigits = "no exact terms are known; --digits K gives numbers"

func (c *computation) value(element feynman.Element) *known.Value { return c.master(element).value }
func (c *computation) cause(element feynman.Element) string       { return c.master(element).cause }
func (c *computation) canImprove(element feynman.Element) bool    { return c.cause(element) == "" }

// demand returns the depth to ask for, when a pass needs a master through some power and with some further bits.
func (c *computation) demand(element feynman.Element, needed depth, p *pass) depth {
	// Rounding needs a few bits, and terms that are added lose some more.
	// With poleBits, the first terms are mostly so accurate that those that are 0 need no second batch.
	const roundingBits, sumBits, poleBits = 16, 16, 66
	bits := numeric.BitsFor(c.request.Digits) + roundingBits
	if mostPoles(c.request.Center(), loopsOf(c.ruleSet, element)) > 0 {
		bits = max(bits, poleBits)
	}
	if len(p.task.reduced.Terms) > 1 {
		bits += sumBits
	}
	if m := c.master(element); needed.bits > 0 {
		bits = max(m.bits, accuracy(m.value)) + needed.bits
	}
	return depth{needed.last, bits}
}

// accuracy returns the bits of the least accurate term that is not 0.
func accuracy(value *known.Value) int {
	least := math.MaxInt
	for _, product := range value.Products {
		for _, x := range product.Series.Numbers.Coefficients {
			if !x.MayBeZero() && !x.IsZero() {
				least = min(least, x.Log2()-x.Log2Radius())
			}
		}
	}
	if least > numeric.BitsFor(numeric.MaxDigits) {
		return 0
	}
	return least
}

// meet computes all that the tasks demand.
func (c *computation) meet(ctx context.Context, tasks []*task) error {
	deepest := map[feynman.Element]depth{}
	for _, t := range tasks {
		for element, demand := range t.demands {
			before, seen := deepest[element]
			if m := c.master(element); !seen && m.batches > 0 {
				before, seen = m.depth, true
			}
			if seen {
				demand = depth{max(demand.last, before.last), max(demand.bits, before.bits)}
			}
			deepest[element] = demand
		}
	}
	var requests []computed.Request
	for _, element := range slices.SortedFunc(maps.Keys(deepest), feynman.Element.Compare) {
		requests = append(requests, computed.Request{Element: element, Center: c.request.Center(), Last: deepest[element].last, Bits: deepest[element].bits})
	}
	if len(requests) == 0 {
		return nil
	}
	series, causes, err := c.request.Computer.Series(ctx, requests)
	if err != nil {
		return err
	}
	for i, request := range requests {
		if m := c.master(request.Element); causes[i] != nil {
			m.giveUp(causes[i].Error())
		} else {
			m.store(request, series[i])
		}
	}
	return nil
}

func (m *computedMaster) giveUp(cause string) {
	m.cause = cause
	if m.batches == 0 {
		m.value = nil
	}
}

// store keeps the answer to a request. The poles that the computation took to be 0 are terms like any other.
func (m *computedMaster) store(request computed.Request, s computed.Series) {
	parts := []ball.Series{s.Re}
	if s.Im != nil {
		parts = append(parts, *s.Im)
	}
	size := numeric.Leading(s.Re)
	if size.IsZero() {
		size = numeric.Leading(parts[len(parts)-1])
	}
	value := &known.Value{Units: m.value.Units, Origin: m.value.Origin}
	for i, part := range parts {
		part = ball.Series{Low: part.Low - len(s.Zeros), Coefficients: slices.Concat(s.Zeros, part.Coefficients)}
		series := &known.Series{Center: request.Center, Exact: zeta.Series{Low: part.Low}, Numbers: part, Beside: size}
		value.Products = append(value.Products, known.Product{Series: series})
		if i > 0 {
			value.Products[i].Factor = imaginaryUnit
		}
	}
	m.value, m.depth = value, depth{request.Last, request.Bits}
	if m.batches++; m.batches == maxBatches {
		m.cause = fmt.Sprintf("%d computations did not confirm more", maxBatches)
	}
}
