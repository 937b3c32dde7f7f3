package reconstruct

import (
	"context"
	"math/big"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"
	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/residue"
	"github.com/grinder-ff/grinder-ff/internal/wide"
)

var ErrTooFewPrimes error

func Functions(ctx context.Context, box BlackBox, count int, opts Options) ([]Function, Stats, error)

type BlackBox interface {
	Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (singular ff.Mask, err error)
}

type Factor struct {
	Polynomial Polynomial
	Power      int
}

type Function struct{ _ []int }

func NewFunction(num, den []*big.Int) (Function, error)
func (f Function) AppendDenominator(dst []Factor) []Factor
func (f Function) At(x *big.Rat) (value *big.Rat, ok bool)
func (f Function) Denominator() []Factor
func (f Function) IsZero() bool
func (f Function) Numerator() Polynomial
func (f Function) String() string

type Linear struct{ A, B int64 }

type Options struct {
	MinPrimes int
	MaxPrimes int
	Jobs      int
	Seed      uint64
	Kernel    ff.Kernel
	Poles     []Linear
	Witness   func(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (ok bool, err error)
	Progress  func(Stats)
}

type Polynomial wide.Row

func (p Polynomial) AppendCoefficient(dst []byte, i int) []byte
func (p Polynomial) Coefficient(i int) *big.Int
func (p Polynomial) Degree() int
func (p Polynomial) Sign(i int) int
func (p Polynomial) String() string

type Scratch struct{} // comparable from the second release

type Stats struct {
	Points                                  int
	Primes                                  int
	Sampling, Interpolation, Lifting, Check time.Duration
}

type Stepwise struct{ _ int } // comparable from the second release

func NewStepwise(ctx context.Context, box BlackBox, count int, opts Options) (*Stepwise, error)
func (s *Stepwise) Add(m residue.Image)
func (s *Stepwise) Audit(ctx context.Context, prime int, scratch *Scratch) (bool, error)
func (s *Stepwise) Done() bool
func (s *Stepwise) Doubtful() bool
func (s *Stepwise) Drop(prime int)
func (s *Stepwise) Lacks(prime int) bool
func (s *Stepwise) Lift(ctx context.Context) error
func (s *Stepwise) Results() ([]Function, error)
func (s *Stepwise) Sample(ctx context.Context, m *residue.Image, scratch *Scratch) (regular bool, err error)
