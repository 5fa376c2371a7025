package layout

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	maxHubs    = 2048
	maxHubArcs = 1 << 20 // bounds the hub task's record, though one hub may pass it
)

// Layout is an order of a graph's vertices. The engine knows a vertex by its position in it.
type Layout struct {
	Vertex   []uint32 // at each position
	Position []uint32 // of each vertex
	Hubs     int      // the first positions, which run as one task
}

// Natural keeps the graph's own order, for jobs whose tasks cannot conflict.
func Natural(g *graphs.Graph) *Layout {
	order := make([]uint32, g.NumVertices())
	for v := range order {
		order[v] = uint32(v)
	}
	return &Layout{Vertex: order, Position: order}
}

// Arrange orders a graph for batches of the given size, after a task of at most so many hubs. The rank may be nil.
func Arrange(g *graphs.Graph, batch, hubs int, rank func(v int) int) *Layout {
	n := g.NumVertices()
	hubDegree := max(8, 4*g.NumEdges()/n) // twice the mean
	if rank == nil {
		rank = func(v int) int {
			if degree := g.Degree(v); degree > hubDegree {
				return degree
			}
			return 0
		}
	}
	order, class, ends := sortByRank(n, rank)
	l := &Layout{Vertex: order, Position: make([]uint32, n)}
	for arcs := 0; l.Hubs < min(maxHubs, hubs, n) && arcs < maxHubArcs && g.Degree(int(order[l.Hubs])) > hubDegree; l.Hubs++ {
		arcs += g.Degree(int(order[l.Hubs]))
	}
	grower := grower{g: g, class: class, batch: batch}
	for _, v := range order[:l.Hubs] {
		class[v] = placed
	}
	start := l.Hubs
	for _, end := range ends {
		// Only whole batches of one rank can be shaped, or change places.
		first := start + (batch-(start-l.Hubs)%batch)%batch
		if end-first >= 2*batch {
			for _, v := range order[start:first] {
				class[v] = placed
			}
			grower.grow(order[first:end])
			spread(g, order[first:end], batch, l.Position)
		}
		start = max(start, end)
	}
	for position, v := range order {
		l.Position[v] = uint32(position)
	}
	return l
}

// sortByRank returns the vertices by falling rank, each one's class (the number of
// its rank in that order), and where each class ends.
func sortByRank(n int, rank func(int) int) (order []uint32, class []int32, ends []int) {
	ranks, next := make([]int, n), map[int]int{}
	for v := range ranks {
		ranks[v] = rank(v)
		next[ranks[v]]++
	}
	classOf, total := map[int]int32{}, 0
	var cursor []int
	for i, r := range slices.SortedFunc(maps.Keys(next), func(a, b int) int { return cmp.Compare(b, a) }) {
		classOf[r], cursor = int32(i), append(cursor, total)
		total += next[r]
	}
	order, class = make([]uint32, n), make([]int32, n)
	for v, r := range ranks {
		c := classOf[r]
		class[v], order[cursor[c]] = c, uint32(v)
		cursor[c]++
	}
	return order, class, cursor
}
