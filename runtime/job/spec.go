package job

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

// Spec is all that a node must know to serve a job. It never changes.
type Spec struct {
	ID      string    `json:"id"`
	Created time.Time `json:"created"`

	App        string            `json:"app"`
	AppVersion string            `json:"app_version"`
	Params     map[string]string `json:"params,omitempty"`

	Settings Settings `json:"settings"`
	Graph    Graph    `json:"graph"`

	// Predicates are the user's, and Watched the vertices that they name, sorted by position.
	Predicates []predicate.Predicate `json:"predicates,omitempty"`
	Watched    []WatchedVertex       `json:"watched,omitempty"`

	Residual    *Residual `json:"residual,omitempty"`
	Synchronous bool      `json:"synchronous,omitempty"`
	// Parts, if the program runs on, holds the first position of each part of the graph. A task keeps to one.
	Parts []uint32 `json:"parts,omitempty"`
	Hubs  int      `json:"hubs"` // the first vertices, which make one task
	// ConcurrencyLimits bounds the tasks in flight where the graph is dense. There, tasks may also
	// be several batches long if Elastic says that the user did not choose the batch size.
	ConcurrencyLimits []layout.ConcurrencyLimit `json:"crowding,omitempty"`
	Elastic           bool                      `json:"elastic,omitempty"`

	Cells        int `json:"slots"`                   // of the vertices, and of the edges if they have data
	Width        int `json:"width"`                   // of a vertex's value, or cells.AnyWidth
	SharedTotals int `json:"shared_totals,omitempty"` // how many sets of them the program has
	// Formats is nil in a job of format 1. Use [Spec.CellFormats].
	Formats *cells.Formats `json:"formats,omitempty"`
}

// WatchedVertex is a vertex that a predicate names.
type WatchedVertex struct {
	Name     string `json:"name"`
	Position uint32 `json:"position"`
}

// Graph describes a job's stored graph.
type Graph struct {
	Name        string   `json:"name"`
	Vertices    int      `json:"vertices"`
	Edges       int      `json:"edges"`
	Directed    bool     `json:"directed,omitempty"`
	Weighted    bool     `json:"weighted,omitempty"`
	MergedEdges int      `json:"merged_edges,omitempty"`
	SelfLoops   int      `json:"self_loops,omitempty"`
	Blocks      []uint32 `json:"blocks"`            // each block's first vertex
	Natural     bool     `json:"natural,omitempty"` // each vertex is at the position of its ID
}

// Locking reports whether the job's tasks take edge locks.
// One that runs on cannot know its edges ahead, so only verdicts keep its tasks apart.
func (s *Spec) Locking() bool {
	return !s.Synchronous && !s.RunsOn() && s.Settings.Mode != LockFree && !s.Settings.NoLocks
}

// RunsOn reports whether a task goes on to update the vertices that it signals.
func (s *Spec) RunsOn() bool { return len(s.Parts) > 0 }

// PartOf returns the positions, from one and below another, of the part that holds a position.
func (s *Spec) PartOf(position uint32) (from, below uint32) {
	next, _ := slices.BinarySearch(s.Parts, position+1)
	if next == len(s.Parts) {
		return s.Parts[next-1], math.MaxUint32
	}
	return s.Parts[next-1], s.Parts[next]
}

// CellFormats returns how the job's cells are laid out.
func (s *Spec) CellFormats() cells.Formats {
	if s.Formats == nil {
		return cells.FormatsFor(s.Width, s.Width)
	}
	return *s.Formats
}

// ConcurrencyLimit returns how many vertices can run beside a batch at a position.
func (s *Spec) ConcurrencyLimit(position uint32) int {
	after := sort.Search(len(s.ConcurrencyLimits), func(i int) bool { return s.ConcurrencyLimits[i].From > position })
	if after == 0 {
		return s.Graph.Vertices
	}
	return max(0, s.ConcurrencyLimits[after-1].Vertices)
}

// Watches reports whether a predicate names the vertex at a position.
func (s *Spec) Watches(position uint32) bool {
	_, found := slices.BinarySearchFunc(s.Watched, position, func(w WatchedVertex, p uint32) int { return cmp.Compare(w.Position, p) })
	return found
}

// SnapshotPrefix starts the name of every snapshot.
const SnapshotPrefix = "snapshot-"

// SnapshotName names the snapshot taken after a record. Names sort as their numbers do.
func SnapshotName(seq uint64) string { return fmt.Sprintf("%s%020d", SnapshotPrefix, seq) }

// SnapshotSeq is the inverse of SnapshotName.
func SnapshotSeq(name string) (uint64, error) {
	return strconv.ParseUint(strings.TrimPrefix(name, SnapshotPrefix), 10, 64)
}

// BlockPrefix starts the name of every block of the graph.
const BlockPrefix = "block-"

// BlockName names one of them.
func BlockName(index int) string { return BlockPrefix + strconv.Itoa(index) }

// Check reports whether a stored specification is one that nodes can start from.
func (s *Spec) Check() error {
	if resolved, err := s.Settings.Resolved(); err != nil {
		return err
	} else if resolved != s.Settings || s.Settings.Batch == 0 {
		return errors.New("its settings are incomplete")
	}
	vertices := s.Graph.Vertices
	cuts := func(starts []uint32) bool {
		return len(starts) > 0 && starts[0] == 0 && slices.IsSorted(starts) && int(starts[len(starts)-1]) < vertices
	}
	formats := s.CellFormats()
	if !cuts(s.Graph.Blocks) || s.RunsOn() && !cuts(s.Parts) || !formats.Valid() ||
		vertices > cells.MaxLen || s.Cells < vertices || s.Cells-vertices > cells.MaxLen || s.Hubs < 0 {
		return errors.New("its sizes contradict each other")
	}
	return nil
}
