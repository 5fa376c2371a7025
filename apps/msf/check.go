package msf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check tests that the parents form a forest of the graph's edges, in which the ends of
// every edge are joined by a path with nothing heavier on it. Only a minimum spanning forest passes.
func (Program) Check(r *framework.Result[int]) error {
	g := r.Graph
	for v, parent := range r.Values {
		if _, found := lighterArc(g, v, parent); !found && parent != v {
			return fmt.Errorf("vertex %q has the parent %q, which is not a neighbour", g.Name(v), g.Name(parent))
		}
	}
	edges := Edges(r)
	slices.SortFunc(edges, func(a, b graphs.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	history := newMerges(len(r.Values))
	for turn, e := range edges {
		if !history.merge(e.From, e.To, turn) {
			return fmt.Errorf("the edge from %q to %q closes a cycle", g.Name(e.From), g.Name(e.To))
		}
	}
	return r.EachVertex(func(from int) error {
		weights := g.OutWeights(from)
		for i, to := range g.Out(from) {
			if int(to) < from && !g.Directed() {
				continue
			}
			turn := history.joinedAt(from, int(to))
			if turn == never {
				return fmt.Errorf("neighbours %q and %q are in different trees", g.Name(from), g.Name(int(to)))
			}
			if heaviest := edges[turn]; heaviest.Weight > weightAt(weights, i) {
				return fmt.Errorf("the edge from %q to %q is lighter than that from %q to %q, and could take its place",
					g.Name(from), g.Name(int(to)), g.Name(heaviest.From), g.Name(heaviest.To))
			}
		}
		return nil
	})
}

// merges are disjoint sets that remember when they merged. The smaller set goes under
// the larger, so paths are short, and turns rise along them.
type merges []struct{ parent, size, turn int32 }

const never = math.MaxInt32

func newMerges(vertices int) merges {
	m := make(merges, vertices)
	for v := range m {
		m[v].size = 1
		m[v].turn = never
	}
	return m
}

func (m merges) root(v int) int {
	for m[v].turn != never {
		v = int(m[v].parent)
	}
	return v
}

// merge reports whether the two were apart.
func (m merges) merge(a, b, turn int) bool {
	small := m.root(a)
	large := m.root(b)
	if small == large {
		return false
	}
	if m[small].size > m[large].size {
		small, large = large, small
	}
	m[small].parent = int32(large)
	m[small].turn = int32(turn)
	m[large].size += m[small].size
	return true
}

// joinedAt returns the turn in which two vertices came into one set, or never.
func (m merges) joinedAt(a, b int) (turn int32) {
	for a != b && turn != never {
		if m[a].turn > m[b].turn {
			a, b = b, a
		}
		turn = m[a].turn
		a = int(m[a].parent)
	}
	return turn
}
