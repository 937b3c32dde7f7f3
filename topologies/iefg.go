package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// The families with four heavy lines, section 3.5. Partial fractions remove one of them.

func fourHeavy(name string, source rules.Source, h1, h2, h3, h4 string, relation rules.Recipe, list strategy) *rules.Family {
	return &rules.Family{
		ID: name, Name: name, Source: source,
		Set: set(3, []lines.Line{
			heavy(h1), heavy(h2), heavy(h3), heavy(h4),
			light("k3"), light("k1"), light("k2"), light("k1-k2"),
		}, dot("k1", "k3"), dot("k2", "k3")),
		NumeratorLabels: []string{"13", "23"},
		Identities:      recipes{relation},
		Strategies:      []rules.Strategy{integers(list)},
	}
}

// threeLoopE is Ie.
//
//	          .----6---o--7--.
//	         /         8      \
//	==o==1==o==2==o==3=o===4===o==
//	   '----5----'
func threeLoopE() *rules.Family {
	return fourHeavy("Ie", eq("3.57"), "k3", "k1+k3", "k1", "k2", recipe("et", eq("3.58"), "lines(1,2,3)"), strategy{
		become("n1<=0", "Ie", inText("3.5"), "Ic"),
		become("n2<=0", "Ie", inText("3.5"), "Ic"),
		become("n3<=0", "Ie", inText("3.5"), "Id"),
		solve("n1,n2,n3>0", "et", "1"),
	})
}

// threeLoopF is If.
//
//	    .----6----o----7----.
//	   /          8          \
//	==o==1==o==2==o==3==o==4==o==
//	         '----5----'
func threeLoopF() *rules.Family {
	return fourHeavy("If", eq("3.59"), "k1", "k1+k3", "k2+k3", "k2", recipe("ft", eq("3.60"), "- lines(1,2,3,4)"), strategy{
		become("n1<=0", "If", inText("3.5"), "Id"),
		become("n2<=0", "If", inText("3.5"), "Ic"),
		kill("n1,n2,n3,n4>0", "ft", "1-", "n2+n3+n4"),
	})
}

// threeLoopG is Ig.
//
//	          .-6-o----7----.
//	         /    8          \
//	==o==1==o==2==o==3==o==4==o==
//	   '-------5-------'
func threeLoopG() *rules.Family {
	return fourHeavy("Ig", eq("3.61"), "k3", "k1+k3", "k2+k3", "k2", recipe("gt", eq("3.62"), "lines(1,3,4)"), strategy{
		become("n1<=0", "Ig", inText("3.5"), "Id"),
		become("n3<=0", "Ig", inText("3.5"), "Id"),
		become("n4<=0", "Ig", inText("3.5"), "Ib"),
		solve("n1,n3,n4>0", "gt", "1"),
	})
}
