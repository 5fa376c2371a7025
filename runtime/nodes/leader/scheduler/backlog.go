package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// maxTries is how often a vertex may lose or abort before it runs with no rival.
const maxTries = 4

// backlog is the vertices of a round that are pending and in no task.
type backlog struct {
	fresh  []uint32 // all that were pending at the start, in order
	cursor int      // those before it have been issued
	hubs   int      // those before it make the first task

	retries       []uint32
	waited        int      // tasks issued since the oldest retry came back
	serialRetries []uint32 // which run with nothing beside them, so that no vertex starves
	tries         map[uint32]uint8
}

// refill starts on a round. It reuses the list of the last, whose tasks are void.
func (b *backlog) refill(pending *cells.Set, hubs int) {
	*b = backlog{fresh: pending.Members(b.fresh[:0]), tries: map[uint32]uint8{}}
	b.hubs, _ = slices.BinarySearch(b.fresh, uint32(hubs))
}

// blame counts a try for each vertex that met a conflict.
func (b *backlog) blame(losers []uint32, aborts []certifier.Abort, pending *cells.Set) {
	count := func(vertex uint32) {
		if pending.Has(vertex) {
			b.tries[vertex] = min(b.tries[vertex]+1, maxTries)
		}
	}
	for _, vertex := range losers {
		count(vertex)
	}
	for _, abort := range aborts {
		count(abort.Vertex)
	}
}

// isolate has vertices run with nothing beside them, once they are given back.
func (b *backlog) isolate(vertices []uint32) {
	for _, vertex := range vertices {
		b.tries[vertex] = maxTries
	}
}

// giveBack takes the vertices of an ended task that are still pending.
func (b *backlog) giveBack(vertices []uint32, pending *cells.Set) {
	for _, vertex := range vertices {
		switch {
		case !pending.Has(vertex):
		case b.tries[vertex] >= maxTries:
			b.serialRetries = append(b.serialRetries, vertex)
		default:
			b.retries = append(b.retries, vertex)
		}
	}
}

func (b *backlog) takeFresh(end int) []uint32 {
	vertices := b.fresh[b.cursor:end]
	b.cursor = end
	if len(b.retries) > 0 {
		b.waited++
	}
	return vertices
}

// take removes a pool's first vertices, less what a late task has committed meanwhile.
// Vertices that lost to each other meet in them, where they need no lock.
func take(pool *[]uint32, howMany func(sorted []uint32) int, pending *cells.Set) []uint32 {
	slices.Sort(*pool)
	size := howMany(*pool)
	vertices := slices.Clone((*pool)[:size])
	*pool = (*pool)[size:]
	return slices.DeleteFunc(vertices, func(vertex uint32) bool { return !pending.Has(vertex) })
}
