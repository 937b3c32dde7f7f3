package output

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/equations"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A system of equations is written as results: one for each element of the column "masters", and one for each entry
// of a matrix. Only their left sides, and the declarations before them, are new.

// An arraySyntax is how a format holds a column or a matrix, in templates for Sprintf.
type arraySyntax struct {
	// declare takes the name, the rows and the columns. It makes all entries 0.
	declare string
	// entry takes the name, the row and the column.
	entry string
	// first is the number of the first row.
	first int
	// listsZeros tells that an entry is not 0 unless it is written.
	listsZeros bool
	// frame, if set, stands around an entry in the place of an assignment's.
	frame *statement
	// literal, if set, takes the name and the rows of entries, and joins them once they have been assigned.
	literal string
}

var arraySyntaxes = map[string]arraySyntax{
	"text":        {entry: "%s(%d,%d)", first: 1},
	"form":        formArrays,
	"form-table":  formArrays,
	"mathematica": {declare: "%s = ConstantArray[0, {%d, %d}];\n", entry: "%s[[%d, %d]]", first: 1},
	"reduce":      {declare: "matrix %s(%d,%d)$\n", entry: "%s(%d,%d)", first: 1},
	"maxima":      {declare: "%s : zeromatrix(%d, %d)$\n", entry: "%s[%d,%d]", first: 1},
	"fricas":      {declare: "%s := new(%d, %d, 0)$Matrix(Expression(Integer));\n", entry: "%s(%d,%d)", first: 1},
	"sympy":       {declare: "%s = " + sympyModule + ".zeros(%d, %d)\n", entry: "%s[%d, %d]"},
	"ginac":       {entry: "%s_%d_%d", first: 1, literal: "%s = [%s]:\n"},
	"latex":       {entry: "%s_{%d,%d}", first: 1},
	"kira2math":   {entry: "%s[%d,%d]", first: 1, listsZeros: true},
	"kira2form":   {entry: "%s(%d,%d)", first: 1, listsZeros: true},
}

var formArrays = arraySyntax{
	declare: "CTable %s(1:%d,1:%d);\n", entry: "%s(%d,%d)", first: 1, listsZeros: true, frame: &statement{"Fill ", " = (", ");"},
}

// An array is a matrix with the name that it should have.
type array struct {
	name, meaning string // meaning takes the spellings of this name and of the masters'
	rows          [][]terms
}

// terms are an entry of an array. It has one, or none if it is 0.
type terms = []amplitude.ResultTerm

// A cell is the place of a result.
type cell struct{ array, row, column int }

func arraysOf(system *equations.System, dimension string) []array {
	masters := array{name: "masters", meaning: "%[2]s is the column of the masters."}
	one, _ := reconstruct.NewFunction(poly.New(1), poly.New(1)) // It does not divide by 0.
	for _, e := range system.Elements {
		term := amplitude.ResultTerm{Factor: &e.Factor, Master: e.Master, Coefficient: amplitude.InD(one)}
		masters.rows = append(masters.rows, []terms{{term}})
	}
	arrays := []array{masters}
	for _, m := range system.Matrices {
		a := array{name: "diff" + strings.Map(keepAlphanumeric, m.By), meaning: "The derivative of %[2]s by " + m.By + " is the matrix %[1]s times %[2]s."}
		for _, row := range m.Rows {
			entries := make([]terms, len(row))
			for j, c := range row {
				if !c.IsZero() {
					entries[j] = terms{{Factor: &amplitude.Factor{}, Coefficient: c}}
				}
			}
			a.rows = append(a.rows, entries)
		}
		if m.By == "" {
			a.name = "shift" + strings.Replace(strconv.Itoa(m.Shift), "-", "m", 1)
			a.meaning = fmt.Sprintf("At %s%+d, %%[2]s is the matrix %%[1]s times %%[2]s at %[1]s.", dimension, m.Shift)
		}
		for slices.ContainsFunc(arrays, func(other array) bool { return other.name == a.name }) {
			a.name += renamed
		}
		arrays = append(arrays, a)
	}
	return arrays
}

// resultsOf returns the entries of some arrays, row by row.
func resultsOf(arrays []array, listsZeros bool) (results []amplitude.Result, cells []cell) {
	for k, a := range arrays {
		for i, row := range a.rows {
			for j, entry := range row {
				if len(entry) > 0 || listsZeros {
					name := amplitude.Name{Label: fmt.Sprintf("%s(%d,%d)", a.name, i, j)} // No name of the user's has this form.
					results, cells = append(results, amplitude.Result{Name: name, Terms: entry}), append(cells, cell{k, i, j})
				}
			}
		}
	}
	return results, cells
}

func (a arraySyntax) left(name string, c cell) string {
	return fmt.Sprintf(a.entry, name, a.first+c.row, a.first+c.column)
}

