package wire

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Claim is a batched PUT of a task's flags and turns.
type Claim struct {
	Task   locks.TaskID
	Claims []locks.Claim
	// Views is how many replicas must let the task in. It is zero at a replica that
	// the task does not act on, which writes the flags and does not answer.
	Views uint8
	// Decisive says that one refusal is enough to lose a lock.
	Decisive bool
}

func (m *Claim) appendTo(dst []byte) []byte {
	dst = locks.AppendClaims(locks.AppendTaskID(dst, m.Task), m.Claims)
	return codec.AppendBool(codec.AppendUint(dst, m.Views), m.Decisive)
}

func (m *Claim) readFrom(r *codec.Reader) {
	*m = Claim{Task: locks.ReadTaskID(r), Claims: locks.ReadClaims(r), Views: readViews(r), Decisive: r.Bool()}
}

func readViews(r *codec.Reader) uint8 { return uint8(r.Below(predicate.MaxViews + 1)) }

// Release is a batched PUT that drops flags. It has no answer.
type Release struct{ Claim }

// Views answers a Claim with the rivals' flags and the turns, as one replica holds them.
type Views struct {
	Applied uint64   // the replica's position in the journal
	Ended   bool     // the task was given up on, and nothing was written
	Outside []uint32 // the indexes of the claims that must give way
}

func (m *Views) appendTo(dst []byte) []byte {
	return codec.AppendDeltas(codec.AppendBool(codec.AppendUint(dst, m.Applied), m.Ended), m.Outside)
}

func (m *Views) readFrom(r *codec.Reader) {
	*m = Views{Applied: r.Uint(), Ended: r.Bool(), Outside: r.Deltas()}
}

// GetPages is a batched GET, answered once the replica has applied record MinSeq.
type GetPages struct {
	MinSeq uint64
	// Earliest asks for the first state from MinSeq on that the replica still has, and not its latest.
	Earliest bool
	Process  uint64
	Names    []uint32
	// Held has, for the first of the names, one more than the version that the asker has, or zero.
	Held []uint64
}

func (m *GetPages) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(dst, m.MinSeq)
	dst = codec.AppendBool(dst, m.Earliest)
	dst = codec.AppendUint(dst, m.Process)
	dst = codec.AppendRuns(dst, m.Names)
	return codec.AppendList(dst, m.Held, codec.AppendUint[uint64])
}

func (m *GetPages) readFrom(r *codec.Reader) {
	*m = GetPages{MinSeq: r.Uint(), Earliest: r.Bool(), Process: r.Uint(), Names: r.Runs(nil), Held: codec.List(r, (*codec.Reader).Uint)}
}

// Pages answers a GetPages with those that differ from the asker's.
type Pages struct{ Parcel Parcel }

func (m *Pages) appendTo(dst []byte) []byte { return m.Parcel.appendTo(dst) }
func (m *Pages) readFrom(r *codec.Reader)   { m.Parcel = readParcel(r) }
