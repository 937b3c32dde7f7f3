package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// threeLoopB is Ib, with its shrunk form Jc (n8 = 0): section 3.2.
//
//	    .---4---o---5---.
//	   /        8        \
//	  /      .6-o-7.      \
//	=o===1==o===3===o==2===o=
func threeLoopB() *rules.Family {
	return &rules.Family{
		ID: "Ib", Name: "Ib", Source: eq("3.12"),
		Set: set(3, []lines.Line{
			heavy("k1"), heavy("k2"), heavy("k3"),
			light("k1"), light("k2"), light("k1-k3"), light("k2-k3"), light("k1-k2"),
		}, light("k3")),
		NumeratorLabels: []string{"0"},
		Identities: recipes{
			recipe("bhom", eq("3.20"), "d1.k1 + d2.k2 + d3.k3"),
			recipe("bt1", eq("3.13"), "d1.(k1-k3)"),
			recipe("bt2", eq("3.14"), "d1.k1"),
			recipe("bt3", eq("3.15"), "- d3.v"),
			recipe("bt4", eq("3.16"), "d3.(k3-k1)"),
			recipe("bt5", eq("3.17"), "- d1.v"),
			recipe("bt6", eq("3.18"), "d1.(k1-k2)"),
			recipe("bt7", eq("3.19"), "bhom - (d1+d2+d3).k1"),
			recipe("bt8", eq("3.21"), "bt5 + bt5' + bt3 + 2 bhom"),
			recipe("jc1", eq("3.22"), "bt5"),
			recipe("jc2", eq("3.23"), "bt3"),
			recipe("jc3", eq("3.27"), "bt8"),
			recipe("jc4", eq("3.25"), "2 (n4-1) 6- bt2 - 2 (n6-1) 4- bt1 + (n4-1) 6- jc1"),
			recipe("jc6", eq("3.26"), "(n4-1) 5- bt7 - (n5-1) 4- bt7'"),
			recipe("jc3+jc6", inText("3.2"), "2 (d-n4-3) jc3 - 4+ 5+ jc6"),
		},
		Strategies: []rules.Strategy{integers(
			strategy{become("n1<=0", "Ja", inText("3.2"), "Ia")},
			when("n0>0",
				solve("n4>1", "bt1", "4+ 0+"),
				solve("n6>1", "bt2", "6+ 0+"),
				solve("n4<=0", "bt1", "4+ 0+"),
				solve("n6<=0", "bt2", "6+ 0+"),
				solve("n3!=1", "bt3", "3+"),
				solve("", "bt4", "1"),
			),
			strategy{
				insertion("n3=0", "Ib", inText("3.2"), "G1", "I2", 5),
				insertion("n4=0", "Ib", inText("3.2"), "I2", "I1", 1),
				insertion("n6=0", "Ib", inText("3.2"), "I1", "I2", 1),
			},
			when("n3<0",
				solve("n6!=1", "bt5", "6+ 3-"),
				solve("", "bt4", "1"),
			),
			raise("n6",
				solve("n7!=1", "bt4", "7+ 6-"),
				solve("n3!=1", "bt3", "3+"),
				solve("", "bt4'", "1"),
			),
			raise("n4",
				solve("n5!=1", "bt6'", "5+ 4-"),
				solve("", "bt8", "1"),
			),
			when("n8<0",
				solve("n7!=1", "bt4", "7+ 8-"),
				solve("n5!=1", "bt7", "5+ 8-"),
				solve("n1!=1", "bt5", "1+"),
				solve("n3!=1", "bt3", "3+"),
				solve("", "bhom", "1"),
			),
			when("n8=0",
				solve("n1>1", "jc1", "1+"),
				solve("n3>1", "jc2", "3+"),
				solve("n6>1", "jc4", "4-"),
				solve("n4>1", "jc3+jc6", "4+"),
				irreducible("", "M3h", inText("3.2")),
			),
			strategy{kill("n8>0", "bt4", "1", "n1+n6+n8")},
		)},
	}
}
