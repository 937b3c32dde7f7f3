package script

import (
	"cmp"
	"slices"
)

// follow carries out a statement.
func (r *reader) follow(e *expr) error {
	if r.steps < 0 {
		return e.errorf("%s", tooMuchWork)
	}
	switch {
	case e.is("CompoundExpression", "List", "Timing", "AbsoluteTiming", "EchoTiming"):
		return r.followAll(e.args)
	case e.is("Print"):
		return r.followPrinted(e.args)
	case e.is("FCClearScalarProducts", "ClearScalarProducts") && len(e.args) == 0:
		r.products = nil
	case e.is("Quit", "Exit"):
		return r.quit()
	case e.is("ClearIBP"):
		return r.clearIBP(e)
	case e.is("Prepare"):
		r.prepare(e)
	case len(e.args) == 0:
		return r.passOver(e, e, forEffect)
	case e.is("Quiet", "Check"):
		if err := r.follow(e.args[0]); err != nil {
			return err
		}
		return r.passOver(e, e.with("List", e.args[1:]...), forValue)
	case e.is("SetConstraints", "TagSet"):
		return r.followAll(e.args[1:])
	case e.is("Set", "SetDelayed", "UpSet", "UpSetDelayed") && len(e.args) == 2:
		_, err := r.assignment(e)
		return err
	case e.is(clearingHeads...):
		r.clear(e)
	case e.is("Protect", "Unprotect"):
		for _, name := range namesIn(e) {
			r.protected[name] = e.is("Protect")
		}
	case e.is("Declare"):
		return r.declare(e)
	case e.is("SetDim"):
		r.setDimension(e)
	case e.is(basisHeads...):
		return r.defineBasis(e)
	case e.is("AnalyzeSectors"):
		r.analyzeSectors(e)
	case e.is(savingHeads...):
		return r.saveFIRE(e)
	case e.is("TransformRules") && len(e.args) == 3:
		r.problem, _ = integer(r.resolve(e.args[2]))
	case e.is("FCTopology", "ReplaceAll", "FCI", "FCE"):
		return r.defineTopologies(e, r.resolve(e), forEffect)
	default:
		return r.passOver(e, e, forEffect)
	}
	return nil
}

func (r *reader) followAll(statements []*expr) error {
	for _, statement := range statements {
		if err := r.follow(statement); err != nil {
			return err
		}
	}
	return nil
}

// followPrinted is followAll for expressions whose values are used.
func (r *reader) followPrinted(values []*expr) (err error) {
	for _, e := range values {
		if e.isCall() && !r.isKnown(e) && !e.is("FCI", "FCE") {
			err = r.passOver(e, e, forValue)
		} else {
			err = r.follow(e)
		}
		if err != nil {
			break
		}
	}
	return err
}

// quit ends a session. A notebook that was saved as a script may go on with another.
func (r *reader) quit() error {
	err := r.defineUnsaved()
	r.hasLostValues = r.hasLostValues || len(r.variables) > 0 || len(r.products) > 0
	r.hasQuit = true
	r.session = newSession()
	return err
}

// assignment carries out x = y, and returns y.
func (r *reader) assignment(e *expr) (value *expr, err error) {
	target, source := e.args[0], e.args[1]
	isDelayed := e.is("SetDelayed", "UpSetDelayed")
	switch {
	case isDelayed || source.is("Function"):
		value = source
		if !isDelayed {
			value = r.resolve(source)
		}
		r.isRevised = r.isRevised || source.is("Set")
		if isDelayed && target.kind == nameToken && source.holds(func(part *expr) bool { return part.is(changingHeads...) }) {
			value = e.with(unknown)
		}
	case source.is("Set") && len(source.args) == 2:
		value, err = r.assignment(source)
	case source.is(basisHeads...), source.is("AnalyzeSectors"):
		value, err = source.with(unknown), r.follow(source)
	case source.is("Check", "Quiet", "Timing", "AbsoluteTiming") && len(source.args) > 0:
		value = source.with(unknown)
		err = cmp.Or(r.followPrinted(source.args[:1]), r.passOver(e, source.with("List", source.args[1:]...), forValue))
	default:
		value = r.resolve(source)
		err = r.defineTopologies(source, value, forValue)
	}
	if err != nil {
		return nil, err
	}
	if target.kind == nameToken {
		delete(r.functions, target.text)
	}
	r.keepFunction(e)
	return value, r.assign(e, target, value)
}

func (r *reader) assign(statement, target, value *expr) error {
	if target.isName("Propagators") && r.prepared != nil { // The lines before are a family of their own.
		if err := r.defineUnsaved(); err != nil {
			return err
		}
	}
	switch {
	case target.kind == nameToken && r.protected[target.text]:
		r.set(statement, target.text, statement.with(unknown))
	case target.kind == nameToken:
		r.set(statement, target.text, value)
	case target.is(productHeads...):
		return r.setProduct(target, value)
	case target.is("CutDs", "PowerShifts", "SectorsPattern") && len(target.args) == 1 && r.named(r.resolve(target.args[0])) != nil:
		r.setProperty(r.named(r.resolve(target.args[0])), statement, target.text, r.resolve(value))
	case target.is("List") && value.is("List") && len(target.args) == len(value.args):
		for i, item := range target.args {
			if err := r.assign(statement, item, value.args[i]); err != nil {
				return err
			}
		}
	default:
		return r.newPass(statement).forget(target)
	}
	return nil
}

func (r *reader) set(statement *expr, name string, value *expr) {
	switch earlier := r.variables[name]; {
	case name == "Propagators":
		r.propagators, r.prepared = statement, nil
	case name == "startinglist":
		r.note(statement, "startinglist is ignored: the identities follow from Propagators and Replacements alone")
	case slices.Contains([]string{"$Pre", "$PreRead", "$Post"}, name):
		r.doubtLater(statement, "rewrites the statements after it")
	case r.invariants[name], name == "d" && len(r.families) > 0 && !r.isUsualDimension(value):
		r.note(statement, "%s gets a value after a family has used it, and stays a symbol there%s", name, adviceOnValue(name))
	case earlier != nil && value.is(unknown) && len(topologiesIn(earlier)) > 0 && statement.holds(isPartAssignment):
		r.doubtTopologies(statement, earlier)
	case earlier != nil && len(topologiesIn(earlier)) > 0 && len(topologiesIn(value)) == 0:
		r.note(statement, "this change of %s is not followed: its topologies are read as they were before", name)
	}
	r.variables[name] = value
}

func isPartAssignment(e *expr) bool {
	return e.is(changingHeads...) && len(e.args) > 0 && e.args[0].is("Part")
}

func adviceOnValue(name string) string {
	if name == "d" {
		return ""
	}
	return "; --set gives it a value"
}
