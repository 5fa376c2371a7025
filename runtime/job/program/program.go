package program

import (
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

// App is a named program whose parameters are yet to be set.
type App interface {
	Info() Info
	Configure(params map[string]string) (Program, error)
}

// Info describes an app.
type Info struct {
	Name    string
	Summary string
	Version string // a worker serves only jobs of the same name and version
	Params  []Param
	Earlier []App // versions that kept jobs may need, and that no new job gets
}

// Param describes one parameter.
type Param struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Default string `json:"default"`
	Help    string `json:"help"`
}

// Handle carries an App through the public API without showing its methods.
type Handle struct{ app App }

// NewHandle wraps an app.
func NewHandle(app App) Handle { return Handle{app} }

// App unwraps it.
func (h Handle) App() App { return h.app }

// Program is a vertex program with its parameters set. It is safe for concurrent use.
type Program interface {
	Traits() Traits
	// Start checks that the program can run on the input, and gives its start values.
	Start(input Input) (Start, error)

	// Updater binds the program to one task's frame.
	Updater(frame *Frame) Updater
	// Merge shortens a run of contributions without changing what they total.
	Merge(contributions []byte) ([]byte, error)
	// Close totals a round's contributions and asks the stop condition.
	Close(round int, contributions []byte) (totals []byte, stop bool, err error)

	// Text writes an encoded value as a result does that has no Format.
	Text(value []byte) []byte
	// Formatter returns what writes an encoded value as a result does, for predicates. Only a Format calls outcome.
	Formatter(outcome func() (*Outcome, error)) func(value []byte) string
	// Show prints an encoded value whole, for people.
	Show(value []byte) string
	// Finish decodes a finished job's values.
	Finish(outcome *Outcome) (Result, error)
}

// Updater is a program at work in one task.
type Updater interface {
	// Update updates the frame's vertex.
	Update() error
	// NextPhase is the body of a barrier.
	NextPhase() error
	// Merged returns all that a task which commits whole has added to the aggregators.
	Merged() ([]byte, error)
	// Text is the program's Formatter, on the frame's cells.
	Text(value []byte) string
	// TextByNames is Text without the whole graph, if the program can do without.
	TextByNames(value []byte, name func(id int) string) (text string, ok bool)

	// Admit refuses a change that leaves the program without what it needs.
	Admit(touches []blocks.Touch) error
	// Init gives the frame's vertex, which is new, its start.
	Init() error
	// Changed and Renumbered tell a program that repairs what has happened to the frame's vertex.
	Changed(touch blocks.Touch) error
	Renumbered(formerID uint32) error
}

// Traits are what the engine must know of a program.
type Traits struct {
	Width           int // of every encoded value, or cells.AnyWidth
	EdgeWidth       int // likewise, of the edges' data
	Synchronous     bool
	RunsOn          bool
	SharedTotals    int
	Phased          bool
	Repairs         bool
	SelfStabilizing bool
	Closing         bool // it has aggregators or a stop condition
	EdgeData        bool
	Rounds          int
	Residual        int // the number, from 1, of the aggregator that falls towards Tolerance; or zero
	Tolerance       float64
}

// Input is what a job is run on.
type Input struct {
	Name       string // of the graph, for people
	Graph      *graphs.Graph
	Values     []float64 // by vertex, NaN where there is none; or nil
	Seed       uint64
	Predicates []predicate.Predicate
	Attributes blocks.Attributes // the program finds these in Graph itself
}

// Start gives a job's first state, by vertex of the user's graph.
type Start struct {
	Rank   func(v int) int // nil for the default order
	Active func(v int) bool
	Init   func(dst []byte, v int) []byte
	// Totals returns the shared totals, by key, that the calls of Init so far add up to.
	Totals func() []float64
	// Attributes are those that the job's blocks must hold.
	Attributes blocks.Attributes
}

// Outcome is a finished job's state.
type Outcome struct {
	Input    Input
	Layout   *layout.Layout
	Cells    Cells
	Rounds   int
	Repaired bool // after a change to the graph
	// EdgeCells, in a changed graph, has the cell of each edge by its number in an unchanged one.
	EdgeCells []uint32
}

// Cells is a state that can be read.
type Cells interface {
	Value(cell uint32) []byte
	Total(key uint32) float64
}

// Result is an outcome as the program understands it.
type Result interface {
	Graph() *graphs.Graph
	Values() graphs.Values
	// Check runs the program's own check, and reports whether it has one.
	Check() (checked bool, err error)
	// Describe sums the result up in a few words, or none.
	Describe() string
}
