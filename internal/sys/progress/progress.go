// Package progress shows on a terminal that a long run is alive. The bar swings as long as
// the length of the work is unknown. From then on it fills, beside an estimate of the time left.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	delay        = 500 * time.Millisecond // a shorter run shows nothing
	frameTime    = 100 * time.Millisecond
	slider       = "==="
	travel       = 12 // cells over which the slider moves
	defaultWidth = 80
	eraseToEnd   = "\x1b[K"
)

// A Bar redraws one line until it is stopped. A nil Bar shows nothing.
type Bar struct {
	status     atomic.Pointer[string]
	stop, done chan struct{}

	mutex    sync.Mutex
	estimate estimate
}

// An estimate takes the work to go on at the pace that it has had since its length became known.
type estimate struct {
	began            time.Time
	first, completed float64 // fractions of the work: then, and now
}

// left returns the time that the rest will take, or false if there is too little to go by.
func (e estimate) left(now time.Time) (time.Duration, bool) {
	const enough = time.Second
	took := now.Sub(e.began)
	if e.completed <= e.first || e.completed >= 1 || took < enough {
		return 0, false
	}
	const longest = 1000 * time.Hour
	return time.Duration(min(float64(took)*(1-e.completed)/(e.completed-e.first), float64(longest))), true
}

// Start returns a bar on the terminal, or nil if file is not one that can redraw a line.
func Start(file *os.File) *Bar {
	descriptor := int(file.Fd())
	if !term.IsTerminal(descriptor) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return start(file, func() int {
		if width, _, err := term.GetSize(descriptor); err == nil && width > 0 {
			return width
		}
		return defaultWidth
	})
}

func start(w io.Writer, width func() int) *Bar {
	bar := &Bar{stop: make(chan struct{}), done: make(chan struct{})}
	bar.SetStatus("")
	go func() {
		defer close(bar.done)
		began := time.Now()
		timer := time.NewTimer(delay)
		// A terminal that cannot be written to is no reason to stop the work.
		for frame := 0; ; frame++ {
			select {
			case <-timer.C:
				_, _ = io.WriteString(w, "\r"+bar.frame(frame, began, width())+eraseToEnd)
				timer.Reset(frameTime)
			case <-bar.stop:
				if frame > 0 {
					_, _ = io.WriteString(w, "\r"+eraseToEnd)
				}
				return
			}
		}
	}()
	return bar
}

func (b *Bar) frame(number int, began time.Time, width int) string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if left, isKnown := b.estimate.left(time.Now()); isKnown {
		return renderFilled(b.estimate.completed, time.Since(began), left, *b.status.Load(), width)
	}
	return render(number, time.Since(began), *b.status.Load(), width)
}

// renderFilled returns a frame for work of a known length.
func renderFilled(completed float64, elapsed, left time.Duration, status string, width int) string {
	const cells = travel + len(slider)
	line := fmt.Sprintf("[%-*s] %v, about %v left  %s", cells, strings.Repeat("=", int(completed*float64(cells))),
		elapsed.Truncate(time.Second), max(left.Round(time.Second), time.Second), status)
	return line[:min(len(line), width-1)]
}

// render returns one frame, short enough not to wrap.
func render(frame int, elapsed time.Duration, status string, width int) string {
	position := frame % (2 * travel)
	position = min(position, 2*travel-position)
	line := fmt.Sprintf("[%s%s%s] %v  %s", strings.Repeat(" ", position), slider,
		strings.Repeat(" ", travel-position), elapsed.Truncate(time.Second), status)
	return line[:min(len(line), width-1)]
}

// SetStatus sets the ASCII text beside the bar. Any goroutine may call it.
func (b *Bar) SetStatus(status string) {
	if b != nil {
		b.status.Store(&status)
	}
}

// SetCompleted tells which fraction of the work is done, or 0 if that is unknown. Any goroutine may call it.
func (b *Bar) SetCompleted(fraction float64) {
	if b == nil {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.estimate.completed <= 0 {
		b.estimate.began, b.estimate.first = time.Now(), fraction
	}
	b.estimate.first, b.estimate.completed = min(b.estimate.first, fraction), max(fraction, 0)
}

// Stop erases the bar. Call it once.
func (b *Bar) Stop() {
	if b != nil {
		close(b.stop)
		<-b.done
	}
}
