package input

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"
)

const (
	byteOrderMark  = '\uFEFF' // also inside a text, where files were joined
	zeroWidthSpace = '\u200B'
	unicodeMinus   = '\u2212'
)

// A cursor moves along one line of text, and words the faults found there.
type cursor struct {
	source string
	line   int
	text   []byte
	offset int // in bytes
}

func (c *cursor) startLine(text []byte) {
	c.line++
	c.text = bytes.TrimPrefix(text, []byte(string(byteOrderMark)))
	c.offset = 0
}

// peek moves past white space and returns the character there, with its length
// in bytes, which is 0 at the end of the line.
func (c *cursor) peek() (r rune, size int) {
	for {
		r, size = utf8.DecodeRune(c.text[c.offset:])
		if !unicode.IsSpace(r) && r != byteOrderMark && r != zeroWidthSpace {
			return r, size
		}
		c.offset += size
	}
}

// accept moves past the next character if it is want.
func (c *cursor) accept(want rune) bool {
	r, size := c.peek()
	if r == want {
		c.offset += size
	}
	return r == want
}

// take moves past the bytes that belong, and returns them.
func (c *cursor) take(belongs func(byte) bool) []byte {
	start := c.offset
	for c.offset < len(c.text) && belongs(c.text[c.offset]) {
		c.offset++
	}
	return c.text[start:c.offset]
}

// atEnd reports whether only white space and a comment are left.
func (c *cursor) atEnd() bool {
	r, size := c.peek()
	return size == 0 || r == '#'
}

// finishLine checks that nothing of meaning is left. A comment may be in any
// code page, but holds neither binary data nor a character that an editor may
// show as a line break, since the integral after that would be lost.
func (c *cursor) finishLine() error {
	if !c.atEnd() {
		return c.expected("the end of the line (one integral a line)")
	}
	if i := bytes.IndexAny(c.text[c.offset:], "\x00\u0085\u2028\u2029"); i >= 0 {
		c.offset += i
		return c.errorAt(c.offset, "expected the text of a comment, found %s", c.describeNext())
	}
	return nil
}

// expected reports that the next character is not what the grammar calls for.
func (c *cursor) expected(what string) error {
	c.peek()
	return c.errorAt(c.offset, "expected %s, found %s", what, c.describeNext())
}

func (c *cursor) describeNext() string {
	r, size := utf8.DecodeRune(c.text[c.offset:])
	switch {
	case size == 0:
		return "the end of the line"
	case r == utf8.RuneError && size == 1, r < utf8.RuneSelf && unicode.IsControl(r):
		return fmt.Sprintf("the byte 0x%02X: this is binary data, or text that is neither UTF-8 nor UTF-16", c.text[c.offset])
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("%#U", r)
	}
	return fmt.Sprintf("%q", r)
}

func (c *cursor) errorAt(offset int, format string, args ...any) error {
	return &Error{c.source, c.line, utf8.RuneCount(c.text[:offset]) + 1, fmt.Sprintf(format, args...)}
}
