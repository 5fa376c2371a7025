package job

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// Op is what an operation does.
type Op uint8

// The operations. Their numbers are stored.
const (
	AddEdge Op = iota // or set its weight; new names become vertices
	RemoveEdge
	AddVertex
	RemoveVertex // and its edges
)

// OfEdge reports whether the operation names two vertices.
func (o Op) OfEdge() bool { return o == AddEdge || o == RemoveEdge }

// Operation is one step of a change. It knows vertices by name, so its sender needs no graph.
type Operation struct {
	Op       Op
	From, To string // only an edge has a To
	// Weight counts if Weighted is set. If not, a new edge weighs 1 and an old one keeps its weight.
	Weight   float64
	Weighted bool
}

// NewOperation returns what adds or removes an edge, or a vertex if to is empty.
func NewOperation(removes bool, from, to string) Operation {
	o := Operation{From: from, To: to}
	switch {
	case removes && to == "":
		o.Op = RemoveVertex
	case removes:
		o.Op = RemoveEdge
	case to == "":
		o.Op = AddVertex
	}
	return o
}

// Check reports what no graph could take.
func (o Operation) Check() error {
	switch {
	case o.From == "" || o.Op.OfEdge() && o.To == "":
		return errors.New("a vertex has no name")
	case o.Weighted && math.IsNaN(o.Weight):
		return fmt.Errorf("the weight of the edge from %q to %q is not a number", o.From, o.To)
	}
	return nil
}

// Change is a transaction on a job's graph: its operations take effect in order, all or none.
type Change struct {
	// ID, if set, makes a change that is appended twice count once.
	ID         string
	Operations []Operation
}

// Check reports the first operation that no graph could take.
func (c Change) Check() error {
	for i, operation := range c.Operations {
		if err := operation.Check(); err != nil {
			return fmt.Errorf("operation %d: %w", i+1, err)
		}
	}
	return nil
}

// Record returns the change as a journal record. To append that is to make the change.
func (c Change) Record() []byte {
	record := certifier.Record{Kind: certifier.KindChange, ChangeID: c.ID, Payload: codec.AppendList(nil, c.Operations, appendOperation)}
	return record.Append(nil)
}

// ReadChange decodes a change that the certifier has queued.
func ReadChange(queued certifier.Queued) (Change, error) {
	r := codec.NewReader(queued.Operations)
	change := Change{ID: queued.ID, Operations: codec.List(r, readOperation)}
	if err := r.End(); err != nil {
		return change, err
	}
	return change, change.Check()
}

func appendOperation(dst []byte, o Operation) []byte {
	dst = codec.AppendUint(dst, o.Op)
	dst = codec.AppendBytes(dst, o.From)
	dst = codec.AppendBytes(dst, o.To)
	dst = codec.AppendBool(dst, o.Weighted)
	if o.Weighted {
		dst = codec.AppendUint(dst, math.Float64bits(o.Weight))
	}
	return dst
}

func readOperation(r *codec.Reader) Operation {
	o := Operation{Op: Op(r.Below(uint64(RemoveVertex) + 1)), From: r.Text(), To: r.Text(), Weighted: r.Bool()}
	if o.Weighted {
		o.Weight = math.Float64frombits(r.Uint())
	}
	return o
}
