package job

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/wan"
)

// Mode says how a job's updates are kept apart and judged.
type Mode string

// The modes.
const (
	Optimistic Mode = "optimistic"
	Sequential Mode = "sequential"
	Eventual   Mode = "eventual"
	Adaptive   Mode = "adaptive"
	LockFree   Mode = "lockfree"
)

// Certified reports whether the mode's result equals a serial run.
func (m Mode) Certified() bool { return m != Eventual && m != LockFree }

// Bounds on settings, which keep every task and queue small.
const (
	MaxBatch    = 1 << 16
	MaxWorkers  = 1024
	MaxInFlight = 64
)

// Settings are a user's choices for a job. A zero field takes its default.
type Settings struct {
	Mode      Mode   `json:"mode"`
	Store     Quorum `json:"store"`
	Servers   int    `json:"servers"`   // replicas that share the partitions; at least N
	Workers   int    `json:"workers"`   // of an embedded run; on a fleet, a hint for the batch size
	InFlight  int    `json:"in_flight"` // tasks a worker holds at once
	Batch     int    `json:"batch"`
	WAN       string `json:"wan,omitempty"`
	Seed      uint64 `json:"seed"`
	MaxRounds int    `json:"max_rounds"`
	// UpdateTimeout is zero in a job that has the default. Use [Settings.UpdateLimit].
	UpdateTimeout time.Duration `json:"update_timeout,omitempty"`

	// NoMonitors turns the detectors and predicate monitors off. The certifier always runs.
	NoMonitors bool `json:"no_monitors,omitempty"`
	// NoLocks leaves conflicts to the certifier alone. It shows what locks save.
	NoLocks bool `json:"no_locks,omitempty"`
	// Epsilon bounds how far the replicas' clocks differ. Zero assumes no bound, as the paper's experiments do.
	Epsilon     time.Duration `json:"epsilon,omitempty"`
	OnViolation Recovery      `json:"on_violation"`

	// AdaptAbove is the share of aborts or violations at which adaptive mode moves to quorums.
	AdaptAbove float64 `json:"adapt_above"`

	// SnapshotBytes is how much journal may pass between snapshots; by default it follows the state's size.
	SnapshotBytes int `json:"snapshot_bytes,omitempty"`
	// PageCells, if set, bounds a page, so that a test's small graph has many.
	PageCells int `json:"page_cells,omitempty"`
}

// Resolved checks the settings and fills in the defaults that do not depend on the graph.
func (s Settings) Resolved() (Settings, error) {
	store := Quorum{N: 3, R: 1, W: 1}
	workers := min(runtime.GOMAXPROCS(0), 16)
	inFlight := 2
	switch s.Mode = cmp.Or(s.Mode, Optimistic); s.Mode {
	case Optimistic, Eventual, Adaptive, LockFree:
	case Sequential:
		store = Quorum{N: 3, R: 2, W: 2}
	default:
		return s, fmt.Errorf("unknown mode %q: use optimistic, sequential, eventual, adaptive or lockfree", s.Mode)
	}
	if s.WAN != "" {
		if _, err := wan.Lookup(s.WAN); err != nil {
			return s, err
		}
		workers = 15
		inFlight = 8 // the paper's clients, with tasks enough to fill a round trip
	}
	if s.Mode == Eventual {
		s.OnViolation = cmp.Or(s.OnViolation, Abort)
	}
	s.OnViolation = cmp.Or(s.OnViolation, ReportOnly)
	if !slices.Contains(recoveries, s.OnViolation) {
		return s, fmt.Errorf("unknown recovery %q: use report, abort, selective, rewind, rollback, restart or fail", s.OnViolation)
	}
	if s.UpdateTimeout < 0 {
		return s, fmt.Errorf("update-timeout is %s, and must not be negative", s.UpdateTimeout)
	}
	if s.Epsilon < 0 {
		return s, fmt.Errorf("epsilon is %s, and must not be negative", s.Epsilon)
	}
	s.AdaptAbove = cmp.Or(s.AdaptAbove, 0.1)
	if !(s.AdaptAbove > 0 && s.AdaptAbove < 1) {
		return s, fmt.Errorf("adapt-above is %g, and must be between 0 and 1", s.AdaptAbove)
	}
	s.Store = cmp.Or(s.Store, store)
	s.Servers = cmp.Or(s.Servers, s.Store.N)
	s.Workers = cmp.Or(s.Workers, workers)
	s.InFlight = cmp.Or(s.InFlight, inFlight)
	if s.Mode == Sequential && !s.Store.Strong() {
		return s, fmt.Errorf("store %s is too weak for sequential mode, which needs R+W > N and W > N/2: try N%dR%[3]dW%[3]d",
			s.Store, s.Store.N, s.Store.Majority())
	}
	return s, cmp.Or(
		within("servers", s.Servers, s.Store.N, maxServers),
		within("workers", s.Workers, 1, MaxWorkers),
		within("in-flight", s.InFlight, 1, MaxInFlight),
		within("batch", cmp.Or(s.Batch, 1), 1, MaxBatch),
		within("max-rounds", cmp.Or(s.MaxRounds, 1), 1, 1<<30),
		within("snapshot-bytes", cmp.Or(s.SnapshotBytes, 1), 1, 1<<30),
	)
}

func within(name string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%s is %d, and must be from %d to %d", name, value, least, most)
	}
	return nil
}

// UpdateLimit returns how long one update may compute before its job fails.
func (s Settings) UpdateLimit() time.Duration { return cmp.Or(s.UpdateTimeout, time.Minute) }

// Regions returns the number of regions that have workers.
func (s Settings) Regions() int {
	if s.WAN == "" {
		return 1
	}
	return wan.Regions
}
