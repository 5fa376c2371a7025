package graphs

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

const binaryVersion = 1

// MarshalBinary encodes all that g holds, so that UnmarshalBinary gives a graph that
// no method can tell from it.
func (g *Graph) MarshalBinary() ([]byte, error) {
	source, err := json.Marshal(g.source)
	if err != nil {
		return nil, err
	}
	data := codec.AppendUint(nil, binaryVersion)
	data = codec.AppendBytes(data, source)
	data = codec.AppendBool(data, g.directed)
	data = codec.AppendUint(data, g.NumVertices())
	for v := range g.NumVertices() {
		data = codec.AppendBytes(data, g.Name(v))
	}
	data = g.appendEdges(data)
	data = codec.AppendList(data, g.vertexAttributes, appendView)
	data = codec.AppendList(data, g.edgeAttributes, appendView)
	data = codec.AppendBool(data, g.Bipartite())
	data = codec.AppendBytes(data, g.sides)
	var terminals []uint32
	if g.terminals != nil {
		terminals = g.terminals[:]
	}
	return codec.AppendArray(data, terminals), nil
}

func (g *Graph) appendEdges(data []byte) []byte {
	ends := make([]uint32, 0, 2*(g.NumEdges()+len(g.SelfLoops())))
	var weights []float64
	for _, e := range g.indexedEdges() {
		ends = append(ends, uint32(e.From), uint32(e.To))
		if g.Weighted() {
			weights = append(weights, e.Weight)
		}
	}
	data = codec.AppendDeltas(data, ends)
	return codec.AppendArray(data, weights)
}

func appendView(data []byte, view attr.View) []byte {
	data = codec.AppendBytes(data, view.Name)
	data = codec.AppendUint(data, view.Kind)
	data = codec.AppendBool(data, view.Whole)
	for i := range view.Len {
		data = codec.AppendBool(data, view.Has(i))
		switch {
		case !view.Has(i):
		case view.Kind == attr.Text:
			data = codec.AppendBytes(data, view.Text(i))
		case view.Kind == attr.List:
			data = codec.AppendArray(data, view.List(i))
		default:
			data = codec.AppendArray(data, []float64{view.Number(i)})
		}
	}
	return data
}

// UnmarshalBinary sets a new Graph to the one that MarshalBinary encoded.
func (g *Graph) UnmarshalBinary(data []byte) error {
	decoded, err := decodeGraph(codec.NewReader(data))
	if err != nil {
		return fmt.Errorf("an encoded graph: %w", err)
	}
	*g = *decoded
	return nil
}

func decodeGraph(r *codec.Reader) (*Graph, error) {
	r.Version("it", binaryVersion)
	var source Source
	r.Require(json.Unmarshal(r.Bytes(), &source) == nil)
	directed := r.Bool()
	var vertices names.List
	for range r.Count(1) {
		vertices.Push(names.View(r.Bytes()))
	}
	edges := readEdges(r, vertices.Len())
	if r.Err() != nil {
		return nil, r.Err()
	}
	g, err := newGraph(vertices, edges, csr.Options{Directed: directed, Consume: true})
	if err != nil {
		return nil, err
	}
	g.source = source
	g.vertexAttributes = readViews(r, g.NumVertices())
	g.edgeAttributes = readViews(r, g.NumEdgeIndices())
	g.readRoles(r)
	return g, r.End()
}

func readEdges(r *codec.Reader, vertices int) *csr.Edges {
	ends := r.Deltas()
	weights := slices.Clone(codec.Array[float64](r))
	r.Require(len(ends)%2 == 0 && (len(weights) == 0 || 2*len(weights) == len(ends)))
	for _, end := range ends {
		r.Require(int64(end) < int64(vertices))
	}
	edges := &csr.Edges{}
	if r.Err() == nil {
		edges.AddAll(ends, weights)
	}
	return edges
}

func readViews(r *codec.Reader, length int) []attr.View {
	return codec.List(r, func(r *codec.Reader) attr.View {
		column := &attr.Column{Name: r.Text(), Kind: attr.Kind(r.Below(uint64(attr.List) + 1)), Whole: r.Bool()}
		for i := range length {
			if r.Bool() {
				readValue(r, column, i)
			}
		}
		return attr.View{Column: column, Len: length}
	})
}

func readValue(r *codec.Reader, column *attr.Column, row int) {
	if column.Kind == attr.Text {
		column.AppendText(row, names.View(r.Bytes()))
		return
	}
	numbers := slices.Clone(codec.Array[float64](r))
	switch {
	case column.Kind == attr.List:
		column.AppendList(row, numbers)
	case len(numbers) == 1:
		column.AppendNumber(row, numbers[0])
	default:
		r.Require(false)
	}
}

func (g *Graph) readRoles(r *codec.Reader) {
	bipartite := r.Bool()
	sides := r.Bytes()
	if bipartite {
		r.Require(len(sides) == g.NumVertices())
		g.sides = append([]uint8{}, sides...)
	}
	terminals := slices.Clone(codec.Array[uint32](r))
	if len(terminals) == len(g.terminals) {
		r.Require(int64(max(terminals[0], terminals[1])) < int64(g.NumVertices()))
		g.terminals = (*[2]uint32)(terminals)
	}
}
