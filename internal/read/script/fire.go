package script

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// unnamedProblem names a family that is never saved, as FIRE names its integrals.
const unnamedProblem = "F"

// fireVariables define a family. FIRE reads the first three in PrepareIBP[], and the others in Prepare[].
var fireVariables = []string{"Internal", "External", "Propagators", "Replacements", "RESTRICTIONS", "RegLine", "RegLineShift", "SHIFT"}

// A preparation is the state that Prepare[] has seen. Later changes do not reach the family.
type preparation struct {
	variables map[string]*expr
	doubt     input.Obstacle
}

func (r *reader) preparation() *preparation {
	p := &preparation{map[string]*expr{}, r.earlierDoubt}
	for _, name := range fireVariables {
		p.variables[name] = r.variables[name]
	}
	return p
}

func (r *reader) prepare(statement *expr) {
	if r.resolve(statement).mentions("DVar") {
		r.doubtLater(statement, "may change the dimension")
	}
	r.prepared = r.preparation()
}

// clearIBP follows ClearIBP[], which ends one family and empties its variables.
func (r *reader) clearIBP(statement *expr) error {
	err := r.defineUnsaved()
	for _, name := range fireVariables[:3] {
		r.variables[name] = statement.with("List")
	}
	r.prepared = nil
	return err
}

func fileName(file *expr) string {
	return strings.TrimSuffix(path.Base(strings.Trim(strings.TrimPrefix(file.text, "<<"), `" `)), ".start")
}

// savedName returns the name that SaveStart["name"], CreateNewBasis[name] and their kin give a family.
func (r *reader) savedName(statement *expr) string {
	switch e := r.resolve(statement.args[0]); {
	case e.kind == stringToken && r.canName(fileName(e)):
		return fileName(e)
	case e.kind == nameToken && statement.is("CreateNewBasis") && r.canName(e.text):
		return e.text
	}
	return unnamedProblem
}

// saveFIRE follows a statement that makes a family of FIRE's variables. LoadStart["name", 7] also gives it its problem number.
func (r *reader) saveFIRE(e *expr) error {
	name := r.savedName(e)
	if e.is("LoadStart") {
		return r.loadStart(e, name)
	}
	if err := r.defineFIRE(e, name, naming(!e.is("SaveStart"))); err != nil || r.lastFIRE == nil {
		return err
	}
	switch f := r.lastFIRE; {
	case e.is("SaveStart"):
		r.prepared = nil // The same lines may be saved again, with other rules.
	case e.is("SaveSBases"):
		f.Problem = cmp.Or(f.Problem, r.problem)
		r.problem = 0
	default:
		f.isBasis = true
		_, options := splitOptions(r.arguments(e)[1:])
		r.applyOptions(f, e, options)
		r.checkDimension(f)
	}
	return nil
}

func (r *reader) loadStart(e *expr, name string) error {
	if r.propagators != nil {
		if err := r.defineFIRE(e, name, firm); err != nil {
			return err
		}
	}
	if last := r.lastFIRE; r.byName[name] == nil && last != nil && last.naming == provisional {
		r.rename(last, name)
	}
	f := r.byName[name]
	if f == nil {
		return nil
	}
	if f.naming == provisional {
		r.rename(f, name)
		f.naming = firm
	}
	if len(e.args) == 2 {
		f.Problem, _ = integer(r.resolve(e.args[1]))
	}
	return nil
}

// defineUnsaved makes a family of lines that no statement has saved.
func (r *reader) defineUnsaved() error {
	if r.propagators == nil || r.variables["Internal"] == nil && len(r.families) > 0 { // It is then an ordinary variable of a script for another program.
		r.propagators = nil
		return nil
	}
	return r.defineFIRE(r.propagators, unnamedProblem, provisional)
}

