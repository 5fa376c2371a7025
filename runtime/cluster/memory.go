package cluster

import (
	"maps"
	"math/rand/v2"
	"sync"
	"weak"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
)

// memories holds what each job's nodes share in this process, for as long as a node or the job's plan needs it.
type memories struct {
	sync.Mutex
	byJob map[jobKey]weak.Pointer[resident.Memory]
}

// jobKey tells a job from a removed one of the same name.
type jobKey struct {
	id      string
	created int64
}

func (c *Cluster) memoryOf(spec *job.Spec) *resident.Memory {
	m := &c.memories
	m.Lock()
	defer m.Unlock()
	key := jobKey{spec.ID, spec.Created.UnixNano()}
	if memory := m.byJob[key].Value(); memory != nil {
		return memory
	}
	if m.byJob == nil {
		m.byJob = map[jobKey]weak.Pointer[resident.Memory]{}
	}
	maps.DeleteFunc(m.byJob, func(_ jobKey, memory weak.Pointer[resident.Memory]) bool { return memory.Value() == nil })
	memory := resident.New(spec, rand.Uint64()|1, c.MemoryBudget)
	m.byJob[key] = weak.Make(memory)
	return memory
}

// shareBlocks saves an embedded engine's workers from loading the blocks that their process has just stored.
func (c *Cluster) shareBlocks(p *plan.Plan) {
	if c.server == nil {
		return
	}
	memory := sync.OnceValue(func() *resident.Memory { return c.memoryOf(p.Spec) }) // the job has its name only by then
	p.KeepBlock = func(index int, block *blocks.Block) { memory().KeepBlock(index, block) }
}
