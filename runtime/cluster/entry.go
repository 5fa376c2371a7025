package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// entryVersion also stands for the messages of a job's nodes. A build that reads only
// an earlier version leaves the job alone, and so cannot misread them.
const entryVersion = 2

// Entry is what the registry keeps of a job.
type Entry struct {
	Version  int        `json:"version"`
	Spec     *job.Spec  `json:"spec"`
	Status   job.Status `json:"status"` // as of the last change of state
	Changed  time.Time  `json:"changed"`
	Deadline time.Time  `json:"deadline,omitzero"` // at which a running job is cancelled

	// Live says that the job has been opened to changes, and Took how long its first run took, if that had ended.
	Live bool          `json:"live,omitempty"`
	Took time.Duration `json:"took,omitempty"`

	// Damaged says that the job failed for its stored data, and so may be tried again.
	Damaged bool `json:"damaged,omitempty"`
	// Build is the binary that submitted the job, and OtherBuild a warning that another worked on it.
	Build      build  `json:"build,omitzero"`
	OtherBuild string `json:"other_build,omitempty"`

	revision uint64
}

// ErrUnreadable reports an entry that this build cannot use.
var ErrUnreadable = errors.New("cannot be read")

func decodeEntry(id string, revision uint64, data []byte) (*Entry, error) {
	entry := &Entry{revision: revision}
	err := json.Unmarshal(data, entry)
	if entry.Version > entryVersion {
		err = fmt.Errorf("it has format version %d, and this build reads version %d", entry.Version, entryVersion)
	} else if err != nil || entry.Spec == nil || entry.Spec.ID != id {
		err = errors.New("its entry is malformed")
	} else {
		err = entry.Spec.Check()
	}
	if err != nil {
		return nil, fmt.Errorf("job %s %w: %w", id, ErrUnreadable, err)
	}
	return entry, nil
}

func deadlineAfter(timeout time.Duration) time.Time {
	if timeout == 0 {
		return time.Time{}
	}
	return time.Now().Add(timeout)
}
