package certifier

import (
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
)

// MaxRegions bounds the region numbers in records.
const MaxRegions = 16

// KeptSnapshots is how many snapshots, and the journal between them, a job keeps.
const KeptSnapshots = 3

// Rules are the settings that verdicts depend on. They are fixed for a job.
type Rules struct {
	Synchronous        bool          // writes wait for the round's end
	RunsOn             bool          // a task may go on to the vertices that it signals
	Phased             bool          // the program is asked for more whenever the job goes quiet
	SkipReadValidation bool          // stale reads commit, so the result is not certified
	Stabilizing        bool          // the job ends only after a round over all vertices changes nothing
	Closing            bool          // each round ends with a close record
	Recovery           RecoveryLevel // what a violation sets off
	Rounds             int           // the job is done after this many rounds; zero for no such end
	RoundLimit         int           // the job fails after this many rounds; zero for no limit
}

// Stage says what a job waits for.
type Stage uint8

// The stages. Their numbers are stored.
const (
	Updating   Stage = iota // for the pending vertices
	Closing                 // for the round's close record
	Recovering              // for a restore record
	Done
	Failed
	Quiet // for a barrier record
)

// Running reports whether the stage waits for a worker.
func (s Stage) Running() bool { return s == Updating || s == Closing || s == Quiet }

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
	Seq   uint64      // the last record judged
	Cells *cells.View // as published; its Seq is the last record that changed it
	// Watched holds the vertices that predicates name, sorted.
	Watched []Watched
	// Shown is what the last record did to them: a step for each change that a serial run makes at once.
	Shown [][]Watched

	Stage         Stage
	Failure       string
	Phase         int
	Round         int    // it never falls but by a recovery; programs see Rounds
	FirstRound    int    // after the last change
	RoundStartSeq uint64 // the record that began this round, barrier or recovery
	Pending       *cells.Set

	// What this round has gathered for its end.
	Signalled     *cells.Set
	Priorities    []int32 // of the signalled vertices; empty until one is not zero
	Contributions []byte
	MergedBytes   int  // at their start, which a merge record has shortened already
	Sweeping      bool // every vertex was pending
	Changed       bool // some value, in a stabilizing job
	draft         *cells.Draft
	stagedTexts   [][]Watched
	versions      versions
	mergedAt      uint64
	judged        map[locks.TaskID]struct{}
	doomed        map[LockHolder]struct{}

	Leader         uint64
	Epoch          uint64 // the record that made it so
	LastRestoreSeq uint64 // the record that last took values back, or zero

	Changes Changes

	Counts      Counts
	Checkpoints []uint64   // the snapshots that are kept, oldest first
	History     []Verdict  // the verdicts that count since the oldest of them
	Incidents   []Incident // the violation records since then, undone or not
	Recoveries  []Attempt  // all so far; while recovering, the last is under way

	Violated Tally

	ownAdditions []TotalOp // scratch
}

func newEmptyState() *State {
	return &State{judged: map[locks.TaskID]struct{}{}, doomed: map[LockHolder]struct{}{}}
}

// NewState returns the state before the first record.
func NewState(rules Rules, start *cells.Draft, pending *cells.Set) *State {
	start.Grow(cells.Aggregates, 1)
	s := newEmptyState()
	s.Rules = rules
	s.Cells = start.Publish(0)
	s.Pending = pending
	s.Signalled = cells.NewSet(s.Vertices())
	s.Checkpoints = []uint64{0}
	if pending.Len() == 0 && rules.Stabilizing {
		pending.Fill()
	}
	if pending.Len() == 0 {
		s.goQuiet()
	}
	s.Sweeping = pending.Len() == s.Vertices()
	return s
}

// Vertices returns how many the job has.
func (s *State) Vertices() int { return s.Cells.Lens[cells.Values] }

// Rounds returns how many have ended since the job's start, or since its graph last changed.
func (s *State) Rounds() int { return s.Round - s.FirstRound }

// Totals returns the aggregators of the last closed round.
func (s *State) Totals() []byte { return s.Cells.Value(cells.Aggregates.At(0)) }

// Unpublished yields the writes that a synchronous round has committed so far.
func (s *State) Unpublished(yield func(cell uint32, value []byte) bool) {
	if s.draft != nil {
		s.draft.Changes()(yield)
	}
}

// View returns the cells for tasks to read. It names its stage, so that a task that
// is too late for its round cannot see a state that its round never had.
func (s *State) View() *cells.View {
	const noStage = ^uint64(0)
	if s.Stage != Updating && s.Stage != Quiet && s.Stage != Done {
		return s.Cells.At(s.Seq, noStage)
	}
	return s.Cells.At(s.Seq, s.RoundStartSeq)
}

// Finished reports whether the job is done, and every change to it has settled.
func (s *State) Finished() bool { return s.Stage == Done && s.Changes.SettledUpTo(s.Seq) }

// Ended reports whether the job has finished or failed.
func (s *State) Ended() bool { return s.Finished() || s.Stage == Failed }

func (s *State) fail(cause string) {
	s.Stage = Failed
	s.Failure = cause
}

// checkpoint keeps a snapshot, and forgets the history before the oldest one kept.
func (s *State) checkpoint(snapshot uint64) {
	if snapshot <= s.Checkpoints[len(s.Checkpoints)-1] || snapshot >= s.Seq || snapshot < s.LastRestoreSeq {
		return
	}
	s.Checkpoints = append(s.Checkpoints, snapshot)
	for len(s.Checkpoints) > KeptSnapshots && !s.restartNeedsOldest() {
		s.Checkpoints = s.Checkpoints[1:]
	}
	for len(s.History) > 0 && s.History[0].Seq <= s.Checkpoints[0] {
		s.History = s.History[1:]
	}
	for len(s.Incidents) > 0 && s.Incidents[0].Seq <= s.Checkpoints[0] {
		s.Incidents = s.Incidents[1:]
	}
}

// restartNeedsOldest reports whether the oldest snapshot is the last from which a recovery can reach the last edit record.
func (s *State) restartNeedsOldest() bool {
	return s.Rules.Recovery != ReportOnly && s.Changes.Unsettled != nil && s.Checkpoints[1] > s.Changes.EditSeq
}
