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

	Synchronous bool `json:"synchronous,omitempty"`
	Hubs        int  `json:"hubs"` // the first vertices, which make one task
	// Crowding bounds the tasks in flight where the graph is dense. There, tasks may also
	// be several batches long if Elastic says that the user did not choose the batch size.
	Crowding []layout.Stretch `json:"crowding,omitempty"`
	Elastic  bool             `json:"elastic,omitempty"`

	Slots int `json:"slots"` // cells: the vertices, then the edges if they have data
	Width int `json:"width"` // of every cell, or cells.AnyWidth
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
	Blocks      []uint32 `json:"blocks"` // each block's first vertex
}

// Locking reports whether the job's tasks take edge locks.
func (s *Spec) Locking() bool { return !s.Synchronous && s.Settings.Mode != LockFree }

// Room returns how many vertices can run beside a batch at a position.
func (s *Spec) Room(position uint32) int {
	after := sort.Search(len(s.Crowding), func(i int) bool { return s.Crowding[i].From > position })
	if after == 0 {
		return s.Graph.Vertices
	}
	return max(0, s.Crowding[after-1].Room)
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
	starts, vertices := s.Graph.Blocks, s.Graph.Vertices
	if len(starts) == 0 || starts[0] != 0 || !slices.IsSorted(starts) || int(starts[len(starts)-1]) >= vertices ||
		s.Slots < vertices || s.Slots >= math.MaxInt32 || s.Hubs < 0 || s.Width < 0 || s.Width > MaxWidth {
		return errors.New("its sizes contradict each other")
	}
	return nil
}

// MaxWidth bounds a value of fixed size, in bytes.
const MaxWidth = 1 << 20
