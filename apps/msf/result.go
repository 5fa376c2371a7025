package msf

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Edges returns the forest's edges. In a directed graph they are arcs as it has them.
func Edges(r *framework.Result[int]) []graphs.Edge {
	edges := make([]graphs.Edge, 0, len(r.Values))
	for v, parent := range r.Values {
		if e, found := lighterArc(r.Graph, min(v, parent), max(v, parent)); found {
			edges = append(edges, e)
		}
	}
	return edges
}

// Weight returns the sum of the forest's weights.
func Weight(r *framework.Result[int]) (sum float64) {
	for _, e := range Edges(r) {
		sum += e.Weight
	}
	return sum
}

func lighterArc(g *graphs.Graph, a, b int) (e graphs.Edge, found bool) {
	e, found = arc(g, a, b)
	if !g.Directed() {
		return e, found
	}
	if back, exists := arc(g, b, a); exists && (!found || back.Weight < e.Weight) {
		return back, true
	}
	return e, found
}

func arc(g *graphs.Graph, from, to int) (e graphs.Edge, found bool) {
	index, found := g.EdgeIndex(from, to)
	if !found || from == to {
		return e, false
	}
	return graphs.Edge{From: from, To: to, Weight: weightAt(g.OutWeights(from), index-g.FirstEdge(from))}, true
}

func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// EdgeValues writes the forest's edges with their weights, and leaves the others out.
func (Program) EdgeValues(r *framework.Result[int]) graphs.Values {
	g := r.Graph
	inForest := make([]bool, g.NumEdgeIndices())
	weights := make([]float64, g.NumEdgeIndices())
	for _, e := range Edges(r) {
		index, _ := g.EdgeIndex(e.From, e.To)
		inForest[index] = true
		weights[index] = e.Weight
	}
	return graphs.Values{Kind: graphs.FloatValues, Concurrent: true, Append: func(dst []byte, index int) []byte {
		if !inForest[index] {
			return dst
		}
		return appendWeight(dst, weights[index])
	}}
}

func appendWeight(dst []byte, weight float64) []byte {
	switch {
	case math.IsInf(weight, 1):
		return append(dst, "Infinity"...)
	case math.IsInf(weight, -1):
		return append(dst, "-Infinity"...)
	}
	return strconv.AppendFloat(dst, weight, 'f', -1, 64)
}

// Format writes the parent's name.
func (Program) Format(r *framework.Result[int], parent int) string { return r.Graph.Name(parent) }

// Describe gives the forest's size and weight.
func (Program) Describe(r *framework.Result[int]) string {
	trees := 0
	for v, parent := range r.Values {
		if parent == v {
			trees++
		}
	}
	if trees == 1 {
		return fmt.Sprintf("1 tree of weight %.12g", Weight(r))
	}
	return fmt.Sprintf("%d trees of total weight %.12g", trees, Weight(r))
}
