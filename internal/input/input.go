// Package input reads the integrals that a user asks for, from files as they
// are really saved. Whatever it cannot read is an [*Error] that names the place
// and the cause: nothing is skipped or guessed.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/grinder-ff/grinder-ff/topologies"
)

// MaxLineBytes bounds a line, so that an endless stream without line breaks is refused.
const MaxLineBytes = 1 << 20

// An Error is a fault in the text of the input.
type Error struct {
	Source       string // a file's name, or a description such as "<stdin>"
	Line, Column int    // from 1; columns count characters
	Cause        string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Source, e.Line, e.Column, e.Cause)
}

// Read returns the integrals that r lists, one a line, in order. Blank lines
// and comments, from '#' to the end of the line, are allowed. It stops at the
// first fault. An error that is not an [*Error] comes from r.
func Read(source string, r io.Reader) ([]topologies.Integral, error) {
	text, err := decode(r)
	if err != nil {
		return nil, err
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, MaxLineBytes)
	lines.Split(splitLines)

	var integrals []topologies.Integral
	p := parser{cursor: cursor{source: source}, lineCounts: map[*topologies.Family]int{}}
	for lines.Scan() {
		if err := lines.Err(); err != nil {
			return nil, err // The line was cut short by the failure, and is not at fault.
		}
		p.startLine(lines.Bytes())
		if !p.atEnd() {
			integral, err := p.integral()
			if err != nil {
				return nil, err
			}
			integrals = append(integrals, integral)
		}
		if err := p.finishLine(); err != nil {
			return nil, err
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, &Error{source, p.line + 1, 1, fmt.Sprintf("the line is longer than %d bytes; write one integral a line", MaxLineBytes)}
	} else if err != nil {
		return nil, err
	}
	return integrals, nil
}

// splitLines ends a line at LF, CRLF or a lone CR. A NUL ends it too, and
// stays in it, so that binary data is refused without waiting for a line break.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\n\r\x00")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0:
		return 0, nil, nil
	case data[end] == 0:
		return end + 1, data[:end+1], nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	case data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil // An LF may follow.
	}
	return end + 1, data[:end], nil
}
