package catalog

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Renaming returns a master as a multiple of the integral that results should have in its place, or false
// if it stays. That integral's family is in no group. A Renaming is safe for concurrent use.
type Renaming func(master Integral, allScales bool) (Equivalent, bool)

// NameByLines makes results name the masters of integrands by their lines alone. No reduction may be running.
func (c *Catalog) NameByLines(renaming Renaming) { c.renaming = renaming }

// SuspendRenaming makes masters keep their own names until the result is called. No reduction may be running.
func (c *Catalog) SuspendRenaming() (resume func()) {
	renaming := c.renaming
	c.renaming = nil
	return func() { c.renaming = renaming }
}

// NamesByLines reports whether results do so.
func (c *Catalog) NamesByLines() bool { return c.renaming != nil }

// Renamed returns a master under the name of its lines, or false if it keeps its own.
func (c *Catalog) Renamed(master Integral, allScales bool) (Equivalent, bool) {
	if c.renaming == nil {
		return Equivalent{}, false
	}
	named, isRenamed := c.renaming(master, allScales)
	if isRenamed {
		c.beforeRenaming.LoadOrStore(named.Integral, master)
	}
	return named, isRenamed
}

// RenamedProduct writes a master as a multiple of one whose factors have the names of their lines, if they get such.
func (c *Catalog) RenamedProduct(master feynman.Master, allScales bool) (product feynman.Master, number rational.Number) {
	number = rational.Int(1)
	for element, power := range master.Factors() {
		factor := element.Master()
		if integral, isIntegral := IntegralOf(element); isIntegral {
			if named, isRenamed := c.Renamed(integral, allScales); isRenamed {
				factor, number = MasterOf(named.Integral), number.Mul(named.Number.Pow(power))
			}
		}
		product = product.Times(factor, power)
	}
	return product, number
}

// BeforeRenaming returns a product of integrals that input can name, and that RenamedProduct has turned into a master.
func (c *Catalog) BeforeRenaming(master feynman.Master) (product feynman.Master) {
	for element, power := range master.Factors() {
		factor := element.Master()
		integral, _ := IntegralOf(element)
		if before, isRenamed := c.beforeRenaming.Load(integral); isRenamed {
			factor = MasterOf(before.(Integral))
		}
		product = product.Times(factor, power)
	}
	return product
}

// Prefer makes integrals of families that were made up for integrands the user's choice of masters.
// No reduction may be running.
func (c *Catalog) Prefer(masters []Integral) {
	c.preferred, c.groups = masters, map[Family]*Group{}
}
