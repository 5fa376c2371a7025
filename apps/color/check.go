package color

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check tests that the colouring is complete and proper, and that fixed colours stayed.
func (p Program) Check(r *framework.Result[int32]) error {
	if err := p.checkProper(r); err != nil {
		return err
	}
	for v, given := range r.Input() {
		if !math.IsNaN(given) && float64(r.Values[v]) != given {
			return fmt.Errorf("vertex %q is fixed at %g, but has colour %d", r.Graph.Name(v), given, r.Values[v])
		}
	}
	return nil
}

func (p Program) checkProper(r *framework.Result[int32]) error {
	return r.EachVertex(func(v int) error {
		if r.Values[v] < 0 && !p.leavesOut(r.Graph.Side(v)) {
			return fmt.Errorf("vertex %q has no final colour", r.Graph.Name(v))
		}
		return p.clashAt(r.Graph, r.Values, v)
	})
}

// clashAt finds rivals of one colour among a vertex and its neighbours.
func (p Program) clashAt(g *graphs.Graph, colors []int32, v int) error {
	for _, n := range g.Neighbors(v) {
		if colors[n] == colors[v] && colors[v] != uncolored {
			return fmt.Errorf("neighbours %q and %q both have colour %d", g.Name(v), g.Name(int(n)), colors[v])
		}
	}
	if !p.twoHops() {
		return nil
	}
	around := slices.Clone(g.Neighbors(v))
	slices.SortStableFunc(around, func(a, b uint32) int { return cmp.Compare(colors[a], colors[b]) })
	for i := 1; i < len(around); i++ {
		a := int(around[i-1])
		b := int(around[i])
		if colors[a] == colors[b] && colors[a] != uncolored {
			return fmt.Errorf("%q and %q share the neighbour %q, and both have colour %d", g.Name(a), g.Name(b), g.Name(v), colors[a])
		}
	}
	return nil
}

// Describe counts the colours. Fixed ones may leave gaps.
func (Program) Describe(r *framework.Result[int32]) string {
	used := make([]bool, len(r.Values))
	beyond := map[int32]bool{} // only a fixed colour can be as high as the number of vertices
	count := 0
	for _, color := range r.Values {
		switch {
		case int(color) >= len(used):
			beyond[color] = true
		case color != uncolored && !used[color]:
			used[color] = true
			count++
		}
	}
	count += len(beyond)
	if count == 1 {
		return "1 colour"
	}
	return fmt.Sprintf("%d colours", count)
}
