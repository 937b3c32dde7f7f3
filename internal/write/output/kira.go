package output

import (
	"slices"
	"strings"
)

// Kira's two formats hold rules alone: no declaration, and no comment unless a name or a series needs one.
// So a named sum is a rule too, for the symbol of that name.

func kiraMathSystem() *system {
	kira := mathematicaSystem()
	kira.frame = func(s *script) {
		s.rule = statement{"", " -> ", ""}
		s.ruleList = pair{"{\n", "}\n"}
		s.ruleSeparator = "\n,"
	}
	kira.arrange = kiraLayout
	return kira
}

func kiraFormSystem() *system {
	kira := formSystem()
	kira.frame = func(s *script) {
		s.rule = statement{"id ", " = ", "\n;"}
		// Names are chosen before the entries are written in parallel.
		s.names.own("num")
		s.names.own("den")
		if s.hasPowers {
			s.names.own("pow")
		}
	}
	kira.arrange = kiraLayout
	return kira
}

func kiraLayout(s *script) layout {
	var header strings.Builder
	_, own := s.elements()
	for _, note := range slices.Concat(s.describeMasters(own), s.tableNotes, s.names.changes) {
		header.WriteString(s.remark(note))
	}
	entries := slices.Concat(s.assignments, s.rules)
	return layout{header.String() + s.ruleList.open, s.ruleList.close, len(entries), func(dst []byte, i int) []byte {
		dst = appendKiraRule(s, dst, &entries[i])
		dst = appendIf(dst, i < len(entries)-1, s.ruleSeparator)
		return append(dst, '\n')
	}}
}

// appendKiraRule appends a rule with a line " + master*(coefficient)" for each term.
func appendKiraRule(s *script, dst []byte, e *entry) []byte {
	dst = append(dst, e.before+s.rule.open+e.left+s.rule.between...)
	if s.table != nil {
		dst = s.appendSeries(dst, &s.table.Results[e.position], "\n + ", "\n + ")
		return append(dst, s.rule.close...)
	}
	dst = appendIf(dst, len(e.Terms) == 0, "\n + 0")
	for i := range e.Terms {
		term := &e.Terms[i]
		master := s.masters[term.Master]
		dst = append(dst, "\n + "+master...)
		dst = appendIf(dst, master != "", "*")
		dst = append(dst, '(')
		if s.coefficient == nil && len(term.Factor.Symbols)+len(term.Factor.Scale) == 0 {
			dst = s.appendCoefficient(dst, term.Coefficient)
		} else {
			dst = s.appendMultiplier(dst, term, s.coefficient)
		}
		dst = append(dst, ')')
	}
	return append(dst, s.rule.close...)
}
