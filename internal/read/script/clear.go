package script

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// clear follows Clear, ClearAll, Remove and x =. Those of other contexts than the user's hold no variables.
func (r *reader) clear(statement *expr) {
	for _, target := range clearedBy(statement) {
		names, isKnown := r.namesCleared(target)
		switch {
		case !isKnown:
			r.forgetAllValues(statement)
		case target.is(productHeads...):
			key := r.productKey(r.resolve(target))
			r.products = slices.DeleteFunc(r.products, func(rule productRule) bool { return rule.key == key })
		}
		for _, name := range names {
			if slices.Contains(productHeads, name) {
				r.products = nil
			}
			r.isRevised = r.isRevised || target.kind != nameToken && target.text != "\"Global`*\""
			delete(r.variables, name)
			delete(r.functions, name)
		}
	}
}

func clearedBy(statement *expr) (targets []*expr) {
	for _, arg := range statement.args {
		targets = append(targets, itemsOf(arg)...)
	}
	return targets
}

// namesCleared returns the symbols that an argument of Clear stands for, if that can be told.
func (r *reader) namesCleared(target *expr) (names []string, isKnown bool) {
	switch {
	case target.kind == nameToken:
		return []string{target.text}, true
	case target.kind != stringToken:
		return nil, !target.mentions("Evaluate", "RegularExpression", "<>", "~~") && target.kind != otherToken
	}
	pattern := strings.Trim(target.text, `"`)
	context := ""
	if end := strings.LastIndexByte(pattern, '`'); end >= 0 {
		context, pattern = pattern[:end], pattern[end+1:]
	}
	if slices.Contains(productHeads, pattern) {
		return []string{pattern}, true
	}
	if context != "" && !matcher(context)("Global") {
		return nil, !knownPackage().MatchString(context)
	}
	r.steps -= len(r.variables) + len(r.functions)
	matches := matcher(pattern)
	defined := slices.AppendSeq(slices.Collect(maps.Keys(r.variables)), maps.Keys(r.functions))
	return slices.DeleteFunc(defined, func(name string) bool { return !matches(name) }), true
}

var wildcards = strings.NewReplacer(`\*`, ".*", "@", `\P{Lu}+`)

// matcher tests names against a string in which * is any text, and @ is text without capitals.
func matcher(pattern string) func(string) bool {
	compiled, err := regexp.Compile("^" + wildcards.Replace(regexp.QuoteMeta(pattern)) + "$")
	return func(name string) bool { return err == nil && compiled.MatchString(name) }
}

func (r *reader) forgetAllValues(statement *expr) {
	r.forgetValues(statement, slices.Collect(maps.Keys(r.variables)))
}

// forgetValues makes the values unknown that a statement may or may not clear.
func (r *reader) forgetValues(statement *expr, names []string) {
	r.steps -= len(names)
	for _, name := range names {
		if slices.Contains(productHeads, name) && len(r.products) > 0 {
			r.doubtLater(statement, "may clear the scalar products")
		}
		if r.variables[name] != nil {
			r.variables[name] = statement.with(unknown)
		}
	}
}
