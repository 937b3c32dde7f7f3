package recursion

import (
	"context"
	"io"
	"math/big"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/residue"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/walk"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/topologies"
)

var ErrMemory error

func Reduce(ctx context.Context, integrals []topologies.Integral, options Options) ([]Result, Stats, error)
func ReduceRecorded(ctx context.Context, record walk.Recorder, dimension reconstruct.Linear, options Options) ([]Result, Stats, error)

type Options struct {
	MinPrimes int
	MaxPrimes int
	Jobs      int
	Seed      uint64
	Kernel    ff.Kernel
	MaxMemory uint64
	Progress  func(Stats)

	// From the second release.
	Cache     string
	FindRules bool
	Note      func(string)
}

type Result struct {
	Terms []Term
}

type Stats struct {
	Nodes         int
	Steps         int
	Walk, Compile time.Duration
	reconstruct.Stats

	// From the second release.
	Searches int
}

type Stepwise struct{ _ int } // comparable from the second release

func NewStepwise(ctx context.Context, record walk.Recorder, dimension reconstruct.Linear, options Options) (*Stepwise, error)
func (s *Stepwise) Add(m residue.Image)
func (s *Stepwise) Audit(ctx context.Context, prime int) (bool, error)
func (s *Stepwise) Doubtful() bool
func (s *Stepwise) Drop(prime int)
func (s *Stepwise) Functions() int
func (s *Stepwise) Lacks(prime int) bool
func (s *Stepwise) Lift(ctx context.Context) (done bool, err error)
func (s *Stepwise) Masters() []rules.Master
func (s *Stepwise) Places() []int32
func (s *Stepwise) Results() ([]Result, error)
func (s *Stepwise) Sample(ctx context.Context, prime int, complete bool) (residue.Image, bool, error)
func (s *Stepwise) Stats() Stats

type Term struct {
	Master      topologies.Master
	Coefficient reconstruct.Function
}

// The rest is from the second release.

const (
	D   Variable = 0
	Eps Variable = 1
)

const (
	ExpGamma      Normalization = 0
	GammaFunction Normalization = 1
	NoFactor      Normalization = 2
)

func Formats() []string
func UserCache() string
func (r Result) String() string
func (t Term) String() string

type Entry struct {
	Name  string
	Parts []Part
}

type Expansion struct {
	Order, Digits int
	Normalization Normalization
}

type Form struct {
	Variable Variable
	Scale    bool
}

type Input struct{ _ []int }

func NewInput(settings Settings) (*Input, error)
func Parse(text string) (*Input, error)
func (in *Input) Len() int
func (in *Input) Read(name string, text io.Reader) error
func (in *Input) ReadFile(path string) error
func (in *Input) Reduce(ctx context.Context, form Form, options Options) (*Table, error)

type Normalization uint8

type Part struct {
	Factor string
	Result Result
}

type Settings struct {
	Families, Masters, Kinematics string
	Set, Positive, LoopMomenta    []string
	Dimension, Epsilon, Energy    string
	PlainSymbols, AllPrints       bool
	Note                          func(string)
}

type Table struct{ _ []int }

func (t *Table) Entries() []Entry
func (t *Table) Evaluate(ctx context.Context, d *big.Rat, digits int) (*Values, error)
func (t *Table) Expand(ctx context.Context, expansion Expansion) (*Values, error)
func (t *Table) Stats() Stats
func (t *Table) String() string
func (t *Table) Write(ctx context.Context, w io.Writer, format string) error

type Value struct {
	Name    string
	Terms   []ValueTerm
	Order   int
	Masters []string
}

type ValueTerm struct {
	Power                          int
	Factor, Master, Exact, Decimal string
}

type Values struct{ _ []int }

func (v *Values) Entries() []Value
func (v *Values) Note() string
func (v *Values) String() string
func (v *Values) Write(ctx context.Context, w io.Writer, format string) error

type Variable uint8

func (v Variable) String() string
