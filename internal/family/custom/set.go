package custom

import (
	"fmt"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Set is the families of one job. They agree on the signs of symbols, and may share units and masters.
type Set struct {
	ruleSet *rules.RuleSet
	// restoredSymbol returns the ω of a scale that is not required, or "" if there is to be no such scale.
	restoredSymbol func() string
	families       []*Family
	signs          signs // of all invariants, if the job is open

	mutex  sync.Mutex
	groups map[int]map[basisKey][]*Family // by loops
}

// NewSet returns an empty set. It asks for the symbol each time, since input may rename it.
func NewSet(ruleSet *rules.RuleSet, restoredSymbol func() string) *Set {
	return &Set{ruleSet: ruleSet, restoredSymbol: restoredSymbol, groups: map[int]map[basisKey][]*Family{}}
}

// New returns a family that is alone in its job.
func New(ruleSet *rules.RuleSet, definition Definition) *Family {
	s := NewSet(ruleSet, func() string { return feynman.Energy.Symbol })
	s.Add(s.Define(definition))
	return s.families[0]
}

// Define returns families whose signs and units suit each other and the set. It does not add them.
func (s *Set) Define(definitions ...Definition) []*Family {
	families := make([]*Family, len(definitions))
	for i, definition := range definitions {
		families[i] = s.newFamily(definition)
	}
	if len(families) > 0 && definitions[0].IsOpen {
		settleSigns(s.signs, families)
	} else {
		shareSigns(s.families, families)
	}
	shareEnergies(s.families, families)
	return families
}

// Add takes families from Define. No reduction may be running.
func (s *Set) Add(families []*Family) {
	s.families = slices.Concat(s.families, families)
	clear(s.groups)
	if len(families) > 0 && families[0].Definition.IsOpen {
		s.signs = families[0].shared
	}
}

// Families returns those that were added, in order.
func (s *Set) Families() []*Family { return s.families }

// A basisKey is what families of equal loops must have in common to share a basis.
type basisKey struct {
	unit  Unit
	units units
	gram  string
}

// Group returns the families that share a basis with this one, which is among them unless it has no shape.
// Callers must not change the list.
func (f *Family) Group() []*Family {
	s, loops := f.set, f.Loops()
	if f.general().err != nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.groups[loops] == nil {
		s.groups[loops] = map[basisKey][]*Family{}
		for _, other := range s.families {
			if other.Loops() == loops && other.general().err == nil {
				key := other.basisKey()
				s.groups[loops][key] = append(s.groups[loops][key], other)
			}
		}
	}
	return slices.Clip(s.groups[loops][f.basisKey()])
}

func (f *Family) basisKey() basisKey {
	g := f.general()
	return basisKey{f.Definition.Unit, g.units, fmt.Sprint(g.shape.List.Space.Gram)}
}
