package output

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// collectMasters finds the masters that are written: those of the results or, in a table, those that stay symbols.
func (s *script) collectMasters(results []amplitude.Result) {
	for i := range results {
		if s.table != nil {
			for _, master := range s.table.Results[i].Symbolic {
				s.masters[master] = ""
			}
			continue
		}
		for _, term := range results[i].Terms {
			s.masters[term.Master] = ""
		}
	}
}

// elements lists the factors of the masters, in their order: the built-in ones, and the user's integrals.
func (s *script) elements() (builtin []feynman.Element, own []catalog.Integral) {
	var elements []feynman.Element
	for master := range s.masters {
		for element := range master.Factors() {
			elements = append(elements, element)
		}
	}
	slices.SortFunc(elements, feynman.Element.Compare)
	for _, element := range slices.Compact(elements) {
		if integral, isIntegral := catalog.IntegralOf(element); isIntegral {
			own = append(own, integral)
		} else {
			builtin = append(builtin, element)
		}
	}
	return builtin, own
}

// spellMasters goes in order, since a spelling may take a name.
func (s *script) spellMasters() {
	avoidsLiteRed := false
	for _, master := range slices.SortedFunc(maps.Keys(s.masters), feynman.Master.Compare) {
		var factors []string
		for element, power := range master.Factors() {
			spelling := s.spelt[element.Name]
			if integral, isIntegral := catalog.IntegralOf(element); isIntegral {
				as := s.masterSpelling(integral.Family)
				if s.format.isMathematica() && as.Head == liteRedHead && !isLinearIn(master, integral.Family) {
					as, avoidsLiteRed = catalog.Spelling{}, true
				}
				spelling = s.spellAs(integral, as)
			}
			factors = append(factors, string(s.appendExponent([]byte(spelling), power)))
		}
		s.masters[master] = strings.Join(factors, s.times)
	}
	if avoidsLiteRed {
		s.names.changes = append(s.names.changes, "In a product of integrals of one basis, j[b,...] is written b[...], since LiteRed would add their indices.")
	}
}

// liteRedHead is an integrand to LiteRed, which turns j[b,1]^2 into j[b,2] as it loads a file.
const liteRedHead = "j"

// isLinearIn reports whether a master has just one integral of a family, to the first power.
func isLinearIn(master feynman.Master, family catalog.Family) bool {
	count := 0
	for element, power := range master.Factors() {
		if integral, isIntegral := catalog.IntegralOf(element); isIntegral && integral.Family == family {
			if count++; power != 1 {
				return false
			}
		}
	}
	return count == 1
}

// isMaster reports whether the result of an integral is that integral. As a rule, it would never stop applying.
func isMaster(result *amplitude.Result) bool {
	if len(result.Terms) != 1 {
		return false
	}
	term := &result.Terms[0]
	for element := range term.Master.Factors() {
		if integral, _ := catalog.IntegralOf(element); integral == result.Name.Integral {
			return term.Master == element.Master() && term.Factor.Compare(amplitude.Factor{}) == 0 && term.Coefficient.IsOne()
		}
	}
	return false
}

// heading returns the first sentences of the opening comment, which say what the results are in.
func (s *script) heading() []string {
	builtin, own := s.elements()
	units := "at -2*" + cmp.Or(s.format.notation.Energy, "w") + " = 1, or -p^2 = 1"
	if s.hasScale {
		units = "with their scales"
	} else if len(own) > 0 && len(builtin) == 0 && s.table == nil {
		units = "in master integrals of your families"
	}
	if s.in != dim.D {
		var request series.Request
		if s.table != nil {
			request = s.table.Request
		}
		units += "; " + s.format.dimensionAround(request.Center(), s.symbols[0])
	}
	heading := []string{"Results of grinder-ff, " + units + "."}
	if len(own) > 0 {
		heading = append(heading, "A master of your families is the integral as you defined it, with its own scale.")
	}
	heading = append(heading, s.describeMasters(own)...)
	if s.skipsMasters {
		heading = append(heading, "An integral that is a master has no rule.")
	}
	return heading
}
