package job

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// State is where a job stands.
type State string

// The states.
const (
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Status is a job's progress, as its leader sees it.
type Status struct {
	State   State  `json:"state"`
	Failure string `json:"failure,omitempty"`
	Waiting string `json:"waiting,omitempty"` // what a stalled job waits for

	// Check is empty until a command or a client has checked the result of a job that is done.
	Check        CheckOutcome `json:"check,omitempty"`
	CheckFailure string       `json:"check_failure,omitempty"`

	// A pipeline's latest step, counted from 1, and the name of its program.
	Step     int    `json:"step,omitempty"`
	StepName string `json:"step_name,omitempty"`

	Seq     uint64 `json:"seq"`     // journal records judged
	Round   int    `json:"round"`   // rounds finished
	Rounds  int    `json:"rounds"`  // rounds planned, or zero when that is not known
	Active  int    `json:"active"`  // vertices in this round
	Pending int    `json:"pending"` // those of them yet to commit
	Progress

	Tasks           uint64   `json:"tasks"`
	Committed       uint64   `json:"updates_committed"`
	Aborted         uint64   `json:"updates_aborted"`
	LockConflicts   uint64   `json:"lock_conflicts"`
	Violations      uint64   `json:"violations"`
	Unknown         int      `json:"unknown_spans"` // in which the monitors could not tell
	Recoveries      int      `json:"recoveries"`
	Undone          uint64   `json:"updates_undone"`
	OnQuorums       bool     `json:"on_quorums,omitempty"` // a job on a weak store has moved to them
	ModeSwitches    int      `json:"mode_switches,omitempty"`
	Malformed       uint64   `json:"malformed_messages"`
	UpdatesByRegion []uint64 `json:"updates_by_region,omitempty"`

	// These two count Violations apart, but for those that a job of format 1 had.
	BrokenLocks uint64                     `json:"broken_locks"`
	Violated    []certifier.PredicateCount `json:"violated_predicates,omitempty"`

	Leader   string          `json:"leader,omitempty"` // its host and process
	Workers  []WorkerStatus  `json:"workers,omitempty"`
	Replicas []ReplicaStatus `json:"replicas,omitempty"`

	Conflicts *Conflicts    `json:"conflicts,omitempty"`
	Changes   *ChangeStatus `json:"changes,omitempty"`
}

// ChangeStatus tells of a job that has been sent changes.
type ChangeStatus struct {
	Queued         int    `json:"queued"`
	Taken          uint64 `json:"taken"`           // applied, refused or repeated
	SettledThrough uint64 `json:"settled_through"` // the journal record of the last that has settled

	// These are timed by the leader, from when it reads a change in the journal. Zero is not known.
	DelaySeconds   float64 `json:"delay_seconds,omitempty"`   // of the oldest change in the latest settlement
	WaitingSeconds float64 `json:"waiting_seconds,omitempty"` // of the oldest that has not settled

	// The graph's size now.
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// WorkerStatus is one live worker.
type WorkerStatus struct {
	ID      uint64 `json:"id"`
	Region  int    `json:"region"`
	Tasks   int    `json:"tasks"`
	Waiting string `json:"waiting,omitempty"`

	Process   string  `json:"process,omitempty"`  // its host and process
	Committed uint64  `json:"updates_committed"`  // since the leader started
	Rate      float64 `json:"updates_per_second"` // lately
}

// ReplicaStatus is one of the job's replicas.
type ReplicaStatus struct {
	ID    uint64 `json:"id"`
	Up    bool   `json:"up"`
	Lag   uint64 `json:"lag"` // journal records behind the certifier
	Locks int    `json:"locks"`
}

// StatusOf returns the part of a job's status that the journal decides.
func StatusOf(spec *Spec, state *certifier.State) Status {
	counts := &state.Counts
	status := Status{
		State: Running, Failure: state.Failure,
		Seq: state.Seq, Round: state.Rounds(), Rounds: state.Rules.Rounds, Pending: state.Pending.Len(),
		Tasks: counts.Tasks, Committed: counts.Committed, Aborted: counts.Aborted,
		LockConflicts: counts.LockConflicts, Malformed: counts.Malformed,
		Violations: counts.Violations, Unknown: int(counts.Unknown), Recoveries: len(state.Recoveries), Undone: counts.Undone,
	}
	status.Progress = progressOf(spec, state)
	status.BrokenLocks = state.Violated.BrokenLocks
	status.Violated = slices.Clone(state.Violated.Predicates)
	if regions := spec.Settings.Regions(); regions > 1 {
		status.UpdatesByRegion = append(status.UpdatesByRegion, counts.ByRegion[:regions]...)
	}
	if changes := &state.Changes; changes.Any() {
		status.Changes = &ChangeStatus{
			Queued: len(changes.Queue), Taken: changes.Taken, SettledThrough: changes.SettledThrough,
			Vertices: state.Vertices(), Edges: spec.Graph.Edges + changes.AddedEdges,
		}
	}
	switch {
	case state.Finished():
		status.State = Done
	case state.Stage == certifier.Failed:
		status.State = Failed
	}
	return status
}
