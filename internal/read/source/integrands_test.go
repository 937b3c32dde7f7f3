package source_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// FuzzIntegrands holds that a fault has a place and adds no family, and that no loop momentum is left in a coefficient.
func FuzzIntegrands(f *testing.F) {
	for _, seed := range []string{
		"x = CF*k.l^2*den(1 - 2*k.v)*den(1 - 2*l.v)/k.k/(-(k - l).(k - l))^2;", "FAD[{k, m, 2}, k + p] SFAD[{{I l, 2 l.v}, {w, -1}, 1}]",
		"(sp[k, p] + xi)^5/(sp[k] (sp[k + p] - 1))", "Fam1(1) = den(k.k - 1)\ny = (d)*Fam1(1)", "k.q*k.r*den(k.v + w)/(k.k)",
		"FeynAmpDenominator[PD[Momentum[k, D], 1]] Pair[Momentum[k, D], Momentum[k, D]]", "SP[k, p[1]] SPD[l, Polarization[p, I]] FAD[{k, 1}, {l, 1}]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := source.Reopen(paper.RuleSet(), source.Texts{LoopMomenta: "k,l", Set: "p.p=-1"}, nil)
		if err != nil {
			t.Fatal(err)
		}
		err = in.Read("text", strings.NewReader(text))
		if _, hasPlace := errors.AsType[*input.Error](err); err != nil && (!hasPlace || len(in.Families().Own()) > 0) {
			t.Fatalf("%v has no place, or has left a family", err)
		}
		for _, statement := range in.Statements() {
			for _, sum := range statement.Sums {
				for _, p := range sum.Factor.Symbols {
					if p.Symbol == "k" || p.Symbol[0] == '#' || strings.HasPrefix(p.Symbol, "k.") {
						t.Fatalf("%s is left in a coefficient", p.Symbol)
					}
				}
			}
		}
	})
}

func TestFeynCalcsOtherDimensionsAndOptionsAreNotPassedOver(t *testing.T) {
	for text, want := range map[string]string{
		"Pair[Momentum[k, D-4], Momentum[k, D-4]] FAD[{k, 1}]": "only a part of a vector",
		"Pair[Momentum[k], Momentum[k]] FAD[{k, 1}]":           "is read as Momentum[…, D]",
		"SP[k, k] FAD[{k, 1}]":                                 "has only four of the D dimensions",
		"SPE[k, k] FAD[{k, 1}]":                                "has only some components",
		"Log[SPD[k]] FAD[{k, 1}]":                              "is a function of a loop momentum's scalar products",
		"GSD[k].GSD[p] FAD[{k, 1}]":                            "take all traces first",
		"SPD[k, Polarization[k, I]] FAD[{k, 1}]":               "sum over the polarizations",
		"SFAD[{k, 1}, EtaSign -> -1]":                          "option EtaSign is not read",
		"FAD[{k, 1}, Dimension -> 4]":                          "option Dimension is not read",
	} {
		var told []string
		note := func(message string) { told = append(told, message) }
		in, err := source.Open(paper.RuleSet(), source.Settings{LoopMomenta: []string{"k"}, Note: note})
		if err != nil {
			t.Fatal(err)
		}
		if err := in.Read("text", strings.NewReader(text)); err != nil {
			note(err.Error())
		}
		if !strings.Contains(strings.Join(told, "\n"), want) {
			t.Errorf("%s: %q is not in %q", text, want, told)
		}
	}
}
