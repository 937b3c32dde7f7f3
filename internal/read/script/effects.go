package script

import (
	"maps"
	"slices"
	"strings"
)

// A statement that is not carried out is searched for all that it could do, on any path and through any of the script's
// functions. A variable that it may change has no known value afterwards. Whatever else may reach a family
// is an obstacle to that family.

// A purpose tells why an expression is evaluated.
type purpose bool

const (
	forEffect purpose = true
	forValue  purpose = false
)

// A function is what a name runs when it is used.
type function struct {
	parameters []string
	body       *expr
}

// A binding is what a name means within a scope.
type binding int

const (
	global    binding = iota
	local             // a variable of its own
	parameter         // it stands for something in the statement
)

// A pass is the search through one statement.
type pass struct {
	*reader
	statement *expr
	scope     map[string]binding
	called    map[string]bool
}

func (r *reader) newPass(statement *expr) pass { return pass{r, statement, nil, map[string]bool{}} }

// passOver looks through a part of a statement for what could change a family.
func (r *reader) passOver(statement, e *expr, why purpose) error {
	return r.newPass(statement).over(e, why)
}

// keepFunction remembers the body of an assignment that runs later, or that may hold a function.
func (r *reader) keepFunction(assignment *expr) {
	target, body := assignment.args[0], assignment.args[1]
	mayRun := func(e *expr) bool { return e.is("Function") || e.kind == nameToken && r.functions[e.text] != nil }
	if assignment.is("Set", "UpSet") && body.kind != nameToken && !body.holds(mayRun) {
		body = body.with("Null")
	}
	var parameters []string
	target.holds(func(e *expr) bool {
		if name, _, isPattern := strings.Cut(e.text, "_"); isPattern && e.kind == otherToken {
			parameters = append(parameters, name)
		}
		return false
	})
	for target.is("/;", "HoldPattern", applied) && len(target.args) > 0 {
		target = target.args[0]
	}
	if target.kind == nameToken && body.is("Null") || target.is("List", "Part") || target.is(productHeads...) {
		return
	}
	if !slices.ContainsFunc(r.functions[target.text], func(f function) bool { return f.body.start == body.start }) {
		r.functions[target.text] = append(r.functions[target.text], function{parameters, body})
	}
}

func (p pass) over(e *expr, why purpose) error {
	p.steps--
	if p.steps < 0 {
		return e.errorf("%s", tooMuchWork)
	}
	if err := p.call(e.text, why); err != nil {
		return err
	}
	switch {
	case e.kind == fileToken || e.is(loadingHeads...):
		p.load(e, why)
	case e.kind == nameToken:
		p.mention(e)
	case e.is(settingHeads...):
		p.unsettle(e)
	case e.is("Abort", "Return", "Throw") && e == p.statement:
		err := p.defineUnsaved()
		p.doubtLater(e, "may end the script")
		return err
	case e.isCall() && why == forEffect && !p.isKnown(e):
		p.callUnknown(e)
	}
	if len(e.args) == 0 {
		return nil
	}
	return p.overCall(e, why)
}

func (p pass) overCall(e *expr, why purpose) (err error) {
	first := e.args[0]
	switch {
	case e.is(basisHeads...), e.is("FCTopology") && len(e.args) > 1 && e.args[1].is("List"),
		e.is(applyingHeads...) && (slices.Contains(basisHeads, first.text) || first.isName("FCTopology")):
		return p.cannotFollow(e, "the definition of a family")
	case e.is("AnalyzeSectors") && mayCutSectors(p.arguments(e)[1:]),
		e.is(applyingHeads...) && !e.is("Map", "Scan") && first.isName("AnalyzeSectors"):
		p.doubtBasis(p.statement, p.basisIn(e), "may cut lines")
	case e.is("SetOptions"):
		err = p.setOptions(e)
	case e.is("ToExpression"):
		p.evaluateText(e, why)
	case e.is(savingHeads...):
		err = p.save(e)
	case e.is(clearingHeads...):
		err = p.mayClear(e)
	case e.is(changingHeads...):
		return p.overChange(e)
	default:
		p = p.within(e)
	}
	if !e.is(controlHeads...) {
		why = forValue
	}
	for i := 0; i < len(e.args) && err == nil; i++ {
		switch {
		case i == 0 && e.is(scopingHeads...):
			err = p.over(initialValues(e.args[0]), forValue)
		case i == 0 && e.is("If", "While", "Switch") || i > 0 && e.is(loopingHeads...):
			err = p.over(e.args[i], forValue)
		case e.is("CompoundExpression") && i < len(e.args)-1:
			err = p.over(e.args[i], forEffect)
		default:
			err = p.over(e.args[i], why)
		}
	}
	return err
}

