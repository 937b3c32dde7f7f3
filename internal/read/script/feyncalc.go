package script

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

var propagatorHeads = []string{"SFAD", "FAD", "GFAD"}

// topologiesIn returns the topologies that a value is, or lists.
func topologiesIn(value *expr) (topologies []*expr) {
	if value.is("FCTopology") {
		return []*expr{value}
	}
	if value.is("List") {
		for _, item := range value.args {
			topologies = append(topologies, topologiesIn(item)...)
		}
	}
	return topologies
}

// defineTopologies keeps the topologies in the value of an expression, and passes over one that has none.
func (r *reader) defineTopologies(source, value *expr, why purpose) error {
	topologies := topologiesIn(value)
	if len(topologies) == 0 {
		// Rules that match a whole topology take it apart, and others change its lines.
		if value.is("ReplaceAll", "ReplaceRepeated") && len(value.args) == 2 && !value.args[1].mentions("FCTopology") {
			r.doubtTopologies(source, value.args[0])
		}
		return r.passOver(source, source, why)
	}
	for _, topology := range topologies {
		if err := r.defineTopology(topology); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) doubtTopologies(statement, value *expr) {
	for value.is("ReplaceAll", "ReplaceRepeated") && len(value.args) > 0 {
		value = value.args[0]
	}
	for _, topology := range topologiesIn(value) {
		if len(topology.args) == 0 {
			continue
		}
		if f := r.byName[strings.Trim(topology.args[0].text, `"`)]; f != nil {
			f.obstruct(r.doubt(statement, "may change its lines"))
		}
	}
}

func (r *reader) defineTopology(e *expr) error {
	if len(e.args) < 5 || e.args[0].kind != nameToken && e.args[0].kind != stringToken {
		return e.errorf("expected FCTopology[name, {propagators}, {loop momenta}, {external momenta}, {rules}, {}]")
	}
	s, err := r.spaceOf("the FCTopology", e.args[2], e.args[3])
	if err != nil {
		return err
	}
	if err := s.requireAssigned(); err != nil {
		return err
	}
	propagators, err := s.applyRules(e.args[4], e.args[1])
	if err != nil {
		return err
	}
	f, err := s.family(strings.Trim(e.args[0].text, `"`), propagators, s.topologyLine)
	if err != nil {
		return err
	}
	isRepeated := r.byName[f.Name] != nil
	added, err := r.add(e, f)
	if err == nil && !isRepeated {
		added.obstruct(r.earlierDoubt)
	}
	return err
}

func (s *space) topologyLine(e *expr) (value momenta.Polynomial, side int, err error) {
	list, err := s.denominators(e)
	if err != nil {
		return nil, 0, err
	}
	if len(list) != 1 || list[0].power != 1 {
		return nil, 0, e.errorf("a line of a topology is one propagator to the power 1, and %s is not; powers belong in GLI", s.quote(e))
	}
	return list[0].value, list[0].side, nil
}

// A denominator is (value + side·i0)^power.
type denominator struct {
	value       momenta.Polynomial
	side, power int
}

// denominators reads SFAD, FAD, GFAD or FeynAmpDenominator.
func (s *space) denominators(e *expr) (list []denominator, err error) {
	if !e.is(propagatorHeads...) && !e.is("FeynAmpDenominator") {
		return nil, s.expected(e, "SFAD, FAD, GFAD or FeynAmpDenominator")
	}
	args, options := splitOptions(e.args)
	for _, arg := range args {
		reader := feynCalcAt(arg)
		parts, ok := reader.Propagator(e.text, arg, cmp.Or(options["EtaSign"], reader.One))
		if !ok {
			return nil, s.expected(arg, "a propagator of "+e.text)
		}
		d, err := s.denominator(parts)
		if err != nil {
			return nil, err
		}
		list = append(list, d)
	}
	return list, nil
}

// feynCalcAt makes expressions that messages place at e.
func feynCalcAt(e *expr) momenta.FeynCalc[*expr] {
	number := func(digits string) *expr { return &expr{kind: integerToken, text: digits, start: e.start, end: e.end} }
	split := func(call *expr) (string, []*expr) {
		if call.kind != operatorToken {
			return "", nil
		}
		return call.text, call.args
	}
	return momenta.FeynCalc[*expr]{Zero: number("0"), One: number("1"), Split: split, Apply: e.with}
}

func (s *space) denominator(p momenta.Propagator[*expr]) (denominator, error) {
	side, ok := integer(p.Side)
	if !ok || side != 1 && side != -1 {
		return denominator{}, s.expected(p.Side, "1 or -1 as the sign of i0")
	}
	power, ok := integer(p.Power)
	if !ok {
		return denominator{}, s.expected(p.Power, "an integer as the power")
	}
	square, err := s.product(p.Momentum, p.Momentum)
	if err != nil {
		return denominator{}, err
	}
	rest, err := s.value(p.Rest)
	return denominator{square.Plus(rest), side, power}, err
}

// splitOptions parts the rules for names from the other arguments. The first rule for a name holds.
func splitOptions(all []*expr) (args []*expr, options map[string]*expr) {
	options = map[string]*expr{}
	for _, arg := range slices.Backward(all) {
		if values, ok := symbolRules(arg); ok {
			maps.Copy(options, values)
		} else {
			args = append(args, arg)
		}
	}
	slices.Reverse(args)
	return args, options
}
