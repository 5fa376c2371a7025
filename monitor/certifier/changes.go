package certifier

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// RememberedIDs is how many of the latest changes' IDs are known again.
const RememberedIDs = 1 << 20

// Changes is what the journal has decided about changes to the graph. No recovery takes it back.
//
// A change record is queued. Once the job is done, an edit record takes the queue's first
// changes and gives them effect, and rounds follow. When it is done again, a settled
// record tells what came of them. Only then may the next edit record come.
type Changes struct {
	Queue []Queued
	Taken uint64 // from the queue so far

	// Of the last edit record.
	EditSeq   uint64
	Through   uint64 // the last change that it took
	Effect    Effect
	Unsettled *Unsettled // nil once it has settled

	Settlements    uint64 // settled records that counted
	SettledSeq     uint64 // the last of them
	SettledThrough uint64 // the last change that it covers

	AddedEdges  int    // less those removed, since the job's start
	Repaired    bool   // since the program last started
	LastMoveSeq uint64 // the edit record since which every vertex has kept its position

	ids     []uint64 // hashes, oldest first
	known   map[uint64]struct{}
	written *cells.Set // the positions in Unsettled.Before
}

// Queued is a change that waits.
type Queued struct {
	Seq        uint64
	ID         string
	Repeated   bool   // it has no operations then, and waits only so that its sender hears of it in order
	Operations []byte // opaque here
}

// Effect says what an edit record does to the run.
type Effect uint8

// The effects. Their numbers are stored.
const (
	NoEffect Effect = iota // its changes were refused, or changed nothing
	Repairs
	Restarts
)

// Edit is what an edit record has beside its writes and signals.
type Edit struct {
	Offered, Taken int // how many of the queue's first changes its task was given, and dealt with
	Effect         Effect
	AddedEdges     int  // less those removed
	Moves          bool // some position has lost its vertex
}

// Unsettled is what a worker needs to tell how a job differs from when it last settled.
type Unsettled struct {
	Notes    []byte // the edit record's payload
	Vertices int    // how many there were
	Before   Writes // the value that each position had, if it has been written or dropped since
}

// Any reports whether the job has ever been sent a change.
func (c *Changes) Any() bool { return c.Taken > 0 || len(c.Queue) > 0 }

// SettledUpTo reports whether no change up to a journal record is still to settle.
func (c *Changes) SettledUpTo(seq uint64) bool {
	return c.Unsettled == nil && (len(c.Queue) == 0 || c.Queue[0].Seq > seq)
}

// Enqueue takes a change record.
func (c *Changes) Enqueue(seq uint64, rec *Record) {
	queued := Queued{Seq: seq, ID: rec.ChangeID}
	if rec.ChangeID != "" {
		digest := sha256.Sum256([]byte(rec.ChangeID))
		queued.Repeated = !c.remember(binary.LittleEndian.Uint64(digest[:]))
	}
	if !queued.Repeated {
		queued.Operations = bytes.Clone(rec.Payload)
	}
	c.Queue = append(c.Queue, queued)
}

func (c *Changes) remember(id uint64) (isNew bool) {
	if _, known := c.known[id]; known {
		return false
	}
	if c.known == nil {
		c.known = map[uint64]struct{}{}
	}
	if len(c.ids) == RememberedIDs {
		delete(c.known, c.ids[0])
		c.ids = c.ids[1:]
	}
	c.known[id] = struct{}{}
	c.ids = append(c.ids, id)
	return true
}

func (s *State) awaitsEdit(rec *Record) bool {
	return s.Stage == Done && s.Changes.Unsettled == nil && rec.Edit.Taken > 0 && rec.Edit.Taken <= len(s.Changes.Queue)
}

// takeChanges is the part of an edit record that no recovery redoes.
func (s *State) takeChanges(rec *Record) {
	c := &s.Changes
	edit := rec.Edit
	c.Taken += uint64(edit.Taken)
	c.EditSeq = s.Seq
	c.Through = c.Queue[edit.Taken-1].Seq
	c.Effect = edit.Effect
	c.AddedEdges += edit.AddedEdges
	if edit.Effect != NoEffect {
		c.Repaired = edit.Effect == Repairs
	}
	if edit.Moves {
		c.LastMoveSeq = s.Seq
	}
	c.Queue = c.Queue[edit.Taken:]

	c.Unsettled = &Unsettled{Notes: bytes.Clone(rec.Payload), Vertices: s.Vertices()}
	c.written = cells.BorrowSet(s.Vertices())
	for dropped := rec.Lens[cells.Values]; dropped < s.Vertices(); dropped++ {
		c.noteWrite(uint32(dropped), s.draftCells())
	}
}

// noteWrite keeps the settled value of a cell that is about to be written.
func (c *Changes) noteWrite(cell uint32, draft *cells.Draft) {
	before := &c.Unsettled.Before
	if int(cell) < c.Unsettled.Vertices && !c.written.Has(cell) {
		c.written.Add(cell)
		before.Add(cell, draft.Value(cell), len(before.Cells))
	}
}

// edit gives the job its changed graph. The tasks of earlier rounds, which had the old edges, are void from here on.
func (s *State) edit(rec *Record) {
	if rec.Edit.Effect == NoEffect {
		s.begin()
		s.Stage = Done
		return
	}
	s.resize(rec.Lens)
	s.apply(rec, End{}, rec.End())
	s.publish()
	s.begin()
	s.FirstRound = s.Round
	s.Phase++
	restarts := rec.Edit.Effect == Restarts
	if restarts {
		s.Phase = 0
	}
	switch {
	case s.Signalled.Len() > 0 || restarts && s.Rules.Stabilizing:
		s.activate()
	case restarts:
		s.goQuiet()
	default:
		s.Stage = Done
	}
}

func (s *State) resize(lens cells.Lens) {
	for column, length := range lens {
		s.draftCells().Resize(cells.Column(column), length)
	}
	vertices := lens[cells.Values]
	s.Pending.Reset(vertices)
	s.Signalled.Reset(vertices) // a job that was stopped may have left some
	if had := len(s.Priorities); had > 0 {
		s.Priorities = slices.Grow(s.Priorities, max(0, vertices-had))[:vertices]
	}
}

// mayResizeTo reports whether an edit record can give the columns its lengths.
func (s *State) mayResizeTo(rec *Record) bool {
	for column, length := range rec.Lens {
		if cells.Column(column) != cells.Values && length < s.Cells.Lens[column] {
			return false
		}
	}
	vertices := rec.Lens[cells.Values]
	if rec.Edit.Effect == NoEffect {
		return rec.Lens == s.Cells.Lens
	}
	return vertices > 0 && vertices <= s.Vertices()+len(rec.Writes.Cells) && rec.Lens[cells.Aggregates] == 1
}

func (s *State) settle() {
	c := &s.Changes
	c.Settlements++
	c.SettledSeq = s.Seq
	c.SettledThrough = c.Through
	c.Unsettled = nil
	c.written.Release()
	c.written = nil
}
