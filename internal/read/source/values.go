package source

import (
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// assignments are the values of invariants as the user has given them, perhaps in terms of each other.
type assignments map[string]rational.Number

// parseAssignments reads lists such as "s=4*m^2,t=-3/7".
func parseAssignments(lists ...string) (assignments, error) {
	given := assignments{}
	for _, list := range lists {
		for item := range strings.SplitSeq(list, ",") {
			name, value, err := parseAssignment(item)
			if err != nil {
				return nil, err
			}
			if earlier, isKnown := given[name]; isKnown && !earlier.Equal(value) {
				return nil, settingErrorf("--set gives %s both %.60s and %.60s", name, earlier, value)
			}
			given[name] = value
		}
	}
	return given, nil
}

func parseAssignment(item string) (name string, value rational.Number, err error) {
	name, text, _ := strings.Cut(item, "=")
	name = strings.TrimSpace(name)
	if !input.IsName(name) || strings.TrimSpace(text) == "" {
		return "", value, settingErrorf("--set %.60q: give a name and its value, as in s=4*m^2,t=-3/7", item)
	}
	if name == "d" || name == "eps" || name == "ep" {
		return "", value, settingErrorf("--set cannot fix %s, as results are exact in it; 'eval --d' gives values at one dimension", name)
	}
	expression, err := kira.Scalar(text, nil)
	if err != nil {
		return "", value, settingErrorf("--set %.60q: %v", item, err)
	}
	return name, expression.Function(), nil
}

// values puts the values into each other.
func (given assignments) values() (catalog.Values, error) {
	values := catalog.Values{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if err := given.resolve(name, values, nil); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// resolve adds one value, after those that stand in it. The waiting names need it in their turn.
func (given assignments) resolve(name string, values catalog.Values, waiting []string) error {
	if slices.Contains(waiting, name) {
		return settingErrorf("--set gives %s in terms of itself; take a new name for what stays open", name)
	}
	if values[name] != nil {
		return nil
	}
	for _, symbol := range given[name].Symbols() {
		if _, hasValue := given[symbol.Name]; !hasValue {
			continue
		}
		if err := given.resolve(symbol.Name, values, append(waiting, name)); err != nil {
			return err
		}
		values[symbol.Name].IsInOthers = true
	}
	number, isFinite := given[name].Evaluate(func(symbol mpoly.Symbol) rational.Number {
		if value := values[symbol.Name]; value != nil {
			return value.Number
		}
		return rational.Symbol(symbol.Name, false)
	})
	if !isFinite {
		return settingErrorf("--set %s=%.60s: division by zero, with the other values", name, given[name])
	}
	values[name] = &catalog.Value{Number: number}
	return nil
}

// format writes some rules and the assignments in one way, however they were given.
func (given assignments) format(rules []string) string {
	items := slices.Clone(rules)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		items = append(items, name+"="+given[name].String())
	}
	return strings.Join(items, ",")
}

// checkValues refuses a value with a name that is no free symbol.
func checkValues(families *catalog.Catalog) error {
	for _, name := range slices.Sorted(maps.Keys(families.Values())) {
		for _, symbol := range families.Value(name).Symbols() {
			isEnergy := symbol.Name == families.EnergyName()
			if err := input.CheckName(families, symbol.Name); err != nil && !isEnergy {
				return settingErrorf("--set: the value of %s cannot hold %s: %v", name, symbol.Name, err)
			}
		}
	}
	return nil
}

// checkScalars refuses a value that holds a vector.
func checkScalars(values catalog.Values, loops []string, kinematics *momenta.Kinematics) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		for _, symbol := range values[name].Symbols() {
			if slices.Contains(loops, symbol.Name) || slices.Contains(kinematics.Vectors, symbol.Name) {
				return settingErrorf("--set: the value of %s cannot hold the vector %s", name, symbol.Name)
			}
		}
	}
	return nil
}
