package progress

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBarShowsOnlyInLongRunsAndErasesItself(t *testing.T) {
	show := func(length time.Duration) string {
		var screen strings.Builder
		synctest.Test(t, func(*testing.T) {
			bar := start(&screen, func() int { return defaultWidth })
			bar.SetStatus("nodes 7")
			time.Sleep(length)
			bar.Stop()
		})
		return screen.String()
	}
	if got := show(delay / 2); got != "" {
		t.Errorf("a short run shows %q", got)
	}
	want := "\r[===            ] 0s  nodes 7\x1b[K\r[ ===           ] 0s  nodes 7\x1b[K\r\x1b[K"
	if got := show(delay + 3*frameTime/2); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFrameNeverWraps(t *testing.T) {
	for width := 1; width < 4*travel; width++ {
		if line := render(width, time.Hour, strings.Repeat("x", 99), width); len(line) != width-1 {
			t.Errorf("width %d: %q", width, line)
		}
	}
}

func TestNoBarOffATerminal(t *testing.T) {
	file, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	bar := Start(file)
	if bar != nil {
		t.Error("got a bar")
	}
	bar.SetStatus("ignored")
	bar.Stop()
}

func TestBarEstimatesTheTimeLeftFromThePace(t *testing.T) {
	var screen strings.Builder
	synctest.Test(t, func(*testing.T) {
		bar := start(&screen, func() int { return defaultWidth })
		time.Sleep(time.Minute + frameTime/2) // The time before the length is known does not count.
		bar.SetCompleted(0.1)
		time.Sleep(10 * time.Second)
		bar.SetCompleted(0.4)
		time.Sleep(frameTime)
		bar.Stop()
	})
	frames := strings.Split(screen.String(), "\r")
	if got, want := frames[len(frames)-2], "[======         ] 1m10s, about 20s left  \x1b[K"; got != want || strings.Count(screen.String(), "left") != 1 {
		t.Errorf("the last frame is %q, and should be the only one like %q", got, want)
	}
}
