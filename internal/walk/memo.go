package walk

import (
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// unfinished marks an integral whose terms are still being walked. To meet it again is a cycle.
const unfinished = Zero - 1

// A memo is a hash table from integrals to nodes, with linear probing.
type memo struct {
	entries []memoEntry // a power of two of them
	shift   uint        // takes a hash to a position
	used    int
}

type memoEntry struct {
	key  rules.Key
	node Node
}

func newMemo() memo {
	const firstBits = 10
	return memo{entries: make([]memoEntry, 1<<firstBits), shift: 64 - firstBits}
}

// find returns the entry of a key, or the empty one where it belongs. The entry is valid until grow.
func (m *memo) find(key rules.Key) *memoEntry {
	for i := key.Hash() >> m.shift; ; i = (i + 1) & uint64(len(m.entries)-1) {
		if e := &m.entries[i]; e.key == key || e.key == (rules.Key{}) {
			return e
		}
	}
}

func (m *memo) full() bool { return 3*m.used >= 2*len(m.entries) }

func (m *memo) bytes() int { return len(m.entries) * int(unsafe.Sizeof(memoEntry{})) }

// grow doubles the table. Positions come from a hash's high bits, so the copy runs in order through memory.
func (m *memo) grow() {
	old := m.entries
	m.entries, m.shift = make([]memoEntry, 2*len(old)), m.shift-1
	for i := range old {
		if old[i].key != (rules.Key{}) {
			*m.find(old[i].key) = old[i]
		}
	}
}
