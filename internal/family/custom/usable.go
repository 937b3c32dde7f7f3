package custom

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// whyUnusable says why a line cannot join some others, or returns "".
func (d *Definition) whyUnusable(c choice, others lines.Mask, line int) string {
	if reason := d.Lines[line].Unusable; reason != "" {
		return reason
	}
	if len(d.Lines[line].Terms) == 0 {
		return "is 0"
	}
	chosen := others | 1<<line
	externals := d.externalsOf(chosen)
	space := shape.Space{Loops: len(d.LoopMomenta), Gram: make([]rational.Vector, len(externals))}
	if space.Products() > shape.MaxLines {
		return fmt.Sprintf("brings the family to %d external vectors, which with %d loops make %d scalar products, and the limit is %d",
			len(externals), space.Loops, space.Products(), shape.MaxLines)
	}
	for _, a := range externals {
		for _, b := range externals {
			if reason := d.Gram[a][b].Unusable; reason != "" {
				return reason
			}
		}
	}
	symbols := d.symbolsOf(chosen)
	open := slices.IndexFunc(symbols, func(symbol string) bool { return symbol != c.symbol })
	switch {
	case open >= 0 && c.symbol != "":
		return TwoSymbols(c.symbol, symbols[open])
	case open >= 0 && len(symbols) > 1:
		return TwoSymbols(symbols[0], symbols[1])
	case open >= 0:
		return staysOpen(symbols[0])
	case c.symbol == "":
		return ""
	}
	s := d.scalingOf(chosen, c.loopPower())
	if s == nil {
		return staysOpen(c.symbol)
	}
	for i := range chosen.All() {
		if _, isInteger := d.weight(i, s); !isInteger {
			return needsRoot(c.symbol)
		}
	}
	return ""
}

func needsRoot(symbol string) string {
	return fmt.Sprintf("would put the root of %s in results: write it as the square of a symbol, or give it a value, as in --set %[1]s=1", symbol)
}

func staysOpen(symbol string) string {
	return fmt.Sprintf("leaves %s open, which does not scale out, as the family has another scale: give it a value, as in --set %[1]s=3/7", symbol)
}

// TwoSymbols is the reason to refuse a line that has two open symbols.
func TwoSymbols(first, second string) string {
	return fmt.Sprintf("depends on both %s and %s, and only one symbol can stay open: give values with --set, as in --set %[1]s=1,%[2]s=3/7", first, second)
}
