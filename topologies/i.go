package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// twoLoopI is I(n1,…,n5), equation (2.14).
//
//	    .-3-o-4-.
//	   /    5    \
//	==o==1==o==2==o==
func twoLoopI() *rules.Family {
	boundaries := strategy{
		product("n5=0", "I20a", eq("2.15"), "I1", "I1"),
		insertion("n1=0", "I20b", eq("2.16"), "G1", "I1", 2),
		insertion("n3=0", "I20c", eq("2.17"), "I1", "I1", 1),
	}
	return &rules.Family{
		ID: "I2", Name: "I", Source: eq("2.14"),
		Set: set(2, []lines.Line{heavy("k1"), heavy("k2"), light("k1"), light("k2"), light("k1-k2")}),
		Identities: recipes{
			recipe("ht1", eq("2.18"), "d1.(k1-k2)"),
			recipe("ht2", eq("2.19"), "d1.k1"),
			recipe("ht3", eq("2.20"), "- d1.v"),
			recipe("hom", eq("2.21"), "ht2 + ht2'"),
			recipe("djb", eq("2.22"), "ht1 - 2- hom"),
			recipe("r5111", eq("2.34"), "2 ht2' + ht3'"),
			recipe("hr5", eq("2.23"), "5+ djb' - r5111"),
		},
		Strategies: []rules.Strategy{
			integers(boundaries, strategy{
				solve("n2<0", "djb", "2-"),
				solve("n3<0", "djb", "1"),
				solve("n5<0 n3!=1", "djb", "3+ 5-"),
				solve("n5<0 n1!=1", "ht2", "1+"),
				solve("n5<0", "hr5", "1"),
				kill("n5>0", "djb", "1", "n2+n4+n5"),
			}),
			nonInteger("n3=2-d/2", "P1", boundaries, strategy{
				solve("n2<0", "djb", "2-"),
				solve("n1<0", "djb'", "1-"),
				solve("n5<0", "djb", "3+ 5-"),
				solve("n4<0", "djb", "3+ 4-"),
				solve("n5>0", "djb", "1"),
			}),
			nonInteger("n1=3-d", "M1", boundaries,
				strategy{solve("n2<0", "djb", "2-")},
				when("n5<0",
					solve("n3!=1", "djb", "3+ 5-"),
					solve("n4!=1", "djb'", "4+ 5-"),
					solve("n2!=1", "ht2'", "2+"),
					solve("", "r5111", "1"),
				),
				when("n3<0",
					solve("n4!=1", "djb'", "4+ 3-"),
					solve("n5!=1", "ht2", "5+ 3-"),
					solve("n2!=1", "hom", "2+"),
					solve("", "djb", "1"),
				),
				when("n4<0",
					solve("n3!=1", "djb", "3+ 4-"),
					solve("n5!=1", "ht2", "5+ 4-"),
					solve("n2!=1", "hom", "2+"),
					solve("", "ht3", "1+"),
				),
				strategy{solve("n5>0", "djb", "1")},
			),
			nonInteger("n5=2-d/2", "P1", boundaries[1:], strategy{
				solve("n2<0", "djb", "2-"),
				solve("n3<0", "ht2", "5+ 3-"),
				solve("n1>1", "ht2", "1+"),
				solve("n3>1", "ht3", "3+"),
				solve("n5>basis", "hr5", "5+"),
				solve("n5<basis", "hr5", "1"),
				irreducible("n5=basis", "M3f", inText("2.3")),
			}),
		},
	}
}
