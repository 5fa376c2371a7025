package layout

import "github.com/sanguine-graph/sanguine/graphs"

const (
	samples = 4096
	// fewCrossings is the share of edges between parts up to which the graph's own order will do.
	fewCrossings = 0.02
	// hubFactor: a vertex with so many times the mean degree shows a small world.
	hubFactor = 50
)

// Divide cuts a graph into about so many parts of equal work, and returns each one's first position.
//
// Work that runs on needs a round each time that it crosses between parts, so on a deep graph
// they should be compact regions. A small world has no such regions, and needs few rounds anyway.
func Divide(g *graphs.Graph, parts int) (*Layout, []uint32) {
	l := Natural(g)
	starts := equalWork(g, l, parts)
	if parts == 1 || crossings(g, starts) <= fewCrossings || hasHubs(g) {
		return l, starts
	}
	l = breadthFirst(g)
	return l, equalWork(g, l, parts)
}

// Work returns what it takes to visit every vertex and arc once.
func Work(g *graphs.Graph) int { return g.NumVertices() + 2*g.NumEdges() }

func equalWork(g *graphs.Graph, l *Layout, parts int) []uint32 {
	starts := []uint32{0}
	share := Work(g)/parts + 1
	done := 0
	for position := 0; position < len(l.Vertex) && len(starts) < parts; position++ {
		if done >= len(starts)*share {
			starts = append(starts, uint32(position))
		}
		done += 1 + g.Degree(int(l.Vertex[position]))
	}
	return starts
}

// crossings estimates the share of edges that join two parts of the natural order.
func crossings(g *graphs.Graph, starts []uint32) float64 {
	var arcs, crossing int
	part := 0
	for v := 0; v < g.NumVertices(); v += g.NumVertices()/samples + 1 {
		for part+1 < len(starts) && uint32(v) >= starts[part+1] {
			part++
		}
		for _, far := range g.Neighbors(v) {
			arcs++
			if far < starts[part] || part+1 < len(starts) && far >= starts[part+1] {
				crossing++
			}
		}
	}
	return float64(crossing) / float64(max(arcs, 1))
}

func hasHubs(g *graphs.Graph) bool {
	hubDegree := hubFactor * Work(g) / g.NumVertices()
	for v := range g.NumVertices() {
		if g.Degree(v) > hubDegree {
			return true
		}
	}
	return false
}

// breadthFirst orders each component by distance from its first vertex, so that a run of positions is a band.
func breadthFirst(g *graphs.Graph) *Layout {
	n := g.NumVertices()
	l := &Layout{Vertex: make([]uint32, 0, n), Position: make([]uint32, n)}
	reached := make([]bool, n)
	reach := func(v uint32) {
		if !reached[v] {
			reached[v] = true
			l.Position[v] = uint32(len(l.Vertex))
			l.Vertex = append(l.Vertex, v)
		}
	}
	next := 0
	for first := range uint32(n) {
		reach(first)
		for ; next < len(l.Vertex); next++ {
			for _, far := range g.Neighbors(int(l.Vertex[next])) {
				reach(far)
			}
		}
	}
	return l
}
