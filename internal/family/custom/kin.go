package custom

import (
	"fmt"
	"slices"
	"sync"
)

// A kinship sorts the families of one job by the basis that they share. It is safe for concurrent use.
type kinship struct {
	mutex sync.Mutex
	kin   map[*Family][]*Family
}

// Kin returns the families that share a basis with this one, which is among them unless it has no shape.
// Callers must not change the list.
func (f *Family) Kin() []*Family {
	k := f.kinship
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if _, known := k.kin[f]; !known {
		k.sort(f.fellows, f.Loops())
	}
	return k.kin[f]
}

// sort finds the kin of all families with so many loops. Each is compared only with those that look alike.
func (k *kinship) sort(families []*Family, loops int) {
	type look struct {
		unit  Unit
		units units
		gram  string
	}
	if k.kin == nil {
		k.kin = map[*Family][]*Family{}
	}
	alike := map[look][][]*Family{}
	for _, f := range families {
		if f.Loops() != loops {
			continue
		}
		g := f.general()
		if g.err != nil {
			k.kin[f] = nil
			continue
		}
		key := look{f.Definition.Unit, g.units, fmt.Sprint(g.shape.List.Space.Gram)}
		if i := slices.IndexFunc(alike[key], func(kin []*Family) bool { return f.sharesBasis(kin[0]) }); i >= 0 {
			alike[key][i] = append(alike[key][i], f)
		} else {
			alike[key] = append(alike[key], []*Family{f})
		}
	}
	for _, groups := range alike {
		for _, kin := range groups {
			for _, f := range kin {
				k.kin[f] = slices.Clip(kin)
			}
		}
	}
}
