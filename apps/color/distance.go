package color

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// sides names the sides of a two-sided graph by their numbers.
var sides = []string{"source", "target"}

// twoHops reports whether vertices that share a neighbour are rivals.
func (p Program) twoHops() bool { return p.Distance == 2 || p.Side != "" }

// leavesOut reports whether a side stays without colours.
func (p Program) leavesOut(side int) bool { return p.Side != "" && p.Side != sides[side] }

// Omits keeps the side that has no colours out of tables.
func (Program) Omits(color int32) bool { return color == uncolored }

// updateTwoHops takes the least colour that no rival has.
func (p Program) updateTwoHops(v *framework.Scope[int32]) {
	if v.Value() == uncolored && !p.leavesOut(v.Side()) {
		v.Set(p.leastFreeOfRivals(v.At(v.ID())))
	}
}

// leastFreeOfRivals is leastFree for any vertex, at any distance.
func (p Program) leastFreeOfRivals(v framework.Ref[int32]) int32 {
	mostRivals := v.Degree()
	if p.twoHops() {
		for n := range v.Adjacent() {
			mostRivals += n.Degree() - 1
		}
	}
	used := make([]bool, mostRivals+1)
	for _, color := range p.rivals(v) {
		if color != uncolored && int(color) < len(used) {
			used[color] = true
		}
	}
	return int32(slices.Index(used, false))
}

// rivals yields the vertices that must not have a vertex's colour, some of them more than once.
func (p Program) rivals(v framework.Ref[int32]) iter.Seq2[framework.Neighbor[int32], int32] {
	return func(yield func(framework.Neighbor[int32], int32) bool) {
		for n, color := range v.Neighbors() {
			if !yield(n, color) {
				return
			}
			if !p.twoHops() {
				continue
			}
			for beyond, color := range n.Ref().Neighbors() {
				if beyond.Vertex != v.Vertex && !yield(beyond, color) {
					return
				}
			}
		}
	}
}

// twoHopRivals lists the vertices that are within two edges of one, and get a colour.
func (p Program) twoHopRivals(neighbors [][]uint32, v uint32) []uint32 {
	var rivals []uint32
	if p.Side == "" {
		rivals = append(rivals, neighbors[v]...)
	}
	for _, n := range neighbors[v] {
		rivals = append(rivals, neighbors[n]...)
	}
	slices.Sort(rivals)
	rivals = slices.Compact(rivals)
	rivals = slices.DeleteFunc(rivals, func(rival uint32) bool { return rival == v })
	return slices.Clone(rivals) // to free the room that the repeats took
}

// maxRivalries keeps the lists of rivals that further passes hold to about 2 GB.
const maxRivalries = 500_000_000

func (p Program) validateRivalries(g *graphs.Graph) error {
	paths := 0 // of two edges, between vertices that get a colour
	colored := 0
	for v := range g.NumVertices() {
		if p.Side == "" || p.leavesOut(g.Side(v)) {
			paths += g.Degree(v) * g.Degree(v)
		}
		if !p.leavesOut(g.Side(v)) {
			colored++
		}
	}
	rivalries := min(paths, colored*colored)
	if rivalries > maxRivalries {
		return fmt.Errorf("up to %d pairs of vertices share a neighbour, and further passes can hold %d: set passes=1", rivalries, maxRivalries)
	}
	return nil
}
