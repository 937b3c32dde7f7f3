package input

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

const (
	gzipMagic     = "\x1f\x8b"
	byteOrderMark = "\uFEFF"
)

// colourCode matches what programs such as grep write to colour their output in a terminal.
var colourCode = lexer.Pattern(`\x1b\[[0-9;]*[mK]`)

// Text returns what r holds as UTF-8, with lines that end in LF, however it was saved. Errors are as for [Reader.Read].
func Text(source string, r io.Reader, maxBytes int) (string, error) {
	doc, err := load(source, r, maxBytes)
	if err != nil {
		return "", err
	}
	return doc.text, nil
}

// load returns r's text as UTF-8, with lines that end in LF.
func load(source string, r io.Reader, maxBytes int) (*document, error) {
	raw := &watchedReader{Reader: r}
	text, err := unpack(raw, maxBytes)
	if raw.failure != nil {
		return nil, raw.failure
	}
	if len(text) > maxBytes {
		return nil, &Error{source, 1, 1, fmt.Sprintf("the text is longer than the limit of %d bytes", maxBytes)}
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if strings.Contains(text, "\x1b[") {
		text = colourCode().ReplaceAllString(text, "")
	}
	doc := &document{source, strings.ReplaceAll(strings.TrimPrefix(text, byteOrderMark), "\n"+byteOrderMark, "\n")}
	if err != nil {
		return nil, doc.errorAt(len(doc.text), "the gzip data is damaged or cut short: %v", err)
	}
	if before, binary := strings.CutSuffix(doc.text, "\x00"); binary {
		return nil, withKindOfFile(doc.errorAt(len(before), "unexpected byte 0x00: this is binary data, or text that is neither UTF-8 nor UTF-16"), before)
	}
	return doc, nil
}

// A watchedReader tells a failure to read from a fault in what was read.
type watchedReader struct {
	io.Reader
	failure error
	ended   bool // Reading on would make a terminal wait for a second Ctrl-D.
}

func (w *watchedReader) Read(p []byte) (int, error) {
	if w.ended {
		return 0, cmp.Or(w.failure, io.EOF)
	}
	n, err := w.Reader.Read(p)
	w.ended = err != nil
	if w.ended && !errors.Is(err, io.EOF) {
		w.failure = err
	}
	return n, err
}

// Decoded returns a reader of what r holds as UTF-8 without a byte-order mark, however it was saved.
func Decoded(r io.Reader) (io.Reader, error) {
	r, err := decoding(&watchedReader{Reader: r})
	if err != nil {
		return nil, err
	}
	return unicode.UTF8BOM.NewDecoder().Reader(r), nil
}

// decoding decompresses r, and turns UTF-16 and UTF-32 into UTF-8.
func decoding(r io.Reader) (io.Reader, error) {
	r, head := peek(r)
	if strings.HasPrefix(head, gzipMagic) {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		r, head = peek(unzipped)
	}
	if wide := wideEncoding(head); wide != nil {
		r = wide.NewDecoder().Reader(r)
	}
	return r, nil
}

// unpack decompresses and decodes. It stops early past maxBytes, and after a NUL, so that endless junk is refused.
func unpack(r io.Reader, maxBytes int) (string, error) {
	r, err := decoding(r)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for chunk := make([]byte, 16<<10); text.Len() <= maxBytes; {
		n, err := r.Read(chunk)
		if i := bytes.IndexByte(chunk[:n], 0); i >= 0 {
			n, err = i+1, io.EOF
		}
		text.Grow(n) // It doubles, where Write would add a quarter.
		text.Write(chunk[:n])
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return text.String(), err
		}
	}
	return text.String(), nil
}

// peek returns up to four bytes from the start of r, and a reader of the whole.
// An error is left for the next read, since both kinds of r remember theirs.
func peek(r io.Reader) (io.Reader, string) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4)
	return buffered, string(head)
}

// wideEncoding recognises UTF-16 and UTF-32 from a text's first four bytes: by
// the byte-order mark, or by the zero halves of two UTF-16 characters. It
// returns nil for anything else.
func wideEncoding(head string) encoding.Encoding {
	zeroHalves := func(high, low int) bool {
		return head[high] == 0 && head[high+2] == 0 && head[low] != 0 && head[low+2] != 0
	}
	switch {
	case len(head) < 4 && head != "\xff\xfe" && head != "\xfe\xff":
		return nil
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe" || zeroHalves(1, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff" || zeroHalves(0, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
