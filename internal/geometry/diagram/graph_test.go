package diagram

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// listOf reads lines such as "a-b+p", for a square. The loop momenta are a, b, …, and p² = 1.
// "M" in front gives the square a mass, "H" makes the line 1 − 2q·p, and "N" makes it −2q·p.
func listOf(t testing.TB, loops int, text string) *shape.List {
	t.Helper()
	space := &shape.Space{Loops: loops, Gram: []rational.Vector{{rational.Int(1)}}}
	var given []shape.Line
	for word := range strings.FieldsSeq(text) {
		q, sign := make(rational.Vector, space.Vectors()), rational.Int(1)
		for _, letter := range strings.TrimLeft(word, "MHN") {
			switch letter {
			case '+':
				sign = rational.Int(1)
			case '-':
				sign = rational.Int(-1)
			default:
				q[min(int(letter-'a'), loops)] = sign
			}
		}
		line := space.NewLine(rational.Number{})
		if strings.ContainsAny(word, "MH") {
			line = space.NewLine(rational.Int(1))
		}
		if strings.ContainsAny(word, "HN") {
			space.AddDot(line, rational.Int(-2), q, rational.Unit(space.Vectors(), loops))
		} else {
			space.AddDot(line, rational.Int(-1), q, q)
		}
		given = append(given, line)
	}
	family, err := shape.NewFamily(space, given, nil)
	if err != nil {
		t.Fatal(err)
	}
	return family.List
}

const (
	crossed   = "Ha Hb Hc Hd a b-a c-b d-c d a+c-b b-a+d-c b c a-d"
	nonplanar = "a b c d d-p a-b+d-p a-b+c-p a-p b-c c-d a-b a-c a-d b-d"
	fiveLoops = "Ha Hb Hc Hd He a b c d e a-b b-c c-d d-e a-c a-d a-e b-d b-e c-e"
)

func TestDiagrams(t *testing.T) {
	type counts struct{ vertices, legs, wilsonLines, massive int }
	for _, c := range []struct {
		name  string
		loops int
		lines string
		want  counts
	}{
		{"kite", 2, "a b a-p b-p a-b", counts{4, 2, 0, 0}},
		{"two bubbles", 2, "a a-p b b+p", counts{3, 2, 0, 0}},
		{"on shell", 1, "Ma+p a", counts{2, 2, 0, 1}},
		{"three legs", 1, "a a-p a+p", counts{3, 3, 0, 0}},
		{"tetrahedron", 3, "Ma Mb Mc a-b b-c a-c", counts{4, 0, 0, 3}},
		{"two tadpoles", 2, "Ma Mb", counts{1, 0, 0, 2}},
		{"dependent heavy lines", 2, "Ha Ha+b Hb a b", counts{4, 0, 1, 0}},
		{"heavy product", 2, "Ha a Hb b", counts{3, 0, 1, 0}},
		{"Fano's plane", 3, "Ma b c a+b b+c a+c a+b+c", counts{}},
		{"four lines in two loops", 2, "Ma b a+b a-b", counts{}},
		{"heavy lines that branch", 2, "Ha Hb H-a-b a b", counts{}},
	} {
		list := listOf(t, c.loops, c.lines)
		var got counts
		if g := Of(list, lines.FirstLines(len(list.Propagators))); g != nil {
			got = counts{g.Vertices, len(g.Legs), len(g.WilsonLines), 0}
			for _, e := range g.Edges {
				got.massive += e.MassSquared.Sign()
			}
		}
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestSubsectorsConserveMomentum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{crossed, nonplanar} {
		list := listOf(t, 4, text)
		f := newFinder(list, lines.FirstLines(14))
		for range 200 {
			sector := lines.Mask(random.Uint32()|random.Uint32()) & lines.FirstLines(11)
			g := Of(list, sector)
			if g == nil {
				t.Fatalf("sector %d of %s is no diagram", sector, text)
			}
			sums := make([]momentum, g.Vertices)
			for _, e := range g.Edges {
				sums[e.Head] += f.flows[e.Line].loop
				sums[e.Tail] -= f.flows[e.Line].loop
			}
			if slices.Max(sums) != 0 || len(g.Edges) != sector.Count() || len(g.Legs) > 2 {
				t.Fatalf("sector %d of %s has the diagram %+v", sector, text, g)
			}
		}
	}
}

func TestTops(t *testing.T) {
	for _, c := range []struct {
		name  string
		loops int
		lines string
		want  []lines.Mask
	}{
		{"a numerator k·p", 2, "a b a-p a-b Nb", []lines.Mask{15}},
		{"dependent heavy lines", 2, "Ha Ha+b Hb a b", []lines.Mask{31}},
		{"dependent legs", 1, "a a-p a+p", []lines.Mask{3, 5, 6}},
		{"no diagram", 2, "Ma+b Ma-b", []lines.Mask{3}},
		{"scaleless", 2, "a b a-b", nil},
	} {
		if got := Tops(listOf(t, c.loops, c.lines)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
	for _, text := range []string{crossed, nonplanar} {
		if tops := Tops(listOf(t, 4, text)); !slices.Contains(tops, lines.FirstLines(11)) {
			t.Errorf("the tops of %s are %v", text, tops)
		}
	}
}

func BenchmarkTops(b *testing.B) {
	for _, c := range []struct {
		name, lines string
		loops       int
	}{{"crossed", crossed, 4}, {"nonplanar", nonplanar, 4}, {"five loops", fiveLoops, 5}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(Tops(listOf(b, c.loops, c.lines)))), "tops")
			}
		})
	}
}
