package cluster

import (
	"context"
	"time"
)

// upkeepInterval is short, since a stream with two copies is slow to survive the loss of either.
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

// keepCopies gives three copies to the registry, and to each stream that went short of one while a node was away.
func (c *Cluster) keepCopies(ctx context.Context) {
	registryWhole := false // format 1 could leave it with one copy, and no mark
	for ; ctx.Err() == nil; sleep(ctx, upkeepInterval) {
		if !c.bus.Clustered() {
			continue
		}
		if !registryWhole {
			registryWhole = c.createRegistry(ctx) == nil && c.registry.Widen(ctx) == nil
		}
		if err := c.bus.WidenShort(ctx); err != nil && ctx.Err() == nil {
			c.log.Trace().Err(err).Msg("a stream is still short of a copy")
		}
	}
}
