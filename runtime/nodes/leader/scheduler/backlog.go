package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/bitset"
)

// maxTries is how often a vertex may lose or abort before it runs with no rival.
const maxTries = 4

// backlog is the vertices of a round that are pending and in no task.
type backlog struct {
	fresh  []uint32 // all that were pending at the start, in order
	cursor int      // those before it have been issued
	hubs   int      // those before it make the first task

	retries  []uint32
	waited   int // tasks issued since the oldest retry came back
	stubborn []uint32
	tries    map[uint32]uint8
}

func newBacklog(pending *bitset.Set, hubs int) *backlog {
	b := &backlog{fresh: slices.AppendSeq(make([]uint32, 0, pending.Len()), pending.All()), tries: map[uint32]uint8{}}
	b.hubs, _ = slices.BinarySearch(b.fresh, uint32(hubs))
	return b
}

// giveBack takes the vertices of an ended task that are still pending.
func (b *backlog) giveBack(vertices []uint32, pending *bitset.Set, conflicted bool) (returned int) {
	for _, vertex := range vertices {
		if !pending.Has(vertex) {
			continue
		}
		if returned++; conflicted {
			b.tries[vertex]++
		}
		if b.tries[vertex] >= maxTries {
			b.stubborn = append(b.stubborn, vertex)
		} else {
			b.retries = append(b.retries, vertex)
		}
	}
	return returned
}

func (b *backlog) takeFresh(end int) []uint32 {
	vertices := b.fresh[b.cursor:end]
	if b.cursor = end; len(b.retries) > 0 {
		b.waited++
	}
	return vertices
}

// take removes a pool's first batch, less what a late task has committed meanwhile.
// Vertices that lost to each other meet in it, where they need no lock.
func take(pool *[]uint32, batch int, pending *bitset.Set) []uint32 {
	slices.Sort(*pool)
	size := min(batch, len(*pool))
	vertices := slices.Clone((*pool)[:size])
	*pool = (*pool)[size:]
	return slices.DeleteFunc(vertices, func(vertex uint32) bool { return !pending.Has(vertex) })
}
