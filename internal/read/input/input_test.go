package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

var builtin = catalog.New(paper.RuleSet())

func read(r io.Reader) ([]amplitude.Statement, error) { return NewReader(builtin).Read("list", r) }

func expectNames(t *testing.T, r io.Reader, want string) {
	t.Helper()
	statements, err := read(r)
	var got []amplitude.Name
	for _, s := range statements {
		got = append(got, s.Name)
	}
	if err != nil || fmt.Sprint(got) != "["+want+"]" {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestSpellings(t *testing.T) {
	const corner = "Ib(1,1,1,1,1,1,1,1;0)"
	for text, want := range map[string]string{
		corner:                                                   corner,
		"Ib(1,1,1,1,1,1,1,1,0)":                                  corner,
		"Ib[1,1,1,1,1,1,1,1]":                                    corner,
		"\t Ib [1, 1,1,1,1,1,1,+01 ; 0] ":                        corner,
		"Ih(1,1,1,1,1,1,1,1;2)":                                  "Ih(1,1,1,1,1,1,1,1;2,0,0)",
		"I(-100,\u00a0100)":                                      "I(-100,100)",
		"I(\u22121,1)# caf\xe9":                                  "I(-1,1)",
		"I(2,1)\n\nG(1,1)\nI(2,1)":                               "I(2,1) G(1,1) I(2,1)",
		"I(2,1)\n\ufeffG(1,1)":                                   "I(2,1) G(1,1)",
		"{I[1,\n1]\n, {G[1,2]},{}}\nI(2,2);":                     "I(1,1) G(1,2) I(2,2)",
		"J(1,1,3-d,1,1)\nI(1,1,1,1,ε)":                           "J(1,1,3-d,1,1;0) I(1,1,1,1,2-d/2)",
		"I(1,1)\nx = M1\ny = 0;G(1,1)":                           "I(1,1) x y G(1,1)",
		"CF xi I[1, 1]\nM3h\nM3h":                                "CF*xi*I(1,1) M3h M3h",
		"I(1,1) = M1\nI(1,1) = M1":                               "I(1,1) I(1,1)",
		"x =\n + M1\n-I(1,1) =\n + (-1)*M1\n(d)*M1 = 0\nM1 = M1": "x -I(1,1) (d)*M1 M1",
		"expr1 = 0;" + strings.Repeat("+M1", 40):                 "expr1 expr2",
		"":                                                       "",
		"#":                                                      "",
	} {
		t.Run(text, func(t *testing.T) { expectNames(t, strings.NewReader(text), want) })
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, scheme := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			t.Run(fmt.Sprintf("%v %q", scheme, lineEnd), func(t *testing.T) {
				saved := func(text string) io.Reader {
					encoded, err := scheme.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
					if err != nil {
						t.Fatal(err)
					}
					return iotest.OneByteReader(strings.NewReader(encoded))
				}
				expectNames(t, saved("# ω\nI(1,2)\n\nG(3,4)\n"), "I(1,2) G(3,4)")
				expectFault(t, saved("I(1,x)"), "1:5", "integer index")
				expectFault(t, saved("I(1,2)\n\nI(\u22121,x)"), "3:6", "integer index")
			})
		}
	}
}

func expectFault(t *testing.T, r io.Reader, place, cause string) {
	t.Helper()
	got, err := read(r)
	fault, ok := errors.AsType[*Error](err)
	if got != nil || !ok || !strings.HasPrefix(err.Error(), "list:"+place+": ") || !strings.Contains(fault.Cause, cause) {
		t.Errorf("got %v, %v; want an error at %s about %q", got, err, place, cause)
	}
}

func TestFaultsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ text, place, cause string }{
		{"I(1,1)\n  Iz(1,1)", "2:3", "Iz"},
		{"Ib(1,1,1)", "1:1", "indices"},
		{"Ib(1,1,1,1,1,1,1,1;0,0)", "1:1", "indices"},
		{"Ib(1,1,1,1,1,1,1;0)", "1:17", "8 indices before ';', not 7"},
		{"I(1;1)", "1:4", "no numerator"},
		{"Ie(1,1,1,1,1,1,1,1;0;0)", "1:21", "found ';'"},
		{"Ib(1,1,1,1,1,1,1,1;-1)", "1:20", "negative"},
		{"I(1,101)", "1:5", "±100"},
		{"I(-18446744073709551617,1)", "1:3", "±100"},
		{"I(1.5,1)", "1:3", "floating"},
		{"I(1/2,1)", "1:3", "integer"},
		{"I(1 2,1)", "1:5", "found '2'"},
		{"I(1,,1)", "1:5", "integer index"},
		{"I()", "1:3", "integer index"},
		{"I(1,1]", "1:6", "',' or ')'"},
		{"I(1,1", "1:6", "end of the input"},
		{"I", "1:1", "no integral (I"},
		{"2*Ib+M1", "1:5", "'(' or '['"},
		{"I(\u20131,1)", "1:3", "U+2013"},
		{"# a\u2028I(1,1)", "1:4", "U+2028"},
		{"# a\x00", "1:4", "binary"},
		{"\x1f\x8b\x08\x00", "1:1", "gzip"},
		{"I(1,1)\n\xc3\x28", "2:1", "binary"},
		{"\xff\xfeI\x00(", "1:2", "U+FFFD"},
		{strings.Repeat("a", 99) + "(1,1)", "1:1", "a…"},
		{"x = 2*Iz (1,1)", "1:7", "unknown family"},
		{"x = M1 + 2*M3z", "1:8", "no integral (M3z"},
		{"x = CF*(M1 + d)", "1:12", "no integral"},
		{"x = 1.5*M1", "1:5", "floating"},
		{"x = 0x1f*M1", "1:5", "decimal"},
		{"x = M1 + 0b11*M1", "1:10", "decimal"},
		{"x = 2e-3*M1", "1:5", "floating"},
		{"x = 2*^3*M1", "1:5", "floating"},
		{"x = M1*1 000", "1:10", "an operator"},
		{"x = M1/(d-4+2*eps)", "1:7", "division by zero"},
		{"x = M1*den(1/(d-1)+1/(1-d))", "1:8", "division by zero"},
		{"x = M1*rat(1,0)", "1:14", "division by zero"},
		{"x = M1*0^0", "1:9", "0^0"},
		{"x = M3h/I(1,1)", "1:8", "division by an integral"},
		{"x = M3h/M3g", "1:5", "division by the integral"},
		{"x = M452*M453", "1:5", "8 loops"},
		{"x = M1^257", "1:7", "more integrals"},
		{"J(1,1,d,1,1)", "1:7", "no diagram"},
		{"x = 2^3^2*M1", "1:8", "a^b^c"},
		{"x = d^10001*M1", "1:6", "±10000"},
		{"x = xi^99999999999999999999*M1", "1:7", "±10000"},
		{"x = ((9^9999)^9999)^9999*M1", "1:14", "expansion"},
		{"x = (1+d+d^2)^9999*M1", "1:5", "expansion"},
		{"x = " + strings.Repeat("(", 1001), "1:1005", "nested"},
		{"x = M1\n  2*M1", "2:3", "missing"},
		{"x = M1\nI(1,1)", "2:1", "missing"},
		{"x = (CF\nM1)", "2:1", "an operator"},
		{"I(1,1)\nI(2,1)\n-I(1,2)", "2:1", "missing"},
		{"x = M1 y = M1", "1:10", "';' is missing"},
		{"x = M1\n+ M1 y = M1", "2:1", "';' is missing"},
		{"x = M1;\nx = M1", "2:1", "already used at list:1:1"},
		{"x = M1; y = x*M1", "1:13", "cannot use another"},
		{"x = ;", "1:5", "found ';'"},
		{"{I[1,1]\nI[1,2]}", "2:1", "',' or '}'"},
		{"x = M1 (* (* *)", "1:8", "no closing"},
		{"x = CF\\\n  CA*M1", "1:5", "backslash"},
		{"x = I(1,1)*( 2 terms);", "1:16", "Print[]"},
	} {
		t.Run(c.text, func(t *testing.T) { expectFault(t, strings.NewReader(c.text), c.place, c.cause) })
	}
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessJunkIsRefused(t *testing.T) {
	expectFault(t, endless(0), "1:1", "binary")
	limited := NewReader(builtin)
	limited.maxBytes = 1 << 16
	for _, r := range []io.Reader{endless(' '), bytes.NewReader(zipped(t, strings.Repeat(" ", 1<<20)))} {
		if _, err := limited.Read("list", r); err == nil || !strings.Contains(err.Error(), "longer than") {
			t.Errorf("got %v, want the limit on length", err)
		}
	}
}

