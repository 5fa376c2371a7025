package program

import (
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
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

	// Updater returns the function that updates frame.Vertex.
	Updater(frame *Frame) func() error
	// Merge shortens a run of contributions without changing what they total.
	Merge(contributions []byte) ([]byte, error)
	// Close totals a round's contributions and asks the stop condition.
	Close(round int, contributions []byte) (totals []byte, stop bool, err error)

	// Text writes an encoded value as a result does, for predicates.
	Text(value []byte) []byte
	// Show prints an encoded value whole, for people.
	Show(value []byte) string
	// Finish decodes a finished job's values.
	Finish(outcome *Outcome) (Result, error)
}

// Traits are what the engine must know of a program.
type Traits struct {
	Width           int // of every encoded value, or cells.AnyWidth
	Synchronous     bool
	SelfStabilizing bool
	Closing         bool // it has aggregators or a stop condition
	EdgeData        bool
	Rounds          int
}

// Input is what a job is run on.
type Input struct {
	Name       string // of the graph, for people
	Graph      *graphs.Graph
	Values     []float64 // by vertex, NaN where there is none; or nil
	Seed       uint64
	Predicates []predicate.Predicate
}

// Start gives a job's first state, by vertex of the user's graph.
type Start struct {
	Rank   func(v int) int // nil for the default order
	Active func(v int) bool
	Init   func(dst []byte, v int) []byte
}

// Outcome is a finished job's state.
type Outcome struct {
	Input  Input
	Layout *layout.Layout
	Cells  *cells.Table
	Totals []byte
	Rounds int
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
