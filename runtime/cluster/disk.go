package cluster

import (
	"context"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// DiskUse returns the bytes in one copy of each job, with a pipeline's steps counted in. One whose size is not known is left out.
func (c *Cluster) DiskUse(ctx context.Context) (map[string]uint64, error) {
	sizes, err := c.bus.StoredBytes(ctx)
	for id, size := range sizes {
		parent, isStep := job.ParentOf(id)
		if _, known := sizes[parent]; isStep && known {
			sizes[parent] += size
		}
	}
	return sizes, err
}
