package ui

import (
	"context"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

const (
	cachedBlockBytes = 64 << 20
	// blockInterval is the least time between two blocks that are loaded for a running job's lists.
	blockInterval = 400 * time.Millisecond
	// unnamed stands for a name whose block is yet to be loaded.
	unnamed = "…"
)

// names loads a graph's blocks one by one, as their vertices come up.
type names struct {
	stored inspect.Archive
	blocks map[int]*blocks.Block
	bytes  int
	loaded time.Time
}

// find returns a vertex's name and degree. If throttled, it may leave the name for a later call,
// so that a page takes little from a running job.
func (n *names) find(ctx context.Context, position uint32, throttled bool) (name string, degree int) {
	graph := n.stored.Spec.Graph
	if int(position) >= graph.Vertices {
		return unnamed, 0
	}
	index := blocks.IndexOf(graph.Blocks, position)
	if n.blocks[index] == nil && (!throttled || time.Since(n.loaded) >= blockInterval) {
		n.load(ctx, index)
	}
	block := n.blocks[index]
	if block == nil {
		return unnamed, 0
	}
	return block.Name(position), len(block.Arcs(position).Targets)
}

// load leaves a failure to the next call: the counts are worth showing without names.
func (n *names) load(ctx context.Context, index int) {
	n.loaded = time.Now()
	graph := n.stored.Spec.Graph
	data, err := n.stored.Source.Load(ctx, job.BlockName(index))
	if err != nil {
		return
	}
	block, err := blocks.DecodeAt(data, graph.Blocks, index, graph.Vertices)
	if err != nil {
		return
	}
	if n.blocks == nil || n.bytes+block.Size() > cachedBlockBytes {
		n.blocks = map[int]*blocks.Block{}
		n.bytes = 0
	}
	n.bytes += block.Size()
	n.blocks[index] = block
}
