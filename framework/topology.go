package framework

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// topology answers for a Vertex: from the user's graph before a job, and from its blocks during it.
type topology interface {
	id(at uint32) int
	name(at uint32) string
	degree(at uint32, direction byte) int
	adjacent(at uint32, direction byte) []uint32
	hasEdge(from, to uint32) bool
	input(at uint32) (float64, bool)
	size() int
	directed() bool
	random() *rand.Rand
}

// dice are one call's random numbers. They are seeded only if the call asks for them.
type dice struct {
	source rand.PCG
	rand   *rand.Rand
	seeded bool
}

func (d *dice) roll(seed uint64, vertex, step int) *rand.Rand {
	if d.rand == nil {
		d.rand = rand.New(&d.source)
	}
	if !d.seeded {
		stream := scramble(scramble(seed) + uint64(vertex)<<32 + uint64(uint32(step)))
		d.source.Seed(stream, scramble(stream))
		d.seeded = true
	}
	return d.rand
}

// scramble is SplitMix64's finaliser: near seeds must not give near streams.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func inputAt(inputs []float64, i uint32) (float64, bool) {
	if len(inputs) == 0 || math.IsNaN(inputs[i]) {
		return 0, false
	}
	return inputs[i], true
}

// The steps before round 0, each with random numbers of its own.
const (
	initStep = -1 - iota
	rankStep
	startStep
)

// givenGraph knows a vertex by its ID.
type givenGraph struct {
	program.Input
	current, step int
	dice          dice
}

func (g *givenGraph) vertex(v, step int) Vertex {
	g.current, g.step, g.dice.seeded = v, step, false
	return Vertex{g, uint32(v)}
}

func (g *givenGraph) id(at uint32) int                     { return int(at) }
func (g *givenGraph) name(at uint32) string                { return g.Graph.Name(int(at)) }
func (g *givenGraph) degree(at uint32, direction byte) int { return len(g.adjacent(at, direction)) }
func (g *givenGraph) input(at uint32) (float64, bool)      { return inputAt(g.Values, at) }
func (g *givenGraph) size() int                            { return g.Graph.NumVertices() }
func (g *givenGraph) directed() bool                       { return g.Graph.Directed() }
func (g *givenGraph) random() *rand.Rand                   { return g.dice.roll(g.Seed, g.current, g.step) }

func (g *givenGraph) adjacent(at uint32, direction byte) []uint32 {
	switch direction {
	case blocks.Out:
		return g.Graph.Out(int(at))
	case blocks.In:
		return g.Graph.In(int(at))
	}
	return g.Graph.Neighbors(int(at))
}

func (g *givenGraph) hasEdge(from, to uint32) bool {
	_, found := slices.BinarySearch(g.Graph.Out(int(from)), to)
	return found
}

// running is an update under way. It knows a vertex by its position.
type running struct {
	*program.Frame
	traits  *Traits
	dice    dice
	scratch []byte
	decoded decodedTotals
}

func (r *running) name(at uint32) string { return r.Graph.Block(at).Name(at) }
func (r *running) size() int             { return r.Spec.Graph.Vertices }
func (r *running) directed() bool        { return r.Spec.Graph.Directed }

func (r *running) random() *rand.Rand {
	return r.dice.roll(r.Spec.Settings.Seed, r.id(r.Vertex), r.Round)
}

func (r *running) id(at uint32) int {
	block := r.Graph.Block(at)
	return int(block.IDs[at-block.First])
}

func (r *running) input(at uint32) (float64, bool) {
	block := r.Graph.Block(at)
	return inputAt(block.Inputs, at-block.First)
}

func (r *running) degree(at uint32, direction byte) int {
	arcs := r.Graph.Block(at).Arcs(at)
	return arcs.Count(direction)
}

// hasEdge halves the arcs by ID, which may load blocks, only until they are few enough to scan.
func (r *running) hasEdge(from, to uint32) bool {
	const scanned = 128
	arcs := r.Graph.Block(from).Arcs(from)
	low, high := 0, len(arcs.Targets)
	for high-low > scanned {
		if middle := (low + high) / 2; r.id(arcs.Targets[middle]) <= r.id(to) {
			low = middle
		} else {
			high = middle
		}
	}
	i := slices.Index(arcs.Targets[low:high], to)
	return i >= 0 && arcs.Direction(low+i)&blocks.Out != 0
}

func (r *running) adjacent(at uint32, direction byte) (targets []uint32) {
	arcs := r.Graph.Block(at).Arcs(at)
	if !r.directed() || direction == blocks.Out|blocks.In {
		return arcs.Targets
	}
	for i, target := range arcs.Targets {
		if arcs.Direction(i)&direction != 0 {
			targets = append(targets, target)
		}
	}
	return targets
}
