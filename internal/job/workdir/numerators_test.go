package workdir

import (
	"os"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

const highNumerator = "Ij(-12,1,1,1,1,1,1,1;0,0,0)"

func TestFolderKeepsItsRulesForHighNumerators(t *testing.T) {
	f := newFixture(t, highNumerator)
	_, plain, err := engine.Reduce(t.Context(), f.content.Families, f.content.Statements, f.Form(), f.options.Options)
	must(t, err)
	f.Job, err = Open(f.dir)
	must(t, err)
	if nodes := f.finish().Nodes; nodes != plain.Nodes {
		t.Errorf("a new folder visits %d integrals, and a plain run %d", nodes, plain.Nodes)
	}

	// The input of earlier releases has no field for the choice.
	in := &Input{Texts: source.Texts{Sources: []string{highNumerator}}}
	content, old := *f.content, &Job{dir: t.TempDir(), fingerprint: in.fingerprint(), version: firstVersion}
	must(t, old.write(t.Context(), atomicfile.Create, old.path(inputFile), inputKind, in.encode))
	for _, state := range []string{"begun", "without its input"} {
		f.Job, err = Plan(t.Context(), old.dir, in, content, 1, f.options)
		must(t, err)
		stats := f.finish()
		if f.fingerprint != old.fingerprint || len(f.warnings) > 0 {
			t.Errorf("an old folder %s has changed: %q", state, f.warnings)
		}
		if state == "begun" && stats.Nodes <= plain.Nodes || state != "begun" && stats.Computed > 0 {
			t.Errorf("an old folder %s: %d integrals, %d new units", state, stats.Nodes, stats.Computed)
		}
		must(t, os.Remove(old.path(inputFile)))
	}
}
