package walk

import (
	"math/bits"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// unfinished marks an integral whose terms are still being walked. To meet it again is a cycle.
const unfinished = graph.Zero - 1

// A Memo maps integrals to nodes. It needs a Reset before its first use.
//
// A walk is bound by cache misses. So the hash table, which is read at random, holds only a word for
// each integral: the high half of its hash, and its position among the records. The records are in the
// order of their first visit, where most of those that are met again are recent.
type Memo[Key comparable] struct {
	table   []uint64 // a power of two of them, probed linearly; 0 is empty
	shift   uint     // takes a hash to a position in the table
	records []*[recordsPerChunk]record[Key]
	used    uint32
	spare   [spareBits][]uint64 // outgrown tables by their bits, for use after a reset
	touched uint64              // keeps the loads of touch alive
}

type record[Key comparable] struct {
	key  Key
	node graph.Node
}

const (
	recordsPerChunk = 1 << 9
	positionMask    = 1<<32 - 1
	firstBits       = 9
	spareBits       = 20
)

// Reset empties the memo, and gives it room for about so many integrals.
func (m *Memo[Key]) Reset(integrals int) {
	m.used = 0
	m.replaceTable(max(firstBits, uint(bits.Len(uint(2*integrals)))))
}

// replaceTable takes an empty table with 2^size entries.
func (m *Memo[Key]) replaceTable(size uint) {
	if old := 64 - m.shift; old < spareBits {
		m.spare[old] = m.table
	}
	m.shift = 64 - size
	if size < spareBits && m.spare[size] != nil {
		m.table = m.spare[size]
	} else {
		m.table = make([]uint64, 1<<size)
		hugepage.Advise(m.table)
	}
	clear(m.table) // A fresh page that is read before it is written faults twice.
}

// Touch starts to load the table's entry for a hash, so that the cache misses of several overlap.
func (m *Memo[Key]) Touch(hash uint64) { m.touched += m.table[hash>>m.shift] }

// Find returns the place of a key's node, which stays valid until a Reset. A key that was not seen is added.
func (m *Memo[Key]) Find(key Key, hash uint64) (node *graph.Node, seen bool) {
	r, isNew := m.find(key, hash)
	if m.full() {
		m.grow()
	}
	return &r.node, !isNew
}

// find returns the record of a key. If the key is new, so is the record, and its node is unfinished.
func (m *Memo[Key]) find(key Key, hash uint64) (r *record[Key], isNew bool) {
	i := hash >> m.shift
	for ; m.table[i] != 0; i = (i + 1) & uint64(len(m.table)-1) {
		if entry := m.table[i]; entry^hash <= positionMask {
			position := uint32(entry) - 1
			if r = &m.records[position/recordsPerChunk][position%recordsPerChunk]; r.key == key {
				return r, false
			}
		}
	}
	if int(m.used) == len(m.records)*recordsPerChunk {
		m.records = append(m.records, new([recordsPerChunk]record[Key]))
	}
	r = &m.records[m.used/recordsPerChunk][m.used%recordsPerChunk]
	m.used++
	*r, m.table[i] = record[Key]{key, unfinished}, hash&^positionMask|uint64(m.used)
	return r, true
}

func (m *Memo[Key]) full() bool { return 2*int(m.used) >= len(m.table) }

func (m *Memo[Key]) tableBytes() int { return len(m.table) * int(unsafe.Sizeof(m.table[0])) }

func (m *Memo[Key]) bytes() int {
	return m.tableBytes() + int(m.used)*int(unsafe.Sizeof(record[Key]{}))
}

// grow doubles the table. Positions come from a hash's high bits, so the copy runs in order through memory.
func (m *Memo[Key]) grow() {
	old := m.table
	m.replaceTable(64 - m.shift + 1)
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		i := entry >> m.shift
		for m.table[i] != 0 {
			i = (i + 1) & uint64(len(m.table)-1)
		}
		m.table[i] = entry
	}
}
