package script

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A family is one that the script has defined so far.
type family struct {
	input.StatedFamily
	// isBasis tells that LiteRed knows it, whose later statements can change it.
	isBasis bool
	naming  naming
}

// A naming tells how firmly a statement names a family of FIRE's.
type naming bool

const (
	firm        naming = false
	provisional naming = true
)

// named returns the family that a symbol names, or nil.
func (r *reader) named(e *expr) *family {
	if e.kind != nameToken {
		return nil
	}
	return r.byName[e.text]
}

// add keeps a family, and returns it. The same one may be stated again.
func (r *reader) add(at *expr, stated momenta.Family) (*family, error) {
	if !r.canName(stated.Name) {
		return nil, at.errorf("a family cannot be named %.60q: its name is ASCII letters and digits, and has no meaning of its own in input and results", stated.Name)
	}
	if len(stated.Loops) == 0 || len(stated.Lines) == 0 {
		return nil, at.errorf("the family %s needs loop momenta and lines", stated.Name)
	}
	if earlier := r.byName[stated.Name]; earlier != nil {
		if meaning(earlier.Family) != meaning(stated) {
			return nil, at.errorf("the family %s is already defined in another way, at %s", stated.Name, earlier.Lines[0].Place)
		}
		return earlier, nil
	}
	f := &family{StatedFamily: input.StatedFamily{Family: stated}}
	r.byName[f.Name] = f
	r.families = append(r.families, f)
	r.isRevised = r.isRevised || r.hasLostValues
	return f, nil
}

func (r *reader) canName(name string) bool {
	return input.IsName(name) && input.IsFreeFunction(r.ruleSet, name)
}

// rename gives a family another name, and lets it keep the old one too.
func (r *reader) rename(f *family, name string) {
	if f.Name != name && f.Name != unnamedProblem {
		f.OtherNames = append(f.OtherNames, f.Name)
	} else {
		delete(r.byName, f.Name)
	}
	f.OtherNames = slices.DeleteFunc(f.OtherNames, func(other string) bool { return other == name })
	f.Name = name
	r.byName[name] = f
}

func meaning(f momenta.Family) string {
	text := fmt.Appendln(nil, f.Loops, f.Kinematics.Products)
	for _, l := range f.Lines {
		text = fmt.Appendln(text, l.Value, l.Side, l.Cut)
	}
	return string(text)
}

// obstacle words what a statement does that cannot be followed.
func (r *reader) obstacle(e *expr, what string) input.Obstacle {
	return input.Obstacle{Cause: fmt.Sprintf("%s (%s) %s", r.quote(e), r.place(e), what), IsCertain: true}
}

// doubt words what a statement may do.
func (r *reader) doubt(e *expr, what string) input.Obstacle {
	o := r.obstacle(e, what+", and cannot be followed; write out what it does, or remove it")
	o.IsCertain = false
	return o
}

// obstruct keeps the first obstacle, unless a later one is more certain.
func (f *family) obstruct(o input.Obstacle) {
	if f.Obstacle.Cause == "" || o.IsCertain && !f.Obstacle.IsCertain {
		f.Obstacle = o
	}
}

// doubtLater makes a statement an obstacle to all families that the session has yet to define.
func (r *reader) doubtLater(e *expr, what string) {
	if r.earlierDoubt.Cause == "" {
		r.earlierDoubt = r.doubt(e, what)
	}
}

// doubtBasis makes a statement an obstacle to one of LiteRed's bases or, if that is nil, to each one before and after it.
func (r *reader) doubtBasis(e *expr, basis *family, what string) {
	if basis != nil {
		basis.obstruct(r.doubt(e, what))
		return
	}
	r.obstructBases(r.doubt(e, what))
	r.doubtLater(e, what)
}

func (r *reader) obstructBases(o input.Obstacle) {
	r.steps -= len(r.families)
	for _, f := range r.families {
		if f.isBasis {
			f.obstruct(o)
		}
	}
}
