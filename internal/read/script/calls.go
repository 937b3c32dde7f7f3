package script

import (
	"slices"
	"strings"
)

// This file has what a pass makes of particular functions.

// mayClear looks through a Clear that need not be reached.
func (p pass) mayClear(e *expr) error {
	for _, target := range clearedBy(e) {
		names, isKnown := p.namesCleared(target)
		switch {
		case target.is(productHeads...):
			return p.cannotFollow(target, "a rule for a scalar product")
		case !isKnown || p.scope[target.text] == parameter:
			p.forgetAllValues(p.statement)
		case p.scope[target.text] != local:
			p.forgetValues(p.statement, names)
		}
	}
	return nil
}

// mention looks at a function that stands alone, and so is applied to arguments that cannot be seen.
func (p pass) mention(name *expr) {
	switch {
	case slices.Contains(clearingHeads, name.text):
		p.forgetAllValues(p.statement)
	case slices.Contains(changingHeads, name.text), slices.Contains(settingHeads, name.text), name.text == "Get", name.text == "TagSet":
		p.doubtLater(p.statement, "may set values or rules")
		p.noteIfLate(name)
	}
}

// unsettle looks at a change of the kinematics or the dimension that need not be reached.
func (p pass) unsettle(e *expr) {
	switch {
	case e.is("SetDim") && len(e.args) == 1 && p.isUsualDimension(p.resolve(e.args[0])) && p.scope[e.args[0].text] == global && p.dimension == nil:
	case e.is("SetDim"):
		p.doubtBasis(p.statement, nil, "may change the dimension")
	case e.is("FCClearScalarProducts", "ClearScalarProducts") && len(p.products) == 0:
	default:
		p.doubtLater(p.statement, "may change the lines or their rules")
	}
}

// load looks at a file that the script reads. One whose value is used is taken for data.
func (p pass) load(e *expr, why purpose) {
	file := e
	if len(e.args) > 0 {
		file = p.resolve(e.args[0])
	}
	for file.is("<>", "StringJoin", "FileNameJoin", "List", "ToFileName") && len(file.args) > 0 {
		file = file.args[len(file.args)-1]
	}
	switch {
	case knownPackage().MatchString(file.text):
	case anyPackage().MatchString(file.text):
		p.hasUnknownPackage = true
		p.note(e, "%s is not read: any values or rules in that package are missing here", p.quote(e))
	case why == forValue:
		p.note(e, "%s is not read: any values or rules in that file are missing here", p.quote(e))
	case e.is("DiskRecover") || p.named(&expr{kind: nameToken, text: fileName(file)}) != nil:
		// LiteRed has saved what the script says of this basis.
	default:
		p.doubtLater(e, "loads a file that may set values or rules")
		p.noteIfLate(e)
	}
}

// evaluateText looks at ToExpression, which most often makes a name or reads a number.
func (p pass) evaluateText(e *expr, why purpose) {
	isAssignment := func(part *expr) bool { return part.kind == stringToken && strings.ContainsAny(part.text, "=;") }
	if why == forEffect || p.resolve(e).holds(isAssignment) {
		p.doubtLater(p.statement, "may set values or rules")
		p.noteIfLate(e)
	}
}

func (p pass) noteIfLate(e *expr) {
	if len(p.families) > 0 || p.prepared != nil {
		p.note(e, "%s is not followed: anything that it does to the families above is missing here", p.quote(p.statement))
	}
}

// optionHeads have options that change a family.
var optionHeads = slices.Concat(basisHeads, propagatorHeads, []string{"AnalyzeSectors"})

func (p pass) setOptions(e *expr) error {
	switch first := e.args[0]; {
	case first.mentions(propagatorHeads...), first.mentions(optionHeads...) && mayChangeBasis(p.arguments(e)[1:]):
		return e.errorf("SetOptions is not followed; give these options to each %s", p.quote(first))
	case p.resolve(e).mentions("DVar"):
		p.doubtLater(e, "may change the dimension")
	}
	return nil
}

// isKnown reports whether the script defines a function, or this package knows what it does.
func (r *reader) isKnown(call *expr) bool {
	return r.functions[call.text] != nil || call.is(knownHeads...)
}

var knownHeads = slices.Concat(harmless, controlHeads, productHeads, basisHeads, savingHeads, loadingHeads, clearingHeads, changingHeads, settingHeads,
	[]string{"AnalyzeSectors", "ToExpression", "TagSet", "SetConstraints", "FCTopology"})

// callUnknown looks at a function that is called for its effect. Those of Mathematica and of the known packages that have one are listed
// or are named for it, but a function of any other package may do anything.
func (p pass) callUnknown(e *expr) {
	const what = "calls a function whose effect is not known"
	if !p.hasUnknownPackage && len(e.args) > 0 && !soundsLikeChange().MatchString(e.text) {
		return
	}
	p.doubtLater(e, what)
	if f := p.basisIn(e); f != nil {
		p.doubtBasis(e, f, what)
	}
}

// basisIn returns the family that is the first argument of a call, or nil if that cannot be told.
func (p pass) basisIn(call *expr) *family {
	if len(call.args) == 0 || p.scope[call.args[0].text] != global {
		return nil
	}
	return p.named(p.resolve(call.args[0]))
}

// save makes a family of FIRE's variables within a statement, unless that gives them values of its own.
func (p pass) save(e *expr) error {
	for _, name := range fireVariables {
		value := p.resolve(&expr{kind: nameToken, text: name})
		if p.scope[name] != global || slices.ContainsFunc(namesIn(value), func(name string) bool { return p.scope[name] != global }) {
			return p.cannotFollow(e, "the definition of a family")
		}
	}
	if e.is("LoadStart") {
		return nil
	}
	return p.defineFIRE(e, p.savedName(e), provisional)
}

func (p pass) cannotFollow(e *expr, what string) error {
	return e.errorf("%s cannot be followed inside the statement that starts in line %d (%s); write it as a statement of its own",
		what, p.line(p.statement.start), p.quote(p.statement))
}
