package wire

import (
	"encoding/json"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// GetKeys is a batched GET of named keys.
type GetKeys struct{ Keys []string }

func (m *GetKeys) appendTo(dst []byte) []byte {
	return codec.AppendList(dst, m.Keys, codec.AppendBytes[string])
}

func (m *GetKeys) readFrom(r *codec.Reader) { m.Keys = codec.List(r, (*codec.Reader).Text) }

// Keys answers a GetKeys, in the order asked.
type Keys struct{ Versions []Siblings }

func (m *Keys) appendTo(dst []byte) []byte { return codec.AppendList(dst, m.Versions, AppendSiblings) }
func (m *Keys) readFrom(r *codec.Reader)   { m.Versions = codec.List(r, ReadSiblings) }

// PutKeys is a batched PUT of named keys.
type PutKeys struct {
	Entries []Entry
	Repair  bool // the versions are copies of earlier writes
	// Views is how many replicas must let the writer into a lock that the keys
	// name, or zero if it will not read this one.
	Views uint8
}

// Entry is a key with versions to merge into it.
type Entry struct {
	Key      string
	Versions Siblings
}

func appendEntry(dst []byte, e Entry) []byte {
	return AppendSiblings(codec.AppendBytes(dst, e.Key), e.Versions)
}

func readEntry(r *codec.Reader) Entry { return Entry{Key: r.Text(), Versions: ReadSiblings(r)} }

func (m *PutKeys) appendTo(dst []byte) []byte {
	return codec.AppendUint(codec.AppendBool(codec.AppendList(dst, m.Entries, appendEntry), m.Repair), m.Views)
}

func (m *PutKeys) readFrom(r *codec.Reader) {
	*m = PutKeys{Entries: codec.List(r, readEntry), Repair: r.Bool(), Views: readViews(r)}
}

// Stored answers a PutKeys.
type Stored struct{}

func (*Stored) appendTo(dst []byte) []byte { return dst }
func (*Stored) readFrom(*codec.Reader)     {}

// Gossip offers a peer the keys that a replica's changes after From, through To, touched.
type Gossip struct {
	Boot     int64 // when the sender started, and began to number its changes
	From, To uint64
	Entries  []Entry
}

func (m *Gossip) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(codec.AppendUint(codec.AppendInt(dst, m.Boot), m.From), m.To)
	return codec.AppendList(dst, m.Entries, appendEntry)
}

func (m *Gossip) readFrom(r *codec.Reader) {
	*m = Gossip{Boot: r.Int(), From: r.Uint(), To: r.Uint(), Entries: codec.List(r, readEntry)}
}

// Heard answers a Gossip with how many of its sender's changes have arrived, without a gap.
type Heard struct {
	Boot    int64
	Through uint64
}

func (m *Heard) appendTo(dst []byte) []byte {
	return codec.AppendUint(codec.AppendInt(dst, m.Boot), m.Through)
}

func (m *Heard) readFrom(r *codec.Reader) { *m = Heard{Boot: r.Int(), Through: r.Uint()} }

// Watch changes the predicates over a replica's keys. Its answer is Stored.
type Watch struct {
	Add    []predicate.Predicate `json:"add,omitempty"`
	Remove []string              `json:"remove,omitempty"`
}

func (m *Watch) appendTo(dst []byte) []byte {
	text, _ := json.Marshal(m) // plain data always encodes
	return codec.AppendBytes(dst, text)
}

func (m *Watch) readFrom(r *codec.Reader) { r.Require(json.Unmarshal(r.Bytes(), m) == nil) }
