package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// twoLoopJ is J(n1,…,n5;n0), equation (2.24).
//
//	    .----4----.
//	==o==1==o==3==o==2==o==
//	         '----5----'
func twoLoopJ() *rules.Family {
	boundaries := strategy{
		become("n3<=0", "j01", eq("2.29"), "I2"),
		become("n1<=0", "j02", eq("2.30"), "I2"),
	}
	partialFractions := strategy{solve("n1,n2,n3>0", "j0", "1")}
	return &rules.Family{
		ID: "J", Name: "J", Source: eq("2.24"),
		Set: set(2, []lines.Line{heavy("k1"), heavy("k2"), heavy("k1+k2"), light("k1"), light("k2")},
			dot("k1", "k2")),
		NumeratorLabels: []string{"0"},
		Identities: recipes{
			recipe("j0", eq("2.25"), "lines(1,2,3)"),
			recipe("j1", eq("2.26"), "d1.k1 - n3 3+ j0"),
			recipe("j2", eq("2.27"), "d1.k2"),
			recipe("j3", eq("2.28"), "- d1.v"),
			recipe("j4", eq("2.35"), "j1 - n1 1+ j0"),
			// At n1 = n2 = 1 the terms 1+ and 3+ cancel, so that 4+ leads to j2.
			recipe("j3+j1", ours(), "j3 + 2 j1 + 2 n3 3+ j0"),
		},
		Strategies: []rules.Strategy{
			integers(boundaries, partialFractions),
			nonInteger("n4=2-d/2", "P1", boundaries, partialFractions),
			nonInteger("n1=3-d", "M1", boundaries, strategy{solve("n2,n3>0", "j4", "1")}),
			nonInteger("n3=3-d", "M1", boundaries[1:], strategy{
				solve("n0>0 n4>1", "j2", "4+ 0+"),
				solve("n4>1", "j3", "4+"),
				solve("n1>1", "j1", "1+"),
				solve("n0>0", "j3+j1", "1"),
				solve("n3>basis", "j0", "1"),
				solve("n3<basis", "j0", "3-"),
				irreducible("n3=basis", "M3g", inText("2.3")),
			}),
		},
	}
}
