// Package resident is the memory that a job's nodes share when they run in one process: the
// graph's blocks, and pages of cells. Neither ever changes, so sharing saves copies and can
// alter no result. A node finds nothing here but what a message or the stored job entitles it to.
package resident

import (
	"sync"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// DefaultBudget is how many bytes of a job's blocks and pages a process keeps.
const DefaultBudget = 2 << 30

// Memory is one process's share of one job. It is safe for concurrent use.
type Memory struct {
	// Process tells this memory from every other of the job. It is not zero.
	Process   uint64
	Budget    int
	Directory *blocks.Directory

	mutex sync.Mutex
	size  int // of the blocks and pages
	clock uint64

	blocks []keptBlock
	pages  map[uint32]*cells.Page // the latest that workers have fetched, by name

	offers  map[uint64]*cells.View
	offered uint64
}

// New returns an empty memory. A budget of zero is the default.
func New(spec *job.Spec, process uint64, budget int) *Memory {
	if budget == 0 {
		budget = DefaultBudget
	}
	m := &Memory{Process: process, Budget: budget, pages: map[uint32]*cells.Page{}, offers: map[uint64]*cells.View{}}
	if starts := spec.Graph.Blocks; len(starts) > 0 {
		m.Directory = blocks.NewDirectory(starts, spec.Graph.Vertices)
		m.blocks = make([]keptBlock, len(starts))
	}
	return m
}

// makeRoom drops the blocks that were used least lately, unless pages take most of the budget.
func (m *Memory) makeRoom(size int) {
	for m.size+size > m.Budget {
		oldest, blockBytes := m.oldestBlock()
		switch {
		case oldest != nil && (blockBytes > m.Budget/2 || len(m.pages) == 0):
			m.size -= oldest.block.Size()
			oldest.block = nil
		case len(m.pages) > 0:
			clear(m.pages)
			m.size = blockBytes
		default:
			return
		}
	}
}
