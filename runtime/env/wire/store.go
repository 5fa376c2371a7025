package wire

import (
	"github.com/sanguine-graph/sanguine/internal/cells"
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

// GetCells is a batched GET, answered once the replica has applied record MinSeq.
type GetCells struct {
	MinSeq uint64
	Slots  []uint32
}

func (m *GetCells) appendTo(dst []byte) []byte {
	return codec.AppendWords(codec.AppendUint(dst, m.MinSeq), m.Slots)
}

func (m *GetCells) readFrom(r *codec.Reader) { *m = GetCells{MinSeq: r.Uint(), Slots: r.Words()} }

// Cells answers a GetCells, in the order asked.
type Cells struct {
	Applied uint64
	Values  *cells.Table
}

func (m *Cells) appendTo(dst []byte) []byte { return m.Values.Append(codec.AppendUint(dst, m.Applied)) }
func (m *Cells) readFrom(r *codec.Reader)   { *m = Cells{Applied: r.Uint(), Values: cells.Read(r)} }
