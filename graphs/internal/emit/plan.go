package emit

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Graph is the part of graphs.Graph that is written.
type Graph interface {
	NumVertices() int
	NumEdges() int
	NumEdgeIndices() int
	Directed() bool
	Weighted() bool
	Name(v int) string
	Neighbors(v int) []uint32
	Out(v int) []uint32
	OutWeights(v int) []float64
	FirstEdge(v int) int
	EdgeIndex(from, to int) (int, bool)
	SelfLoops() []uint32
	SelfLoop(v int) (float64, bool)
	Terminals() (source, sink int, ok bool)
}

// Data is all that there is to write.
type Data struct {
	Graph
	Values, EdgeValues               *Values // either may be nil
	VertexAttributes, EdgeAttributes []Column
}

// A Plan is a write that has passed its checks.
type Plan struct {
	Data
	// Notes tell what the format leaves out or changes.
	Notes []string

	format *Format
	// The results and attributes that are written, under names that the format can hold.
	vertexColumns, edgeColumns []Column
}

// Plan refuses a graph that f would corrupt. It reads no result.
func (f *Format) Plan(data Data) (*Plan, error) {
	p := &Plan{Data: data, format: f}
	isolated := 0
	dropsIsolated := f.holds&(edges|isolatedVertices) == edges
	for v := 0; v < p.NumVertices() && (dropsIsolated || f.refuse != nil); v++ {
		if dropsIsolated && p.isIsolated(v) {
			isolated++
		} else if err := f.checkText("name", p.Name(v)); err != nil {
			return nil, err
		}
	}
	if f.review != nil {
		var err error
		if p.Notes, err = f.review(p.Graph); err != nil {
			return nil, err
		}
	}
	if f.holds&edges != 0 && (p.EdgeValues == nil || f.holds&vertexAttributes != 0) {
		p.noteLosses(isolated)
	}
	p.chooseColumns()
	return p, nil
}

func (p *Plan) isIsolated(v int) bool {
	if len(p.Neighbors(v)) > 0 {
		return false
	}
	_, hasLoop := p.SelfLoop(v)
	return !hasLoop
}

func (p *Plan) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *Plan) noteLosses(isolated int) {
	lose := func(part content, present bool, what string) {
		if present && p.format.holds&part == 0 {
			p.notef("the %s format leaves out %s; .graphml keeps everything", p.format.Name, what)
		}
	}
	lose(isolatedVertices, isolated > 0, fmt.Sprintf("vertices without edges (%d here)", isolated))
	lose(weights, p.Weighted(), "weights")
	lose(direction, p.Directed(), "that the graph is directed, so read it with --directed")
	lose(selfLoops, len(p.SelfLoops()) > 0, fmt.Sprintf("self-loops (%d here)", len(p.SelfLoops())))
	lose(vertexAttributes, len(p.VertexAttributes) > 0, "the vertices' attributes ("+listColumns(p.VertexAttributes)+")")
	lose(edgeAttributes, len(p.EdgeAttributes) > 0, "the edges' attributes ("+listColumns(p.EdgeAttributes)+")")
}

func listColumns(columns []Column) string {
	const most = 5
	var list []string
	for _, c := range columns[:min(len(columns), most)] {
		list = append(list, fmt.Sprintf("%.30q", c.Name))
	}
	if len(columns) > most {
		list = append(list, "more")
	}
	return strings.Join(list, ", ")
}

func (p *Plan) chooseColumns() {
	f := p.format
	ofVertices := p.Values.columns()
	ofEdges := p.EdgeValues.columns()
	if f.holds&vertexAttributes != 0 {
		ofVertices = slices.Concat(ofVertices, p.writable(p.VertexAttributes, p.NumVertices()))
	}
	if f.holds&edgeAttributes != 0 {
		ofEdges = slices.Concat(ofEdges, p.writable(p.EdgeAttributes, p.NumEdgeIndices()))
	}
	edgeKeys := []string{"source", "target"}
	if p.Weighted() && f.holds&weights != 0 {
		edgeKeys = append(edgeKeys, "weight")
	}
	if p.Directed() && f.holds&(direction|isolatedVertices) == direction {
		edgeKeys = append(edgeKeys, "type") // a table's column for the direction
	}
	p.vertexColumns = p.named(ofVertices, f.vertexKeys)
	p.edgeColumns = p.named(ofEdges, edgeKeys)
}

// writable leaves out the attributes that have a text which the format cannot hold.
func (p *Plan) writable(columns []Column, length int) []Column {
	var text []byte
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool {
		why := p.format.refuse(c.Name)
		for i := 0; i < length && why == "" && c.Kind == Text; i++ {
			text = c.Append(text[:0], i)
			if len(text) > 0 {
				why = p.format.refuse(names.View(text))
			}
		}
		if why != "" {
			p.notef("the %s format leaves out the attribute %.60q, whose text %s", p.format.Name, c.Name, why)
		}
		return why != ""
	})
}

// named gives each column a name that the format can spell and does not use itself.
func (p *Plan) named(columns []Column, keys []string) []Column {
	taken := map[string]bool{}
	for _, key := range keys {
		taken[key] = true
	}
	columns = slices.Clone(columns)
	for i, c := range columns {
		stem := c.Name
		if p.format.Name == "gml" {
			stem = gmlKey(stem)
		}
		name := stem
		for n := 1; taken[name]; n++ {
			name = stem + "_" + strconv.Itoa(n)
		}
		if name != c.Name {
			p.notef("%.60q is written as %.60q, since the %s format uses or cannot spell that name", c.Name, name, p.format.Name)
		}
		taken[name] = true
		columns[i].Name = name
	}
	return columns
}

// Write carries out the plan.
func (p *Plan) Write(out io.Writer) error {
	w := &writer{Plan: p, high: p.NumVertices(), out: out, buf: make([]byte, 0, 2*flushSize)}
	p.format.write(w)
	w.flush()
	return w.err
}
