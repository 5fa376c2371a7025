package framework

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// topology answers for a Vertex: from the user's graph before a job, and from its blocks during it.
type topology interface {
	details
	id(at uint32) int
	name(at uint32) string
	degree(at uint32, direction byte) int
	adjacent(at uint32, direction byte) []uint32
	adjacentIDs(at uint32, direction byte) []uint32
	hasEdge(from, to uint32) bool
	input(at uint32) (float64, bool)
	size() int
	directed() bool
	random() *rand.Rand
	addToTotal(of *SharedTotals, key int, amount float64)
	total(of *SharedTotals, key int, step float64) float64
}

// graphRef lets a Vertex name its topology in one word. That keeps a Neighbor in registers.
type graphRef struct{ topology }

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
		// Near seeds must not give near streams.
		stream := hashing.SplitMix(hashing.SplitMix(seed) + uint64(vertex)<<32 + uint64(uint32(step)))
		d.source.Seed(stream, hashing.SplitMix(stream))
		d.seeded = true
	}
	return d.rand
}

func inputAt(inputs []float64, i uint32) (float64, bool) {
	if len(inputs) == 0 || math.IsNaN(inputs[i]) {
		return 0, false
	}
	return inputs[i], true
}

// The steps that are no round, each with random numbers of its own.
const (
	initStep = -1 - iota
	rankStep
	startStep
	phaseStep
	changeStep
)

// givenGraph knows a vertex by its ID.
type givenGraph struct {
	*program.Input
	ref           graphRef // to itself
	traits        *Traits
	current, step int
	dice          dice
	totals        []float64 // what the calls of Init have added
}

func newGivenGraph(input *program.Input, traits *Traits) *givenGraph {
	g := &givenGraph{Input: input, traits: traits}
	g.ref.topology = g
	return g
}

func (g *givenGraph) vertex(v, step int) Vertex {
	g.current = v
	g.step = step
	g.dice.seeded = false
	return Vertex{&g.ref, uint32(v)}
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

func (g *givenGraph) adjacentIDs(at uint32, direction byte) []uint32 {
	return g.adjacent(at, direction)
}

func (g *givenGraph) hasEdge(from, to uint32) bool {
	_, found := slices.BinarySearch(g.Graph.Out(int(from)), to)
	return found
}

func (g *givenGraph) addToTotal(of *SharedTotals, key int, amount float64) {
	if g.step != initStep {
		panic(program.Misuse("only Init, Update and NextPhase may add to shared totals"))
	}
	cell := int(of.cell(g.traits, key))
	if cell >= len(g.totals) {
		g.totals = append(g.totals, make([]float64, cell+1-len(g.totals))...)
	}
	g.totals[cell] += amount
}

func (g *givenGraph) total(*SharedTotals, int, float64) float64 {
	panic(program.Misuse("shared totals cannot be read before the job starts"))
}
