package source_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// FuzzNotations holds that a fault has a place, and that an integral in any notation reads back from its usual name.
func FuzzNotations(f *testing.F) {
	const families = "integralfamilies:\n  - {name: top1, loop_momenta: [k], propagators: [[1 - 2*k*v, 0], [-k^2, 0]]}\n"
	for _, seed := range []string{
		`a = D GLI["top1", {1, 2}]/Epsilon`, "{j[top1, 1, 2], B(7, 1, -2), G[{1, 1}], F[3, {2, 1}]}", `INT["top1", 2, 3, 3, 0, {1, 2}]`,
		"top1 1 1 1 1 1 -1\n", "- top1[1,2] # 3\n- top1[1,1]", "top1[1,2]*(d)\ntop1[1,1]*6\n\ntop1[1,1]\n", "j[J,1,1,1,1,2]",
		"- [top1,1,2]\n- [top1,1,1]", "a = 2*[top1, 1, -1]", "{{3,{1,2}}}",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := source.Reopen(paper.RuleSet(), source.Texts{Families: families}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if err := in.Read("text", strings.NewReader(text)); err != nil {
			if _, hasPlace := errors.AsType[*input.Error](err); !hasPlace {
				t.Fatalf("%v has no place", err)
			}
		}
		for _, statement := range in.Statements() {
			if name := statement.Name; name.Spelling != nil {
				again, err := input.NewReader(in.Families()).Read("name", strings.NewReader(name.String()+" = 0"))
				if err != nil || again[0].Name.Integral != name.Integral {
					t.Fatalf("%v reads back as %v, %v", name, again, err)
				}
			}
		}
	})
}
