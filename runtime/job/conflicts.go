package job

import "github.com/sanguine-graph/sanguine/monitor/certifier"

// Conflicts are a few of a job's aborts and violations, newest first, and its most contended
// vertices. They let a watcher do without the journal. Vertices are given by position.
type Conflicts struct {
	Aborts     []RecentAbort     `json:"aborts,omitempty"`
	Violations []RecentViolation `json:"violations,omitempty"`
	Contended  []Contention      `json:"contended,omitempty"`
}

// RecentAbort is a [certifier.Abort] of the record Seq.
type RecentAbort struct {
	Seq    uint64          `json:"seq"`
	Update int             `json:"update"`
	Vertex uint32          `json:"vertex"`
	Cause  certifier.Cause `json:"cause"`
	Cell   uint32          `json:"slot"`
	Read   uint64          `json:"read,omitempty"`
	Latest uint64          `json:"latest,omitempty"`
}

// RecentViolation is one report of the record Seq.
type RecentViolation struct {
	Seq       uint64            `json:"seq"`
	Report    int               `json:"report"`
	Predicate string            `json:"predicate,omitempty"`
	Outcome   certifier.Outcome `json:"outcome"`
	// Vertices are the ends of a broken lock's edge, or twice a predicate's culprit.
	Vertices [2]uint32 `json:"vertices"`
	// Records are those of the two tasks that broke a lock; zero where there is none yet.
	Records [2]uint64 `json:"records"`
}

// Contention is how often a vertex stood in a conflict, at either end.
type Contention struct {
	Vertex    uint32 `json:"vertex"`
	Aborts    int    `json:"aborts"`
	LostLocks int    `json:"lost_locks"`
}
