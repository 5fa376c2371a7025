package wire

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/internal/runtime/siblings"
)

// GetKeys is a batched GET of named keys.
type GetKeys struct{ Keys []string }

func (m *GetKeys) appendTo(dst []byte) []byte {
	return codec.AppendList(dst, m.Keys, codec.AppendBytes[string])
}

func (m *GetKeys) readFrom(r *codec.Reader) { m.Keys = codec.List(r, (*codec.Reader).Text) }

// Keys answers a GetKeys, in the order asked.
type Keys struct{ Versions []siblings.Set }

func (m *Keys) appendTo(dst []byte) []byte { return codec.AppendList(dst, m.Versions, siblings.Append) }
func (m *Keys) readFrom(r *codec.Reader)   { m.Versions = codec.List(r, siblings.Read) }

// PutKeys is a batched PUT of named keys.
type PutKeys struct{ Entries []Entry }

// Entry is a key with versions to merge into it.
type Entry struct {
	Key      string
	Versions siblings.Set
}

func (m *PutKeys) appendTo(dst []byte) []byte {
	return codec.AppendList(dst, m.Entries, func(dst []byte, e Entry) []byte {
		return siblings.Append(codec.AppendBytes(dst, e.Key), e.Versions)
	})
}

func (m *PutKeys) readFrom(r *codec.Reader) {
	m.Entries = codec.List(r, func(r *codec.Reader) Entry { return Entry{Key: r.Text(), Versions: siblings.Read(r)} })
}

// Stored answers a PutKeys.
type Stored struct{}

func (*Stored) appendTo(dst []byte) []byte { return dst }
func (*Stored) readFrom(*codec.Reader)     {}
