package wire

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// GetValues asks a live leader for some vertices' settled values.
type GetValues struct {
	Names []string
	After uint64 // the answer waits until the changes up to this journal record have settled
}

func (m *GetValues) appendTo(dst []byte) []byte {
	return codec.AppendUint(appendNames(dst, m.Names), m.After)
}

func (m *GetValues) readFrom(r *codec.Reader) { *m = GetValues{Names: readNames(r), After: r.Uint()} }

func appendNames(dst []byte, names []string) []byte {
	return codec.AppendList(dst, names, codec.AppendBytes[string])
}

func readNames(r *codec.Reader) []string { return codec.List(r, (*codec.Reader).Text) }

// Values answers a GetValues, with one value for each name. A worker sends the leader one too.
type Values struct {
	Task   locks.TaskID // that read them
	Seq    uint64       // the journal position that they are of
	Values []job.Value
}

func (m *Values) appendTo(dst []byte) []byte {
	dst = locks.AppendTaskID(dst, m.Task)
	dst = codec.AppendUint(dst, m.Seq)
	return job.AppendValues(dst, m.Values)
}

func (m *Values) readFrom(r *codec.Reader) {
	*m = Values{Task: locks.ReadTaskID(r), Seq: r.Uint(), Values: job.ReadValues(r)}
}
