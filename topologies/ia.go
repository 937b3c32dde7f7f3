package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// threeLoopA is Ia, with its shrunk forms Ja (n3 = 0) and Jb (n5 = 0): section 3.1.
//
//	     o----6----o
//	    / 7       8 \
//	   3   '--o--'   4
//	   |      5      |
//	===o==1===o===2==o===
func threeLoopA() *rules.Family {
	return &rules.Family{
		ID: "Ia", Name: "Ia", Source: eq("3.1"),
		Set: set(3, []lines.Line{
			heavy("k1"), heavy("k2"),
			light("k1"), light("k2"), light("k1-k2"), light("k3"), light("k3+k1"), light("k3+k2"),
		}, dot("k3", "-v")),
		NumeratorLabels: []string{"0"},
		Identities: recipes{
			recipe("ahom", eq("3.4"), "d1.k1 + d2.k2 + d3.k3"),
			recipe("a07", eq("3.2"), "- d1.v"),
			recipe("a06", eq("3.3"), "2 ahom - (d1+d2-d3).v"),
			recipe("a01", eq("3.5"), "d1.(k1+k3)"),
			recipe("at1", eq("3.7"), "d3.k3"),
			recipe("at2", eq("3.6"), "d3.(k3+k1)"),
			recipe("at3", eq("3.8"), "d1.k1"),
			recipe("at4", eq("3.9"), "d1.(k1-k2)"),
			recipe("at5", eq("3.10"), "ahom - (d1+d2-d3).k1"),
			recipe("att", eq("3.11"), "ahom - 1+ at4'"),
		},
		Strategies: []rules.Strategy{integers(
			when("n0>0",
				solve("n1>1", "a01", "1+ 0+"),
				solve("n6>1", "a06", "6+ 0+"),
				solve("n7>1", "a07", "7+ 0+"),
				solve("n7<=0", "a07", "7+ 0+"),
				solve("n6<=0", "a06", "6+ 0+"),
				solve("n1<=0", "a01", "1+ 0+"),
				solve("", "at2", "1"),
			),
			strategy{
				insertion("n1=0", "Ia", inText("3.1"), "G2", "I1", 2),
				insertion("n6=0", "Ia", inText("3.1"), "G1", "I2", 5),
				insertion("n7=0", "Ia", inText("3.1"), "G1", "I2", 3),
				insertion("n3,n4=0", "Ja", inText("3.1"), "I2", "I1", 1),
				insertion("n3,n5=0", "Ja", inText("3.1"), "I1", "I2", 1),
				solve("n1<0", "att", "1"),
			},
			when("n6<0",
				solve("n7!=1", "at3", "7+ 6-"),
				solve("", "at2", "1"),
			),
			raise("n7",
				solve("n8!=1", "at4'", "8+ 7-"),
				solve("n6!=1", "at5", "6+ 7-"),
				solve("", "at2'", "1"),
			),
			when("n3=0",
				kill("n4>0", "at5'", "1", "n2+n4+n8"),
				or(kill("n5>0", "at4", "1", "n2+n5+n8")),
				solve("n4<0 n6!=1", "at5'", "6+ 4-"),
				solve("n5<0 n7!=1", "at4", "7+ 5-"),
				// The paper ends with a fourfold sum here. Ic has rules for the same lines.
				become("n4,n5<0", "Ja", ours(), "Ic"),
			),
			raise("n3",
				solve("n6!=1", "at2", "6+ 3-"),
				solve("n7!=1", "at1", "7+ 3-"),
				solve("", "at2'", "1"),
			),
			when("n5<0",
				solve("n8!=1", "at2", "8+ 5-"),
				solve("", "at1", "1"),
			),
			strategy{
				// at2 leaves n1 and n2 alone. Counting them favours at1, which visits fewer integrals.
				kill("n5>0", "at2", "1", "n1+n2+n3+n5+n7"),
				or(kill("n3,n4>0", "at1", "1", "n3+n4+n6")),
			},
		)},
	}
}
