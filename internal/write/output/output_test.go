package output

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

type (
	Result = amplitude.Result
	Term   = amplitude.ResultTerm
)

var one = &amplitude.Factor{}

func labelled(label string, terms ...Term) Result {
	return Result{Name: amplitude.Name{Label: label}, Terms: terms}
}

func formatNamed(t testing.TB, name string) *Format {
	t.Helper()
	format, err := ParseFormat(name)
	if err != nil {
		t.Fatal(err)
	}
	return format
}

var textFormat, jsonFormat = *formats[0], *formats[1]

// product multiplies polynomials given from d⁰ upward.
func product(factors ...[]int64) []*big.Int {
	result := []*big.Int{big.NewInt(1)}
	for _, factor := range factors {
		next := make([]*big.Int, len(result)+len(factor)-1)
		for i := range next {
			next[i] = new(big.Int)
		}
		for i, x := range result {
			for j, y := range factor {
				next[i+j].Add(next[i+j], new(big.Int).Mul(x, big.NewInt(y)))
			}
		}
		result = next
	}
	return result
}

func function(t testing.TB, num, den [][]int64) reconstruct.Function {
	t.Helper()
	f, err := reconstruct.NewFunction(product(num...), product(den...))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func written(t testing.TB, format *Format, results []Result, jobs int) string {
	t.Helper()
	var text strings.Builder
	if err := format.Write(t.Context(), &text, results, dim.D, jobs); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestFunctionText(t *testing.T) {
	type factors = [][]int64
	for want, f := range map[string]struct{ num, den factors }{
		"1":                                  {},
		"-1/2":                               {factors{{-1}}, factors{{2}}},
		"d":                                  {factors{{0, 1}}, nil},
		"-d^2":                               {factors{{0, 0, -1}}, nil},
		"d - 3":                              {factors{{-3, 1}}, nil},
		"-(d - 3)":                           {factors{{3, -1}}, nil},
		"1/d^2":                              {nil, factors{{0, 0, 1}}},
		"1/(2*d)":                            {nil, factors{{0, 2}}},
		"(d^2 - d + 1)/(d^2 + 1)^2":          {factors{{1, -1, 1}}, factors{{1, 0, 1}, {1, 0, 1}}},
		"-3*(d - 3)^2/(2*(d - 4)*(2*d - 9))": {factors{{3}, {-3, 1}, {-3, 1}}, factors{{2}, {4, -1}, {-9, 2}}},
		"(d - 50)*d*(d + 1)*(6*d + 1)":       {factors{{1, 6}, {1, 1}, {0, 1}, {-50, 1}}, nil},
		"(d - 1)*(7*d^2 - 358*d + 51)":       {factors{{-1, 1}, {-51, 1}, {-1, 7}}, nil},
		"99999999999999*(d + 1)":             {factors{{1e14 - 1}, {1, 1}}, nil},
		"100000000000000*d + 2":              {factors{{2, 1e14}}, nil},
		"(-d^11 - d)/3":                      {factors{{0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1}}, factors{{3}}},
		"-1000000000000000000000000/7":       {factors{{-1e12}, {1e12}}, factors{{7}}},
	} {
		if got := string(usualInfix.appendFunction(nil, function(t, f.num, f.den))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSmallFactorsAreAllFoundAndMultiplyBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		planted := [][]int64{{random.Int64N(9) + 1, 0, random.Int64N(9) + 1}, {1 - 2*random.Int64N(4)}}
		for range random.IntN(7) {
			planted = append(planted, []int64{random.Int64N(2*maxIntercept+1) - maxIntercept, random.Int64N(maxSlope) + 1})
		}
		small, ok := toSmall(function(t, planted, nil).Numerator())
		if !ok {
			t.Fatalf("%v is not small", planted)
		}
		found := [][]int64{{small.removeContent()}}
		for _, factor := range small.removeLinearFactors(nil) {
			for range factor.power {
				found = append(found, []int64{factor.b, factor.a})
			}
		}
		found = append(found, small.coefficients[:small.degree+1])
		if len(found) != len(planted) || fmt.Sprint(product(found...)) != fmt.Sprint(product(planted...)) {
			t.Fatalf("%v gives %v", planted, found)
		}
	}
}

func TestSmallDivisorsAgainstRemainders(t *testing.T) {
	for _, start := range []int64{-2000, maxSmallCoefficient - 2000, maxFactorCoefficient - 4000} {
		for n := start; n <= start+4000; n++ {
			for b := int64(1); b <= maxIntercept; b++ {
				if want := n%b == 0; divides(b, n) != want || (smallDivisors(n)>>b&1 == 1) != want {
					t.Fatalf("%d divides %d: want %v", b, n, want)
				}
			}
		}
	}
}

func TestLayouts(t *testing.T) {
	term := Term{Factor: one, Coefficient: amplitude.InD(function(t, [][]int64{{-11, 3}}, [][]int64{{5}, {-9, 2}, {-9, 2}}))}
	whole := Term{Factor: one, Coefficient: amplitude.InD(function(t, nil, nil))}
	results := []Result{labelled("x", term, whole), labelled("y")}
	for format, want := range map[*Format]string{
		&textFormat: "x =\n  + ((3*d - 11)/(5*(2*d - 9)^2))*BASIS\n  + (1)*BASIS\ny = 0\n",
		&jsonFormat: `{"version":1,"results":[{"name":"x","terms":[
  {"basis":"BASIS","num":["-11","3"],"den":[{"poly":["5"],"power":1},{"poly":["-9","2"],"power":2}]},
  {"basis":"BASIS","num":["1"],"den":[]}]},
{"name":"y","terms":[]}]}
`,
	} {
		want = strings.ReplaceAll(want, "BASIS", term.Master.String())
		if got := written(t, format, results, 1); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func numbered(count int, terms ...Term) []Result {
	results := make([]Result, count)
	for i := range results {
		results[i] = labelled(fmt.Sprintf("\"%d\\\n", i), terms...)
	}
	return results
}

func TestOrderIsKeptWithAnyNumberOfJobs(t *testing.T) {
	for _, count := range []int{0, 1, resultsPerChunk, resultsPerChunk + 1, 40 * resultsPerChunk} {
		for _, jobs := range []int{1, 2, 7} {
			results := numbered(count)
			var document struct{ Results []struct{ Name string } }
			err := json.Unmarshal([]byte(written(t, &jsonFormat, results, jobs)), &document)
			if err != nil || len(document.Results) != count {
				t.Fatalf("%d results, %d jobs: read %d, %v", count, jobs, len(document.Results), err)
			}
			for i, got := range document.Results {
				if got.Name != results[i].Name.Label {
					t.Fatalf("%d results, %d jobs: %q stands at %d", count, jobs, got.Name, i)
				}
			}
		}
	}
}

func TestWritingStopsAtAFailureOrCancellation(t *testing.T) {
	reader, closed := io.Pipe()
	reader.CloseWithError(io.ErrShortWrite)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, jobs := range []int{1, 3} {
		if err := textFormat.Write(t.Context(), closed, numbered(999), dim.D, jobs); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%d jobs, failing writer: %v", jobs, err)
		}
		if err := textFormat.Write(cancelled, io.Discard, numbered(999), dim.D, jobs); !errors.Is(err, context.Canceled) {
			t.Errorf("%d jobs, cancelled: %v", jobs, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, degree := range []int64{8, 35} {
		var num, den [][]int64
		for i := range degree {
			num, den = append(num, []int64{-11 - 4*i, 2 + 2*(i%3)}), append(den, []int64{-4 - i/2, 1})
		}
		results := numbered(4096, Term{Factor: one, Coefficient: amplitude.InD(function(b, num, den))})
		for _, format := range formats {
			b.Run(fmt.Sprintf("%s/degree=%d", format.name, degree), func(b *testing.B) {
				b.SetBytes(int64(len(written(b, format, results, 1))))
				for b.Loop() {
					if err := format.Write(b.Context(), io.Discard, results, dim.D, 1); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
