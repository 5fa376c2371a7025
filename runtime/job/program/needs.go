package program

import "github.com/sanguine-graph/sanguine/graphs"

// Needs is what a program takes from its input, so that the command line reads
// no more than that, and can tell the user what goes unused.
type Needs struct {
	// Declared says that the program vouches for Weights and Init.
	Declared      bool
	Weights, Init bool
	WeightAlias   string
	Repeated      string // its rule for repeated edges, or empty
	Attributes    graphs.AttributeNames
	// EdgeValues says that its result has values for the edges.
	EdgeValues bool
}

// NeedsOf returns a program's needs, which are none unless it has them.
func NeedsOf(p Program) Needs {
	if needy, ok := p.(interface{ Needs() Needs }); ok {
		return needy.Needs()
	}
	return Needs{}
}

// Extras is what a result has beside a value for each vertex.
type Extras struct {
	Fields     []graphs.Field   // of the values, if they are structs
	EdgeValues *graphs.Values   // nil if the edges have none
	Omits      func(v int) bool // the vertices that tables leave out; nil for none
	Notes      []string
}

// ExtrasOf returns a result's extras. It runs the program's code, which may panic.
func ExtrasOf(r Result) Extras {
	if rich, ok := r.(interface{ Extras() Extras }); ok {
		return rich.Extras()
	}
	return Extras{}
}
