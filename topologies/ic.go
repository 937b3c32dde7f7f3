package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// threeLoopC is Ic, the ladder with three heavy lines: section 3.3.
//
//	    .--4--o--8--o--5--.
//	   /      6     7      \
//	==o===1===o==3==o===2===o==
func threeLoopC() *rules.Family {
	return &rules.Family{
		ID: "Ic", Name: "Ic", Source: eq("3.28"),
		Set: set(3, []lines.Line{
			heavy("k1"), heavy("k2"), heavy("k3"),
			light("k1"), light("k2"), light("k1-k3"), light("k2-k3"), light("k3"),
		}, dot("k1", "k2")),
		NumeratorLabels: []string{"0"},
		Identities: recipes{
			recipe("chom", alsoEq("3.20"), "d1.k1 + d2.k2 + d3.k3"),
			recipe("ct1", eq("3.29"), "d3.(k3-k1)"),
			recipe("ct2", eq("3.30"), "chom - (d1+d2+d3).k1"),
			recipe("ct3", eq("3.31"), "- d1.v"),
			recipe("ct4", eq("3.32"), "d1.k1"),
			recipe("ct5", eq("3.33"), "- d3.v"),
			recipe("ct6", eq("3.34"), "d1.(k1-k3)"),
			recipe("ct3+ct5", inText("3.3"), "ct3 + ct5"),
			recipe("csum", eq("3.35"), "ct3 + ct3' + ct5 + 2 chom"),
		},
		Strategies: []rules.Strategy{integers(
			when("n0>0",
				solve("n5>1", "ct2", "5+ 0+"),
				solve("n7>1", "ct1", "7+ 0+"),
				solve("n7<=0", "ct1", "7+ 0+"),
				solve("n5<=0", "ct2", "5+ 0+"),
				solve("n1!=1", "ct3", "1+"),
				solve("", "ct4", "1"),
			),
			strategy{
				insertion("n1=0", "Ic", inText("3.3"), "G1", "I2", 3),
				insertion("n4=0", "Ic", inText("3.3"), "I1", "I2", 1),
				product("n6=0", "Ic", inText("3.3"), "I1", "I2"),
			},
			raise("n4",
				solve("n6!=1", "ct4", "6+ 4-"),
				solve("n1!=1", "ct3", "1+"),
				solve("", "ct6", "1"),
			),
			raise("n1",
				solve("n6!=1", "ct5", "6+ 1-"),
				solve("n4!=1", "ct3+ct5", "4+ 1-"),
				solve("", "ct4", "1"),
			),
			raise("n6",
				solve("n4!=1", "ct6", "4+ 6-"),
				solve("n1!=1", "ct3", "1+"),
				solve("", "ct4", "1"),
			),
			strategy{become("n0,n3=0", "Jb", inText("3.3"), "Ia")},
			when("n3<0",
				solve("n6!=1", "ct3", "6+ 3-"),
				solve("n8!=1", "csum", "8+ 3-"),
				solve("n1!=1", "ct6", "1+ 3-"),
				solve("", "chom", "1"),
			),
			strategy{become("n0,n8=0", "Jc", inText("3.3"), "Ib")},
			when("n8<0",
				solve("n6!=1", "ct4", "6+ 8-"),
				solve("n4!=1", "ct6", "4+ 8-"),
				solve("n3!=1", "ct5", "3+"),
				solve("n1!=1", "ct3", "1+"),
				solve("", "chom", "1"),
			),
			strategy{kill("n8>0", "ct6", "1", "n3+n6+n8")},
		)},
	}
}