// defineFIRE makes a family of FIRE's variables. One that is saved in several ways stays one family, with several names.
func (r *reader) defineFIRE(at *expr, name string, how naming) error {
	isNew := r.propagators != nil
	if lines := r.variables["Propagators"]; !isNew && (lines == nil || lines.is("List") && len(lines.args) == 0) {
		return nil
	}
	r.propagators = nil
	state := cmp.Or(r.prepared, r.preparation())
	for _, name := range fireVariables {
		r.isRevised = r.isRevised || state.variables[name] != r.variables[name]
	}
	stated, obstacle, err := r.readFIRE(at, name, state)
	if err != nil {
		return err
	}
	f := r.lastFIRE
	if isNew || f == nil || f.naming == firm && how == firm || meaning(f.Family) != meaning(stated) {
		r.isRevised = r.isRevised || f != nil && f.naming == provisional
		count := len(r.families)
		if f, err = r.add(at, stated); err != nil {
			return err
		}
		if len(r.families) > count || how == firm {
			f.naming = how
		}
	} else {
		r.nameAgain(f, name, how)
	}
	r.lastFIRE = f
	f.obstruct(state.doubt)
	f.obstruct(obstacle)
	r.checkDimension(f)
	return nil
}

func (r *reader) nameAgain(f *family, name string, how naming) {
	switch other := r.byName[name]; {
	case other != nil && other != f:
	case how == firm:
		r.rename(f, name)
		f.naming = firm
	case other == nil && name != unnamedProblem:
		f.OtherNames = append(f.OtherNames, name)
		r.byName[name] = f
	}
}

// nameLoneProblem calls a family F if it is the only one that no start file names. Input may still use its other names.
func (r *reader) nameLoneProblem() {
	unsaved := slices.DeleteFunc(slices.Clone(r.families), func(f *family) bool { return f.naming == firm })
	if len(unsaved) == 1 && r.byName[unnamedProblem] == nil {
		r.rename(unsaved[0], unnamedProblem)
	}
}

// readFIRE reads FIRE's variables. A product of two vectors is their scalar product there, and each line is taken as it is written.
func (r *reader) readFIRE(at *expr, name string, state *preparation) (f momenta.Family, obstacle input.Obstacle, err error) {
	setting := func(name string) *expr { return r.resolve(cmp.Or(state.variables[name], at.with("List"))) }
	switch {
	case state.variables["Internal"] != nil:
	case r.variables["LoopMomenta"] != nil:
		return f, obstacle, at.errorf("this is a file of NeatIBP, which is not read; call its LoopMomenta, ExternalMomenta and Kinematics " +
			"Internal, External and Replacements, as FIRE does")
	default:
		return f, obstacle, at.errorf("this FIRE script sets Propagators, but not Internal, the list of loop momenta")
	}
	s, err := r.spaceOf("Replacements", setting("Internal"), setting("External"))
	if err != nil {
		return f, obstacle, err
	}
	propagators, err := s.applyRules(setting("Replacements"), setting("Propagators"))
	if err != nil {
		return f, obstacle, err
	}
	f, err = s.family(name, propagators, func(e *expr) (momenta.Polynomial, int, error) {
		value, err := s.value(e)
		return value, 0, err
	})
	if err != nil {
		return f, obstacle, err
	}
	switch line, shift := setting("RegLine"), state.variables["RegLineShift"]; {
	case !isNone(line) && (shift == nil || !isNone(r.resolve(shift))):
		obstacle = r.obstacle(line, "is the value of RegLine, which makes that index non-integer; only the built-in families take such indices")
	case !isNone(setting("SHIFT")):
		obstacle = r.obstacle(setting("SHIFT"), "is the value of SHIFT, and adds to the indices; write the indices that you mean instead")
	case len(f.Lines) > 0 && len(f.Loops) > 0 && !r.restrict(f, setting("RESTRICTIONS")):
		obstacle = r.doubt(setting("RESTRICTIONS"), "may cut lines through RESTRICTIONS")
	}
	return f, obstacle, nil
}
