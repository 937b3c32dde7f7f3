package recursion_test

import (
	"fmt"
	"strings"
	"testing"
)

// fivePoints has the lines of a double pentagon, and a small top sector with two masters.
var fivePoints = sample{
	"k1,k2", "p,q,r,u",
	`[[p,p],0],[[q,q],0],[[r,r],0],[[u,u],0],[[p,q],-3],[[q,r],-17],[[r,u],-29],[[p,r],-23],[[q,u],-25],[[p,u],97]`,
	"k1^2 (k1-p)^2 2*(k1-p-q)^2 k2^2 (k2-p-q-r)^2 (k2-p-q-r-u)^2 -(k1-k2)^2 (k1-k2+r)^2 (k1-p-q-r-u)^2 (k2-p)^2 (k2-p-q)^2",
	0b1110111,
}

// With one more line the family is no frame, and so its integrals are left to the rules.
func TestTablesAgreeWithRules(t *testing.T) {
	withMass := fivePoints
	withMass.lines, withMass.top = strings.Replace(withMass.lines, "k1^2", "k1^2-5", 1), 0b1010101
	for _, s := range []sample{fivePoints, withMass} {
		longer := s
		longer.lines += " (k2-q)^2"
		var text strings.Builder
		for _, indices := range []string{
			"1,1,1,0,1,1,1,0,-1,-2,0", "1,1,1,-1,1,1,1,-1,0,0,-1", "1,0,1,0,1,0,1,0,-3,0,0", "1,0,1,0,1,0,1,0,-3,0,0",
			"2,0,1,0,1,0,1,0,0,-1,-1", "1,0,1,0,1,0,1,0,0,0,0", "1,-3,0,0,1,0,1,0,0,0,0", "1,1,1,0,0,0,0,0,-3,0,0",
		} {
			if s.top&2 != 0 || !strings.HasPrefix(indices, "1,1") {
				fmt.Fprintf(&text, "f(%s) - g(%[1]s,0);\n", indices)
			}
		}
		expectZeros(t, define(t, s, longer), text.String())
		expectZeros(t, define(t, longer, s), strings.NewReplacer("f", "g", "g", "f").Replace(text.String()))
	}
}
