package output

import (
	"context"
	"io"
	"maps"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// CanSpool reports whether the text of a result is independent of the others, so that a [Spool] can write the format.
func (f *Format) CanSpool() bool { return f.system == nil }

// A Spool takes results in any order and keeps their text in a file, so that they need not all be in memory at once.
type Spool struct {
	format   *Format
	variable dim.Variable
	file     *os.File
	size     atomic.Int64
	spans    []struct{ offset, length int64 } // by position

	// The header depends on the masters, and on whether any coefficient is open. These terms tell it that.
	mutex   sync.Mutex
	samples map[sampleKind]amplitude.ResultTerm
}

type sampleKind struct {
	master feynman.Master
	isOpen bool
}

// NewSpool returns a spool for count results, which uses an empty file.
func (f *Format) NewSpool(file *os.File, count int, variable dim.Variable) *Spool {
	return &Spool{format: f, variable: variable, file: file, spans: make([]struct{ offset, length int64 }, count),
		samples: map[sampleKind]amplitude.ResultTerm{}}
}

// Add takes results, with their positions in the output. It is safe for concurrent use.
func (s *Spool) Add(positions []int, results []amplitude.Result) error {
	// An entry's text depends only on whether it is the first.
	pair := make([]amplitude.Result, 2)
	l := s.format.plain(pair, s.variable)
	var text []byte
	for i, position := range positions {
		s.mutex.Lock()
		for _, term := range results[i].Terms {
			s.samples[sampleKind{term.Master, term.Coefficient.Open() != nil}] = term
		}
		s.mutex.Unlock()
		pair[min(position, 1)] = results[i]
		text = l.appendEntry(text[:0], min(position, 1))
		span := &s.spans[position]
		span.length = int64(len(text))
		span.offset = s.size.Add(span.length) - span.length
		if _, err := s.file.WriteAt(text, span.offset); err != nil {
			return err
		}
	}
	return nil
}

// Write writes what [Format.Write] would, once all results are added.
func (s *Spool) Write(ctx context.Context, w io.Writer) error {
	var failure error
	l := s.format.plain([]amplitude.Result{{Terms: slices.Collect(maps.Values(s.samples))}}, s.variable)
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
