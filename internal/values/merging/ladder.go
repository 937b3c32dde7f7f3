package merging

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

type planner struct {
	ctx     context.Context
	order   Order
	options engine.Options
	report  func(lines int)
	// pairs is what is left of the order of merging, in the ladder under way.
	pairs []pair
}

// A deformation is a family that depends on x, and the way in which its integrals give the targets of a problem.
type deformation struct {
	family
	wanted []wanted
	// degree is that of transport.System.
	degree int
	// starts has the values of x that the next problem may have, the best first. So many good ones are passed over as choice says.
	starts []rational.Number
	choice int
}

type wanted struct {
	operation transport.Operation
	integrand combination
}

func (w wanted) String() string { return fmt.Sprintf("%d %v;", w.operation, w.integrand) }

// A level is the equation of a deformation, whose functions are some masters.
type level struct {
	system  *transport.System
	masters []feynman.Indices
}

// ladder deforms one problem after another, until one line is left.
func (p *planner) ladder(current problem) (*ladder, error) {
	l := new(ladder)
	p.pairs = nil
	for {
		d, err := p.deform(&current)
		if err != nil {
			return nil, err
		}
		if d == nil {
			l.foot = current.foot()
			return l, nil
		}
		if len(l.levels) == 0 {
			d.choice = int(p.order) // Even where the orders must begin alike, all that follows then differs.
		}
		if p.report != nil {
			p.report(current.top().Count())
		}
		next, err := p.level(d)
		if err != nil {
			return nil, atLevel(current.top().Count(), err)
		}
		l.levels = append(l.levels, next.system)
		current = problem{d.at(rational.FromRat(next.system.Start)), next.masters}
	}
}

// atLevel says where an error arose. One of the rules leaves the integrals out of reach, and need not stop the job.
func atLevel(lines int, err error) error {
	err = fmt.Errorf("in the equation for %d lines: %w", lines, err)
	if _, isStuck := errors.AsType[*walk.StuckError](err); isStuck || errors.Is(err, errFalseMaster) {
		return &OutOfReachError{err.Error()}
	}
	return err
}

// deform returns the next step of a problem, or nil if it is Γ functions.
func (p *planner) deform(current *problem) (*deformation, error) {
	switch top := current.top(); {
	case !current.isEuclidean():
		return current.towardEuclidean()
	case top.Count() > 1:
		if len(p.pairs) != top.Count()-1 { // A line has dropped out, or none has been merged yet.
			p.pairs = current.pairs(p.order)
		}
		return current.merged(take(&p.pairs, 1)[0]), nil
	case top != 0 && slices.ContainsFunc(current.targets, hasNumerators):
		return current.withMass(), nil
	}
	return nil, nil
}

// merged returns the deformation that has A + x·D in the place of A. It leaves D as a numerator.
func (p *problem) merged(lines pair) *deformation {
	x := rational.Symbol(variable, false)
	d := &deformation{family: p.with(lines.a, plus(p.lines[lines.a], x, p.lines[lines.d])), degree: p.degree(lines), starts: mergedStarts}
	original := rational.Unit(len(p.lines)+1, lines.a)
	original[lines.d] = x.Neg()
	for _, n := range p.targets {
		a, b := int(n[lines.a]), int(n[lines.d])
		if b <= 0 {
			d.wanted = append(d.wanted, wanted{transport.AtZero, combination{n: rational.Int(1)}})
			continue
		}
		n[lines.a], n[lines.d] = int16(max(a, 0)+b), 0
		if a <= 0 {
			d.wanted = append(d.wanted, wanted{transport.AtInfinity, combination{n: x.Pow(b)}.timesLine(original, -a)})
			continue
		}
		weight := binomial(a+b-1, a).Mul(rational.Int(int64(a))) // Γ(a+b)/(Γ(a)·Γ(b))
		d.wanted = append(d.wanted, wanted{transport.Integral, combination{n: x.Pow(b).Mul(weight)}})
	}
	return d
}

func binomial(n, k int) rational.Number {
	return rational.FromRat(new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k))))
}

// degree bounds the phases of the terms of U and F, in units of arg x. They are positive for real x, so their sums cannot
// vanish while those phases span less than π. The parameter of either line can be made to carry x.
func (p *problem) degree(lines pair) int {
	ofA, ofD := 1, 1
	u, f := p.space.Symanzik(p.lines, p.top())
	for _, polynomial := range []shape.Parametric{u, f} {
		for exponents := range polynomial {
			ofA, ofD = max(ofA, int(exponents[lines.a])), max(ofD, int(exponents[lines.d]))
		}
	}
	return min(ofA, ofD)
}

// withMass adds x to the one line of a problem. That merges nothing, but gives a level that reduces the numerators.
func (p *problem) withMass() *deformation {
	place := slices.Collect(p.top().All())[0]
	heavier := plus(p.lines[place], rational.Symbol(variable, false), p.space.NewLine(rational.Int(1)))
	return &deformation{family: p.with(place, heavier), wanted: p.atZero(), degree: 1, starts: mergedStarts}
}

func (p *problem) atZero() (all []wanted) {
	for _, n := range p.targets {
		all = append(all, wanted{transport.AtZero, combination{n: rational.Int(1)}})
	}
	return all
}

// foot returns the Γ functions of a problem with at most one line.
func (p *problem) foot() foot {
	f := foot{loops: p.space.Loops, volume: big.NewRat(1, 1), height: big.NewRat(1, 1), indices: make([]int, len(p.targets))}
	if u, second := p.space.Symanzik(p.lines, p.top()); len(second) > 0 {
		f.volume, f.height = total(u).Rat(), total(second).Quo(total(u)).Rat()
		for line := range p.top().All() {
			for i, n := range p.targets {
				f.indices[i] = max(int(n[line]), 0)
			}
		}
	}
	return f
}
