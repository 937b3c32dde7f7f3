package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// The families with five heavy lines, section 3.6. Partial fractions remove two of them,
// which leaves one of the reduced forms Ka to Kg.

func fiveHeavy(name string, source rules.Source, denominators []lines.Line, relations recipes, list strategy) *rules.Family {
	return &rules.Family{
		ID: name, Name: name, Source: source,
		Set:             set(3, denominators, dot("k1", "k2"), dot("k1", "k3"), dot("k2", "k3")),
		NumeratorLabels: []string{"12", "13", "23"},
		Identities:      relations,
		Strategies:      []rules.Strategy{integers(list)},
	}
}

// threeLoopH is Ih.
//
//	         .-------8-------.
//	==o==1==o==2==o==3==o==4==o==5==o==
//	   '----6----'       '----7----'
func threeLoopH() *rules.Family {
	return fiveHeavy("Ih", eq("3.63"), []lines.Line{
		heavy("k2"), heavy("k1+k2"), heavy("k1"), heavy("k1+k3"), heavy("k3"),
		light("k2"), light("k3"), light("k1"),
	}, recipes{
		recipe("eh", eq("3.64"), "lines(1,2,3)"),
		recipe("eh2", eq("3.65"), "- lines(1,2,4,5)"),
	}, strategy{
		become("n2,n4<=0", "Ka", inText("3.6"), "Ic"),
		become("n2,n5<=0", "Kb", inText("3.6"), "Ic"),
		become("n2,n3<=0", "Kb", inText("3.6"), "Ic"),
		become("n1,n5<=0", "Kc", inText("3.6"), "Ic"),
		become("n1,n3<=0", "Ke", inText("3.6"), "Id"),
		kill("n3<=0", "eh2", "1-", "n2+n4+n5"),
		solve("n1,n2,n3>0", "eh", "1"),
	})
}

// threeLoopI is Ii.
//
//	   .-------6-------.
//	==o==1==o==2==o==3==o==4==o==5==o==
//	         \     '----8----'     /
//	          '---------7---------'
func threeLoopI() *rules.Family {
	return fiveHeavy("Ii", eq("3.66"), []lines.Line{
		heavy("k1"), heavy("k1+k2"), heavy("k1+k2+k3"), heavy("k2+k3"), heavy("k2"),
		light("k1"), light("k2"), light("k3"),
	}, recipes{
		recipe("ei", eq("3.67"), "lines(1,3,4)"),
		recipe("ei:2", alsoEq("3.67"), "lines(1,2,5)"),
		recipe("ei2", eq("3.68"), "- lines(2,3,4,5)"),
	}, strategy{
		become("n2,n3<=0", "Kb", inText("3.6"), "Ic"),
		become("n1,n3<=0", "Kc", inText("3.6"), "Ic"),
		become("n1,n2<=0", "Kd", inText("3.6"), "Ic"),
		become("n1,n4<=0", "Kd", inText("3.6"), "Ic"),
		become("n4,n5<=0", "Kd", inText("3.6"), "Ic"),
		become("n3,n5<=0", "Ke", inText("3.6"), "Id"),
		become("n2,n4<=0", "Kf", inText("3.6"), "Id"),
		become("n1,n5<=0", "Kg", inText("3.6"), "Id"),
		solve("n1<=0", "ei2", "2-"),
		solve("n2,n5>0", "ei:2", "1"),
		solve("n3,n4>0", "ei", "1"),
	})
}

// threeLoopJ is Ij.
//
//	   .-------6-------.
//	==o==1==o==2==o==3==o==4==o==5==o==
//	         \     '---------/-8---'
//	          '------7------'
func threeLoopJ() *rules.Family {
	return fiveHeavy("Ij", eq("3.69"), []lines.Line{
		heavy("k1"), heavy("k1+k2"), heavy("k1+k2+k3"), heavy("k2+k3"), heavy("k3"),
		light("k1"), light("k2"), light("k3"),
	}, recipes{
		recipe("ej", eq("3.70"), "lines(1,3,4)"),
		recipe("ej2", eq("3.71"), "- lines(1,2,4,5)"),
	}, strategy{
		become("n2,n3<=0", "Kb", inText("3.6"), "Ic"),
		become("n1,n2<=0", "Kd", inText("3.6"), "Ic"),
		become("n1,n3<=0", "Ke", inText("3.6"), "Id"),
		become("n2,n4<=0", "Kf", inText("3.6"), "Id"),
		become("n1,n5<=0", "Kg", inText("3.6"), "Id"),
		kill("n3<=0", "ej2", "1-", "n2+n4+n5"),
		solve("n1,n3,n4>0", "ej", "1"),
	})
}
