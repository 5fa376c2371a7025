package layout

import (
	"math/bits"

	"github.com/sanguine-graph/sanguine/graphs"
)

// maxColors bounds the independent sets. Vertices that fit in none share the last, and rely on locks.
const maxColors = 64

// Separate reorders the vertices after the hubs into independent sets, by a greedy colouring in
// their present order. The tasks of one set share no edge, so they need no locks and never conflict.
//
// It suits a small world, whose batches touch however they are grown. On a mesh grown batches
// are better, since a change can cross a whole batch within one round.
func (l *Layout) Separate(g *graphs.Graph) {
	rest := l.Vertex[l.Hubs:]
	colors := make([]uint8, len(l.Vertex)) // by vertex: one more than its colour, or zero
	var starts [maxColors + 1]int
	for _, v := range rest {
		var used uint64
		for _, neighbor := range g.Neighbors(int(v)) {
			used |= 1 << colors[neighbor] >> 1
		}
		color := min(bits.TrailingZeros64(^used), maxColors-1)
		colors[v] = uint8(color + 1)
		starts[color+1]++
	}
	for color := range maxColors {
		starts[color+1] += starts[color]
	}
	for _, v := range rest {
		color := colors[v] - 1
		l.Position[v] = uint32(l.Hubs + starts[color])
		starts[color]++
	}
	for v, position := range l.Position {
		l.Vertex[position] = uint32(v)
	}
}
