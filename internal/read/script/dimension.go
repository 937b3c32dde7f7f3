package script

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// setDimension follows LiteRed's SetDim. A basis takes the dimension that holds when its identities are made,
// so the statement counts for the bases before it too.
func (r *reader) setDimension(statement *expr) {
	r.dimension = statement
	name, flag, ok := r.dimensionIn(r.resolve(statement.args[0]))
	switch {
	case !ok:
		r.obstructBases(r.obstacle(statement, otherDimension))
	case !slices.Contains([]string{"d", "eps", "ep"}, name):
		r.note(statement, "results are in d = 4 - 2*eps; to use %s as in %s, in amplitudes too, give --%s %[1]s", name, r.quote(statement), flag)
	}
}

const otherDimension = "sets another dimension than d = 4 - 2*eps; keep the dimension a symbol, and substitute it in the results"

// checkDimension obstructs a new family if SetDim, or else a value of d, gives it another dimension than ours.
func (r *reader) checkDimension(f *family) {
	at, value := r.dimension, r.variables["d"]
	switch {
	case at != nil && f.isBasis:
		value = at.args[0]
	case value == nil:
		return
	default:
		at = value
	}
	name, _, ok := r.dimensionIn(r.resolve(value))
	isInLines := slices.ContainsFunc(f.Lines, func(l momenta.Line) bool { return slices.Contains(l.Value.Names(), name) })
	switch {
	case !ok && at == value:
		f.obstruct(r.obstacle(at, "is the value of d, and so "+otherDimension))
	case !ok:
		f.obstruct(r.obstacle(at, otherDimension))
	case isInLines:
		f.obstruct(r.obstacle(at, "makes a symbol in the lines depend on the dimension"))
	}
}

func (r *reader) isUsualDimension(e *expr) bool {
	_, _, ok := r.dimensionIn(e)
	return ok
}

// dimensionIn returns the symbol of a dimension that is n or 4 − 2e, and the flag that declares such a name.
func (r *reader) dimensionIn(e *expr) (name, flag string, ok bool) {
	scratch := *r // The symbol is no invariant, and --set does not reach it.
	scratch.invariants, scratch.values, scratch.notes = map[string]bool{}, nil, nil
	value, err := scratch.newSpace("", nil, nil).value(e)
	r.steps = scratch.steps
	if err != nil || len(value.Names()) != 1 {
		return "", "", false
	}
	name = value.Names()[0]
	symbol := momenta.Variable(name)
	switch {
	case len(value.Minus(symbol)) == 0:
		return name, "dimension", name != "eps" && name != "ep"
	case len(value.Plus(symbol.Times(momenta.Integer(2))).Minus(momenta.Integer(4))) == 0:
		return name, "epsilon", name != "d"
	}
	return "", "", false
}
