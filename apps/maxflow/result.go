package maxflow

import (
	"fmt"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Value returns how much flows from the source to the sink, which is the capacity of the cut.
func Value(r *framework.Result[Junction]) float64 {
	return cutCapacity(r.Graph, func(v int) bool { return r.Values[v].SinkSide })
}

// Format writes the side of the cut.
func (Program) Format(_ *framework.Result[Junction], j Junction) string {
	if j.SinkSide {
		return "sink"
	}
	return "source"
}

// EdgeValues writes each edge's flow. A self-loop has none.
func (Program) EdgeValues(r *framework.Result[Junction]) graphs.Values {
	flows := make([]float64, r.Graph.NumEdgeIndices())
	for v, j := range r.Values {
		copy(flows[r.Graph.FirstEdge(v):], j.Flows)
	}
	return graphs.Values{Kind: graphs.FloatValues, Concurrent: true, Append: func(dst []byte, index int) []byte {
		if flows[index] == 0 {
			return append(dst, '0') // and never -0
		}
		return strconv.AppendFloat(dst, flows[index], 'f', -1, 64)
	}}
}

// Describe gives the flow's value, and the sizes of the cut's sides.
func (Program) Describe(r *framework.Result[Junction]) string {
	sinkSide := 0
	for _, j := range r.Values {
		if j.SinkSide {
			sinkSide++
		}
	}
	return fmt.Sprintf("a flow of %.15g, with %d on the source's side of the cut and %d on the sink's", Value(r), len(r.Values)-sinkSide, sinkSide)
}
