package computed

import (
	"fmt"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// A store keeps finished batches in the user's folder and in the cache. Either may be nil.
type store struct {
	folder, cache *cache.Folder
	// note, if set, is told of the first batch that the folder does not take. The user relies on that one to resume.
	note  func(string)
	noted sync.Once
}

func (s *store) keep(name string, content []byte) {
	s.keepInFolder(name, content)
	s.cache.Store(name, content)
}

func (s *store) keepInFolder(name string, content []byte) {
	if err := s.folder.Write(name, content); err != nil && s.note != nil {
		s.noted.Do(func() {
			s.note(fmt.Sprintf("the run goes on, but a later one cannot resume it, since the work on masters cannot be kept: %v", err))
		})
	}
}

// load returns the samples of a batch of some size. If only the cache has them, the folder gets a copy.
func (s *store) load(name string, dimensions, integrals int) (samples, bool) {
	if found, ok := decode(s.folder.Load(name)); ok && found.hasSize(dimensions, integrals) {
		return found, true
	}
	content := s.cache.Load(name)
	found, ok := decode(content)
	if !ok || !found.hasSize(dimensions, integrals) {
		return samples{}, false
	}
	s.keepInFolder(name, content)
	return found, true
}