func zipped(t *testing.T, text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot compress:", err)
	}
	return packed.Bytes()
}

func TestGzip(t *testing.T) {
	packed := zipped(t, "I(1,2)\r\n")
	expectNames(t, bytes.NewReader(append(packed, packed...)), "I(1,2) I(1,2)")
	expectNames(t, bytes.NewReader(zipped(t, "\xff\xfeM\x001\x00")), "M1")
	for _, whole := range [][]byte{packed, zipped(t, "M1")} {
		for size := len(gzipMagic); size < len(whole); size++ {
			if _, err := read(bytes.NewReader(whole[:size])); err == nil || !strings.Contains(err.Error(), "gzip") {
				t.Errorf("cut to %d bytes: got %v", size, err)
			}
		}
	}
}

func TestReadFailureIsNotBlamedOnTheText(t *testing.T) {
	for _, before := range []string{"", "I(1,1)\n", "I(1,1)\nI(1,"} {
		r := io.MultiReader(strings.NewReader(before), iotest.ErrReader(io.ErrClosedPipe))
		if got, err := read(r); got != nil || !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("after %q: got %v, %v", before, got, err)
		}
	}
}

func BenchmarkList(b *testing.B) {
	list := strings.Repeat("Id(1,2,1,1,3,1,1,1;2)\n", 15_000)
	b.SetBytes(int64(len(list)))
	for b.Loop() {
		if _, err := read(strings.NewReader(list)); err != nil {
			b.Fatal(err)
		}
	}
}
