package framework

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// running is a task under way, as far as that does not depend on the type of the values.
// It knows a vertex by its position.
type running struct {
	*program.Frame
	ref     graphRef // to itself
	traits  *Traits
	dice    dice
	step    int            // in an edit
	touches []blocks.Touch // of an edit
	scratch []byte

	folds  []fold // by aggregator, in a task that commits whole
	totals totals // of the round before, once read
}

func (r *running) name(at uint32) string { return r.Graph.Name(at) }
func (r *running) size() int             { return r.Cells.Lens[cells.Values] }
func (r *running) directed() bool        { return r.Spec.Graph.Directed }

func (r *running) id(at uint32) int {
	if r.Spec.Graph.Natural {
		return int(at)
	}
	return int(r.Graph.ID(at))
}

func (r *running) position(id int) uint32 {
	if id < 0 || id >= r.size() {
		panic(program.Misuse(fmt.Sprintf("it asked for vertex %d, and the graph's IDs are from 0 to %d", id, r.size()-1)))
	}
	if r.Spec.Graph.Natural {
		return uint32(id)
	}
	return r.Graph.Position(uint32(id))
}

func (r *running) random() *rand.Rand {
	seed := r.Spec.Settings.Seed
	switch {
	case r.step == changeStep:
		return r.dice.roll(seed+uint64(r.Phase)<<32, r.id(r.Vertex), r.step)
	case r.step != 0:
		return r.dice.roll(seed, r.id(r.Vertex), r.step)
	case r.Alone:
		return r.dice.roll(seed, r.Phase, phaseStep)
	case r.Spec.RunsOn(): // a vertex may be updated again within the round
		seed += uint64(r.Index) << 32
	}
	return r.dice.roll(seed, r.id(r.Vertex), r.Round)
}

func (r *running) input(at uint32) (float64, bool) {
	block := r.Graph.Block(at)
	return inputAt(block.Inputs, at-block.First)
}

func (r *running) degree(at uint32, direction byte) int {
	var arcs blocks.Arcs
	arcs.Load(r.Graph.Block(at), at)
	return arcs.Count(direction)
}

// hasEdge halves the arcs by ID, which may load blocks, only until they are few enough to scan.
func (r *running) hasEdge(from, to uint32) bool {
	const scanned = 32
	arcs := r.Graph.Arcs(from)
	low := 0
	high := len(arcs.Targets)
	for high-low > scanned {
		middle := (low + high) / 2
		if r.id(arcs.Targets[middle]) <= r.id(to) {
			low = middle
		} else {
			high = middle
		}
	}
	i := slices.Index(arcs.Targets[low:high], to)
	return i >= 0 && arcs.Direction(low+i)&blocks.Out != 0
}

func (r *running) adjacent(at uint32, direction byte) (targets []uint32) {
	var arcs blocks.Arcs
	arcs.Load(r.Graph.Block(at), at)
	if !r.directed() || direction == blocks.Out|blocks.In {
		return arcs.Targets
	}
	targets = make([]uint32, 0, len(arcs.Targets))
	for i, bits := range arcs.Directions() {
		if bits&direction != 0 {
			targets = append(targets, arcs.Targets[i])
		}
	}
	return targets
}

func (r *running) adjacentIDs(at uint32, direction byte) []uint32 {
	positions := r.adjacent(at, direction)
	if r.Spec.Graph.Natural {
		return positions
	}
	ids := make([]uint32, len(positions))
	for i, position := range positions {
		ids[i] = r.Graph.ID(position)
	}
	return ids
}

func (r *running) signal(vertex uint32, priority int) {
	if int(int32(priority)) != priority {
		panic(program.Misuse(fmt.Sprintf("priority %d does not fit in 32 bits", priority)))
	}
	r.Signal(vertex, int32(priority))
}

// lastTotals are decoded once for a task, since a total may be large.
func (r *running) lastTotals() *totals {
	if r.totals.declared == nil {
		r.totals = newTotals(r.traits.Aggregators, r.Cells.Value(cells.Aggregates.At(0)))
	}
	return &r.totals
}

func (r *running) addToTotal(of *SharedTotals, key int, amount float64) {
	r.AddToTotal(of.cell(r.traits, key), amount)
}

func (r *running) total(of *SharedTotals, key int, step float64) float64 {
	return r.Total(of.cell(r.traits, key), step)
}
