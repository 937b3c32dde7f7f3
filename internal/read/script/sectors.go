package script

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// LiteRed takes the cuts, the shifts of powers and the pattern of sectors of a basis as options, as arguments of
// AnalyzeSectors, and as assignments. They mean the same in each place.

// analyzeSectors follows AnalyzeSectors[name, pattern, options].
func (r *reader) analyzeSectors(statement *expr) {
	args := r.arguments(statement)
	f := r.named(args[0])
	patterns, options := splitOptions(args[1:])
	switch {
	case f == nil && !mayCutSectors(args[1:]):
	case f == nil || len(patterns) > 1:
		r.doubtBasis(statement, f, "may cut lines")
	case len(patterns) == 0:
		r.setSectors(f, statement, nil, options["CutDs"])
	case len(f.TopSectors) == 0 && !patterns[0].holds(func(part *expr) bool { return part.kind == integerToken }) && !mayCut(patterns[0]):
		r.setSectors(f, statement, nil, options["CutDs"]) // Blanks alone say no more than no pattern.
	default:
		r.setSectors(f, statement, patterns[0], options["CutDs"])
	}
}

// setProperty follows an assignment such as CutDs[name] ^= {1, 0}.
func (r *reader) setProperty(f *family, statement *expr, property string, value *expr) {
	switch property {
	case "CutDs":
		r.setSectors(f, statement, nil, value)
	case "SectorsPattern":
		r.setSectors(f, statement, value, nil)
	default:
		r.setShifts(f, statement, value)
	}
}

func (r *reader) setShifts(f *family, statement, shifts *expr) {
	if shifts != nil && !isNone(shifts) {
		f.obstruct(r.obstacle(statement, "has PowerShifts, which make indices non-integer; only the built-in families take those"))
	}
}

// isNone reports whether a value is None, or holds only zeros.
func isNone(e *expr) bool {
	switch {
	case e.is("List"):
		return !slices.ContainsFunc(e.args, func(item *expr) bool { return !isNone(item) })
	case e.is("ConstantArray", "Table") && len(e.args) > 0:
		return isNone(e.args[0])
	}
	return e.isName("None") || e.kind == integerToken && e.text == "0"
}

func isDefault(e *expr) bool { return e == nil || e.isName("Automatic") }

// setSectors applies a pattern and a value of CutDs, either of which may be nil. Without the latter, a 1 in the pattern is a cut.
func (r *reader) setSectors(f *family, statement, pattern, cuts *expr) {
	if len(f.Lines) > feynman.MaxIndices {
		return // The family is refused as a whole.
	}
	if !isDefault(pattern) {
		top, ones, isPlain := readPattern(pattern, len(f.Lines))
		switch {
		case isPlain:
			f.TopSectors = []lines.Mask{top}
		case isDefault(cuts) && mayCut(pattern):
			f.obstruct(r.doubt(statement, "has a pattern that may cut lines"))
		default:
			r.note(pattern, "this pattern of sectors is ignored: every sector is reduced, and only scaleless ones are set to 0")
		}
		if isDefault(cuts) && ones != 0 {
			f.cut(ones)
		}
	}
	if isDefault(cuts) {
		return
	}
	if cut, ok := readCuts(cuts, len(f.Lines)); ok {
		f.cut(cut)
	} else {
		f.obstruct(r.doubt(statement, "may cut lines"))
	}
}

// cut makes these lines the cut ones.
func (f *family) cut(chosen lines.Mask) {
	for i := range f.Lines {
		f.Lines[i].Cut = chosen.Has(i)
	}
}

// readCuts reads a 0 or 1 for each of the first lines, or else the numbers of the cut ones.
func readCuts(e *expr, count int) (cut lines.Mask, ok bool) {
	if isNone(e) {
		return 0, true
	}
	numbers, ok := integers(e)
	if !ok || len(numbers) > count || slices.Min(numbers) < 0 || slices.Max(numbers) > count {
		return 0, false
	}
	arePlaces := slices.Max(numbers) > 1
	for i, n := range numbers {
		switch {
		case arePlaces && n == 0:
			return 0, false
		case arePlaces:
			cut |= 1 << (n - 1)
		case n == 1:
			cut |= 1 << i
		}
	}
	return cut, true
}

func integers(list *expr) (numbers []int, ok bool) {
	for _, item := range list.args {
		n, isInteger := integer(item)
		if !isInteger {
			return nil, false
		}
		numbers = append(numbers, n)
	}
	return numbers, list.is("List")
}

// readPattern reads one such as {1, ___, 0}: the lines that may be denominators, and those that must.
func readPattern(pattern *expr, count int) (top, ones lines.Mask, isPlain bool) {
	var marks []string
	for _, item := range itemsOf(pattern) {
		marks = append(marks, item.text)
	}
	if run := slices.IndexFunc(marks, func(mark string) bool { return mark == "__" || mark == "___" }); run >= 0 {
		marks = slices.Replace(marks, run, run+1, slices.Repeat([]string{"_"}, max(0, count-len(marks)+1))...)
	}
	if len(marks) != count {
		return 0, 0, false
	}
	for i, mark := range marks {
		switch mark {
		case "1":
			ones |= 1 << i
		case "_":
			top |= 1 << i
		case "0":
		default:
			return 0, 0, false
		}
	}
	return top | ones, ones, true
}

// mayCut is false if a pattern is surely made of blanks and zeros.
func mayCut(e *expr) bool {
	switch {
	case e.is("|") && slices.ContainsFunc(e.args, func(choice *expr) bool { return choice.text == "0" }):
		return false
	case e.is("List", "Join", "Flatten", "Append", "Prepend", "|", ".."):
		return slices.ContainsFunc(e.args, mayCut)
	case e.is("Table", "ConstantArray") && len(e.args) > 0:
		return mayCut(e.args[0])
	case e.is("Apply") && len(e.args) == 2 && e.args[0].isName("Sequence"):
		return mayCut(e.args[1])
	}
	return !isDefault(e) && !isNone(e) && (e.kind != otherToken || !strings.HasSuffix(e.text, "_"))
}

// mayCutSectors looks at the arguments of AnalyzeSectors after the first.
func mayCutSectors(args []*expr) bool {
	patterns, options := splitOptions(args)
	return slices.ContainsFunc(patterns, mayCut) || !isDefault(options["CutDs"]) && !isNone(options["CutDs"])
}

// idleOptions only say what LiteRed computes, and where it saves that.
var idleOptions = strings.Fields(`Directory Save GenerateIBP FindSymmetries FindExtSymmetries SolvejSector jsOrder AttachGraph FeynParUF
	GeneratePFGB GenerateFeynParUF`)

// mayChangeBasis looks at a list of options.
func mayChangeBasis(args []*expr) bool {
	others, options := splitOptions(args)
	for name := range options {
		if !slices.Contains(idleOptions, name) {
			return true
		}
	}
	return len(others) > 0
}
