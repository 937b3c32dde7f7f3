package main

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestOpenFamiliesAgreeWithFIRE(t *testing.T) {
	small := []string{"cut2", "sumrule", "sunrise"}
	for _, w := range workloads {
		if !w.family.withFIRERows || !clitest.Thorough() && !slices.Contains(small, w.name) {
			continue
		}
		t.Run(w.name, func(t *testing.T) {
			b := benchmark{scratch: t.TempDir()}
			b.binary = clitest.Command(t).Path
			if err := writeDefinitions(b.scratch); err != nil {
				t.Fatal(err)
			}
			b, err := b.in(w.family).withFIRERows(w.family)
			if err != nil || len(b.fire.rows) != 24 {
				t.Fatalf("got %d rows, %v; want 24", len(b.fire.rows), err)
			}
			integrals := b.fire.integrals()
			_, ours, err := b.reduce(t.Context(), listJob(integrals), textFormat, 1, variant{binary: b.binary, threads: 2})
			if err != nil {
				t.Fatal(err)
			}
			if _, err := b.checkFIRERows(t.Context(), ours); err != nil {
				t.Fatal(err)
			}
			last := ours[integrals[len(integrals)-1]]
			last[slices.Min(slices.Collect(maps.Keys(last)))]++
			if _, err := b.checkFIRERows(t.Context(), ours); err == nil {
				t.Error("a wrong coefficient passes")
			}
		})
	}
}

func TestPeersResultsMayHaveInvariants(t *testing.T) {
	at, w := point{prime: 101, d: 5, invariants: map[string]residue{"x1": 2, "x2": 3}}, workload{family: sunrise}
	want := combination{"sunrise(1,1,1,0,0)": 7}
	got, err := readRatracer(strings.NewReader("CO[sunrise[2,1,1,0,0],sunrise[1,1,1,0,0]] =\n (d*x1^2+1)/(x2);"), at, w)
	if err != nil || !maps.Equal(got["sunrise(2,1,1,0,0)"], want) {
		t.Errorf("ratracer: got %v, %v; want %v", got, err, want)
	}
	got, err = readFIRE(strings.NewReader(`{{{1,{{2,"(d*x1^2+1)/x2"}}}},{{1,{1,{2,1,1,0,0}}},{2,{1,{1,1,1,0,0}}}}}`), at, w)
	if err != nil || !maps.Equal(got["sunrise(2,1,1,0,0)"], want) {
		t.Errorf("FIRE: got %v, %v; want %v", got, err, want)
	}
}
