package scc

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check finds the components again, by Kosaraju's two searches.
func (Program) Check(r *framework.Result[Label]) error {
	g := r.Graph
	roots := kosaraju(g)
	for v, label := range r.Values {
		root := int(roots[v])
		if label != r.Values[root] {
			return fmt.Errorf("vertices %q and %q reach each other, and have different labels", g.Name(v), g.Name(root))
		}
		if roots[label.Leader()] != roots[v] {
			return fmt.Errorf("vertex %q and its leader %q do not reach each other", g.Name(v), g.Name(label.Leader()))
		}
	}
	return nil
}

// kosaraju gives each vertex the root of its component.
func kosaraju(g *graphs.Graph) []uint32 {
	roots := make([]uint32, g.NumVertices())
	placed := make([]bool, g.NumVertices())
	var queue []uint32
	for _, root := range slices.Backward(postorder(g)) {
		if placed[root] {
			continue
		}
		placed[root] = true
		queue = append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			roots[queue[i]] = root
			for _, from := range g.In(int(queue[i])) {
				if !placed[from] {
					placed[from] = true
					queue = append(queue, from)
				}
			}
		}
	}
	return roots
}

// postorder lists the vertices as a depth-first search leaves them.
func postorder(g *graphs.Graph) []uint32 {
	type visit struct{ vertex, arcsTried uint32 }
	order := make([]uint32, 0, g.NumVertices())
	seen := make([]bool, g.NumVertices())
	var path []visit
	for start := range seen {
		if !seen[start] {
			seen[start] = true
			path = append(path, visit{vertex: uint32(start)})
		}
		for len(path) > 0 {
			last := &path[len(path)-1]
			untried := g.Out(int(last.vertex))[last.arcsTried:]
			i := slices.IndexFunc(untried, func(to uint32) bool { return !seen[to] })
			if i < 0 {
				order = append(order, last.vertex)
				path = path[:len(path)-1]
				continue
			}
			last.arcsTried += uint32(i) + 1
			seen[untried[i]] = true
			path = append(path, visit{vertex: untried[i]})
		}
	}
	return order
}

// Describe counts the components.
func (Program) Describe(r *framework.Result[Label]) string {
	sizes := make([]uint32, len(r.Values))
	components := 0
	for v, label := range r.Values {
		sizes[label.Leader()]++
		if label.Leader() == v {
			components++
		}
	}
	if components == 1 {
		return "1 component"
	}
	return fmt.Sprintf("%d components, the largest of %d", components, slices.Max(sizes))
}
