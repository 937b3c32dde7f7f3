package input

import (
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// IsName reports whether the text is read as one name, and is short enough for a family's.
func IsName(text string) bool {
	token := lexer.New(text)
	return token.Kind == lexer.Name && token.Text == text && len(text) <= maxNameBytes
}

// IsFreeFunction reports whether a family could have the name, beside the rule set's basis.
func IsFreeFunction(ruleSet *rules.RuleSet, name string) bool {
	return name != "d" && name != "eps" && name != "ep" && !isFormFunction(name) && ruleSet.BasisPosition(name) < 0
}

// IsFreeSymbol reports whether the name is read as a symbol, if no family has it.
func IsFreeSymbol(ruleSet *rules.RuleSet, name string) bool {
	return IsFreeFunction(ruleSet, name) && !isImaginaryUnit(name) && !isNoValue(name)
}

func isImaginaryUnit(name string) bool { return name == "I" || name == "i_" }

func isNoValue(name string) bool {
	return name == "Indeterminate" || name == "Infinity" || name == "ComplexInfinity" || name == "Null"
}

// CheckName returns an error if the name already means something other than a free symbol.
func CheckName(families *catalog.Catalog, name string) error {
	names := families.Names()
	switch {
	case !IsName(name):
		return errors.New("a name is a letter, and then letters, digits and _")
	case families.IsFamily(name):
		return errors.New("that is the name of a family")
	case !IsFreeSymbol(families.RuleSet(), name) || name == names.Dimension || name == names.Epsilon || name == names.Energy:
		return errors.New("that name has another meaning")
	case families.Value(name) != nil:
		return errors.New("--set gives that name a value")
	}
	return nil
}

// IsInvariant reports whether the lines or the kinematics of the user's families hold a symbol of that name.
func IsInvariant(families *catalog.Catalog, name string) bool {
	return slices.ContainsFunc(families.Own(), func(f *custom.Family) bool { return slices.Contains(f.Definition.Symbols(), name) })
}
