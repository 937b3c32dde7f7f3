package input

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// echoIndent starts each line of the program that FORM echoes. Print indents a name by one space less.
const echoIndent = "    "

// humanSize is what "On HumanStats" adds to a count.
const humanSize = `( *\([ <\d.]+[A-Za-z ]*\))?`

// The lines of a FORM log.
var (
	isBanner     = lexer.Matcher(`^(T|Par)?FORM \d.* Run`)
	isFooter     = lexer.Matcher(`^ *(\d+\.\d+ sec( \+|:) +)*\d+\.\d+ sec out of +\d+\.\d+ sec *$`)
	isStatistics = lexer.Matcher(`^(W?Time = +\d+\.\d+ sec( +Generated terms *= *\d+` + humanSize + `)?` +
		`| [^=;]*(Terms (in output|in thread|in process|active|left)|Bytes used) *= *\d+` + humanSize +
		`| +(Thread|Process) +\d+ reporting|Max\. space for expressions: +[\d,]+ bytes` + humanSize + `) *$`)
	startsStatistics  = lexer.Matcher(`^W?Time = +\d+\.\d+ sec`)
	isShortStatistics = lexer.Matcher(`^ *\d+\.\d+s +\d+> +\d+-->`)
	isWarning         = lexer.Matcher(`^\S.* Line \d+ (-->|==>) +Warning`)
	isComplaint       = lexer.Matcher(`^(\S.* Line \d+ (-->|==>)|Program terminating)`)
	isPrintStart      = lexer.Matcher(`^   (\w+|\[.*\])(\([^()=]*\))? ?=( ?0;)? *$`)
	isNamesHeading    = lexer.Matcher(`^ (Symbols|Indices|Vectors|(Commuting )?(Functions|Tensors)|Sets|Dollar variables|Expressions( to be printed)?)$`)
	isOptimised       = lexer.Matcher(`^ +[A-Za-z]+\d+_ ?=`)
	isFrame           = lexer.Matcher(`^ *[-=*#_+~]{3,}[-=*#_+~ ]*$`)
	isAssignment      = lexer.Matcher(`^ *\w+ *=`)
	dropsFooter       = lexer.Matcher(`^([^*].*;)? *off[ ,]([^;]*[ ,])?finalstats\b`)
	restoresFooter    = lexer.Matcher(`^([^*].*;)? *on[ ,]([^;]*[ ,])?finalstats\b`)
)

// isFormLog recognises FORM's output, also when -q has left out the banner and the footer.
func isFormLog(text string) bool {
	trimmed := strings.TrimLeft(text, "\n")
	first, _, _ := strings.Cut(trimmed, "\n")
	return strings.HasPrefix(first, "~~~") ||
		strings.Contains(first, "FORM ") && isBanner(strings.TrimSpace(first)) ||
		strings.Contains(text, "\nTime = ") && strings.Contains(text, " sec    Generated") ||
		strings.HasPrefix(first, "WTime = ") && isStatistics(first) ||
		strings.Contains(first, "-->") && (isShortStatistics(first) || isComplaint(first)) ||
		strings.Contains(first, "_=") && isOptimised(first) ||
		len(trimmed) < len(text) && strings.HasPrefix(first, " ") && (isPrintStart(first) || isNamesHeading(first) || startsFortran(trimmed))
}

// A span is the bytes from start up to end.
type span struct{ start, end int }

// A printout is one statement in a log.
type printout struct {
	span
	name       string // set if Print has written it
	isFortran  bool
	superseded bool // Print has shown the name again
	number     int  // which print of the name this is, if all are kept and there are several
}

// A formLog sorts the lines of a log into expressions and FORM's own.
type formLog struct {
	*document
	expressions []printout
	remarks     []span         // lines of text from #write
	listsNames  bool           // within the lists of "On Names"
	printed     map[string]int // the position of each name's latest Print in this run
	inside      bool           // an expression has not met its ';'
	running     bool           // a banner has not met its footer
	// silent and afterWrite are set where an indented line may be the program's output, and not its echo.
	silent, afterWrite bool
	// footless and ended are set once the echo has shown "Off FinalStats" and ".end".
	footless, ended bool
}

// isCutShort reports whether the run lacks its end: the footer or, if there is to be none, the last of the echo.
func (f *formLog) isCutShort() bool { return f.running && (!f.footless || !f.ended && !f.silent) }

