package maxflow

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// exactBelow bounds the whole numbers that floats add without rounding.
const exactBelow = 1 << 53

// addsExactly reports whether no sum of the graph's capacities is ever rounded.
func addsExactly(g *graphs.Graph) bool {
	sum := 0.0
	for e := range g.Edges() {
		if e.Weight != math.Trunc(e.Weight) {
			return false
		}
		sum += e.Weight
	}
	return 2*sum < exactBelow // an undirected edge has room for twice its capacity
}

// ampleSupply returns how much the source is to send down an arc at most: more than the maximum
// flow, but not vastly more. A capacity such as 1e30, which stands for no limit, would
// otherwise make an excess in whose rounding the real flow is lost.
func ampleSupply(steps *framework.Steps, g *graphs.Graph, source, sink int) (float64, error) {
	if addsExactly(g) {
		return exactBelow, nil
	}
	widths, err := framework.Step(steps, g, widest{Source: source})
	if err != nil {
		return 0, err
	}
	// The edges that leave the vertices with a wider path than the sink's are a cut, and none is wider than that path.
	beyond := func(v int) bool { return v != source && widths.Values[v] <= widths.Values[sink] }
	supply := 2 * cutCapacity(g, beyond)
	if math.IsInf(supply*float64(g.Degree(source)), 1) {
		return 0, fmt.Errorf("the flow from %q to %q has no limit that a float can hold", g.Name(source), g.Name(sink))
	}
	return supply, nil
}

// cutCapacity sums the edges that lead to the sink's side from the other.
func cutCapacity(g *graphs.Graph, sinkSide func(v int) bool) (sum float64) {
	for e := range g.Edges() {
		if sinkSide(e.From) != sinkSide(e.To) && (sinkSide(e.To) || !g.Directed()) {
			sum += e.Weight
		}
	}
	return sum
}

// widest gives each vertex the most that one path from the source can carry to it.
type widest struct {
	Source int `param:"source" help:"the source's ID"`
}

func (widest) Traits() framework.Traits { return framework.Traits{Synchronous: true, RunsOn: true} }

func (p widest) Starts(v framework.Vertex) bool { return v.ID() == p.Source }

func (widest) Init(framework.Vertex) float64 { return 0 }

func (p widest) Update(v *framework.Scope[float64]) error {
	width := 0.0
	if v.ID() == p.Source {
		width = math.Inf(1)
	}
	for n, theirs := range v.In() {
		width = max(width, min(theirs, n.Edge().Weight()))
	}
	v.Set(width)
	for n, theirs := range v.Out() {
		if offer := min(width, n.Edge().Weight()); offer > theirs {
			n.SignalAt(int(math.Float64bits(offer) >> 32)) // the widest first
		}
	}
	return nil
}
