package output

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A NameError says that a name of the user's would not keep its meaning in the output.
type NameError struct{ Name, Cause string }

func (e *NameError) Error() string { return fmt.Sprintf("cannot write %s: %s", e.Name, e.Cause) }

// A role is what a name stands for. Some systems can quote a name in one role only.
type role uint8

const (
	symbolRole role = iota
	targetRole      // the left side of an assignment
	familyRole      // the head of an integral in one of the user's families
)

// renamed is what a name of ours gets at its end, as often as it takes to be free.
const renamed = "HQ"

var (
	identifier      = matcher(`^[\pL_$][\pL\pN_$]*$`)
	alphanumeric    = matcher(`^[A-Za-z][A-Za-z0-9]*$`)
	withUnderscores = matcher(`^[A-Za-z][A-Za-z0-9_]*$`)
)

// matcher compiles an expression when it is first used, which in most runs is never.
func matcher(expression string) func(string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	return func(name string) bool { return compiled().MatchString(name) }
}

type wordSet map[string]bool

func (s wordSet) sorted() []string { return slices.Sorted(maps.Keys(s)) }

// unless returns the spelling of a system that cannot quote: a name is as it is, or is refused.
func unless(shape func(string) bool, reserved string) func(string, role) (string, bool) {
	return func(name string, _ role) (string, bool) {
		return name, shape(name) && !listed(reserved, name)
	}
}

// listed reports whether a word is in a list. Lists stay text, so that the runs that need none don't pay for sets.
func listed(list, word string) bool {
	for from := 0; ; from++ {
		i := strings.Index(list[from:], word)
		if i < 0 {
			return false
		}
		from += i
		if end := from + len(word); (from == 0 || list[from-1] <= ' ') && (end == len(list) || list[end] <= ' ') {
			return true
		}
	}
}

// isTarget reports whether a name is one to assign to, and not the text of an unnamed expression.
func isTarget(name amplitude.Name) bool {
	return name.Label != "" && !name.IsBasis && identifier(name.Label)
}

// userNames are the names that the user chose.
type userNames struct {
	energy   string // the declared name of the residual energy, if any
	targets  []string
	isTarget wordSet // the same names
	symbols  wordSet
	carried  carried
	bases    wordSet                 // the symbols in scales
	energies map[feynman.Base]bool   // −2ω in the user's families, unless it is 1
	families wordSet                 // those on the left side of a rule, or in a master
	kin      map[*custom.Family]bool // those whose kin are among the families
}

func (u *userNames) addStatement(name amplitude.Name) {
	if isTarget(name) {
		if u.isTarget == nil {
			u.isTarget = wordSet{}
		}
		u.targets = append(u.targets, name.Label)
		u.isTarget[name.Label] = true
	}
	if name.Label == "" {
		u.addFamily(name.Integral.Family)
	}
}

func (u *userNames) addFamily(family catalog.Family) {
	if !catalog.IsOwn(family) {
		return
	}
	if u.families == nil {
		u.families = wordSet{}
	}
	u.families[family.Name()] = true
}

// addKin adds the families that the masters of an integral may be in.
func (u *userNames) addKin(family *custom.Family, whole, halves *feynman.Indices) {
	if u.kin[family] || family.Covered(whole, halves) {
		return
	}
	if u.kin == nil {
		u.kin = map[*custom.Family]bool{}
	}
	for _, member := range family.Group() {
		u.kin[member] = true
		u.addFamily(member)
	}
}

// addResultNames adds the symbols and masters that the user's families will bring into the results.
func (u *userNames) addResultNames(terms []amplitude.Term) {
	for _, term := range terms {
		for _, integral := range term.Product.Integrals {
			own := integral.Family.Custom()
			if own == nil {
				continue
			}
			u.addKin(own, &integral.Whole, &integral.Halves)
			if scale, required := integral.Family.Scale(&integral.Whole, &integral.Halves); required {
				u.addFactor(&amplitude.Factor{Scale: scale})
				u.energies[scale[0].Base] = true
			}
		}
	}
}

func (u *userNames) addFactor(factor *amplitude.Factor) {
	if u.symbols == nil {
		u.symbols, u.bases, u.energies = wordSet{}, wordSet{}, map[feynman.Base]bool{}
	}
	u.addMonomial(factor.Symbols)
	for _, p := range factor.Scale {
		if p.Base.Symbol != "" {
			u.carried.addSymbol(u.bases, p.Base.Symbol)
		}
	}
}

