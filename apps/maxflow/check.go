package maxflow

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// rounding is the share of a flow that may go astray where capacities do not add exactly.
const rounding = 1e-9

// Check tests that the flows fit their edges, that each vertex passes on what it gets, and that
// the sink gets as much as the cut can carry. No flow can then be greater, and no cut smaller.
func (p Program) Check(r *framework.Result[Junction]) error {
	g := r.Graph
	source, sink, err := p.terminals(g)
	if err != nil {
		return err
	}
	if r.Values[source].SinkSide || !r.Values[sink].SinkSide {
		return fmt.Errorf("the cut does not part the source %q from the sink %q", g.Name(source), g.Name(sink))
	}
	in, out, err := throughputs(r)
	if err != nil {
		return err
	}
	tolerance := rounding
	if addsExactly(g) {
		tolerance = 0
	}
	cut := Value(r)
	for v := range r.Values {
		if v != source && v != sink && math.Abs(in[v]-out[v]) > tolerance*max(cut, in[v]) {
			return fmt.Errorf("vertex %q gets %g and passes on %g", g.Name(v), in[v], out[v])
		}
	}
	if got := in[sink] - out[sink]; math.Abs(got-cut) > tolerance*got {
		return fmt.Errorf("the sink gets %g, and the cut can carry %g", got, cut)
	}
	return nil
}

// throughputs sums what enters and leaves each vertex, and refuses a flow that does not fit its edge.
func throughputs(r *framework.Result[Junction]) (in, out []float64, _ error) {
	g := r.Graph
	in = make([]float64, len(r.Values))
	out = make([]float64, len(r.Values))
	for e := range g.Edges() {
		sent := flowOn(r, e.From, e.To)
		if !g.Directed() && sent != -flowOn(r, e.To, e.From) {
			return nil, nil, fmt.Errorf("%q and %q disagree on the flow between them", g.Name(e.From), g.Name(e.To))
		}
		if !g.Directed() && sent < 0 {
			e.From, e.To = e.To, e.From
			sent = -sent
		}
		if !(sent >= 0 && sent <= e.Weight) {
			return nil, nil, fmt.Errorf("the edge from %q to %q carries %g, and its capacity is %g", g.Name(e.From), g.Name(e.To), sent, e.Weight)
		}
		out[e.From] += sent
		in[e.To] += sent
	}
	return in, out, nil
}

func flowOn(r *framework.Result[Junction], from, to int) float64 {
	index, _ := r.Graph.EdgeIndex(from, to)
	return r.Values[from].Flows[index-r.Graph.FirstEdge(from)]
}
