package worker

import (
	"fmt"
	"sort"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// A block that is on its way is looked for at these intervals, the first doubling to the last.
	firstLook, lastLook = time.Millisecond, 16 * time.Millisecond
	// After claimPatience a worker stops waiting for another's load, and loads the block itself.
	claimPatience = 2 * time.Second
	// readAhead is how many blocks past a task's own are fetched, since the next task's lie there.
	readAhead = 1
)

// prefetch starts to load a block, unless this process has it or is loading it.
func (w *Worker) prefetch(index int) {
	if index >= w.memory.Directory.Len() || !w.memory.ClaimBlock(index) {
		return
	}
	w.env.Load(job.BlockName(index), func(data []byte, err error) {
		_, _ = w.keep(index, data, err) // whoever needs the block tries again, and reports the error
	})
}

func (w *Worker) keep(index int, data []byte, err error) (block *blocks.Block, _ error) {
	if err == nil {
		block, err = blocks.DecodeAt(data, w.spec.Graph.Blocks, index, w.spec.Graph.Vertices)
	}
	w.memory.KeepBlock(index, block)
	if err != nil {
		return nil, fmt.Errorf("block %d of the graph: %w", index, err)
	}
	return block, nil
}

// block waits for a block, for as long as it takes.
func (a *attempt) block(index int) (block *blocks.Block) {
	defer a.pace.exclude()()
	waited := time.Duration(0)
	for look := firstLook; ; look = min(2*look, lastLook) {
		block = a.memory.Block(index)
		if block != nil {
			return block
		}
		if a.memory.ClaimBlock(index) || waited > claimPatience {
			break
		}
		a.fiber.Sleep(a.env, look)
		waited += look
	}
	a.fiber.Persist(a.env, a.noteWait, func() error {
		data, err := a.fiber.Load(a.env, job.BlockName(index))
		block, err = a.keep(index, data, err)
		return err
	})
	return block
}

// prefetchFor fetches the first blocks of sorted vertices side by side.
func (w *Worker) prefetchFor(vertices []uint32) {
	const mostAtOnce = 32
	blockOf := w.memory.Directory.IndexOf
	isStored := func(i int) bool { return int(vertices[i]) < w.spec.Graph.Vertices }
	last := -1
	for started := 0; len(vertices) > 0 && isStored(0) && started < mostAtOnce; started++ {
		last = blockOf(vertices[0])
		w.prefetch(last)
		next := sort.Search(len(vertices), func(i int) bool { return !isStored(i) || blockOf(vertices[i]) > last })
		vertices = vertices[next:]
	}
	w.prefetch(last + readAhead)
}

// wholeInput rebuilds the user's graph, once for each worker that needs it.
func (a *attempt) wholeInput() (*program.Outcome, error) {
	if a.input != nil && a.inputEdit == a.task.EditSeq {
		return a.input, nil
	}
	input, err := program.Join(a.spec, a.graph)
	a.input = input
	a.inputEdit = a.task.EditSeq
	return input, err
}
