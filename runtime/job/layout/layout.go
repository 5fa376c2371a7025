package layout

import (
	"cmp"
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
	Natural  bool     // each vertex is at the position of its ID
	Hubs     int      // the first positions, which run as one task
}

// Natural keeps the graph's own order, for jobs whose tasks cannot conflict.
func Natural(g *graphs.Graph) *Layout {
	order := make([]uint32, g.NumVertices())
	for v := range order {
		order[v] = uint32(v)
	}
	return &Layout{Vertex: order, Position: order, Natural: true}
}

// Tasks says how a graph's vertices will run.
type Tasks struct {
	Batch int
	Hubs  int // the most that the first task may have
	// Nearby says that a conflict costs no long round trip, so an order with a few will do.
	Nearby bool
}

// Arrange orders a graph for its tasks. The rank may be nil.
func Arrange(g *graphs.Graph, tasks Tasks, rank func(v int) int) *Layout {
	n := g.NumVertices()
	batch := tasks.Batch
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
	for arcs := 0; l.Hubs < min(maxHubs, tasks.Hubs, n) && arcs < maxHubArcs && g.Degree(int(order[l.Hubs])) > hubDegree; l.Hubs++ {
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
		if end-first >= 2*batch && (!tasks.Nearby || grower.canGrow(order[first:end])) {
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
	// Ranks are mostly small, as degrees are, and a map would take most of the time.
	const smallRanks = 1 << 10
	var ofSmall [smallRanks]int32
	ofLarge := map[int]int32{}
	var ranks, sizes []int
	class = make([]int32, n) // for now, one more than the rank's number by first appearance
	for v := range class {
		r := rank(v)
		small := r >= 0 && r < smallRanks
		if small {
			class[v] = ofSmall[r]
		} else {
			class[v] = ofLarge[r]
		}
		if class[v] == 0 {
			ranks = append(ranks, r)
			sizes = append(sizes, 0)
			class[v] = int32(len(ranks))
			if small {
				ofSmall[r] = class[v]
			} else {
				ofLarge[r] = class[v]
			}
		}
		sizes[class[v]-1]++
	}
	renumbered, cursor := numberByRank(ranks, sizes)
	order = make([]uint32, n)
	for v, seen := range class {
		c := renumbered[seen-1]
		class[v] = c
		order[cursor[c]] = uint32(v)
		cursor[c]++
	}
	return order, class, cursor
}

// numberByRank returns each class's number by falling rank, and where the classes start in that order.
func numberByRank(ranks, sizes []int) (numbers []int32, starts []int) {
	falling := make([]int, len(ranks))
	for i := range falling {
		falling[i] = i
	}
	slices.SortFunc(falling, func(a, b int) int { return cmp.Compare(ranks[b], ranks[a]) })
	numbers = make([]int32, len(ranks))
	start := 0
	for number, class := range falling {
		numbers[class] = int32(number)
		starts = append(starts, start)
		start += sizes[class]
	}
	return numbers, starts
}