// printedExpressions returns a log with all but its expressions blanked, so that each keeps its place.
func (r *Reader) printedExpressions(doc *document) (*document, error) {
	log := formLog{document: doc, printed: map[string]int{}}
	for offset := 0; offset < len(doc.text); {
		line, at := log.lineAt(offset)
		if !log.inside && line == "" && startsFortran(doc.text[at.end:]) {
			offset = log.readFortran(at.end)
			continue
		}
		if err := log.read(strings.TrimRight(line, " \t"), at); err != nil {
			return nil, err
		}
		offset = at.end
	}
	switch end := len(strings.TrimRight(doc.text, "\n")); {
	case log.inside:
		return nil, doc.errorAt(log.expressions[len(log.expressions)-1].start, "this is neither a line of FORM's own nor an expression that ends in ';': is the log cut short?")
	case log.isCutShort():
		return nil, doc.errorAt(end, cutShort)
	case len(log.expressions) == 0:
		return nil, doc.errorAt(end, "this FORM log prints no expression; the program needs a Print statement")
	}
	var text strings.Builder
	offset := 0
	for _, s := range r.choose(&log) {
		text.WriteString(strings.Repeat("\n", strings.Count(doc.text[offset:s.start], "\n")))
		text.WriteString(s.numbered(r.inUsualFormat(doc.text[s.start:s.end], s.isFortran)))
		offset = s.end
	}
	return &document{doc.source, text.String()}, nil
}

const cutShort = "the FORM log is cut short: its last line, \"… sec out of … sec\", is missing (if '#-' hides an 'Off FinalStats', run FORM with -q)"

// lineAt returns a line. Statistics that a narrow Format has wrapped count as one.
func (f *formLog) lineAt(offset int) (string, span) {
	line, rest, _ := strings.Cut(f.text[offset:], "\n")
	if next, after, _ := strings.Cut(rest, "\n"); !f.inside && line != "" && next != "" && isStatistics(line+next) {
		line, rest = line+next, after
	}
	return line, span{offset, len(f.text) - len(rest)}
}

func (f *formLog) read(line string, at span) error {
	switch {
	case strings.Contains(line, "Program terminating") && isComplaint(line):
		return f.complaint(line, at)
	case f.inside, f.addsToLast(line):
		f.extend(line, at)
	case isNamesHeading(line), f.listsNames && strings.HasPrefix(line, "   "):
		f.listsNames = true
	case line == "":
		f.listsNames = false
	case isOptimised(line):
		return f.errorAt(at.start, "this is a temporary variable of Format O1 to O4, which is not read; put 'Format O0;' before the Print")
	case strings.HasPrefix(line, "~~~"), isStatistics(line), isShortStatistics(line), isWarning(line):
	case isComplaint(line):
		return f.complaint(line, at)
	case isFooter(line):
		f.running = false
	case isBanner(strings.TrimSpace(line)):
		if f.isCutShort() {
			return f.errorAt(at.start, cutShort)
		}
		*f = formLog{document: f.document, expressions: f.expressions, remarks: f.remarks, printed: map[string]int{}, running: true}
	case f.running && strings.HasPrefix(line, echoIndent) && (!f.silent && !f.afterWrite || !isAssignment(line)):
		f.follow(strings.ToLower(strings.TrimSpace(line)))
	case startsStatistics(line):
		return f.errorAt(at.start, "this line of FORM's statistics is damaged, or other output has run into it")
	case isRemark(line):
		f.remarks = append(f.remarks, at)
	default:
		f.begin(line, at)
	}
	return nil
}

// follow notes what an echoed line of the program means for the rest of the log.
func (f *formLog) follow(instruction string) {
	f.silent = instruction == "#-" || f.silent && instruction != "#+"
	f.afterWrite = f.afterWrite && instruction[0] != '.' || strings.HasPrefix(instruction, "#write")
	f.footless = dropsFooter(instruction) || f.footless && !restoresFooter(instruction)
	f.ended = f.ended || strings.HasPrefix(instruction, ".end")
}

func (f *formLog) complaint(line string, at span) error {
	return f.errorAt(at.start, "FORM reported an error, so its results are not read: %.100q", line)
}

// isRemark reports whether a line between expressions is plain text, which starts none.
func isRemark(line string) bool {
	words := strings.Trim(line, " -=*#~")
	isFramed := isFrame(strings.Replace(line, words, "", 1))
	if isFramed {
		line = words
	}
	return !strings.ContainsAny(line, "=;*^\\[{") && !hasCall(line) && !startsWithSign(line)
}

var (
	hasCall        = lexer.Matcher(`\w\(`)
	startsWithSign = lexer.Matcher(`^ *[-+(]`)
)

func (f *formLog) begin(line string, at span) {
	next := printout{span: at}
	if isPrintStart(line) {
		next.name = strings.TrimSpace(line[:strings.LastIndexByte(line, '=')])
	}
	f.add(next)
	f.extend(line, at)
}

// add notes an expression. If Print has shown it before, this is its value now.
func (f *formLog) add(next printout) {
	if earlier, again := f.printed[next.name]; again && next.name != "" {
		f.expressions[earlier].superseded = true
	}
	f.printed[next.name] = len(f.expressions)
	f.expressions = append(f.expressions, next)
}

func (f *formLog) extend(line string, at span) {
	f.expressions[len(f.expressions)-1].end = at.end
	f.inside = !strings.HasSuffix(line, ";")
}
