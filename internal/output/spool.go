package output

import (
	"bufio"
	"context"
	"io"
	"os"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// CanSpool reports whether the text of a result is independent of the others, so that a [Spool] can write the format.
func (f *Format) CanSpool() bool { return f.system == nil }

// A Spool takes results in any order and keeps their text in a file, so that they need not all be in memory at once.
type Spool struct {
	format   *Format
	variable amplitude.Variable
	file     *os.File
	size     int64
	spans    []struct{ offset, length int64 } // by position
}

// NewSpool returns a spool for count results, which uses an empty file.
func (f *Format) NewSpool(file *os.File, count int, variable amplitude.Variable) *Spool {
	return &Spool{format: f, variable: variable, file: file, spans: make([]struct{ offset, length int64 }, count)}
}

// Add takes results, with their positions in the output.
func (s *Spool) Add(positions []int, results []amplitude.Result) error {
	// An entry's text depends only on whether it is the first.
	pair := make([]amplitude.Result, 2)
	l, w := s.format.plain(pair, s.variable), bufio.NewWriterSize(s.file, 1<<18)
	var text []byte
	for i, position := range positions {
		pair[min(position, 1)] = results[i]
		text = l.appendEntry(text[:0], min(position, 1))
		if _, err := w.Write(text); err != nil {
			return err
		}
		s.spans[position].offset, s.spans[position].length = s.size, int64(len(text))
		s.size += int64(len(text))
	}
	return w.Flush()
}

// Write writes what [Format.Write] would, once all results are added.
func (s *Spool) Write(ctx context.Context, w io.Writer) error {
	var failure error
	l := s.format.plain(nil, s.variable)
	l.entries, l.appendEntry = len(s.spans), func(dst []byte, i int) []byte {
		start := len(dst)
		dst = append(dst, make([]byte, s.spans[i].length)...)
		if _, err := s.file.ReadAt(dst[start:], s.spans[i].offset); err != nil {
			failure = err
		}
		return dst
	}
	return l.write(ctx, writerFunc(func(text []byte) (int, error) {
		if failure != nil {
			return 0, failure
		}
		return w.Write(text)
	}), 1)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(text []byte) (int, error) { return f(text) }
