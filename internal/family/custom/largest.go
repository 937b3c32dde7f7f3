package custom

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// maxTried bounds the search for the largest sectors. It covers every sector of 12 lines.
const maxTried = 1 << 12

// LargestSectors returns the sectors with the most lines that are mapped and not scaleless.
// If there is none, it returns the sector of all lines, whose fate tells why.
func (f *Family) LargestSectors() ([]lines.Mask, error) {
	if _, err := f.Mappings(0); err != nil {
		return nil, err
	}
	var usable lines.Mask
	for i := range f.Definition.Lines {
		if _, err := f.Mappings(1 << i); err == nil {
			usable |= 1 << i
		}
	}
	var largest []lines.Mask
	for size, tried := usable.Count(), 0; size > 0 && largest == nil; size-- {
		for present := range usable.Subsets(size) {
			if tried++; tried > maxTried {
				return nil, errors.New("there are too many sectors to search; give top_level_sectors")
			}
			if s := f.newSector(present); s.prepare() == nil && len(s.mapped) > 0 {
				largest = append(largest, present)
			}
		}
	}
	if largest == nil {
		largest = append(largest, lines.FirstLines(len(f.Definition.Lines)))
	}
	return largest, nil
}
