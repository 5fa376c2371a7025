package detect

import (
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Findings are what a monitor learned in one call.
type Findings struct {
	Violations []Violation
	Unknowns   []Unknown
}

// Violation is a consistent cut in which a predicate is violated.
type Violation struct {
	// Predicate is the predicate's name. For a packed edge it is made of the
	// vertices' numbers.
	Predicate string `json:"predicate"`
	Clause    int    `json:"clause"`
	// Edge is set for a packed edge's lock, and Lock for a lock on plain keys.
	Edge *Edge           `json:"edge,omitempty"`
	Lock *predicate.Lock `json:"lock,omitempty"`
	// Tasks holds, for either kind of lock, the tasks inside at A and at B.
	Tasks [2]uint64 `json:"tasks,omitzero"`
	// Began is when enough of the cut's candidates had started, by their
	// servers' clocks. Detected is the monitor's time.
	Began    int64 `json:"began"`
	Detected int64 `json:"detected"`
	// Cut is the evidence, ordered by term and then by start.
	Cut []Witness `json:"cut"`
}

// Witness is an interval in which one term held at one server.
type Witness struct {
	hvc.Interval
	// Open says that the term still held at End, the last news of its server.
	Open bool `json:"open,omitempty"`
	// Term indexes the clause's Terms. For a lock, 0 is side A and 1 is side B.
	Term int `json:"term"`
	// Values holds the term's variables as they were at Start.
	Values []Value `json:"values"`
}

// Reason says why a monitor could not check a span.
type Reason string

// The reasons for an Unknown.
const (
	Lost       Reason = "batches were lost"
	Silent     Reason = "the server was silent"
	Restarted  Reason = "the server restarted"
	Malformed  Reason = "a batch was malformed"
	Overloaded Reason = "too many candidates waited for a slow server"
	TooComplex Reason = "a predicate had too many cuts to search"
)

// Unknown is a span of physical time in which violations may have been missed.
type Unknown struct {
	Server int    `json:"server"`
	Reason Reason `json:"reason"`
	From   int64  `json:"from"`
	To     int64  `json:"to"`
	// Ongoing says that the span has not ended. It is reported again when it has.
	Ongoing bool `json:"ongoing,omitempty"`
	// Predicate is set if no other predicate is affected.
	Predicate string `json:"predicate,omitempty"`
}
