package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// firstCollection is the heap size below which collecting costs more than fresh pages do.
	firstCollection = 32 << 20
	// usualFirstCollection is where the runtime starts. It scales that size by its percentage.
	usualFirstCollection = 4 << 20
)

// DelayCollection spares a small job the garbage collector, unless the user has set GOGC.
// After the first collection the usual ratio holds, and the limit of [Watch] holds throughout.
func DelayCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(100 * firstCollection / usualFirstCollection)
	// Any garbage will do that holds a pointer, which keeps it from sharing its allocation.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
