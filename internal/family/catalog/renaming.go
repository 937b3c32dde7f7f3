package catalog

// A Renaming returns a master as a rational multiple of the integral that results should have in its place, or false
// if it stays. That integral's family is in no group. A Renaming is safe for concurrent use.
type Renaming func(master Integral, allScales bool) (Equivalent, bool)

// NameByLines makes results name the masters of integrands by their lines alone. No reduction may be running.
func (c *Catalog) NameByLines(renaming Renaming) { c.renaming = renaming }

// NamesByLines reports whether results do so.
func (c *Catalog) NamesByLines() bool { return c.renaming != nil }

// Renamed returns a master under the name of its lines, or false if it keeps its own.
func (c *Catalog) Renamed(master Integral, allScales bool) (Equivalent, bool) {
	if c.renaming == nil {
		return Equivalent{}, false
	}
	return c.renaming(master, allScales)
}

// Prefer makes integrals of families that were made up for integrands the user's choice of masters.
// No reduction may be running.
func (c *Catalog) Prefer(masters []Integral) {
	c.preferred, c.groups = masters, map[Family]*Group{}
}
