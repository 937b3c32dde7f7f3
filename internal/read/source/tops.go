package source

import (
	"strings"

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
