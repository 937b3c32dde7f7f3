package output

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// In returns the format that answers in the user's notation.
func (f *Format) In(notation catalog.Notation) *Format {
	answering := *f
	answering.notation = notation
	if f.name == "text" {
		text := textWriter{notation.Names}
		answering.plain, answering.plainSeries = text.layout, text.seriesLayout
	}
	return &answering
}

func (f *Format) isMathematica() bool { return f.name == "mathematica" || f.name == "kira2math" }

// isPlain reports whether the name of a constant was declared to be a free symbol.
func (f *Format) isPlain(name string) bool {
	return f.notation.PlainSymbols && amplitude.MayBePlain(name)
}

func isGreek(name string) bool { return name == "ε" || strings.HasPrefix(name, `\[`) }

// variableName returns the user's name for a variable. Outside Mathematica, the letter ε is eps.
func variableName(names catalog.Names, variable dim.Variable) string {
	if name := names.Of(variable); !isGreek(name) {
		return name
	}
	return variable.String()
}

// spellVariable returns how the format's system writes the variable.
func (f *Format) spellVariable(variable dim.Variable) (string, error) {
	name := f.notation.Of(variable)
	switch {
	case f.isMathematica() && name == "ε":
		return `\[Epsilon]`, nil
	case f.isMathematica() && (name == "D" || name == "Epsilon" || isGreek(name)):
		return name, nil // as FeynCalc has them
	case f.system.isForReading && variable == dim.Eps:
		name = variable.String()
	default:
		name = variableName(f.notation.Names, variable)
	}
	spelling, ok := f.system.spell(name, symbolRole)
	if !ok {
		return "", &NameError{name, fmt.Sprintf("it is reserved, or no valid name, in the format %s; choose another name for %v", f.name, variable)}
	}
	return spelling, nil
}

// renamed replaces each whole word that is the variable's usual name.
func (t textWriter) renamed(text string, variable dim.Variable) string {
	usual, name := variable.String(), variableName(t.names, variable)
	if name == usual {
		return text
	}
	var words strings.Builder
	for text != "" {
		end := strings.IndexAny(text, " +-*/^(),;[]{}")
		if end < 0 {
			end = len(text)
		}
		word := text[:max(1, end)]
		text = text[len(word):]
		if word == usual {
			word = name
		}
		words.WriteString(word)
	}
	return words.String()
}

// kept returns as much of a spelling as the system has syntax for. Another program's function stays in Mathematica,
// and elsewhere if it was typed as a plain call in round brackets.
func (f *Format) kept(spelling catalog.Spelling) catalog.Spelling {
	isPlainCall := spelling.IsRound && !spelling.IsListed && !strings.HasPrefix(spelling.Label, `"`)
	switch {
	case f.system.isForReading:
		return catalog.Spelling{}
	case f.isMathematica():
		spelling.IsRound = false
		spelling.IsListed = spelling.IsListed || spelling.HasSector
	case !isPlainCall || spelling.HasSector && factorSyntaxes[f.name] != formFactors || f.system.integral != nil || f.system.head != nil:
		return catalog.Spelling{Omitted: spelling.Omitted}
	}
	return spelling
}

// LostNotation returns a note if some rule cannot be written for its integral as that was typed, and otherwise "".
func (f *Format) LostNotation(statements []amplitude.Statement) string {
	if f.system == nil || f.system.isForReading {
		return ""
	}
	for i := range statements {
		name := &statements[i].Name
		if typed := name.Typed(); typed.Head != "" && !name.AlsoByFamily && f.kept(typed).Head == "" {
			return fmt.Sprintf("the format %s cannot keep the notation with %s, so its rules are for integrals under their family's name, such as %v",
				f.name, typed.Head, name.Integral)
		}
	}
	return ""
}

// spellings returns the left sides that an integral needs rules for: as it was typed and, if the user may also
// know it so, by its family's name with all indices.
func (s *script) spellings(name amplitude.Name) []catalog.Spelling {
	typed := s.format.kept(name.Typed())
	if typed.Head == "" && typed.Omitted > 0 || typed.Head != "" && name.AlsoByFamily {
		return []catalog.Spelling{typed, {}}
	}
	return []catalog.Spelling{typed}
}

func (s *script) masterSpelling(family catalog.Family) catalog.Spelling {
	return s.format.kept(s.format.notation.Master(family))
}

// emptyName is the symbol that Reduze writes before the indices in FORM.
const emptyName = "[]"

// use records what must be declared for an integral of the family in that spelling.
func (s *script) use(family catalog.Family, spelling catalog.Spelling) {
	if spelling.Head == "" {
		s.addFamily(family)
		return
	}
	s.foreignHeads[spelling.Head] = true
	s.names.taken[spelling.Head] = true
	if spelling.HasSector && !spelling.IsListed {
		s.addSymbol(emptyName, emptyName)
	}
	if label := spelling.Label; !s.isSymbol[label] && identifier(label) && label[0] > '9' {
		spelt, _ := s.spell(label, symbolRole)
		s.addSymbol(label, cmp.Or(spelt, label))
	}
}

// spellAs writes an integral in a spelling that the system keeps.
func (s *script) spellAs(integral catalog.Integral, spelling catalog.Spelling) string {
	indices := s.indices(integral)
	indices = indices[:len(indices)-spelling.Omitted]
	if s.integral != nil {
		return s.integral(s, integral.Family, indices)
	}
	list := strings.Join(indices, ",")
	if spelling.Head == "" {
		return s.spellHead(integral.Family) + s.arguments.around(list)
	}
	var arguments []string
	if spelling.Label != "" {
		arguments = append(arguments, cmp.Or(s.spelt[spelling.Label], spelling.Label))
	}
	if spelling.HasSector {
		for _, n := range catalog.SectorNumbers(integral) {
			arguments = append(arguments, strconv.Itoa(n))
		}
	}
	if spelling.IsListed {
		list = "{" + list + "}"
	} else if spelling.HasSector {
		arguments = append(arguments, emptyName)
	}
	arguments = append(arguments, list)
	return spelling.Head + s.arguments.around(strings.Join(arguments, ","))
}
