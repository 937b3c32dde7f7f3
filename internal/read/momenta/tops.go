package momenta

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// ParseSector reads Σ 2^(line − 1), or "b" and a digit for each line from the first on.
func ParseSector(text string) (sector *big.Int, ok bool) {
	digits, base := []byte(text), 10
	if strings.HasPrefix(text, "b") {
		digits, base = digits[1:], 2
		slices.Reverse(digits)
	}
	sector, ok = new(big.Int).SetString(string(digits), base)
	return sector, ok && !strings.ContainsAny(text, "+-")
}

// A TopSector is one that the user has chosen apart from the definition of its family.
type TopSector struct {
	Family string // empty for a lone family
	Sector *big.Int
}

// A TopSectorError says why a chosen top sector fits no family.
type TopSectorError struct{ cause string }

func (e *TopSectorError) Error() string { return e.cause }

// ReplaceTopSectors gives each family that is named the chosen top sectors in place of its own.
// That must precede [Definitions], since the top sectors decide how the loop momenta are routed.
func ReplaceTopSectors(families []Family, chosen []TopSector) error {
	byName := map[string]*Family{}
	for i := range families {
		byName[families[i].Name] = &families[i]
	}
	if len(families) == 1 {
		byName[""] = &families[0]
	}
	replaced := map[*Family][]lines.Mask{}
	for _, top := range chosen {
		switch f := byName[top.Family]; {
		case f == nil && top.Family == "":
			return &TopSectorError{fmt.Sprintf("there are %d families, so say which is meant, as in FAMILY=%v", len(families), top.Sector)}
		case f == nil:
			return &TopSectorError{fmt.Sprintf("%.60s is none of your families", top.Family)}
		case top.Sector.BitLen() > len(f.Lines):
			return &TopSectorError{fmt.Sprintf("a sector has line %d, but %s has %d lines", top.Sector.BitLen(), f.Name, len(f.Lines))}
		case len(f.Lines) <= feynman.MaxIndices: // A larger family is refused as a whole.
			if mask := lines.Mask(top.Sector.Uint64()); !slices.Contains(replaced[f], mask) {
				replaced[f] = append(replaced[f], mask)
			}
		}
	}
	for f, tops := range replaced {
		f.TopSectors = tops
	}
	return nil
}