// addInvariants adds the symbols within coefficients.
func (u *userNames) addInvariants(names []string) {
	for _, name := range names {
		u.addFactor(&amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: name, Power: 1}}})
	}
}

// allSymbols lists the symbols of monomials and of scales.
func (u *userNames) allSymbols() []string {
	all := wordSet{}
	maps.Copy(all, u.symbols)
	maps.Copy(all, u.bases)
	return all.sorted()
}

// clashes reports whether the symbol of a base is a name of the user's, other than in that very residual energy.
func (u *userNames) clashes(base feynman.Base) bool {
	for energy := range u.energies {
		if energy.Symbol == base.Symbol && energy != base {
			return true
		}
	}
	isSymbol := u.symbols[base.Symbol] || u.carried.mentions(base.Symbol)
	return isSymbol && base.Symbol != u.energy || u.families[base.Symbol] || u.isTarget[base.Symbol]
}

// checkScales refuses a name that a restored scale would use too: nothing says whether the two are the same thing.
func (u *userNames) checkScales(statements []amplitude.Statement) error {
	seen, isFree := map[catalog.Family]bool{}, map[feynman.Base]bool{}
	for integral := range amplitude.Integrals(statements) {
		if seen[integral.Family] {
			continue
		}
		seen[integral.Family] = !catalog.IsOwn(integral.Family) // There the scale depends on the sector.
		scale, required := integral.Family.Scale(&integral.Whole, &integral.Halves)
		for _, p := range scale {
			if required || isFree[p.Base] {
				continue
			}
			isFree[p.Base] = true
			if u.clashes(p.Base) {
				return &NameError{p.Base.Symbol, fmt.Sprintf("--scale writes powers of %s; if yours is that energy, say so with --energy; else rename yours, or leave --scale out", p.Base)}
			}
		}
	}
	return nil
}

// check refuses the names that the format's system cannot spell, and those that would mean two things there.
func (u *userNames) check(f *Format, variable dim.Variable) error {
	if _, err := f.spellVariable(variable); err != nil {
		return err
	}
	unspellable := func(name string) error {
		return &NameError{name, fmt.Sprintf("it is reserved, or no valid name, in the format %s; rename it in the input", f.name)}
	}
	for _, name := range u.allSymbols() {
		if _, ok := f.system.spell(name, symbolRole); !ok {
			return unspellable(name)
		}
	}
	for _, name := range u.families.sorted() {
		if _, ok := f.system.spell(name, familyRole); !ok {
			return unspellable(name)
		}
	}
	assigned := wordSet{}
	for _, name := range u.targets {
		switch _, ok := f.system.spell(name, targetRole); {
		case !ok:
			return unspellable(name)
		case u.families[name]:
			return &NameError{name, "it names both a statement and a family; rename the statement"}
		case assigned[name]:
			return &NameError{name, "two statements have that name, and the second would replace the first"}
		case u.symbols[name] || u.bases[name] || name == f.notation.Of(variable):
			return &NameError{name, "it names both a statement and a symbol; rename the statement"}
		}
		assigned[name] = true
	}
	return nil
}

// A namer hands out our own names, clear of the user's and the system's.
type namer struct {
	system  *system
	taken   wordSet
	given   map[string]string
	changes []string // a sentence for each name that had to change
}

// own returns the spelling of a name of ours.
func (n *namer) own(wanted string) string {
	if spelling, ok := n.given[wanted]; ok {
		return spelling
	}
	name := wanted
	spelling, ok := n.system.spell(name, targetRole)
	for !ok || n.taken[name] || listed(n.system.avoided, name) {
		name += renamed
		if !withUnderscores(name) || !ok && strings.HasSuffix(name, renamed+renamed) {
			name = "n" + strings.Map(keepAlphanumeric, name)
		}
		spelling, ok = n.system.spell(name, targetRole)
	}
	if name != wanted {
		n.changes = append(n.changes, fmt.Sprintf("%s is taken, and is written %s here.", wanted, name))
	}
	n.taken[name], n.given[wanted] = true, spelling
	return spelling
}

func keepAlphanumeric(r rune) rune {
	if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
		return r
	}
	return -1
}
