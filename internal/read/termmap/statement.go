package termmap

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
)

// A Statement is a sum of integrands and integrals that still lack their families.
type Statement struct {
	terms []loopTerm
	// Loops are the momenta that it is integrated over: those of the setting that occur in it, even if they cancel.
	Loops []string
}

// Statement takes the summands of the current statement apart. Its error is an *algebra.TermError.
func (m *Mapper) Statement(summands []algebra.Summand) (*Statement, error) {
	s := &Statement{terms: make([]loopTerm, 0, len(summands)), Loops: m.loopNames(m.met)}
	for i := range summands {
		t, err := m.split(&summands[i])
		if err != nil {
			return nil, err
		}
		if t.loops == 0 && t.Product.HasIntegral() {
			s.terms = append(s.terms, t)
			continue
		}
		isZero, err := m.checkLoops(&t)
		if err == nil && !isZero {
			s.terms, err = m.appendScalars(s.terms, t)
		}
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// checkLoops reports whether a term is scaleless at sight, and refuses one whose number of loops is in doubt.
func (m *Mapper) checkLoops(t *loopTerm) (isZero bool, err error) {
	switch count := t.loops.count(); {
	case m.LoopCount == 0 && count == 0:
		return false, &algebra.TermError{Place: t.Place, Cause: "this term has no integral, and no loop momentum; " + cancelledHint}
	case m.LoopCount > 0 && count > m.LoopCount:
		return false, t.refuse("it has %d loop momenta, and --loops says %d", count, m.LoopCount)
	case t.lacksCut || t.isScaleless(t.loops):
		return true, nil
	case count < m.LoopCount && t.Product.HasIntegral():
		return false, t.refuse("it has fewer loop momenta than --loops says, and multiplies an integral that may or may not have the others")
	case m.LoopCount > 0:
		return count < m.LoopCount, nil
	case t.loops != m.met:
		return false, t.refuse("it lacks %s, which other terms of the statement have; give it a statement of its own if it has fewer loops; %s",
			strings.Join(m.loopNames(m.met&^t.loops), " and "), cancelledHint)
	}
	return false, nil
}

const cancelledHint = "if loop momenta have cancelled in it, it is scaleless, and --loops N sets such terms to 0"

// IsOneIntegral reports whether the statement is a multiple of the integral of one integrand.
func (s *Statement) IsOneIntegral() bool {
	return len(s.terms) == 1 && s.terms[0].loops != 0 && !s.terms[0].Product.HasIntegral()
}
