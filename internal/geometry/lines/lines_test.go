package lines

import (
	"slices"
	"testing"
)

func twoLoops() Set {
	return Set{Loops: 2, Lines: []Line{Heavy("k1"), Heavy("k2"), Light("k1"), Light("k2"), Light("k1-k2")}}
}

func TestSymmetries(t *testing.T) {
	got := twoLoops().Symmetries()
	if len(got) != 2 || !slices.Equal(got[0][:5], []int{0, 1, 2, 3, 4}) || !slices.Equal(got[1][:5], []int{1, 0, 3, 2, 4}) {
		t.Errorf("got %v, want the identity and the mirror image", got)
	}
}

func TestExpress(t *testing.T) {
	span := twoLoops().Span(FirstLines(5))
	for line, want := range map[Line]Combination{
		Product("k1", "k2"): {Lines: [MaxLines]int{2: -1, 3: -1, 4: 1}},
		Heavy("k1-k2"):      {Constant: 1, Lines: [MaxLines]int{1, -1}},
	} {
		if got, ok := span.Express(line.Form()); !ok || got != want {
			t.Errorf("%s: got %v, want %v", line.Format("v"), got, want)
		}
	}
	if got, ok := twoLoops().Span(FirstLines(4)).Express(Light("k1-k2").Form()); ok {
		t.Errorf("an independent line is %v", got)
	}
}

func TestRoutings(t *testing.T) {
	sunset := []Line{Heavy("k1+k2"), Light("k1"), Light("k2")}
	onto := twoLoops().Lines
	count := 0
	for routing := range Routings(2, sunset, onto) {
		count++
		for _, l := range sunset {
			if Find(onto, routing.Line(l)) < 0 {
				t.Errorf("%v loses the line %s", routing, l.Format("v"))
			}
		}
	}
	if count != 4 {
		t.Errorf("%d routings, want two for each heavy line", count)
	}
	for routing := range Routings(1, []Line{Heavy("2k1"), Light("2k1")}, []Line{Heavy("k1"), Light("k1")}) {
		t.Errorf("%v has a Jacobian", routing)
	}
}

func TestExpressGivesUpBeforeItWraps(t *testing.T) {
	long := Set{Loops: 2, Lines: []Line{Light("4096k1+k2"), Light("4095k1+4093k2"), Light("k1+4091k2")}}
	span := long.Span(FirstLines(3))
	r := span.row(Light("4089k1+4087k2").Form())
	if got := span.basis.reduce(&r); got != tooLarge {
		t.Errorf("got %d", got)
	}
}
