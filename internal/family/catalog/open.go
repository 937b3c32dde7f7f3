package catalog

import "slices"

// A job is open if its invariants stay in the shapes of its families, as symbolic numbers. Otherwise each family
// has at most one symbol, which is scaled out. Package source reads a job in that way first, and reads it again as an
// open one if anything refuses it. So a part of the reader that needs an open job only has to fail in any other.

// SetOpen declares the job to be open. All its definitions must say so too.
func (c *Catalog) SetOpen() { c.isOpen = true }

// IsOpen reports whether the invariants are variables of the job, beside d.
func (c *Catalog) IsOpen() bool { return c.isOpen }

// Invariants returns the symbols in the families of an open job, in order. Any other job has none.
func (c *Catalog) Invariants() []string {
	if !c.isOpen {
		return nil
	}
	var names []string
	for _, family := range c.Own() {
		names = append(names, family.Definition.Symbols()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
