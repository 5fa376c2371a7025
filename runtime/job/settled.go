package job

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// Settled says that a job's result is right again after some changes, and how it differs.
type Settled struct {
	Number uint64 // 1 for a job's first, and so on without gaps
	Seq    uint64 // of its journal record

	Outcomes  []ChangeOutcome // in journal order
	Restarted bool            // the program ran again from its start
	Rounds    int             // that it took
	Values    []Value         // that differ from when the job last settled

	Vertices, Edges int // of the graph now
}

// ChangeOutcome is what came of one change record.
type ChangeOutcome struct {
	Seq      uint64
	ID       string
	Repeated bool   // an earlier change had its ID, so it did nothing
	Refusal  string // why none of it was applied

	AddedVertices, RemovedVertices            int
	AddedEdges, RemovedEdges, ReweightedEdges int
	NotFound                                  int // removals of what was not there
}

// Value is a vertex's value as a result writes it.
type Value struct {
	Vertex  string
	Text    string
	Encoded []byte // as the program's codec writes it
	Absent  bool   // the vertex was removed, or never was
}

// Payload encodes what only a worker knows of s, for a settled record.
func (s *Settled) Payload() []byte {
	return AppendValues(AppendOutcomes(nil, s.Outcomes), s.Values)
}

// SettledOf decodes a settled record that the state has just judged and let count.
func SettledOf(spec *Spec, state *certifier.State, record *certifier.Record) (*Settled, error) {
	changes := &state.Changes
	r := codec.NewReader(record.Payload)
	s := &Settled{
		Number: changes.Settlements, Seq: state.Seq, Outcomes: ReadOutcomes(r), Values: ReadValues(r),
		Restarted: changes.Effect == certifier.Restarts, Vertices: state.Vertices(), Edges: spec.Graph.Edges + changes.AddedEdges,
	}
	if changes.Effect != certifier.NoEffect {
		s.Rounds = state.Rounds()
	}
	return s, r.End()
}

func (o *ChangeOutcome) counts() []*int {
	return []*int{&o.AddedVertices, &o.RemovedVertices, &o.AddedEdges, &o.RemovedEdges, &o.ReweightedEdges, &o.NotFound}
}

// AppendOutcomes encodes outcomes.
func AppendOutcomes(dst []byte, outcomes []ChangeOutcome) []byte {
	return codec.AppendList(dst, outcomes, func(dst []byte, o ChangeOutcome) []byte {
		dst = codec.AppendUint(dst, o.Seq)
		dst = codec.AppendBytes(dst, o.ID)
		dst = codec.AppendBool(dst, o.Repeated)
		dst = codec.AppendBytes(dst, o.Refusal)
		for _, count := range o.counts() {
			dst = codec.AppendUint(dst, *count)
		}
		return dst
	})
}

// ReadOutcomes decodes them.
func ReadOutcomes(r *codec.Reader) []ChangeOutcome {
	return codec.List(r, func(r *codec.Reader) ChangeOutcome {
		o := ChangeOutcome{Seq: r.Uint(), ID: r.Text(), Repeated: r.Bool(), Refusal: r.Text()}
		for _, count := range o.counts() {
			*count = r.Size()
		}
		return o
	})
}

// leastValueBytes holds three lengths and a flag.
const leastValueBytes = 4

// AppendValues encodes values.
func AppendValues(dst []byte, values []Value) []byte {
	size := 0
	for _, v := range values {
		size += len(v.Vertex) + len(v.Text) + len(v.Encoded) + leastValueBytes
	}
	return codec.AppendList(slices.Grow(dst, size), values, func(dst []byte, v Value) []byte {
		dst = codec.AppendBytes(dst, v.Vertex)
		dst = codec.AppendBytes(dst, v.Text)
		dst = codec.AppendBytes(dst, v.Encoded)
		return codec.AppendBool(dst, v.Absent)
	})
}

// ReadValues decodes them.
func ReadValues(r *codec.Reader) (values []Value) {
	count := r.Count(leastValueBytes)
	values = slices.Grow(values, count)
	for range count {
		values = append(values, Value{Vertex: r.Text(), Text: r.Text(), Encoded: []byte(r.Text()), Absent: r.Bool()})
	}
	return values
}
