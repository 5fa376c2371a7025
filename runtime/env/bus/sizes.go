package bus

import (
	"context"
	"errors"
	"sync"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// sizesAtOnce is how many streams are asked their size at a time.
const sizesAtOnce = 32

// StoredBytes returns the size of one copy of each job's streams. A job is left out
// if one of them does not answer in time, so that no figure is too low.
//
// It asks stream by stream, since a list of them all needs a permission that no role has.
func (b *Bus) StoredBytes(ctx context.Context) (map[string]uint64, error) {
	names, err := b.streamNames(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	sizes := map[string]uint64{}
	var silent []string
	var mutex sync.Mutex
	var group errgroup.Group
	group.SetLimit(sizesAtOnce)
	for _, name := range names {
		id, found := OwnerOf(name)
		if !found {
			continue
		}
		group.Go(func() error {
			stream, err := b.js.Stream(ctx, name)
			mutex.Lock()
			defer mutex.Unlock()
			if err == nil {
				sizes[id] += stream.CachedInfo().State.Bytes
			} else if !errors.Is(err, jetstream.ErrStreamNotFound) {
				silent = append(silent, id)
			}
			return nil
		})
	}
	err = group.Wait()
	for _, id := range silent {
		delete(sizes, id)
	}
	return sizes, err
}
