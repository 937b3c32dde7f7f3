package recursion

import (
	"context"
	"fmt"
	"io"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/equations"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// Operators names what [Input.Equations] finds the matrices of.
type Operators struct {
	// By has the invariants to differentiate by.
	By []string
	// Shifts has even steps of d.
	Shifts []int
}

// Equations are a column of masters, and the matrices by which some operators multiply it. They are safe for concurrent use.
type Equations struct {
	system   *equations.System
	notation catalog.Notation
	jobs     int
}

// Equations returns the differential equations and the recurrences in d of the masters of the input's families, or
// of the built-in basis if it has none. They have been checked against each other, and against the masters' dimensions.
func (in *Input) Equations(ctx context.Context, operators Operators, variable Variable, options Options) (*Equations, error) {
	if variable > Eps {
		return nil, fmt.Errorf("recursion: %d is no Variable", variable)
	}
	opened := *in.source() // The input itself keeps its reading.
	if err := opened.OpenInvariants(); err != nil {
		return nil, err
	}
	families := opened.Families()
	asked, reduce := equations.Operators(operators.By, operators.Shifts), equations.InMemory(families, dim.Variable(variable))
	system, err := equations.Derive(ctx, families, asked, dim.Variable(variable), reduce, options.internal())
	if err != nil {
		return nil, err
	}
	return &Equations{system, families.Notation(), options.jobs()}, nil
}

// Write writes the masters and the matrices in the named format, as the command equations does.
func (e *Equations) Write(ctx context.Context, w io.Writer, format string) error {
	chosen, err := formatCalled(format)
	if err != nil {
		return err
	}
	return chosen.In(e.notation).WriteEquations(ctx, w, e.system, e.jobs)
}

// String returns the equations in the text format.
func (e *Equations) String() string { return asText(e.Write) }
