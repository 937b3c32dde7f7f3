package catalog

import (
	"cmp"
	"maps"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// Names are what the user calls d, ε and the residual energy of the built-in families. An empty one is the usual one.
type Names struct {
	Dimension, Epsilon, Energy string
	// PlainSymbols takes their meaning from pi, Pi, pi_, EulerGamma and mu.
	PlainSymbols bool
}

// Of returns the name of a variable.
func (n Names) Of(variable dim.Variable) string {
	if variable == dim.D {
		return cmp.Or(n.Dimension, variable.String())
	}
	return cmp.Or(n.Epsilon, variable.String())
}

// A Spelling is the way that an integral was typed. The zero value is the family's name with all indices.
type Spelling struct {
	// Head is another program's function, such as GLI. Label is the argument that names the family, and may be empty.
	Head, Label string
	// IsRound tells that the function has round brackets, and IsListed that the indices have braces of their own.
	IsRound, IsListed bool
	// HasSector tells that the four numbers of [SectorNumbers] stand before the indices.
	HasSector bool
	// Omitted counts the numerator powers that were left out at the end.
	Omitted int
}

// A Notation is the way that a job was written, and so the way that it is answered.
type Notation struct {
	Names
	// spellings has one for every family of the user's, once any was typed in another program's notation.
	spellings map[Family]Spelling
	typed     map[Family]bool
}

// Master returns the spelling of the masters in a family of the user's.
func (n Notation) Master(family Family) Spelling { return n.spellings[family] }

// Notation returns the notation of what was read so far.
func (c *Catalog) Notation() Notation {
	return Notation{c.notation.Names, maps.Clone(c.notation.spellings), maps.Clone(c.notation.typed)}
}

// Restore goes back to a notation that [Catalog.Notation] returned.
func (c *Catalog) Restore(notation Notation) { c.notation = notation }

// Names returns the names in force.
func (c *Catalog) Names() Names { return c.notation.Names }

// SetNames declares the names.
func (c *Catalog) SetNames(names Names) { c.notation.Names = names }

// Adopt records that an integral of the family was typed in another program's notation.
// A family keeps its first spelling, and those that are never typed follow the first family.
func (c *Catalog) Adopt(family Family, spelling Spelling) {
	n := &c.notation
	if !IsOwn(family) || n.typed[family] {
		return
	}
	if n.typed == nil {
		n.spellings, n.typed = map[Family]Spelling{}, map[Family]bool{}
		for place, other := range c.Own() {
			n.spellings[other] = c.relabelled(spelling, place)
		}
	}
	n.spellings[family], n.typed[family] = spelling, true
}

// relabelled returns the same kind of spelling for the user's family at a place.
func (c *Catalog) relabelled(spelling Spelling, place int) Spelling {
	name := c.Own()[place].Name()
	switch label := spelling.Label; {
	case label == "":
	case label[0] == '"':
		spelling.Label = `"` + name + `"`
	case label[0] > '9':
		spelling.Label = name
	case len(c.byNumber) > 0:
		number, _ := endingNumber(name)
		spelling.Label = strconv.Itoa(number)
	default:
		spelling.Label = strconv.Itoa(place + 1)
	}
	return spelling
}

// SectorNumbers returns what Reduze writes before the indices: the number of denominators, the sector as bits,
// the sum of the positive indices, and minus the sum of the negative ones.
func SectorNumbers(in Integral) [4]int {
	var lines, sector, above, below int
	for i, n := range in.Written() {
		if n.Whole > 0 {
			lines++
			sector |= 1 << i
			below += n.Whole
		} else {
			above -= n.Whole
		}
	}
	return [4]int{lines, sector, below, above}
}
