// Package mis finds a maximal independent set: no two members are neighbours, and no vertex could be added.
package mis

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("mis", "a maximal independent set", New()) }

// Program lets a vertex join unless a neighbour has. It ignores direction.
type Program struct{}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits lets the program run without locks.
func (Program) Traits() framework.Traits { return framework.Traits{SelfStabilizing: true} }

// Init leaves the vertex out.
func (Program) Init(framework.Vertex) bool { return false }

// Rank puts hubs last, since each would keep many vertices out.
func (Program) Rank(v framework.Vertex) int { return -v.Degree() }

// Update joins or leaves. Only without locks can two neighbours both join; the lower ID then stays.
func (Program) Update(v *framework.Scope[bool]) error {
	member := v.Value()
	free := true
	for n, joined := range v.Neighbors() {
		if joined && (!member || n.ID() < v.ID()) {
			free = false
			break
		}
	}
	if free != member {
		v.Set(free)
	}
	return nil
}

// Changed takes a member out if an edge has joined it to another, and signals those that may now be free to join.
func (Program) Changed(v *framework.Scope[bool], change framework.Change[bool]) error {
	for _, e := range change.Added {
		if v.Value() && e.Value() {
			v.Set(false)
			v.SignalNeighbors()
		}
	}
	if !v.Value() && len(change.Removed) > 0 {
		v.Signal()
	}
	return nil
}

// Check tests that a vertex is a member exactly if no neighbour is.
func (Program) Check(r *framework.Result[bool]) error {
	isMember := func(v uint32) bool { return r.Values[v] }
	return r.EachVertex(func(v int) error {
		covered := slices.ContainsFunc(r.Graph.Neighbors(v), isMember)
		switch {
		case r.Values[v] && covered:
			return fmt.Errorf("vertex %q and a neighbour are both in the set", r.Graph.Name(v))
		case !r.Values[v] && !covered:
			return fmt.Errorf("vertex %q could be added to the set", r.Graph.Name(v))
		}
		return nil
	})
}

// Describe counts the members.
func (Program) Describe(r *framework.Result[bool]) string {
	members := 0
	for _, member := range r.Values {
		if member {
			members++
		}
	}
	return fmt.Sprintf("%d in the set", members)
}
