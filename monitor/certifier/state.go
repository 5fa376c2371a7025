package certifier

import (
	"github.com/sanguine-graph/sanguine/internal/bitset"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
)

// MaxRegions bounds the region numbers in records.
const MaxRegions = 16

// KeptSnapshots is how many snapshots, and the journal between them, a job keeps.
const KeptSnapshots = 3

// Rules are the settings that verdicts depend on. They are fixed for a job.
type Rules struct {
	Vertices           int
	Synchronous        bool     // writes wait for the round's end
	SkipReadValidation bool     // versions are not checked, so the result is not certified
	Stabilizing        bool     // the job ends only after a round over all vertices changes nothing
	Closing            bool     // each round ends with a close record
	Recovery           Recovery // what a violation sets off
	Rounds             int      // the job is done after this many rounds; zero for no such end
	RoundLimit         int      // the job fails after this many rounds; zero for no limit
}

// Phase says what a job waits for.
type Phase uint8

// The phases. Their numbers are stored.
const (
	Updating   Phase = iota // for the pending vertices
	Closing                 // for the round's close record
	Recovering              // for a restore record
	Done
	Failed
)

// Counts are running totals over the journal.
type Counts struct {
	Tasks         uint64
	Committed     uint64
	Aborted       uint64
	LockConflicts uint64
	Violations    uint64
	Unknown       uint64 // spans that the monitors could not check
	Undone        uint64 // updates that had committed, and that a recovery took back
	Malformed     uint64
	ByRegion      [MaxRegions]uint64 // committed updates
}

// State is all that the journal has decided so far. Only its methods may change it.
type State struct {
	Rules Rules
	Seq   uint64 // the last record judged
	Cells *cells.Table
	// Watched holds the vertices that predicates name, sorted.
	Watched []Watched

	Phase         Phase
	Failure       string
	Round         int
	RoundStartSeq uint64 // the record that opened this round
	Pending       *bitset.Set
	Totals        []byte // the aggregators of the last closed round

	// What this round has gathered for its end.
	Signalled     *bitset.Set
	Priorities    []int32 // of the signalled vertices; empty until one is not zero
	Contributions []byte
	Staged        []Write
	Sweeping      bool // every vertex was pending
	Changed       bool // some value
	judged        map[locks.TaskID]struct{}
	doomed        map[LockHolder]struct{}

	Monitor        uint64 // the coordinator
	Epoch          uint64 // the record that made it so
	LastRestoreSeq uint64 // the record that last replaced the cells, so that versions went back; or zero

	Counts      Counts
	Checkpoints []uint64  // the snapshots that are kept, oldest first
	History     []Verdict // the verdicts that count since the oldest of them, without their writes

	Incidents  []Incident // the violation records since then, undone or not
	Recoveries []Attempt  // all so far; while recovering, the last is under way

	committed []bool
	published []Write
}

// NewState returns the state before the first record.
func NewState(rules Rules, start *cells.Table, pending *bitset.Set) *State {
	s := &State{
		Rules: rules, Cells: start, Pending: pending, Signalled: bitset.New(rules.Vertices),
		Sweeping: pending.Len() == rules.Vertices, judged: map[locks.TaskID]struct{}{}, doomed: map[LockHolder]struct{}{},
		Checkpoints: []uint64{0},
	}
	if pending.Len() == 0 && rules.Stabilizing {
		s.sweep()
	}
	if pending.Len() == 0 {
		s.Phase = Done
	}
	return s
}

// Ended reports whether the job is done or has failed.
func (s *State) Ended() bool { return s.Phase == Done || s.Phase == Failed }

func (s *State) fail(cause string) { s.Phase, s.Failure = Failed, cause }

// checkpoint keeps a snapshot, and forgets the history before the oldest one kept.
func (s *State) checkpoint(snapshot uint64) {
	if snapshot <= s.Checkpoints[len(s.Checkpoints)-1] || snapshot >= s.Seq || snapshot < s.LastRestoreSeq {
		return
	}
	s.Checkpoints = append(s.Checkpoints, snapshot)
	s.Checkpoints = s.Checkpoints[max(0, len(s.Checkpoints)-KeptSnapshots):]
	for len(s.History) > 0 && s.History[0].Seq <= s.Checkpoints[0] {
		s.History = s.History[1:]
	}
	for len(s.Incidents) > 0 && s.Incidents[0].Seq <= s.Checkpoints[0] {
		s.Incidents = s.Incidents[1:]
	}
}
