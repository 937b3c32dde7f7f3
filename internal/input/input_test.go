package input

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func expectIntegrals(t *testing.T, r io.Reader, want string) {
	t.Helper()
	got, err := Read("list", r)
	if err != nil || fmt.Sprint(got) != "["+want+"]" {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestSpellings(t *testing.T) {
	const corner = "Ib(1,1,1,1,1,1,1,1;0)"
	for text, want := range map[string]string{
		corner:                            corner,
		"Ib(1,1,1,1,1,1,1,1,0)":           corner,
		"Ib[1,1,1,1,1,1,1,1]":             corner,
		"\t Ib [1, 1,1,1,1,1,1,+01 ; 0] ": corner,
		"Ih(1,1,1,1,1,1,1,1;2)":           "Ih(1,1,1,1,1,1,1,1;2,0,0)",
		"I(-100,\u00a0100)":               "I(-100,100)",
		"I(\u22121,1)# caf\xe9":           "I(-1,1)",
		"I(2,1)\n\nG(1,1)\nI(2,1)":        "I(2,1) G(1,1) I(2,1)",
		"I(2,1)\n\ufeffG(1,1)":            "I(2,1) G(1,1)",
		"":                                "",
		"#":                               "",
	} {
		t.Run(text, func(t *testing.T) { expectIntegrals(t, strings.NewReader(text), want) })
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
				expectIntegrals(t, saved("# ω\nI(1,2)\n\nG(3,4)\n"), "I(1,2) G(3,4)")
				expectFault(t, saved("I(1,x)"), "1:5", "'x'")
				expectFault(t, saved("I(1,2)\n\nI(\u22121,x)"), "3:6", "'x'")
			})
		}
	}
}

func expectFault(t *testing.T, r io.Reader, place, cause string) {
	t.Helper()
	got, err := Read("list", r)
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
		{"I(1.5,1)", "1:3", "integer"},
		{"I(1/2,1)", "1:3", "integer"},
		{"I(1 2,1)", "1:5", "found '2'"},
		{"I(1,,1)", "1:5", "integer index"},
		{"I()", "1:3", "integer index"},
		{"I(1,1]", "1:6", "',' or ')'"},
		{"I(1,1", "1:6", "end of the line"},
		{"I", "1:2", "'(' or '['"},
		{"2*I(1,1)", "1:1", "expected an integral"},
		{"I(1,1) I(1,2)", "1:8", "one integral a line"},
		{"I(\u20131,1)", "1:3", "U+2013"},
		{"# a\u2028I(1,1)", "1:4", "U+2028"},
		{"# a\x00", "1:4", "binary"},
		{"\x1f\x8b\x08\x00", "1:1", "binary"},
		{"I(1,1)\n\xc3\x28", "2:1", "binary"},
		{"\xff\xfeI\x00(", "1:2", "U+FFFD"},
		{strings.Repeat("a", 99), "1:1", "a…"},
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
	expectFault(t, endless(' '), "1:1", "longer than")
}

func TestReadFailureIsNotBlamedOnTheText(t *testing.T) {
	for _, before := range []string{"", "I(1,1)\n", "I(1,1)\nI(1,"} {
		r := io.MultiReader(strings.NewReader(before), iotest.ErrReader(io.ErrClosedPipe))
		if got, err := Read("list", r); got != nil || !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("after %q: got %v, %v", before, got, err)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	list := strings.Repeat("Id(1,2,1,1,3,1,1,1;2)\n", 1000)
	b.SetBytes(int64(len(list)))
	for b.Loop() {
		if _, err := Read("list", strings.NewReader(list)); err != nil {
			b.Fatal(err)
		}
	}
}
