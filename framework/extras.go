package framework

import (
	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// A Noter tells the user what to know of a result, such as that it had not settled.
type Noter[V any] interface {
	Notes(result *Result[V]) []string
}

// An Omitter leaves vertices out of the tables that the command line writes.
// Pictures and graph files still show them.
type Omitter[V any] interface {
	Omits(value V) bool
}

// An EdgeValuer says what the command line writes for the edges, in the place of
// any edge data. Its Append is given an edge's index in result.Graph, and appends
// nothing for an edge that is to be left out, such as one that is not in a tree.
type EdgeValuer[V any] interface {
	EdgeValues(result *Result[V]) graphs.Values
}

// Extras is asked for by program.ExtrasOf.
func (t typedResult[V]) Extras() (extras program.Extras) {
	if _, formatted := t.program.(Formatter[V]); !formatted {
		extras.Fields = values.Columns(t.result.Values)
	}
	if noter, ok := t.program.(Noter[V]); ok {
		extras.Notes = noter.Notes(t.result)
	}
	if omitter, ok := t.program.(Omitter[V]); ok {
		extras.Omits = func(v int) bool { return omitter.Omits(t.result.Values[v]) }
	}
	if valuer, ok := t.program.(EdgeValuer[V]); ok {
		extras.EdgeValues = new(valuer.EdgeValues(t.result))
	} else if finished := t.result.job; finished != nil && finished.traits.EdgeData != nil {
		extras.EdgeValues = finished.traits.EdgeData.(edgeWriter).edgeValues(t.result, t.result.Graph)
	}
	return extras
}

type edgeWriter interface {
	edgeValues(result AnyResult, g *graphs.Graph) *graphs.Values
}

// edgeValues decodes each edge's value only when it is written. A self-loop has none.
func (d *EdgeData[E]) edgeValues(result AnyResult, g *graphs.Graph) *graphs.Values {
	current := make([]E, 1)
	from := 0
	at := func(write func([]byte, int) []byte) func([]byte, int) []byte {
		return func(dst []byte, index int) []byte {
			if index >= g.NumEdgeIndices()-len(g.SelfLoops()) {
				return dst
			}
			// Writers go through the edges in order, so the source is close by.
			if index < g.FirstEdge(from) {
				from = 0
			}
			for index >= g.FirstEdge(from)+len(g.Out(from)) {
				from++
			}
			current[0], _ = d.Final(result, from, int(g.Out(from)[index-g.FirstEdge(from)]))
			return write(dst, 0)
		}
	}
	written := values.Text(current)
	written.Append = at(written.Append)
	written.Concurrent = false
	for _, field := range values.Columns(current) {
		field.Append = at(field.Append)
		written.Fields = append(written.Fields, field)
	}
	return &written
}
