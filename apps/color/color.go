// Package color colours a graph so that no edge joins two vertices of one colour.
package color

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// While passes remain, a value holds their number above its colour. Greedy colouring
// needs 2³¹ edges to use more colours than fit.
const (
	uncolored = -1
	colorBits = 16
	colorMask = 1<<colorBits - 1
	maxPasses = 1 << (31 - colorBits)
)

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("color", "greedy colouring, hubs first", Program{Passes: 1})
}

// Program gives each vertex the least colour, from 0, that no neighbour has. It ignores direction.
//
// Each further pass colours afresh, taking the last pass's colours one a round in a new
// order. That is Culberson's iterated greedy, which never needs more colours and often fewer.
type Program struct {
	Passes int `param:"passes" help:"how often to colour the graph; further passes never add a colour"`
}

// Traits lets a single pass run without locks.
func (p Program) Traits() framework.Traits { return framework.Traits{SelfStabilizing: p.Passes <= 1} }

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

// Update takes the least colour that no neighbour has taken in this pass.
func (p Program) Update(v *framework.Scope[int32]) error {
	own, left := v.Value(), int32(max(p.Passes-1, 0))
	if own > colorMask {
		left = own>>colorBits - 1
	} else if own >= 0 && !mustYield(v, own) {
		return nil
	}
	used := append(make([]bool, 0, 128), make([]bool, v.Degree()+1)...)
	for _, other := range v.Neighbors() {
		if color := int(other & colorMask); other>>colorBits == left && color < len(used) {
			used[color] = true
		}
	}
	color := int32(slices.Index(used, false))
	if v.Set(left<<colorBits | color); left > 0 {
		v.SignalAt(int(left<<colorBits | turn(color, p.Passes-int(left))))
	}
	return nil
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

// turn orders the colours for a pass, highest first: in reverse, or every other time shuffled. No two share a turn.
func turn(color int32, pass int) int32 {
	if pass%2 == 1 {
		return color
	}
	const odd = 0x9e37
	mixed := uint16(int(color)+pass*pass) * odd
	return int32((mixed ^ mixed>>7) * odd)
}
