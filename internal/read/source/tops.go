package source

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// parseTopSectors reads lists such as "box=15,b11101,tri=7". A name holds up to the next one, or to the end of its list.
// Lists may also be joined by semicolons, as formatTopSectors does.
func parseTopSectors(lists ...string) (tops []momenta.TopSector, err error) {
	if len(lists) == 0 {
		return nil, nil
	}
	for list := range strings.SplitSeq(strings.Join(lists, ";"), ";") {
		family := ""
		for item := range strings.SplitSeq(list, ",") {
			text := item
			if name, rest, isNamed := strings.Cut(item, "="); isNamed {
				family, text = strings.TrimSpace(name), rest
			}
			sector, ok := momenta.ParseSector(strings.TrimSpace(text))
			if !ok || sector.Sign() == 0 {
				return nil, settingErrorf("--top-sectors %.60q: expected a sector with at least one line, as in box=15 or box=b11110", item)
			}
			tops = append(tops, momenta.TopSector{Family: family, Sector: sector})
		}
	}
	return tops, nil
}

// formatTopSectors writes sectors in one way, however they were given.
func formatTopSectors(tops []momenta.TopSector) string {
	items := make([]string, len(tops))
	for i, top := range tops {
		items[i] = strings.TrimPrefix(top.Family+"="+top.Sector.String(), "=")
	}
	return strings.Join(items, ";")
}

// replaceTopSectors gives each family that is named the chosen top sectors in place of its own.
// That must precede [momenta.Definitions], since the top sectors decide how the loop momenta are routed.
func replaceTopSectors(families []momenta.Family, chosen []momenta.TopSector) error {
	byName := map[string]*momenta.Family{}
	for i := range families {
		byName[families[i].Name] = &families[i]
	}
	if len(families) == 1 {
		byName[""] = &families[0]
	}
	replaced := map[*momenta.Family][]lines.Mask{}
	for _, top := range chosen {
		switch f := byName[top.Family]; {
		case f == nil && top.Family == "":
			return settingErrorf("--top-sectors: there are %d families, so say which is meant, as in FAMILY=%v", len(families), top.Sector)
		case f == nil:
			return settingErrorf("--top-sectors: %.60s is none of your families", top.Family)
		case top.Sector.BitLen() > len(f.Lines):
			return settingErrorf("--top-sectors: a sector has line %d, but %s has %d lines", top.Sector.BitLen(), f.Name, len(f.Lines))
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
