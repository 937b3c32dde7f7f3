package output

import (
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// A master of a family that the program made up means nothing to the user without its integrand.

// integrandOf returns the integrand of such a master, or "" for any other integral.
func integrandOf(integral catalog.Integral) string {
	if family := integral.Family.Custom(); family != nil && family.Definition.FromIntegrands {
		return family.Integrand(&integral.Whole)
	}
	return ""
}

// definitions has the integrands of the masters that need one.
type definitions map[feynman.Element]string

func (d definitions) add(master feynman.Master) {
	for element := range master.Factors() {
		if integral, isIntegral := catalog.IntegralOf(element); isIntegral && d[element] == "" {
			if text := integrandOf(integral); text != "" {
				d[element] = text
			}
		}
	}
}

func definitionsIn(results []amplitude.Result) definitions {
	d := definitions{}
	seen := map[feynman.Master]bool{}
	for i := range results {
		for _, term := range results[i].Terms {
			if !seen[term.Master] {
				seen[term.Master] = true
				d.add(term.Master)
			}
		}
	}
	return d
}

func definitionsInSeries(table *series.Table) definitions {
	d := definitions{}
	for i := range table.Results {
		for _, master := range table.Results[i].Symbolic {
			d.add(master)
		}
	}
	return d
}

func (d definitions) masters() []feynman.Element {
	return slices.SortedFunc(maps.Keys(d), feynman.Element.Compare)
}

// text returns a statement for each master, which the input reads as its definition.
func (d definitions) text() string {
	var text strings.Builder
	for _, master := range d.masters() {
		text.WriteString(master.Name + " = " + d[master] + "\n")
	}
	return text.String()
}

// json returns the key "definitions" of an object with its comma, or "" if there are none.
func (d definitions) json() string {
	if len(d) == 0 {
		return ""
	}
	text := []byte(`"definitions":{`)
	for i, master := range d.masters() {
		text = appendJSONString(append(appendIf(text, i > 0, ","), "\n  "...), master.Name)
		text = appendJSONString(append(text, ':'), d[master])
	}
	return string(text) + "},\n"
}

// describeMasters returns a sentence of the opening comment for each master that needs one.
func (s *script) describeMasters(own []catalog.Integral) (sentences []string) {
	for _, integral := range own {
		if text := integrandOf(integral); text != "" {
			sentences = append(sentences, s.spellAs(integral, s.masterSpelling(integral.Family))+" is the integral of "+text)
		}
	}
	return sentences
}