// initialValues returns those of the variables of a scope.
func initialValues(variables *expr) *expr {
	var values []*expr
	for _, item := range itemsOf(variables) {
		if item.is("Set", "SetDelayed") && len(item.args) == 2 {
			values = append(values, item.args[1])
		}
	}
	return variables.with("List", values...)
}

// overChange looks through an assignment.
func (p pass) overChange(e *expr) error {
	if err := p.forget(e.args[0]); err != nil {
		return err
	}
	if len(e.args) == 2 && e.is("Set", "SetDelayed", "UpSet", "UpSetDelayed") && p.scope[e.args[0].text] == global {
		p.keepFunction(e)
	}
	return p.over(e.with("List", e.args[1:]...), forValue)
}

// call looks through the definitions of a name, once in a statement.
func (p pass) call(name string, why purpose) error {
	if len(p.functions[name]) == 0 || p.called[name] || p.scope[name] == local {
		return nil
	}
	p.called[name] = true
	for _, f := range p.functions[name] {
		p.scope = map[string]binding{}
		for _, name := range f.parameters {
			p.scope[name] = parameter
		}
		if err := p.over(f.body, why); err != nil {
			return err
		}
	}
	return nil
}

// within returns the pass with the names that an expression binds.
func (p pass) within(e *expr) pass {
	var bound []*expr
	meaning := local
	switch {
	case e.is("With"), e.is("Function") && len(e.args) > 1:
		bound, meaning = itemsOf(e.args[0]), parameter
	case e.is(scopingHeads...):
		bound = itemsOf(e.args[0])
	case e.is(loopingHeads...):
		bound = e.args[1:]
	default:
		return p
	}
	p.steps -= len(p.scope)
	scope := map[string]binding{}
	maps.Copy(scope, p.scope)
	for _, item := range bound {
		if item.is("Set", "SetDelayed") && len(item.args) > 0 || item.is("List") && len(item.args) > 1 {
			item.args[0].declareIn(scope, meaning)
		} else if !e.is(loopingHeads...) {
			item.declareIn(scope, meaning)
		}
	}
	p.scope = scope
	return p
}

func (e *expr) declareIn(scope map[string]binding, meaning binding) {
	if e.kind == nameToken {
		scope[e.text] = meaning
	}
}

// forget takes the values from whatever an assignment to the target may change.
func (p pass) forget(target *expr) error {
	switch {
	case target.kind == otherToken && target.text[0] == '#', target.kind == nameToken && p.scope[target.text] == parameter:
		p.forgetNames(p.statement, p.resolve(p.statement))
	case target.kind == nameToken && p.scope[target.text] == global:
		p.set(p.statement, target.text, p.statement.with(unknown))
	case target.is(productHeads...):
		return p.cannotFollow(target, "a rule for a scalar product")
	case len(target.args) == 0:
	case target.is(basisProperties...):
		p.doubtBasis(p.statement, p.basisIn(target), "changes "+target.text+" of a basis")
	case target.is("Part", "/;", "HoldPattern", applied, "OwnValues", "UpValues"):
		return p.forget(target.args[0])
	case target.is(arithmeticHeads...) && len(namesIn(target)) > 0:
		p.forgetNames(target)
	case target.is(arithmeticHeads...), target.is("Evaluate", "Symbol", "ToExpression"),
		target.is("Options", "DownValues") && target.mentions(slices.Concat(optionHeads, productHeads)...):
		p.doubtLater(p.statement, "may change the lines or their rules")
	case target.is("List"):
		for _, item := range target.args {
			if err := p.forget(item); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p pass) forgetNames(expressions ...*expr) {
	for _, e := range expressions {
		for _, name := range namesIn(e) {
			p.steps--
			if p.scope[name] == global {
				p.set(p.statement, name, p.statement.with(unknown))
			}
		}
	}
}
