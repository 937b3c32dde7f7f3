// Package equations finds the matrices with which derivatives by invariants, and shifts of d, act on the masters.
// It reduces each operator's image of each master, and hands the matrices out only once they have passed their checks.
package equations

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// An Operator is the derivative by the invariant By or, if that is empty, the shift of d by Shift.
type Operator struct {
	By    string
	Shift int
}

// Operators returns the derivatives by some invariants, and then some shifts.
func Operators(by []string, shifts []int) (operators []Operator) {
	for _, name := range by {
		operators = append(operators, Operator{By: name})
	}
	for _, step := range shifts {
		operators = append(operators, Operator{Shift: step})
	}
	return operators
}

func (o Operator) String() string {
	if o.By != "" {
		return "the derivative by " + o.By
	}
	return fmt.Sprintf("the shift by %d", o.Shift)
}

// An Element is Factor·Master. A built-in master is a number, and is an element with each factor that it occurs with.
// That has scales whose exponents are multiples of the system's variable, and powers of (a sum)^d.
type Element struct {
	Factor amplitude.Factor
	Master feynman.Master
}

// A Matrix says that its operator turns element i into Σⱼ Rows[i][j] times element j.
type Matrix struct {
	Operator
	Rows [][]amplitude.Coefficient
}

// A System is some matrices, whose entries are functions of Variable and the invariants.
type System struct {
	Variable dim.Variable
	Elements []Element
	Matrices []Matrix
}

// A Reducer returns the results of one round of statements, as [engine.Reduce] does. The rounds come one after another,
// and are the same in each run.
type Reducer func(context.Context, []amplitude.Statement, engine.Options) ([]amplitude.Result, error)

// InMemory returns a reducer that keeps nothing.
func InMemory(families *catalog.Catalog, variable dim.Variable) Reducer {
	return func(ctx context.Context, statements []amplitude.Statement, options engine.Options) ([]amplitude.Result, error) {
		results, _, err := engine.Reduce(ctx, families, statements, amplitude.Form{Variable: variable}, options)
		return results, err
	}
}

// Derive returns the checked matrices of some operators, on the masters of the user's families. Without any family,
// the masters are those of the paper, and otherwise the job must be an open one. It may add families to the catalog.
func Derive(ctx context.Context, families *catalog.Catalog, asked []Operator, variable dim.Variable, reduce Reducer, options engine.Options) (*System, error) {
	if err := Check(families, asked); err != nil {
		return nil, err
	}
	system, scalings, err := derive(ctx, families, asked, variable, reduce, options)
	if err != nil {
		return nil, err
	}
	if err := system.check(scalings, options.Seed); err != nil {
		return nil, err
	}
	system.Matrices = system.Matrices[:len(asked)]
	return system, nil
}

// derive returns the matrices that were asked for, followed by those that their checks need.
func derive(ctx context.Context, families *catalog.Catalog, asked []Operator, variable dim.Variable, reduce Reducer, options engine.Options) (*System, []scaling, error) {
	d := &derivation{
		ctx: ctx, families: families, operators: operator.New(families), reduce: reduce, options: options,
		variable: variable, positions: map[elementKey]int{}, origins: map[feynman.Master]origin{},
	}
	seeds, err := d.seed()
	if err != nil {
		return nil, nil, err
	}
	plan, err := d.plan(asked)
	if err != nil {
		return nil, nil, err
	}
	system, err := d.close(plan.operators, seeds)
	return system, plan.scalings, err
}

// Check tells why the families have no matrices for some operators, or returns nil.
func Check(families *catalog.Catalog, asked []Operator) error {
	symbols := families.Invariants()
	for i, o := range asked {
		switch {
		case slices.Contains(asked[:i], o):
			return fmt.Errorf("%v is asked for twice", o)
		case o.By == "" && (o.Shift == 0 || o.Shift%2 != 0 || max(o.Shift, -o.Shift) > operator.MaxShift):
			return fmt.Errorf("d can be shifted by an even number from -%d to %[1]d, other than 0", operator.MaxShift)
		case o.By == "" || slices.Contains(symbols, o.By):
		case families.Value(o.By) != nil:
			return fmt.Errorf("there is no derivative by %s, which has been given a value", o.By)
		default:
			return fmt.Errorf("the families do not depend on %.60s; they leave open: %s", o.By, cmp.Or(strings.Join(symbols, ", "), "nothing"))
		}
	}
	for _, family := range families.Own() {
		if _, err := families.Group(family); err != nil {
			return err
		}
	}
	return nil
}
