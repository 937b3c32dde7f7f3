package momenta

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// An UnknownNameError says that a value was given to a name that is no invariant.
type UnknownNameError struct {
	Name       string
	Invariants []string
}

func (e *UnknownNameError) Error() string {
	if len(e.Invariants) == 0 {
		return fmt.Sprintf("%s is no invariant of the families, which have none", e.Name)
	}
	return fmt.Sprintf("%s is no invariant of the families, which have %s", e.Name, strings.Join(e.Invariants, ", "))
}

// ScalarOrVariable returns the value of a name if it has one, and otherwise the name.
func ScalarOrVariable(values catalog.Values, name string) Polynomial {
	if value := values[name]; value != nil {
		return FromFunction(value.Number)
	}
	return Variable(name)
}

// CheckValues refuses a value for a name that stands in no other value, and is none of the invariants, which it sorts.
func CheckValues(values catalog.Values, invariants []string) error {
	slices.Sort(invariants)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !values[name].IsInOthers && !slices.Contains(invariants, name) {
			return &UnknownNameError{name, slices.Compact(invariants)}
		}
	}
	return nil
}
