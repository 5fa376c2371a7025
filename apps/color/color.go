// Package color colours a graph so that no edge joins two vertices of one colour.
package color

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

const uncolored = -1

// New returns the program with the command line's defaults.
func New() Program { return Program{Passes: 1} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("color", "greedy colouring, hubs first", New())
}

// Program gives each vertex the least colour, from 0, that no neighbour has. It ignores direction.
type Program struct {
	Passes int `param:"passes" help:"how often to colour the graph; further passes never add a colour"`
}

// Traits lets a single pass run without locks.
func (p Program) Traits() framework.Traits {
	if p.Passes > greedyPasses {
		return framework.Traits{Aggregators: []framework.AnyAggregator{highestColor}}
	}
	return framework.Traits{SelfStabilizing: p.Passes <= 1}
}

// Validate bounds the passes. Zero counts as one.
func (p Program) Validate(*graphs.Graph) error {
	if p.Passes < 0 || p.Passes > maxPasses {
		return fmt.Errorf("passes is %d, and must be from 1 to %d", p.Passes, maxPasses)
	}
	return nil
}

// Init leaves the vertex without a colour.
func (Program) Init(framework.Vertex) int32 { return uncolored }

// Rank puts hubs first, which saves colours.
func (Program) Rank(v framework.Vertex) int { return v.Degree() }

// Update takes the least free colour.
func (p Program) Update(v *framework.Scope[int32]) error {
	if p.Passes > 1 {
		p.improve(v)
	} else if own := v.Value(); own < 0 || mustYield(v, own) {
		v.Set(leastFree(v, 0))
	}
	return nil
}

// leastFree counts only the neighbours with the given number of passes left.
func leastFree(v *framework.Scope[int32], left int32) int32 {
	used := append(make([]bool, 0, 128), make([]bool, v.Degree()+1)...)
	for _, other := range v.Neighbors() {
		if color := int(other & colorMask); other>>colorBits == left && color < len(used) {
			used[color] = true
		}
	}
	return int32(slices.Index(used, false))
}

// mustYield settles a clash, which only a run without locks can make: the lower ID keeps the colour.
func mustYield(v *framework.Scope[int32], own int32) bool {
	for n, other := range v.Neighbors() {
		if other == own && n.ID() < v.ID() {
			return true
		}
	}
	return false
}
