package computed

import (
	"context"
	"errors"
	"hash/crc32"
)

// A Share is what one of several processes with one folder does of the batches: share I of N, counting from 1.
// Share 0 does only what all need, which is the equations and the survey. The zero value is all the work.
type Share struct{ I, N int }

// ErrShareDone takes the place of the series once a share is in the folder.
var ErrShareDone = errors.New("the share of the samples is done")

// runShare is run for the batches that are shared. Any that prove necessary later are left to the run that has no share.
func (s *sampler) runShare(ctx context.Context, batches []batch) ([]samples, error) {
	share := s.pool.share
	if share.N == 0 {
		return s.run(ctx, batches)
	}
	// Each chain starts with another share, as most have fewer batches than there are shares.
	first := int(crc32.ChecksumIEEE([]byte(s.name)) % uint32(share.N))
	var own []batch
	for i, b := range batches {
		if (first+i)%share.N+1 == share.I {
			own = append(own, b)
		}
	}
	var err error
	if share.I == 0 {
		_, err = s.planned(ctx)
	} else {
		_, err = s.run(ctx, own)
	}
	if err != nil {
		return nil, err
	}
	return nil, ErrShareDone
}
