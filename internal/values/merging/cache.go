package merging

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// cacheVersion changes with the binary form, and whenever a deformation may get other masters or another start than before.
// The samples of package computed then change too.
const cacheVersion = "levels 4 "

// level returns that of a deformation. The key of an entry in the cache has all that decides the level, and its digest covers the key.
func (p *planner) level(d *deformation) (*level, error) {
	folder := cache.At(p.options.Cache)
	key := fmt.Sprint(cacheVersion, found.ArchiveVersion, d.family, d.wanted, d.degree, d.starts, d.choice)
	if stored := readLevel(folder.Load(key)); stored != nil && len(stored.system.Wanted) == len(d.wanted) {
		return stored, nil
	}
	l, err := derive(p.ctx, d, p.options)
	if err == nil && folder != nil {
		folder.Store(key, l.bytes())
	}
	return l, err
}
