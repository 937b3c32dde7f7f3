package custom

import (
	"errors"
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
	if d.IsOpen {
		return ""
	}
	return d.whyNotScaledOut(c, chosen)
}

// NotScaledOut is the reason to refuse a line that needs an open job. Such a job is then read again.
const NotScaledOut = "has a symbol that cannot be scaled out"

const needsRoot = "would put the root of a symbol in results"

// whyNotScaledOut says why a choice does not bring some lines to numbers, or returns "".
func (d *Definition) whyNotScaledOut(c choice, chosen lines.Mask) string {
	if slices.ContainsFunc(d.symbolsOf(chosen), func(symbol string) bool { return symbol != c.symbol }) {
		return NotScaledOut
	}
	if c.symbol == "" {
		return ""
	}
	s := d.scalingOf(chosen, c.loopPower())
	if s == nil {
		return NotScaledOut
	}
	for i := range chosen.All() {
		if _, isInteger := d.weight(i, s); !isInteger {
			return needsRoot
		}
	}
	return ""
}

// NeedsOpenJob reports whether some denominator cannot be used only because of its symbols.
func (f *Family) NeedsOpenJob() bool {
	g := f.general()
	isForSymbols := func(err error) bool {
		refusal, ok := errors.AsType[*RefusalError](err)
		return ok && (refusal.Reason == NotScaledOut || refusal.Reason == needsRoot)
	}
	if g.err != nil { // It may be that of a cut line, which every integral needs.
		return isForSymbols(g.err)
	}
	for i := range f.denominators().All() {
		if isForSymbols(g.lines[i].err) {
			return true
		}
	}
	return false
}
