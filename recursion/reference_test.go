package recursion_test

import (
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
	"github.com/grinder-ff/grinder-ff/topologies"
)

func parse(tb testing.TB, text string) topologies.Integral {
	tb.Helper()
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("(,;)", r) })
	var indices []int
	for _, word := range words[1:] {
		n, err := strconv.Atoi(word)
		if err != nil {
			tb.Fatal(err)
		}
		indices = append(indices, n)
	}
	integral, err := topologies.NewIntegral(words[0], indices...)
	if err != nil {
		tb.Fatal(err)
	}
	return integral
}

func reduce(tb testing.TB, options recursion.Options, integrals ...topologies.Integral) []recursion.Result {
	tb.Helper()
	results, _, err := recursion.Reduce(tb.Context(), integrals, options)
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

// residueTable is testdata/residues.tsv, which comes from a Laporta elimination that uses none of the rules.
type residueTable struct {
	prime, d  *big.Int
	integrals []topologies.Integral
	residues  [][]string
}

func readResidues(t *testing.T) residueTable {
	t.Helper()
	text, err := os.ReadFile("testdata/residues.tsv")
	if err != nil {
		t.Fatal(err)
	}
	var table residueTable
	for line := range strings.Lines(string(text)) {
		switch fields := strings.Fields(line); {
		case fields[0] != "#":
			table.integrals, table.residues = append(table.integrals, parse(t, fields[0])), append(table.residues, fields[1:])
		case fields[1] == "prime":
			table.prime, _ = new(big.Int).SetString(fields[2], 10)
		case fields[1] == "d":
			table.d, _ = new(big.Int).SetString(fields[2], 10)
		}
	}
	if len(table.integrals) != 3600 {
		t.Fatalf("read %d rows, want 3600", len(table.integrals))
	}
	return table
}

func (table residueTable) check(t *testing.T, row int, result recursion.Result) {
	t.Helper()
	integral, got := table.integrals[row], map[string]string{}
	for _, term := range result.Terms {
		value, _ := term.Coefficient.At(new(big.Rat).SetInt(table.d))
		residue := new(big.Int).ModInverse(value.Denom(), table.prime)
		got[term.Master.String()] = residue.Mod(residue.Mul(residue, value.Num()), table.prime).String()
	}
	for i, want := range table.residues[row] {
		name := "M" + strconv.Itoa(integral.Family().Loops()) + string(rune('a'+i))
		if have, present := got[name]; present != (want != "0") || present && have != want {
			t.Errorf("%v: the coefficient of %s is %q, want %s", integral, name, have, want)
		}
		delete(got, name)
	}
	if len(got) > 0 {
		t.Errorf("%v has terms outside its basis: %v", integral, got)
	}
}

func TestResiduesAsOneTable(t *testing.T) {
	table := readResidues(t)
	for row, result := range reduce(t, recursion.Options{Seed: 1}, table.integrals...) {
		table.check(t, row, result)
	}
}

// One or two integrals are replayed downward, and a table upward.
func TestResiduesInSmallGroups(t *testing.T) {
	table := readResidues(t)
	for row := 0; row+3 <= len(table.integrals); row += 23 {
		group := table.integrals[row : row+1+row%3]
		for i, result := range reduce(t, recursion.Options{Seed: uint64(row)}, group...) {
			table.check(t, row+i, result)
		}
	}
}

func TestResiduesByFoundRules(t *testing.T) {
	table := readResidues(t)
	var rows []int
	var integrals []topologies.Integral
	for row := 0; row < len(table.integrals); row += clitest.Sized(29, 1) {
		rows = append(rows, row)
		integrals = append(integrals, table.integrals[row])
	}
	coldAndWarm(t, func(t *testing.T, cache string) {
		results, stats, err := recursion.Reduce(t.Context(), integrals, recursion.Options{FindRules: true, Cache: cache})
		if isCold := strings.HasSuffix(t.Name(), "cold"); err != nil || isCold && stats.Searches == 0 {
			t.Fatalf("got %d searches and the error %v", stats.Searches, err)
		}
		for i, result := range results {
			table.check(t, rows[i], result)
		}
	})
}
