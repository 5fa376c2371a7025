package framework

import (
	"iter"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// A Repairer keeps its result right when the graph changes, at the cost of the change.
// Any other program runs again from its start.
//
// Changes wait until the job has settled. Then all their edges are put in place, new vertices
// get Init and are signalled as Starts says, and Changed is called once at each vertex that
// they touch, by rising ID. The calls make one transaction that runs alone, so even a
// synchronous program may read, write and signal any vertex. What they signal begins a new
// phase, whose rounds count from 0.
//
// An error or a panic refuses the whole change, and leaves the job as it was. Validate is not called.
type Repairer[V any] interface {
	Changed(v *Scope[V], change Change[V]) error
}

// ErrStartOver is for Changed to return when it cannot repair. The change stands, and the job runs again from its start.
var ErrStartOver = program.ErrStartOver

// Change is what has happened at one vertex. A self-loop is in none of its lists.
type Change[V any] struct {
	Added, Removed, Reweighted []ChangedEdge[V]

	// New is set if the vertex was added.
	New bool
	// Leaving is set if the vertex is being removed. It has lost its edges, but keeps
	// its ID and its value until every touched vertex has heard of the change.
	Leaving bool

	// All is set in the first call alone, for a repair that must see the changes together.
	// It yields every touched vertex, this one too, with what has happened there.
	All iter.Seq2[Ref[V], Change[V]]

	// Renumbered is set in a further call, which tells nothing else. IDs have no gaps, so as
	// each removed vertex goes, the vertex with the last ID takes its ID in place of FormerID.
	Renumbered bool
	FormerID   int
}

// ChangedEdge is an edge that was added, removed or given another weight.
type ChangedEdge[V any] struct {
	Ref[V] // its far end

	// Out is set if it leads to the far end, and In if from there. An undirected edge has both.
	Out, In bool
	// An added edge has no OldWeight, and a removed one no Weight.
	Weight, OldWeight float64
}

// A NameFormatter is a [Formatter] that needs only the names of the IDs in a value. A changed
// job writes single values with it, where Format would need the whole graph rebuilt.
type NameFormatter[V any] interface {
	FormatNames(value V, name func(id int) string) string
}
