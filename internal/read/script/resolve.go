package script

import (
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
)

const (
	// unknown is the head of a value that could not be worked out. Its place is that of the cause.
	unknown = "unknown value"

	baseSteps    = 1 << 20
	stepsPerByte = 32
	tooMuchWork  = "the values in this script grow past the limit for its length; keep only what defines the families"
)

// resolve replaces variables by their values, and carries out the operations that build lists.
func (r *reader) resolve(e *expr) *expr { return r.resolveWith(e, r.variables, map[string]bool{}, 0) }

// arguments resolves each argument of a call.
func (r *reader) arguments(call *expr) []*expr { return call.mapArguments(r.resolve).args }

func (e *expr) mapArguments(change func(*expr) *expr) *expr {
	args := make([]*expr, len(e.args))
	for i, arg := range e.args {
		args[i] = change(arg)
	}
	return e.with(e.text, args...)
}

// resolveWith leaves the variables alone whose own values it is in.
func (r *reader) resolveWith(e *expr, variables map[string]*expr, open map[string]bool, depth int) *expr {
	r.steps--
	if r.steps < 0 || depth > grammar.MaxDepth {
		return e.with(unknown)
	}
	if value := variables[e.text]; value != nil && e.kind == nameToken {
		if open[e.text] {
			return value.with(unknown)
		}
		open[e.text] = true
		defer delete(open, e.text)
		return r.resolveWith(value, variables, open, depth+1)
	}
	if len(e.args) == 0 {
		return e
	}
	return r.carryOut(e.mapArguments(func(arg *expr) *expr { return r.resolveWith(arg, variables, open, depth+1) }), depth)
}

// carryOut returns an expression as it is, unless its head is one of a few.
func (r *reader) carryOut(e *expr, depth int) *expr {
	first, last := e.args[0], e.args[len(e.args)-1]
	isPair := len(e.args) == 2
	switch {
	case e.is("Expand", "ExpandAll", "Simplify", "Factor", "Together", "Evaluate", "FCI", "FCE", "ExpandScalarProduct") && len(e.args) == 1:
		return first
	case e.is("List"):
		return e.with("List", slices.DeleteFunc(e.args, func(item *expr) bool { return item.isName("Nothing") })...)
	case e.is("Join") && !slices.ContainsFunc(e.args, func(arg *expr) bool { return !arg.is("List") }):
		var items []*expr
		for _, list := range e.args {
			items = append(items, list.args...)
		}
		return e.with("List", items...)
	case e.is("Part") && isPair && first.is("List"):
		if i, ok := integer(last); ok && 1 <= i && i <= len(first.args) {
			return first.args[i-1]
		}
	case e.is("Map") && isPair && last.is("List"):
		return r.mapped(e, first, last.args, depth)
	case e.is("ReplaceAll") && isPair:
		if values, ok := symbolRules(last); ok {
			return r.replaced(first, values, depth)
		}
	case e.is("Plus", "Minus", "Times", "Divide", "Power"):
		return r.threaded(e, depth)
	}
	return e
}

func (r *reader) mapped(e, function *expr, items []*expr, depth int) *expr {
	results := make([]*expr, len(items))
	for i, item := range items {
		switch {
		case function.kind == nameToken:
			results[i] = item.with(function.text, item).built()
		case function.is("Function") && len(function.args) == 1:
			results[i] = r.replaced(function.args[0], map[string]*expr{"#": item, "#1": item}, depth).built()
		default:
			return e
		}
	}
	return e.with("List", results...)
}

// replaced substitutes names or slots, once.
func (r *reader) replaced(e *expr, values map[string]*expr, depth int) *expr {
	r.steps--
	switch value := values[e.text]; {
	case r.steps < 0 || depth > grammar.MaxDepth || e.is("Function"):
		return e.with(unknown)
	case value != nil && e.kind != operatorToken:
		return r.resolveWith(value, nil, nil, depth+1) // A copy is paid for in steps.
	case value != nil:
		return e.with(unknown) // The rule is for a head.
	case len(e.args) == 0:
		return e
	}
	return r.carryOut(e.mapArguments(func(arg *expr) *expr { return r.replaced(arg, values, depth+1) }), depth+1)
}

// threaded does arithmetic on lists item by item.
func (r *reader) threaded(e *expr, depth int) *expr {
	first := slices.IndexFunc(e.args, func(arg *expr) bool { return arg.is("List") })
	if first < 0 {
		return e
	}
	items := make([]*expr, len(e.args[first].args))
	for i := range items {
		r.steps -= len(e.args)
		args := slices.Clone(e.args)
		for k, arg := range args {
			if r.steps < 0 || depth > grammar.MaxDepth || arg.is("List") && len(arg.args) != len(items) {
				return e.with(unknown)
			}
			if arg.is("List") {
				args[k] = arg.args[i]
			}
		}
		items[i] = r.threaded(e.args[first].args[i].with(e.text, args...), depth+1).built()
	}
	return e.with("List", items...)
}

// symbolRules returns the values that rules give, if each is for a name.
func symbolRules(e *expr) (map[string]*expr, bool) {
	values := map[string]*expr{}
	for _, rule := range slices.Backward(itemsOf(e)) {
		if !rule.is("Rule") || len(rule.args) != 2 || rule.args[0].kind != nameToken {
			return nil, false
		}
		values[rule.args[0].text] = rule.args[1]
	}
	return values, true
}

// itemsOf takes anything but a list for its only item.
func itemsOf(e *expr) []*expr {
	if e.is("List") {
		return e.args
	}
	return []*expr{e}
}

func integer(e *expr) (int, bool) {
	sign := 1
	if e.is("Minus") && len(e.args) == 1 {
		sign, e = -1, e.args[0]
	}
	n, err := strconv.Atoi(e.text)
	return sign * n, err == nil && e.kind == integerToken
}

// expected reports that a value is not what a definition calls for.
func (r *reader) expected(e *expr, what string) error {
	switch {
	case r.steps < 0:
		return e.errorf("%s", tooMuchWork)
	case e.is(unknown):
		return e.errorf("a family depends on %s, which cannot be followed; write out its result", r.quote(e))
	}
	return e.errorf("expected %s, and cannot work that out from %s; write out its result", what, r.quote(e))
}

func (r *reader) list(e *expr, what string) ([]*expr, error) {
	if !e.is("List") {
		return nil, r.expected(e, "a list of "+what)
	}
	return e.args, nil
}

// maxVectors is far past any family that can be reduced, and keeps the cost of a line bounded.
const maxVectors = 100

// vectorNames reads a list of distinct names.
func (r *reader) vectorNames(e *expr) ([]string, error) {
	items, err := r.list(e, "momenta")
	var names []string
	for _, item := range items {
		switch {
		case item.kind != nameToken:
			return nil, r.expected(item, "the name of a momentum")
		case slices.Contains(names, item.text):
			return nil, item.errorf("%s is declared twice", item.text)
		case len(names) == maxVectors:
			return nil, item.errorf("there are more vectors than the limit of %d", maxVectors)
		}
		names = append(names, item.text)
	}
	return names, err
}
