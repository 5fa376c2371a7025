package detect

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// method is how a clause is searched.
type method uint8

const (
	linear     method = iota // Algorithm 1
	semilinear               // Algorithm 2
	exclusion                // Algorithm 2, for each pair of rival tasks
	methods
)

// description is all that a monitor needs to know of a candidate's predicate,
// with the values that made its term true.
type description struct {
	name   string
	clause int
	method method
	terms  int
	views  int
	values []Value

	rivalEnded uint64 // for a lock on plain keys, its horizon
}

// edgeDescription stands for every packed edge.
var edgeDescription = &description{method: exclusion, terms: 2}

func (d *description) append(data []byte) []byte {
	data = codec.AppendBytes(data, d.name)
	data = appendNumbers(data, uint64(d.clause), uint64(d.method), uint64(d.terms), uint64(d.views), d.rivalEnded)
	return codec.AppendList(data, d.values, func(data []byte, v Value) []byte {
		data = codec.AppendBytes(data, v.Name)
		data = codec.AppendBytes(data, v.Text)
		data = codec.AppendBool(data, v.Vertex)
		return codec.AppendUint(data, v.Origin)
	})
}

func readDescription(r *codec.Reader) *description {
	d := &description{
		name:       r.Text(),
		clause:     readBelow(r, predicate.MaxClauses),
		method:     method(readBelow(r, int(methods))),
		terms:      readBelow(r, predicate.MaxConditions+1),
		views:      readBelow(r, predicate.MaxViews+1),
		rivalEnded: r.Uint(),
	}
	d.values = make([]Value, readBelow(r, predicate.MaxConditions+1))
	for i := range d.values {
		v := &d.values[i]
		v.Name = r.Text()
		v.Text = r.Text()
		v.Vertex = r.Bool()
		v.Origin = r.Uint()
	}
	r.Require(len(d.values) > 0 && d.views > 0)
	r.Require(d.method != exclusion || d.terms == 2) // a lock has two sides
	return d
}
