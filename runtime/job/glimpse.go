package job

import (
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

const glimpseVersion = 1

// MaxGlimpsed is the most vertices of a job whose leader gives glimpses. It bounds what a watcher can cost it.
const MaxGlimpsed = 1 << 16

// Glimpse is a small job's values after one record, for a watcher that cannot keep up with its journal.
type Glimpse struct {
	Seq     uint64
	Round   int
	Pending *cells.Set
	Values  [][]byte // by position
}

// GlimpseOf shares the state's memory, so it holds only until the state's next record.
func GlimpseOf(state *certifier.State) *Glimpse {
	g := &Glimpse{Seq: state.Seq, Round: state.Round, Pending: state.Pending, Values: make([][]byte, state.Vertices())}
	for position := range g.Values {
		g.Values[position] = state.Cells.Value(uint32(position))
	}
	return g
}

// Encode returns the glimpse as a message.
func (g *Glimpse) Encode() []byte {
	dst := codec.AppendUint(nil, glimpseVersion)
	dst = codec.AppendUint(dst, g.Seq)
	dst = codec.AppendUint(dst, g.Round)
	dst = codec.AppendList(dst, g.Values, codec.AppendBytes[[]byte])
	return g.Pending.Append(dst)
}

// DecodeGlimpse is the inverse of Encode.
func DecodeGlimpse(data []byte) (*Glimpse, error) {
	r := codec.NewReader(data)
	r.Version("the glimpse", glimpseVersion)
	g := &Glimpse{Seq: r.Uint(), Round: r.Size(), Values: codec.List(r, (*codec.Reader).Bytes)}
	g.Pending = cells.ReadSet(r, len(g.Values))
	return g, r.End()
}
