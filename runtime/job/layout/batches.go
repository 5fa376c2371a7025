package layout

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

// placed replaces the class of a vertex that has its batch.
const placed = -1

type grower struct {
	g     *graphs.Graph
	class []int32
	batch int
}

// canGrow reports whether, by a sample, the vertices of one class have a neighbour each among themselves.
// With fewer they form only tiny pieces, whose order matters little.
func (gr grower) canGrow(vertices []uint32) bool {
	samples := 0
	neighbors := 0
	for i := 0; i < len(vertices); i += len(vertices)/samplesPerRange + 1 {
		samples++
		for _, neighbor := range gr.g.Neighbors(int(vertices[i])) {
			if gr.class[neighbor] == gr.class[vertices[i]] {
				neighbors++
			}
		}
	}
	return neighbors >= samples
}

// grow reorders vertices of one class into batches, each grown breadth first.
func (gr grower) grow(vertices []uint32) {
	class := gr.class[vertices[0]]
	seeds := slices.Clone(vertices)
	filled := 0
	for _, seed := range seeds {
		if gr.class[seed] != class {
			continue
		}
		gr.class[seed] = placed
		vertices[filled] = seed
		next := filled
		end := (filled/gr.batch + 1) * gr.batch
		for filled++; next < filled && filled < end; next++ {
			for _, v := range gr.g.Neighbors(int(vertices[next])) {
				if gr.class[v] == class && filled < end {
					gr.class[v] = placed
					vertices[filled] = v
					filled++
				}
			}
		}
	}
}

// spread sorts whole batches by a greedy colouring of which batches touch, so that
// a run of them shares no edge. It uses mark, all zero, as scratch and leaves it so.
func spread(g *graphs.Graph, vertices []uint32, batch int, mark []uint32) {
	const lastColor = 31 // batches that touch nearly all others keep their order
	batches := slices.Collect(slices.Chunk(slices.Clone(vertices[:len(vertices)/batch*batch]), batch))
	for _, members := range batches {
		touched := uint32(0)
		for _, v := range members {
			for _, neighbor := range g.Neighbors(int(v)) {
				touched |= mark[neighbor]
			}
		}
		for _, v := range members {
			mark[v] = 1 << min(bits.TrailingZeros32(^touched), lastColor)
		}
	}
	slices.SortStableFunc(batches, func(a, b []uint32) int { return cmp.Compare(mark[a[0]], mark[b[0]]) })
	for i, members := range batches {
		copy(vertices[i*batch:], members)
		for _, v := range members {
			mark[v] = 0
		}
	}
}
