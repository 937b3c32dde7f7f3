package catalog

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A job is open if its invariants stay in the shapes of its families, as symbolic numbers. Otherwise each family
// has at most one symbol, which is scaled out. Package source reads a job in that way first, and reads it again as an
// open one if anything refuses it. So a part of the reader that needs an open job only has to fail in any other.

// SetOpen declares the job to be open. All its definitions must say so too.
func (c *Catalog) SetOpen() { c.isOpen = true }

// IsOpen reports whether the invariants are variables of the job, beside d.
func (c *Catalog) IsOpen() bool { return c.isOpen }

// AddInvariants makes some more symbols variables of an open job, though no family may have them.
func (c *Catalog) AddInvariants(names []string) { c.added = slices.Concat(c.added, names) }

// Invariants returns the symbols in the families of an open job and those that were added, in order. Any other job has none.
func (c *Catalog) Invariants() []string {
	if !c.isOpen {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.own.Invariants(), c.added))))
}

// Symbol returns an invariant of an open job as a number, with the sign that it is taken to have.
func (c *Catalog) Symbol(name string) rational.Number {
	return rational.Symbol(name, c.own.Sign(name) < 0)
}
