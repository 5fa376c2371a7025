package lcc

import (
	"cmp"
	"runtime"
	"slices"
	"sync"

	"github.com/sanguine-graph/sanguine/framework"
)

const (
	// hubDegree is the mean degree at an edge's end above which hubs dominate.
	hubDegree = 256
	// mostEdgeEnds keeps the copy of the graph to half a gigabyte.
	mostEdgeEnds = 1 << 28
	// mostCores bounds the memory of the counts, of which each core has its own.
	mostCores = 8
)

// ranked is an undirected graph whose vertices are numbered by falling degree.
// Each lists only its neighbours of lower number, so even a hub's list is short.
type ranked [][]uint32

// countWhole finds each triangle once, from its vertex of least degree, as Chiba and Nishizeki do.
func countWhole(job *framework.Quiet[float64]) {
	degrees := make([]int, job.NumVertices())
	ids := make([]int, len(degrees)) // by rank
	for id := range ids {
		ids[id] = id
		degrees[id] = job.At(id).Degree()
	}
	slices.SortFunc(ids, func(a, b int) int { return cmp.Or(degrees[b]-degrees[a], a-b) })
	g := rankedOf(job, ids)

	counts := make([][]int, min(runtime.GOMAXPROCS(0), mostCores))
	var cores sync.WaitGroup
	for core := range counts {
		cores.Go(func() { counts[core] = g.triangles(core, len(counts)) })
	}
	cores.Wait()

	for rank, id := range ids {
		triangles := 0
		for _, count := range counts {
			triangles += count[rank]
		}
		if triangles > 0 {
			job.At(id).Set(coefficient(2*triangles, degrees[id]))
		}
	}
}

func rankedOf(job *framework.Quiet[float64], ids []int) ranked {
	ranks := make([]uint32, len(ids))
	for rank, id := range ids {
		ranks[id] = uint32(rank)
	}
	g := make(ranked, len(ids))
	var ahead []uint32
	for id, rank := range ranks {
		ahead = ahead[:0]
		for _, n := range job.At(id).AdjacentIDs() {
			if ranks[n] < rank {
				ahead = append(ahead, ranks[n])
			}
		}
		g[rank] = slices.Clone(ahead)
	}
	return g
}

// triangles counts, at each of their corners, the triangles whose last vertex is first, first+step and so on.
func (g ranked) triangles(first, step int) []int {
	counts := make([]int, len(g))
	marks := make([]uint8, len(g)) // 1 for the neighbours ahead of v
	for v := first; v < len(g); v += step {
		for _, n := range g[v] {
			marks[n] = 1
		}
		for _, n := range g[v] {
			closed := closeOn(g[n], marks, counts)
			counts[v] += closed
			counts[n] += closed
		}
		for _, n := range g[v] {
			marks[n] = 0
		}
	}
	return counts
}

// closeOn gives a triangle to each of the vertices that is marked. It adds the marks, since a test would often be mispredicted.
func closeOn(vertices []uint32, marks []uint8, counts []int) (closed int) {
	for _, v := range vertices {
		mark := int(marks[v])
		counts[v] += mark
		closed += mark
	}
	return closed
}