// WriteEquations writes the masters of a system and its matrices, on up to jobs goroutines.
func (f *Format) WriteEquations(ctx context.Context, w io.Writer, system *equations.System, jobs int) error {
	arrays, syntax := arraysOf(system, variableName(f.notation.Names, dim.D)), arraySyntaxes[f.name]
	results, cells := resultsOf(arrays, syntax.listsZeros)
	switch f.name {
	case "json":
		return jsonEquations(system, results).write(ctx, w, jobs)
	case "text":
		return textWriter{f.notation.Names}.equations(system.Variable, arrays, results, cells).write(ctx, w, jobs)
	}
	s, err := newScriptOf(f, results, nil, system.Variable, func(s *script) error {
		for i := range results {
			s.assignments = append(s.assignments, entry{Result: &results[i], position: i, frame: cmp.Or(syntax.frame, &s.assignment)})
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.declareArrays(arrays, syntax, cells)
	if s.arrange != nil {
		return s.arrange(s).write(ctx, w, jobs)
	}
	return s.layout().write(ctx, w, jobs)
}

// declareArrays gives the script's assignments their left sides.
func (s *script) declareArrays(arrays []array, syntax arraySyntax, cells []cell) {
	names := make([]string, len(arrays))
	for k, a := range arrays {
		names[k] = s.names.own(a.name)
		s.notes = append(s.notes, fmt.Sprintf(a.meaning, names[k], names[0]))
		if syntax.declare != "" && len(a.rows) > 0 {
			declaration := fmt.Sprintf(syntax.declare, names[k], len(a.rows), len(a.rows[0]))
			s.preamble += strings.Replace(declaration, sympyModule+".", s.names.given[sympyModule]+".", 1)
		}
	}
	for i, c := range cells {
		s.assignments[i].left = syntax.left(names[c.array], c)
	}
	for k := 0; syntax.literal != "" && k < len(arrays); k++ {
		var rows []string
		for i, row := range arrays[k].rows {
			words := slices.Repeat([]string{"0"}, len(row))
			for j, entry := range row {
				if len(entry) > 0 {
					words[j] = syntax.left(names[k], cell{k, i, j})
				}
			}
			rows = append(rows, "["+strings.Join(words, ", ")+"]")
		}
		s.ending += fmt.Sprintf(syntax.literal, names[k], strings.Join(rows, ",\n  "))
	}
}

// equations writes an entry on each line. Those that are 0 are left out.
func (t textWriter) equations(variable dim.Variable, arrays []array, results []amplitude.Result, cells []cell) layout {
	syntax := usualInfix.inVariable(variableName(t.names, variable))
	header := ""
	for _, a := range arrays[1:] {
		header += "# " + fmt.Sprintf(a.meaning, a.name, arrays[0].name) + "\n"
	}
	return layout{header: header + definitionsIn(results).text(), entries: len(results), appendEntry: func(dst []byte, i int) []byte {
		c, term := cells[i], results[i].Terms[0]
		if c.array == 0 {
			factors := []string{term.Factor.Symbols.String(), t.renamed(term.Factor.Scale.Format(variable), variable), term.Master.String()}
			factors = slices.DeleteFunc(factors, func(text string) bool { return text == "" })
			return fmt.Appendf(dst, "%s(%d) = %s\n", arrays[0].name, c.row+1, strings.Join(factors, "*"))
		}
		dst = append(dst, arraySyntaxes["text"].left(arrays[c.array].name, c)+" = "...)
		return append(syntax.appendCoefficient(dst, term.Coefficient), '\n')
	}}
}

// jsonEquations writes each matrix as a list of its entries that are not 0, with the row and the column of each, counted from 0.
func jsonEquations(system *equations.System, all []amplitude.Result) layout {
	header := []byte(jsonVersion(amplitude.InvariantsOf(all)) + `,"variable":"` + system.Variable.String() + `",` + definitionsIn(all).json() + `"masters":[`)
	for i, e := range system.Elements {
		header = appendJSONString(append(appendIf(header, i > 0, ","), "\n  {\"basis\":"...), e.Master.String())
		if symbols := e.Factor.Symbols; len(symbols) > 0 {
			header = appendJSONString(append(header, `,"factor":`...), symbols.String())
		}
		if scale := e.Factor.Scale; len(scale) > 0 {
			header = appendJSONString(append(header, `,"scale":`...), scale.Format(system.Variable))
		}
		header = append(header, '}')
	}
	return layout{string(header) + "],\n\"matrices\":[", "]}\n", len(system.Matrices), func(dst []byte, k int) []byte {
		m := &system.Matrices[k]
		if dst = appendIf(dst, k > 0, ",\n"); m.By != "" {
			dst = appendJSONString(append(dst, `{"by":`...), m.By)
		} else {
			dst = fmt.Appendf(dst, `{"shift":%d`, m.Shift)
		}
		dst = append(dst, `,"entries":[`...)
		start := len(dst)
		for i, row := range m.Rows {
			for j, c := range row {
				if !c.IsZero() {
					dst = fmt.Appendf(appendIf(dst, len(dst) > start, ","), "\n  {\"row\":%d,\"column\":%d", i, j)
					dst = append(appendJSONCoefficient(dst, c), '}')
				}
			}
		}
		return append(dst, "]}"...)
	}}
}

// WriteFactorized writes masters as [WriteMasters] does, but so that the text is a list of preferred ones: those
// that are built in stand in comments. So does each sector in which mixed denominators are left.
func WriteFactorized(w io.Writer, families []catalog.Family, masters [][]feynman.Master, mixed []catalog.Integral) error {
	var text strings.Builder
	for _, corner := range mixed {
		fmt.Fprintf(&text, "# Denominators still mix d with invariants in the sector of %s.\n", cmp.Or(integrandOf(corner), corner.String()))
	}
	_, err := io.WriteString(w, text.String())
	return cmp.Or(err, writeMasters(w, families, masters, "# "))
}
