package framework

import "github.com/sanguine-graph/sanguine/graphs"

// Program is a vertex program whose vertices hold values of type V.
//
// V needs no codec. It may be a number, bool or string, or a struct, array, slice or
// map of those, or a type with MarshalBinary and UnmarshalBinary methods of its own. A result is
// written out by V's Int() int64, Float() float64 or String method if it has one.
//
// A job runs in rounds. In the first, each vertex is updated once; in each later one,
// those that were signalled. The job ends when none was.
//
// An update may run more than once, on any worker and beside other updates, though
// it takes effect only once. So it must depend on nothing but its Scope and the program's
// parameters, and change nothing but through its Scope.
//
// A program's parameters are its struct fields tagged `param:"name" help:"..."`.
// It may also be a [Declarer], [Validator], [Ranker], [Starter], [Stopper], [Phaser], [Repairer],
// [Checker], [Describer], [Formatter], [Loader] or [Superseder].
type Program[V any] interface {
	// Init returns a vertex's start value.
	Init(v Vertex) V
	// Update changes one vertex. An error or a panic fails the job.
	Update(v *Scope[V]) error
}

// Traits change how a program is run. The zero value is the default.
type Traits struct {
	// Synchronous makes every update read the values of the round before, even its own
	// vertex's. Such rounds take no locks, and their result depends on no schedule.
	// An update then cannot write to a neighbour.
	Synchronous bool
	// RunsOn declares that the program does not depend on rounds. A task then goes on to update
	// the vertices that it signals, highest priority first, until its part of the graph is quiet.
	// A round takes every signalled vertex, whatever its priority.
	//
	// If the program is synchronous too, an update sees the newest values within its task's part,
	// and those of the round before elsewhere. The result must not depend on where parts end,
	// as it does not when values only ever improve.
	RunsOn bool
	// Rounds, if not zero, ends the job after that many rounds.
	Rounds int
	// SelfStabilizing promises that repeated updates reach a right result from any values,
	// and then change nothing. It lets the program run in LockFree mode.
	SelfStabilizing bool
	// Aggregators lists those that the program uses.
	Aggregators []AnyAggregator
	// Residual, if set, is the one of them whose total the program drives below Tolerance.
	// The two are only shown, as the job's convergence: it is for the program to stop.
	Residual  *Aggregator[float64]
	Tolerance float64
	// SharedTotals lists those that the program uses.
	SharedTotals []*SharedTotals
	// SinglePhase turns a [Phaser]'s NextPhase off, for parameters that need no second phase.
	SinglePhase bool
	// EdgeData, if set, gives each edge a value.
	EdgeData AnyEdgeData
	// VertexAttributes and EdgeAttributes, if set, are those of the graph that the program reads.
	VertexAttributes AnyVertexAttributes
	EdgeAttributes   AnyEdgeAttributes
	// Version is for you to change with the program's meaning. A worker takes only
	// the tasks of jobs with its own version and value types.
	Version string
}

// A Declarer has traits.
type Declarer interface {
	Traits() Traits
}

// A Validator refuses a graph or parameters that it cannot run with, before the job starts.
type Validator interface {
	Validate(g *graphs.Graph) error
}

// A Ranker orders each round: vertices of higher rank start first. Tasks overlap, so
// the order may guide a heuristic, but a result must not rest on it. By default hubs go first.
type Ranker interface {
	Rank(v Vertex) int
}

// A Starter chooses the vertices of the first round.
type Starter interface {
	Starts(v Vertex) bool
}

// A Stopper is asked after each round whether the job is done.
type Stopper interface {
	Stop(ended Round) bool
}

// A Checker tests a finished result. [Run] and the command line call it.
type Checker[V any] interface {
	Check(result *Result[V]) error
}

// A Describer sums a result up in a few words, for the command line's summary.
type Describer[V any] interface {
	Describe(result *Result[V]) string
}

// A Formatter gives the text that the command line writes for a value. It suits
// values that hold vertex IDs, which users know by their names.
type Formatter[V any] interface {
	Format(result *Result[V], value V) string
}

// Round is a round that has just ended. Aggregators give their totals over it.
type Round struct {
	// Number counts from 0.
	Number int

	totals *totals
}

func (r Round) roundTotals() *totals { return r.totals }
