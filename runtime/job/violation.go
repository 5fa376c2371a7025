package job

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/detect"
)

// Recovery is what a job does about a violation.
type Recovery string

// The recoveries, from the mildest.
const (
	ReportOnly Recovery = "report"    // nothing but count it
	Abort      Recovery = "abort"     // the updates at fault
	Selective  Recovery = "selective" // undo those and the updates that depend on them
	Rewind     Recovery = "rewind"    // to just before it
	Rollback   Recovery = "rollback"  // to the last snapshot before it
	Restart    Recovery = "restart"   // the job
	Fail       Recovery = "fail"      // the job
)

// recoveries is indexed by the certifier's numbers.
var recoveries = []Recovery{ReportOnly, Abort, Selective, Rewind, Rollback, Restart, Fail}

// Level returns the certifier's number for a valid recovery.
func (r Recovery) Level() certifier.RecoveryLevel {
	return certifier.RecoveryLevel(slices.Index(recoveries, r))
}

// RecoveryAt is the inverse of Level.
func RecoveryAt(level certifier.RecoveryLevel) Recovery { return recoveries[level] }

// Violation is a predicate monitor's report, in a job's own terms.
type Violation struct {
	// Predicate names a user's predicate, and Commits are the writes in its cut.
	Predicate string   `json:"predicate,omitempty"`
	Commits   []Commit `json:"commits,omitempty"`

	// Without a predicate, Tasks were both inside Edge's lock, at its A and B ends.
	Edge  locks.Edge      `json:"edge,omitzero"`
	Tasks [2]locks.TaskID `json:"tasks,omitzero"`

	// Began and Detected are in nanoseconds since the Unix epoch.
	Began    int64            `json:"began"`
	Detected int64            `json:"detected"`
	Cut      []detect.Witness `json:"cut"`
}

// Commit is a vertex's value by the journal record that wrote it, or zero for its start value.
type Commit struct {
	Vertex uint32 `json:"vertex"`
	Seq    uint64 `json:"seq"`
}
