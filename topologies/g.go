package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// twoLoopG is G(n1,…,n5), equation (2.3).
//
//	    .-3-o-4-.
//	---o    5    o---
//	    '-1-o-2-'
func twoLoopG() *rules.Family {
	return &rules.Family{
		ID: "G2", Name: "G", Source: eq("2.3"),
		Set: set(2, []lines.Line{light("k1"), light("k2"), light("k1+p"), light("k2+p"), light("k1-k2")}),
		Identities: recipes{
			recipe("t1", eq("2.6"), "d1.(k1-k2)"),
			recipe("t2", eq("2.7"), "d1.k1"),
			recipe("t3", eq("2.9"), "dp.(k2+p)"),
			recipe("r5", eq("2.10"), "5+ t1 + t2 + d1.(k1+p)"),
		},
		Strategies: []rules.Strategy{integers(strategy{
			product("n5=0", "G20a", eq("2.4"), "G1", "G1"),
			insertion("n1=0", "G20b", eq("2.5"), "G1", "G1", 1),
			solve("n2<0", "t3", "2-"),
			solve("n5<0 n3!=1", "t3", "3+ 5-"),
			solve("n5<0", "r5", "1"),
			kill("n5>0", "t1", "1", "n2+n4+n5"),
		})},
	}
}
