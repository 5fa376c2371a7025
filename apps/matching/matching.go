// Package matching finds a maximal matching: pairs of neighbours, to which no pair could be added.
package matching

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Unmatched is the value of a vertex with no partner. Any other value is the partner's ID.
const Unmatched = -1

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("matching", "a maximal matching", New()) }

// Program pairs a vertex with a free neighbour, writing both in one transaction. It ignores direction and weights.
type Program struct{}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Init leaves the vertex free.
func (Program) Init(framework.Vertex) int32 { return Unmatched }

// Update takes the first free neighbour.
func (Program) Update(v *framework.Scope[int32]) error {
	if v.Value() != Unmatched {
		return nil
	}
	for n, partner := range v.Neighbors() {
		if partner == Unmatched {
			n.Set(int32(v.ID()))
			v.Set(int32(n.ID()))
			break
		}
	}
	return nil
}

// Changed parts a pair that has lost its edge, and lets a free vertex look for a partner again.
func (Program) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	partner := v.Value()
	if change.Renumbered && partner != Unmatched {
		v.At(int(partner)).Set(int32(v.ID()))
	}
	for _, e := range change.Removed {
		if e.ID() == int(partner) && !v.HasEdgeTo(e.Vertex) && !e.HasEdgeTo(v.Vertex) {
			v.Set(Unmatched)
			v.Signal()
		}
	}
	for _, e := range change.Added {
		if partner == Unmatched && e.Value() == Unmatched {
			v.Signal()
		}
	}
	return nil
}

// Format writes the partner's name, or nothing.
func (p Program) Format(r *framework.Result[int32], partner int32) string {
	return p.FormatNames(partner, r.Graph.Name)
}

// FormatNames is Format for a job whose graph has changed.
func (Program) FormatNames(partner int32, name func(id int) string) string {
	if partner == Unmatched {
		return ""
	}
	return name(int(partner))
}

// Check tests that partners are neighbours who name each other, and that no two neighbours are both free.
func (Program) Check(r *framework.Result[int32]) error {
	isFree := func(v uint32) bool { return r.Values[v] == Unmatched }
	return r.EachVertex(func(v int) error {
		neighbors := r.Graph.Neighbors(v)
		partner := r.Values[v]
		if partner == Unmatched {
			if slices.ContainsFunc(neighbors, isFree) {
				return fmt.Errorf("vertex %q and a neighbour are both free", r.Graph.Name(v))
			}
			return nil
		}
		if !slices.Contains(neighbors, uint32(partner)) || int(r.Values[partner]) != v {
			return fmt.Errorf("the partner of vertex %q is not a neighbour that names it in turn", r.Graph.Name(v))
		}
		return nil
	})
}

// Describe counts the pairs.
func (Program) Describe(r *framework.Result[int32]) string {
	matched := 0
	for _, partner := range r.Values {
		if partner != Unmatched {
			matched++
		}
	}
	return fmt.Sprintf("%d matched in pairs, %d free", matched, len(r.Values)-matched)
}
