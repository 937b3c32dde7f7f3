package output

import (
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// formTensors are FORM's own functions that are written back. The others, such as sum_, are commands.
const formTensors = "g_ gi_ g5_ g6_ g7_ d_ e_"

// formHead names a known function. FORM knows none of them, so it keeps the user's name where it can.
func formHead(call *amplitude.Node) string {
	if !call.Square && !hasGreek(call.Text) {
		return call.Text
	}
	return formFactors.function(call.Function())
}

// declareFormSymbols declares the names that are known to be symbols. A second Symbols statement would lift a limit on
// the power, as in xi(:1) or ep(:4). So ε and the user's symbols are named as the dimension of an index instead:
// FORM then declares only those that neither a declaration nor an AutoDeclare of the program covers.
func (s *script) declareFormSymbols() {
	users := s.factors.users
	var ours, theirs []string
	for i, name := range s.symbols {
		isEpsilon := i == 0 && s.in == dim.Eps
		isInScale := users.bases[name] && name != "p" // A program may well have a vector p.
		if isEpsilon || isInScale || users.symbols[name] || users.carried.special[name] {
			theirs = append(theirs, "[grinder-ff]="+s.spelt[name])
		} else {
			ours = append(ours, s.spelt[name])
		}
	}
	s.declare("Symbols", ours)
	if len(theirs) > 0 {
		s.notes = append(s.notes, "The index [grinder-ff] declares the symbols that your program has not, and keeps your limits on powers.")
		s.preamble += "Off warnings;\n"
		s.declare("Index", theirs)
		s.preamble += "On warnings;\n"
	}
}

// formSwitch is the preprocessor variable by which a program says that it declares the names within factors.
const formSwitch = "grinderDeclared"

// declareFormFactors declares the names within factors. Only the user's program knows whether mu in f(mu) is an index,
// a vector or a symbol, and whether f commutes, and FORM has no way to ask. AutoDeclare yields to a declaration, but
// not to another AutoDeclare. So each name gets the kind that custom gives it, and a program can switch all that off.
// No kind changes a value: FORM reorders no Functions, and sums over no index of dimension 0.
func (s *script) declareFormFactors() {
	v := s.factors
	var ours []string
	isGroup := func(n *amplitude.Node) bool { return n.Kind == amplitude.GroupNode }
	if !s.hasCoefficients() && slices.ContainsFunc(slices.Collect(maps.Values(v.users.carried.nodes)), isGroup) {
		ours = append(ours, s.names.own("den"))
		s.notes = append(s.notes, s.names.own("den")+"(x) is 1/x.")
	}
	if v.hasPower && !s.hasPowers {
		ours = append(ours, s.names.own("pow"))
		s.notes = append(s.notes, s.names.own("pow")+"(x,y) is x^y.")
	}
	if s.preamble == "" {
		return // Kira's format declares nothing.
	}
	var symbols, vectors, indices, commuting, ordered []string
	for _, name := range v.words.sorted() {
		switch spelling := s.spelt[name]; {
		case v.users.symbols[name] || v.users.bases[name] || v.users.carried.special[name] || strings.HasSuffix(spelling, "_"):
		case v.vectors[name] || v.standsAlone(name) && likeVector(name):
			vectors = append(vectors, spelling)
		case v.lorentz[name] && isNumbered(name): // This hides the program's AutoDeclare of its stem.
			indices = append(indices, spelling+"="+s.formDimension())
		case v.indices[name] || v.standsAlone(name) && likeIndex(romanized(name)):
			indices = append(indices, spelling+"=0")
		default:
			symbols = append(symbols, spelling)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(v.heads)) {
		switch {
		case v.vectors[name] || strings.HasSuffix(name, "_"):
		case v.heads[name]:
			ordered = append(ordered, s.functions[name])
		default:
			commuting = append(commuting, s.functions[name])
		}
	}
	s.declare("CFunctions", ours)
	if len(symbols)+len(vectors)+len(indices)+len(commuting)+len(ordered) == 0 {
		return
	}
	s.notes = append(s.notes, "If your program declares the functions and their arguments, above all by AutoDeclare, put #define "+formSwitch+" before the #include.")
	s.preamble += "#ifndef `" + formSwitch + "'\n"
	s.declare("AutoDeclare Symbols", symbols)
	s.declare("AutoDeclare Vectors", vectors)
	s.declare("AutoDeclare Indices", indices)
	s.declare("AutoDeclare CFunctions", commuting)
	s.declare("AutoDeclare Functions", ordered)
	s.preamble += "#endif\n"
}

var (
	likeVector = matcher(`^[kpqv][0-9]*$`)
	likeIndex  = matcher(`^(?:[abcij]|mu|nu|rho|sigma|alpha|beta)[0-9]*$`)
	isNumbered = matcher(`[0-9]$`)
)

// standsAlone reports whether a name is never part of a sum, product or power, so that it need be no symbol.
func (v *inventory) standsAlone(name string) bool { return !v.operands[name] }

// formDimension returns the dimension of a Lorentz index, or 0 if the file has no symbol for it.
func (s *script) formDimension() string {
	if s.in != dim.D {
		return "0"
	}
	return s.spelt[s.symbols[0]]
}

func (s *script) declare(statement string, names []string) {
	if len(names) > 0 {
		s.preamble += statement + " " + strings.Join(names, ", ") + ";\n"
	}
}
