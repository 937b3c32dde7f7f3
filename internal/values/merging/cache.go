package merging

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// cacheVersion changes whenever a deformation may get another level than before, so that the cache cannot change a result.
const cacheVersion = "merged lines 2"

// level returns that of a deformation. An entry of the cache counts only if its digest covers all that decides the level.
func (p *planner) level(d *deformation) (*level, error) {
	folder, key := cache.At(p.options.Cache), fmt.Sprint(cacheVersion, d.family, d.wanted, d.degree, d.starts)
	if stored := new(level); decode(folder.Load(key), stored, (*codec).level) == nil && len(stored.system.Wanted) == len(d.wanted) {
		return stored, nil
	}
	l, err := derive(p.ctx, d, p.options)
	if err == nil && folder != nil {
		folder.Store(key, encode(l, (*codec).level))
	}
	return l, err
}
