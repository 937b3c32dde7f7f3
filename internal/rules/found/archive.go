package found

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// ArchiveVersion belongs in the name of a stored archive. It changes with the format, the order of integrals,
// the form of the identities and the reach of the search.
const ArchiveVersion = "rules 5\n"

// An Archive holds the rules of a frame's sectors as bytes. A rule that is read from it is a hint like
// any other, so a wrong one costs only time. That no rule exists would have to be believed, and is not kept.
type Archive map[lines.Mask][]byte

// ReadArchive undoes [Archive.Bytes], as far as the bytes make sense.
func ReadArchive(data []byte) Archive {
	const header = 8
	a := Archive{}
	for len(data) >= header {
		sector, length := binary.LittleEndian.Uint32(data), binary.LittleEndian.Uint32(data[4:])
		if uint64(length) > uint64(len(data)-header) {
			break
		}
		a[lines.Mask(sector)], data = data[header:][:length], data[header+length:]
	}
	return a
}

// Bytes returns each sector's mask, the length of its entry, and that entry.
func (a Archive) Bytes() []byte {
	var data []byte
	for _, sector := range slices.Sorted(maps.Keys(a)) {
		data = binary.LittleEndian.AppendUint32(data, uint32(sector))
		data = binary.LittleEndian.AppendUint32(data, uint32(len(a[sector])))
		data = append(data, a[sector]...)
	}
	return data
}

// Keep stores a sector: its supports without a shortcut, and then its rules. A rule is its number of rows, its greatest depths,
// and each row's identity and offset.
func (a Archive) Keep(s *Sector) {
	data := s.failed.appendTo(nil)
	count := len(s.units)
	for _, r := range s.rules {
		data = binary.AppendUvarint(data, uint64(len(r.rows)))
		data = append(data, r.most[:count]...)
		for _, own := range r.rows {
			data = append(data, own.identity)
			for _, by := range own.offset[:count] {
				data = append(data, byte(by))
			}
		}
	}
	a[s.mask] = data
}

// Restore gives a new sector what was stored for it, up to the first item that makes no sense.
func (a Archive) Restore(s *Sector) {
	data, count := s.failed.readFrom(a[s.mask]), len(s.units)
	for len(data) > 0 {
		rows, used := binary.Uvarint(data)
		if used <= 0 || rows == 0 || rows > uint64(len(data)) || len(data) < used+count+int(rows)*(1+count) {
			return
		}
		var most depths
		copy(most[:], data[used:][:count])
		data = data[used+count:]
		if slices.Max(most[:]) > MaxIndex {
			return
		}
		r, ok := s.readRule(data[:int(rows)*(1+count)])
		if !ok {
			return
		}
		copy(r.most[:count], most[:])
		s.add(r)
		data = data[int(rows)*(1+count):]
	}
}

func (s *Sector) readRule(data []byte) (*rule, bool) {
	rows := make([]row, 0, len(data)/(1+len(s.units)))
	for item := range slices.Chunk(data, 1+len(s.units)) {
		own := row{identity: item[0]}
		for line, by := range item[1:] {
			own.offset[line] = int8(by)
			if own.offset[line] <= -farthest || own.offset[line] >= farthest {
				return nil, false
			}
		}
		if int(own.identity) >= len(s.identities) {
			return nil, false
		}
		rows = append(rows, own)
	}
	return s.newRule(rows), true
}

// appendTo writes each list as its length and its masks.
func (b *failedSupports) appendTo(data []byte) []byte {
	for _, supports := range b {
		data = binary.AppendUvarint(data, uint64(len(supports)))
		for _, support := range supports {
			data = binary.LittleEndian.AppendUint32(data, uint32(support))
		}
	}
	return data
}

// readFrom undoes appendTo, and returns the bytes that follow.
func (b *failedSupports) readFrom(data []byte) []byte {
	const maskBytes = 4
	for i := range b {
		count, used := binary.Uvarint(data)
		if used <= 0 || count > uint64(len(data)-used)/maskBytes {
			return nil
		}
		data = data[used:]
		for range count {
			b[i] = append(b[i], lines.Mask(binary.LittleEndian.Uint32(data)))
			data = data[maskBytes:]
		}
	}
	return data
}
