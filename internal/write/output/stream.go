package output

import (
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

const (
	// A chunk of chunkBytes is enough to hide the cost of a write, and little enough to stay in cache.
	chunkBytes = 128 << 10
	// resultsPerChunk is the most in one, since some may be far longer than the others.
	resultsPerChunk = 32
	// buffersPerWorker lets a worker fill one chunk while its last is written.
	buffersPerWorker = 2
)

// A layout is a file as a header, some entries and a footer. Entries may be formatted in any order.
type layout struct {
	header, footer string
	entries        int
	appendEntry    func(dst []byte, i int) []byte
}

// write writes the file in order. Up to jobs goroutines format it,
// and only a few chunks of text are in memory at a time.
func (l layout) write(ctx context.Context, w io.Writer, jobs int) error {
	perChunk := l.entriesPerChunk()
	chunks := max(1, (l.entries+perChunk-1)/perChunk)
	appendChunk := func(dst []byte, chunk int) []byte {
		dst = appendIf(dst, chunk == 0, l.header)
		for i := chunk * perChunk; i < min(l.entries, (chunk+1)*perChunk); i++ {
			dst = l.appendEntry(dst, i)
		}
		return appendIf(dst, chunk == chunks-1, l.footer)
	}
	if workers := min(jobs, chunks); workers > 1 {
		return writeInParallel(ctx, w, chunks, workers, appendChunk)
	}
	var text []byte
	for chunk := range chunks {
		text = appendChunk(text[:0], chunk)
		if err := writeUnlessCancelled(ctx, w, text); err != nil {
			return err
		}
	}
	return nil
}

// entriesPerChunk goes by the length of the entry in the middle.
func (l layout) entriesPerChunk() int {
	if l.entries <= resultsPerChunk {
		return 1
	}
	return min(resultsPerChunk, 1+chunkBytes/(1+len(l.appendEntry(nil, l.entries/2))))
}

// writeInParallel deals the chunks to the workers in turn, and collects them in the same turn.
func writeInParallel(ctx context.Context, w io.Writer, chunks, workers int, appendChunk func([]byte, int) []byte) error {
	group, ctx := errgroup.WithContext(ctx)
	// These are unbuffered: once a worker has handed over a chunk, the one before it has been written.
	filled := make([]chan []byte, workers)
	for worker := range filled {
		filled[worker] = make(chan []byte)
		group.Go(panics.AsError(func() error {
			var buffers [buffersPerWorker][]byte
			for chunk := worker; chunk < chunks; chunk += workers {
				buffer := &buffers[chunk/workers%buffersPerWorker]
				*buffer = appendChunk((*buffer)[:0], chunk)
				select {
				case filled[worker] <- *buffer:
				case <-ctx.Done():
					return context.Cause(ctx)
				}
			}
			return nil
		}))
	}
	group.Go(panics.AsError(func() error {
		for chunk := range chunks {
			select {
			case text := <-filled[chunk%workers]:
				if err := writeUnlessCancelled(ctx, w, text); err != nil {
					return err
				}
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		}
		return nil
	}))
	return group.Wait()
}

func writeUnlessCancelled(ctx context.Context, w io.Writer, text []byte) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	_, err := w.Write(text)
	return err
}
