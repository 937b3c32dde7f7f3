package recursion

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/values/given"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// Settings say how an [Input] is read. With the zero value it knows the built-in families alone.
type Settings struct {
	// Families is the path of your own families, as for the flag --families.
	Families string
	// Set gives values to their invariants. Each entry is a list such as "s=1,t=-3/7", as for the flag --set.
	Set []string
	// Masters is the path of a list of the masters that you prefer, as for the flag --masters.
	Masters string
	// Positive names the symbols of your families that are positive, as for the flag --positive.
	Positive []string
	// TopSectors replace the top sectors of your families. Each entry is a list such as "box=15,b11101", as for the flag --top-sectors.
	TopSectors []string
	// Dimension, Epsilon and Energy are your names for d, ε and the residual energy w, in the input and in what
	// is written, as for the flags --dimension, --epsilon and --energy. An empty one is the usual name.
	Dimension, Epsilon, Energy string
	// PlainSymbols makes pi, Pi, pi_, EulerGamma and mu free symbols, as the flag --plain-symbols does.
	PlainSymbols bool
	// AllPrints keeps and numbers the prints of a name that a FORM log repeats, as the flag --all-prints does.
	AllPrints bool
	// LoopMomenta names the loop momenta, as for the flag --loop-momenta. With them, the input may hold integrands,
	// and Set may fix scalar products, as in "p.p=-1".
	LoopMomenta []string
	// Loops is the number of loops in every integrand, as for the flag --loops. A term with fewer loop momenta is then 0.
	// With 0, a statement has the loop momenta that occur in it.
	Loops int
	// Kinematics is the path of a file that fixes the scalar products in integrands, as for the flag --kinematics.
	Kinematics string
	// NameByLines names each master of integrands by its lines alone, as the flag --name-by-lines does.
	NameByLines bool
	// Note, if set, is called once with a sentence for each thing that the input leaves open, and that had to be assumed.
	Note func(string)
}

// An Input is a list of integrals and amplitudes, with the families that they may name.
// It is for one goroutine at a time.
type Input source.Input

func (in *Input) source() *source.Input { return (*source.Input)(in) }

// NewInput loads the families that the settings name, and returns an input without integrals.
func NewInput(settings Settings) (*Input, error) {
	in, err := source.Open(paper.RuleSet(), source.Settings(settings))
	return (*Input)(in), err
}

// Parse returns the input that holds a text's integrals and amplitudes, which are in the built-in families.
func Parse(text string) (*Input, error) {
	in, err := NewInput(Settings{})
	if err != nil {
		return nil, err
	}
	if err := in.Read("<text>", strings.NewReader(text)); err != nil {
		return nil, err
	}
	return in, nil
}

// Read adds the integrals and amplitudes of a text, in any notation that the command reads.
// An error gives the name, the line, the column and the cause, and adds nothing.
func (in *Input) Read(name string, text io.Reader) error { return in.source().Read(name, text) }

// ReadFile is Read for a file.
func (in *Input) ReadFile(path string) error { return in.source().ReadFile(path) }

// ReadValues adds your own formulas and series for masters, as the flag --values does. Call it after the integrals
// have been read. [Table.Expand] and [Table.Evaluate] then use them, and tell [Options.Note] what they assume.
func (in *Input) ReadValues(name string, text io.Reader) error {
	return in.source().ReadValues(name, text)
}

// Len counts the integrals and amplitudes, each of which will have a result.
func (in *Input) Len() int { return len(in.source().Statements()) }

// A Variable is what coefficients are functions of.
type Variable uint8

// The variables are tied by d = 4 − 2ε.
const (
	D   = Variable(dim.D)
	Eps = Variable(dim.Eps)
)

func (v Variable) String() string { return dim.Variable(v).String() }

// A Form is the way that results are written. The zero value gives functions of d at −2ω = −p² = 1.
type Form struct {
	Variable Variable
	// Scale restores the powers of −2ω and −p².
	Scale bool
}

func (f Form) internal() amplitude.Form {
	return amplitude.Form{Variable: dim.Variable(f.Variable), Scale: f.Scale}
}

// Reduce returns the result of each integral and amplitude. It reconstructs an amplitude as a whole,
// which is far cheaper than a table of the integrals in it.
func (in *Input) Reduce(ctx context.Context, form Form, options Options) (*Table, error) {
	if form.Variable > Eps {
		return nil, fmt.Errorf("recursion: %d is no Variable", form.Variable)
	}
	statements, entries := slices.Clip(in.source().Statements()), in.source().Values()
	for i := range entries {
		statements = append(statements, entries[i].Equation(form.internal()))
	}
	results, stats, err := engine.Reduce(ctx, in.source().Families(), statements, form.internal(), options.internal())
	if err != nil {
		return nil, err
	}
	table := in.tableOf(results, form, options)
	table.stats = Stats(stats)
	return table, nil
}

// tableOf takes the results of the statements, and then those of the equations in the user's values.
func (in *Input) tableOf(results []amplitude.Result, form Form, options Options) *Table {
	families := in.source().Families()
	table := &Table{ruleSet: families.RuleSet(), variable: dim.Variable(form.Variable), jobs: options.jobs(), notation: families.Notation()}
	table.results, table.hasAllScales = results[:in.Len()], form.Scale
	table.families, table.options = families, options.internal()
	table.statements, table.hasEpsilon = in.source().Statements(), in.source().HasEpsilon()
	if entries := in.source().Values(); len(entries) > 0 {
		table.given = &given.Values{Entries: entries, Reduced: results[in.Len():], Families: families, Options: table.options, Compute: table.compute}
	}
	if table.invariants = amplitude.InvariantsOf(results); table.invariants == nil {
		table.invariants = families.Invariants()
	}
	if len(families.Preferred()) > 0 {
		table.unpreferred = func(ctx context.Context, results []amplitude.Result, request series.Request) ([]amplitude.Result, error) {
			return request.WithoutPreferred(ctx, families, results, form.internal(), options.internal())
		}
	}
	return table
}
