package main

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// family says how the integrals of a workload are written. Its indices are those
// of the lines, and then those of the numerators, which are minus their powers.
type family struct {
	name              string
	lines, numerators int
	definition        string   // in testdata/families, or an absolute path; empty for a built-in family
	original          *family  // the built-in family that this one disguises
	found             bool     // its rules are found, and kept in a cache
	open              bool     // it has open invariants
	loopMomenta       string   // for integrands, which name no family
	withFIRERows      bool     // its folder has some of FIRE's results
	flags             []string // that give values to its invariants, or name its masters
}

var (
	builtinB = family{name: "Ib", lines: 8, numerators: 1}
	builtinD = family{name: "Id", lines: 8, numerators: 1}

	integrands = family{loopMomenta: "k1,k2,k3"}

	comb      = family{name: "comb", lines: 11, numerators: 3, definition: "hqet4", found: true}
	crossed   = family{name: "crossed", lines: 11, numerators: 3, definition: "hqet4", found: true}
	nonplanar = family{name: "nonplanar", lines: 8, numerators: 1, definition: "massless", found: true}
	no1       = family{name: "no1", lines: 11, numerators: 3, definition: "massless", found: true}
	onshell   = family{name: "onshell", lines: 8, numerators: 1, definition: "onshell", found: true}
	tadpole   = family{name: "tadpole", lines: 9, numerators: 1, definition: "tadpole", found: true}

	cusp3   = openFamily("cusp3", 9, 3)
	sumrule = openFamily("sumrule", 7, 2)
	xbox    = openFamily("xbox", 7, 2)
	dbox1m  = openFamily("dbox1m", 7, 2)
	sunrise = openFamily("sunrise", 3, 2)
	cut2    = openFamily("cut2", 7, 0)

	pentagon  = family{name: "dp", lines: 8, numerators: 3, definition: "pentagon", found: true, flags: []string{"--set", "s12=-3,s23=-17,s34=-29,s45=-43,s15=-71"}}
	court     = family{name: "court", lines: 10, numerators: 5, definition: "court", found: true, flags: []string{"--set", "s=-3,t=-17"}}
	openCourt = family{name: "court", lines: 10, numerators: 5, definition: "court", found: true, open: true}
)

func openFamily(name string, lines, numerators int) family {
	return family{name: name, lines: lines, numerators: numerators, definition: name, found: true, open: true, withFIRERows: true}
}

// disguise returns a user's family that is a built-in one with other momenta and signs.
func disguise(name string, original family) family {
	return family{name: name, lines: original.lines, numerators: original.numerators, definition: "own.yaml", original: &original}
}

//go:embed testdata/families
var definitions embed.FS

// writeDefinitions puts the files that define the families where definitionPath expects them.
func writeDefinitions(scratch string) error { return os.CopyFS(scratch, definitions) }

func (f family) definitionPath(scratch string) string {
	if filepath.IsAbs(f.definition) {
		return f.definition
	}
	return filepath.Join(scratch, "testdata", "families", f.definition)
}

// integralName writes an integral as grinder-ff prints it.
func (f family) integralName(indices []int) string {
	texts := make([]string, len(indices))
	for i, index := range indices {
		texts[i] = strconv.Itoa(index)
	}
	if f.definition != "" {
		return fmt.Sprintf("%s(%s)", f.name, strings.Join(texts, ","))
	}
	last := len(indices) - 1
	return fmt.Sprintf("%s(%s;%d)", f.name, strings.Join(texts[:last], ","), -indices[last])
}
