package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// oneLoopG is G(n1,n2), equation (2.1).
//
//	    .-2-.
//	---o     o---
//	    '-1-'
func oneLoopG() *rules.Family {
	return &rules.Family{
		ID: "G1", Name: "G", Source: eq("2.1"),
		Set:        set(1, []lines.Line{light("k1"), light("k1+p")}),
		Formula:    "Γ(n1+n2-d/2) Γ(d/2-n1) Γ(d/2-n2) /Γ(n1) /Γ(n2) /Γ(d-n1-n2)",
		Strategies: []rules.Strategy{integers(strategy{{Label: "G1", Source: eq("2.1")}})},
	}
}

// oneLoopI is I(n1,n2), equation (2.12).
//
//	    .-2-.
//	===o==1==o===
func oneLoopI() *rules.Family {
	return &rules.Family{
		ID: "I1", Name: "I", Source: eq("2.12"),
		Set:        set(1, []lines.Line{heavy("k1"), light("k1")}),
		Formula:    "Γ(n1+2n2-d) Γ(d/2-n2) /Γ(n1) /Γ(n2)",
		Strategies: []rules.Strategy{integers(strategy{{Label: "I1", Source: eq("2.12")}})},
	}
}
