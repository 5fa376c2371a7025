package framework

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// eachChunk is how many vertices a core takes at a time: few enough that hubs do not all fall to one.
const eachChunk = 1024

// EachVertex calls visit with the ID of every vertex, on all cores at once, as suits a check.
// Of the calls that fail or panic, it returns the error of the one with the least ID.
func (r *Result[V]) EachVertex(visit func(v int) error) error {
	vertices := len(r.Values)
	errs := make([]error, (vertices+eachChunk-1)/eachChunk)
	visitChunk := func(chunk int) error {
		for v := chunk * eachChunk; v < min((chunk+1)*eachChunk, vertices); v++ {
			if err := visit(v); err != nil {
				return err
			}
		}
		return nil
	}
	var taken atomic.Int64
	var cores sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(errs)) {
		cores.Go(func() {
			for {
				chunk := int(taken.Add(1)) - 1
				if chunk >= len(errs) {
					return
				}
				errs[chunk] = program.Guard(func() error { return visitChunk(chunk) })
			}
		})
	}
	cores.Wait()
	return cmp.Or(errs...)
}
