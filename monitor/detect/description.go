package detect

import "github.com/sanguine-graph/sanguine/monitor/predicate"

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
	data = appendNumbers(appendText(data, d.name),
		uint64(d.clause), uint64(d.method), uint64(d.terms), uint64(d.views), d.rivalEnded, uint64(len(d.values)))
	for _, v := range d.values {
		data = appendNumbers(appendText(appendText(data, v.Name), v.Text), bit(v.Vertex), v.Origin)
	}
	return data
}

func readDescription(r *reader) *description {
	d := &description{
		name: r.text(), clause: r.below(predicate.MaxClauses), method: method(r.below(int(methods))),
		terms: r.below(predicate.MaxConditions + 1), views: r.below(predicate.MaxViews + 1), rivalEnded: r.number(),
	}
	d.values = make([]Value, r.below(min(predicate.MaxConditions, len(r.data))+1))
	for i := range d.values {
		v := &d.values[i]
		v.Name, v.Text, v.Vertex, v.Origin = r.text(), r.text(), r.below(2) == 1, r.number()
	}
	if len(d.values) == 0 || d.views == 0 || d.method == exclusion && d.terms != 2 {
		r.fail()
	}
	return d
}
