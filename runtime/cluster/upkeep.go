package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// upkeepInterval is short, since a job with two copies cannot survive the loss of either.
const upkeepInterval = 500 * time.Millisecond

// keepUp looks after what is stored, until ctx ends. Several processes may do so at once.
func (c *Cluster) keepUp(ctx context.Context) {
	for c.restoreLostEntries(ctx) != nil {
		if !sleep(ctx, upkeepInterval) {
			return
		}
	}
	c.wakeStranded(ctx)
	if c.server == nil && c.conn.ConnectedClusterName() == "" && c.bus.SkipsSyncs(ctx) {
		c.warnOnce("this NATS server acknowledges writes too quickly to be syncing them, so a power cut can lose commits: set 'sync_interval: always' in its jetstream block")
	}
	if c.server == nil || c.bus.Clustered() {
		c.keepCopies(ctx)
	}
}

// keepCopies gives three copies to the registry, and to each job that was stored while a node was away.
func (c *Cluster) keepCopies(ctx context.Context) {
	var listing Listing
	var registryWhole bool
	whole := map[string]bool{} // by job
	for ; ctx.Err() == nil; sleep(ctx, upkeepInterval) {
		if !c.bus.Clustered() {
			continue
		}
		if !registryWhole {
			registryWhole = c.createRegistry(ctx) == nil && c.registry.Widen(ctx) == nil
		}
		listing, _ = c.Relist(ctx, listing) // the earlier one will do until the next turn
		for id, one := range listing.found {
			if one.err == nil && one.entry.ShortOfCopies && !whole[id] {
				whole[id] = c.widen(ctx, id)
			}
		}
	}
}

// widen reports whether nothing is left to do.
func (c *Cluster) widen(ctx context.Context, id string) bool {
	stored, err := c.open(id)
	if err == nil {
		err = stored.Widen(ctx)
	}
	if err != nil && ctx.Err() == nil {
		c.log.Trace().Err(err).Str("job", id).Msg("the job is still short of copies")
	}
	return err == nil || errors.Is(err, jetstream.ErrStreamNotFound)
}
