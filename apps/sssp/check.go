package sssp

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests that no edge is a shortcut, and that each finite distance is that of a path from the source.
func (p Program) Check(r *framework.Result[float64]) error {
	g, proven := r.Graph, make([]bool, len(r.Values))
	source := 0
	if p.Source != "" {
		source, _ = g.Index(p.Source)
	}
	if proven[source] = true; r.Values[source] != 0 {
		return fmt.Errorf("the source %q is at distance %g", g.Name(source), r.Values[source])
	}
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for i, to := range g.Out(from) {
			through := r.Values[from] + 1
			if g.Weighted() {
				through = r.Values[from] + g.OutWeights(from)[i]
			}
			if through < r.Values[to] {
				return fmt.Errorf("vertex %q is at distance %g, but at %g through %q", g.Name(int(to)), r.Values[to], through, g.Name(from))
			}
			if through == r.Values[to] && !proven[to] {
				proven[to], queue = true, append(queue, int(to))
			}
		}
	}
	for v, distance := range r.Values {
		if !proven[v] && !math.IsInf(distance, 1) {
			return fmt.Errorf("vertex %q is at distance %g, which no path has", g.Name(v), distance)
		}
	}
	return nil
}
