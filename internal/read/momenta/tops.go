package momenta

import (
	"math/big"
	"slices"
	"strings"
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
