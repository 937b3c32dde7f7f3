// Package momenta is the algebra that all readers of families share: polynomials in vectors and symbols,
// rules for scalar products, and the step from lines as a user states them to a [custom.Definition].
package momenta

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Kinematics are the external vectors, and what is known of their scalar products.
type Kinematics struct {
	Vectors []string
	// Products has the value of each scalar product that the rules determine, keyed as in "p*v" and "v^2".
	Products map[string]Polynomial
	// Eliminated has the value of the vector that momentum conservation removes.
	Eliminated map[string]Polynomial
	// Source names the place for rules in a message, as in "kinematics.yaml".
	Source string
}

// NewKinematics returns kinematics without rules.
func NewKinematics(source string, vectors ...string) Kinematics {
	return Kinematics{Vectors: vectors, Products: map[string]Polynomial{}, Source: source}
}

// Require solves zero = 0 for one scalar product, and reports whether the earlier rules allow it.
// Products must have numbers as coefficients. As there may be several, this is a step of Gauss–Jordan elimination.
func (k *Kinematics) Require(zero Polynomial) bool {
	zero = zero.Replaced(k.Vectors, k.Products)
	i := slices.IndexFunc(zero, func(t monomial) bool { return t.degree(k.Vectors) != 0 })
	if i < 0 {
		return zero.IsZero()
	}
	key := zero[i].names.String()
	k.Products[key] = zero.solvedFor(i)
	for earlier, value := range k.Products {
		k.Products[earlier] = value.Replaced(k.Vectors, map[string]Polynomial{key: k.Products[key]})
	}
	return true
}

// A Family is a list of scalars in the user's names. Its fields are those of a [custom.Definition].
type Family struct {
	Name       string
	Loops      []string
	Kinematics *Kinematics
	Lines      []Line
	TopSectors []lines.Mask
	Guess      string
	Problem    int
	Notes      []string
	IsOpen     bool
}

// A Line has a Value in place of its terms.
type Line struct {
	custom.Line
	Value Polynomial
	// Squared has what the user may have written as the line's momentum, which tells the Flow of a cut line.
	Squared []Polynomial
}

// Definitions converts the families of one job. The rule set and isFree tell which names are taken.
func Definitions(ruleSet *rules.RuleSet, families []Family, isFree func(*rules.RuleSet, string) bool) []custom.Definition {
	builtin := catalog.New(ruleSet)
	isFamily := map[string]bool{}
	for _, f := range families {
		isFamily[f.Name] = true
	}
	isFreeSymbol := func(name string) bool {
		return isFree(ruleSet, name) && !isFamily[name] && !builtin.IsFamily(name)
	}
	definitions := make([]custom.Definition, len(families))
	for i, f := range families {
		definitions[i] = f.Definition(isFreeSymbol)
	}
	return definitions
}

// Definition converts a family, in the loop momenta that make it plain HQET if there are such.
func (f Family) Definition(isFreeSymbol func(name string) bool) custom.Definition {
	f.Lines = slices.Clone(f.Lines)
	for i, l := range f.Lines {
		if l.Cut {
			f.Lines[i].Flow = Flow(l.Value, l.Squared, f.Loops)
		}
		f.Lines[i].Value = l.Value.Replaced(f.vectors(), f.Kinematics.Products)
	}
	definition := custom.Definition{Name: f.Name, LoopMomenta: f.Loops, Guess: f.Guess, TopSectors: f.TopSectors, Problem: f.Problem, Notes: f.Notes}
	definition.IsOpen = f.IsOpen
	if f.canReroute() {
		shift := f.shift()
		unit, stretch := f.scaleOutLength(isFreeSymbol)
		definition.Unit = unit
		definition.Rerouting = strings.Join(slices.Concat(shift, stretch), ", ")
	}
	definition.Velocity = f.velocity()
	definition.Externals = f.externals(f.Lines)
	in := frame{f.Kinematics, f.Loops, definition.Externals, isFreeSymbol, f.IsOpen}
	definition.Gram = in.gram()
	for _, l := range f.Lines {
		l.Terms, l.Unusable = in.terms(l.Value)
		if l.Value.IsZero() {
			l.Unusable = "is 0"
		}
		definition.Lines = append(definition.Lines, l.Line)
	}
	return definition
}

func (f *Family) vectors() []string { return slices.Concat(f.Loops, f.Kinematics.Vectors) }

// externals returns the vectors that multiply a loop momentum in some lines.
func (f *Family) externals(list []Line) (externals []string) {
	for _, vector := range f.Kinematics.Vectors {
		if slices.ContainsFunc(list, func(l Line) bool { return l.Value.Meets(f.Loops, vector) }) {
			externals = append(externals, vector)
		}
	}
	return externals
}

// velocity returns the vector in most of the lines that could be heavy, and prefers one that has a rational length.
func (f *Family) velocity() string {
	velocity, best := "v", -1
	for _, vector := range f.Kinematics.Vectors {
		score := 0
		for _, l := range f.Lines {
			if l.Value.Meets(f.Loops, vector) && !slices.ContainsFunc(l.Value, func(t monomial) bool { return t.degree(f.Loops) > 1 }) {
				score++
			}
		}
		if score > 0 && custom.Length(f.Kinematics.Products[vector+"^2"].Number()) != nil {
			score += len(f.Lines)
		}
		if score > best {
			velocity, best = vector, score
		}
	}
	return velocity
}
