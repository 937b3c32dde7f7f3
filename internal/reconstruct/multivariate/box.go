// Package multivariate finds rational functions of several variables from their values modulo primes. Package
// reconstruct is its public face.
//
// [Functions] is the loop over primes. At the first, a survey samples a few lines. They give the irreducible factors of
// the denominators (guess.go, groups.go, split.go), each function's powers of them, and its degrees (survey.go). What is
// left are polynomials, which are interpolated from shared points (interpolate.go, layout.go, sample.go). Later primes
// sample only what the terms need. Each function's images are lifted to the integers and checked at a random point
// modulo another prime (check.go). One that does not fit its earlier images is surveyed again.
package multivariate

import (
	"context"
	"fmt"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// A BlackBox evaluates a fixed list of rational functions.
type BlackBox interface {
	// Evaluate takes a block of coordinates for each variable, and writes the values of function i to values[i]. It
	// returns the lanes whose point is singular. It must write every block, and must not change points. It is called
	// from several goroutines.
	Evaluate(ctx context.Context, field ff.Field, points []ff.Block, values []ff.Block) (singular ff.Mask, err error)
}

// A Narrower is a BlackBox that is cheaper for some of its functions than for all.
type Narrower interface {
	// Narrowed returns a box that need write only the values of some functions, which keep their indices.
	// It may take as long as a few calls of Evaluate.
	Narrowed(ctx context.Context, functions []int) (BlackBox, error)
}

// A Witness evaluates the same functions modulo the Goldilocks prime, or returns false if the point is singular.
type Witness func(ctx context.Context, point []goldilocks.Element, values []goldilocks.Element) (ok bool, err error)

// A Box is functions that are evaluated together. Only BlackBox, Variables and Count must be set, and no other field
// changes the results.
type Box struct {
	BlackBox         BlackBox
	Variables, Count int
	// Witness confirms the results. It never runs at the same time as BlackBox.
	Witness Witness
	// Weights holds a mass dimension for each variable, under which the functions are probably homogeneous.
	Weights []int
	// Poles lists polynomials in variable 0 that are probably factors of denominators.
	Poles []dim.Linear
	// Factors, if set, carries the factors of denominators from one box to others in the same variables.
	Factors *Factors
	// Store, if set, keeps the images, so that a later call with the same box and seed need not compute them again.
	Store Store
	// Ready is called before each prime is sampled, and is not timed.
	Ready    func() error
	Progress func(Stats)
	// Warn, if set, is told as soon as the degrees allow for more terms than fit. The functions may yet have far fewer.
	Warn func(*TooLargeError)
}

// Options tunes a reconstruction.
type Options struct {
	univariate.Options
	// MaxMemory is the number of bytes that samples and images may take. Zero means no limit.
	MaxMemory int64
}

// Stats describes the work on one box.
type Stats struct {
	univariate.Stats
	// Expected is the number of points that are known to be needed, with those that are done. It is 0 until the degrees
	// are known, and grows whenever another prime proves necessary.
	Expected int
}

// A TooLargeError says that the degrees of the functions need more than Options.MaxMemory.
type TooLargeError struct {
	Degrees     []int // the highest in a numerator, by variable
	Need, Limit int64 // bytes
	// Costliest lists the variables, beside the first, that would save the most if they had values together.
	Costliest []int
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("reconstruct: numerators of degrees %v need %d MiB, but only %d MiB are allowed", e.Degrees, e.Need>>20, e.Limit>>20)
}

// A Store keeps the images of one box.
type Store interface {
	// Load returns the images that were saved, in the order of saving.
	Load() ([]Image, error)
	// Save adds an image.
	Save(ctx context.Context, m *Image) error
}

// An Image is what one prime tells of some functions. It is trusted no further than a sample is: a result is final
// only when it has passed the check.
type Image struct {
	Prime     int // its index for ff.Prime
	Fractions []Fraction
}

// A Fraction is one function modulo a prime.
type Fraction struct {
	Function int // its index in the box
	// Powers is the exact denominator, but for its integer.
	Powers []Power
	// Exponents holds those of the numerator's terms, as in a Polynomial, and Residues their coefficients.
	// The images of a function mostly share Powers and Exponents.
	Exponents []uint16
	Residues  []ff.Element
}
