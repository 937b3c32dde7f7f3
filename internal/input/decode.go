package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns r's text as UTF-8. A byte-order mark stays in it, as U+FEFF.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(4)
	if errors.Is(err, io.EOF) {
		return bytes.NewReader(head), nil // Reading on would make a terminal wait for a second Ctrl-D.
	} else if err != nil {
		return nil, err
	}
	if wide := wideEncoding(string(head)); wide != nil {
		return wide.NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// wideEncoding recognises UTF-16 and UTF-32 from a text's first four bytes: by
// the byte-order mark, or by the zero halves of two UTF-16 characters. It
// returns nil for anything else.
func wideEncoding(head string) encoding.Encoding {
	zeroHalves := func(high, low int) bool {
		return head[high] == 0 && head[high+2] == 0 && head[low] != 0 && head[low+2] != 0
	}
	switch {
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
