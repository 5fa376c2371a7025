package plan

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// A transactional round runs in several waves of tasks, so that a small share of the graph is in
// flight and conflicts are rare. Across a WAN each wave costs a round trip, so there are fewer.
const (
	localWaves, wanWaves = 8, 4
	// A task must be large enough to spread the cost of its messages and its disk sync.
	leastLocalBatch, leastWANBatch = 256, 32
	mostTransactionalBatch         = 1 << 12
)

func defaultBatch(vertices int, settings job.Settings, traits program.Traits) int {
	inFlight := settings.Workers * settings.InFlight
	waves := localWaves
	least := leastLocalBatch
	if settings.WAN != "" {
		waves = wanWaves
		least = leastWANBatch
	}
	if traits.Synchronous {
		return min(max(vertices/inFlight+1, least), job.MaxBatch)
	}
	return min(max(vertices/(waves*inFlight), least), mostTransactionalBatch)
}

// mostHubs bounds the first task, which runs alone. That saves round trips across a
// WAN, and elsewhere holds up every other worker.
func mostHubs(vertices int, settings job.Settings) int {
	const wanShare, localShare = 16, 128 // one vertex in so many
	if settings.WAN != "" {
		return vertices / wanShare
	}
	return vertices / localShare
}

// rivalsAllowed is the mean number of edges that a vertex may have to tasks that start
// before its own ends. More brings more aborts and, measured across the WAN, hardly more speed.
const rivalsAllowed = 0.25

// A part's size, in vertices and arcs. Parts redo some of each other's work, so a second
// pays only on a large graph. The largest keeps a part's blocks within a worker's memory.
const leastPart, mostPart = 4 << 20, 64 << 20

// parts returns into how many a program that runs on divides its graph. A batch size that the user chose is a part's.
func (p *Plan) parts() int {
	g := p.Input.Graph
	spec := p.Spec
	if !spec.Elastic {
		return (g.NumVertices() + spec.Settings.Batch - 1) / spec.Settings.Batch
	}
	work := layout.Work(g)
	return max(min(work/leastPart, spec.Settings.Workers), work/mostPart+1)
}

// Nearby, a lock costs more than most updates. So where grown batches would have over fewRivals
// for each vertex, they give way to independent sets, which need only separatedWaves of tasks.
const (
	fewRivals      = 0.05
	separatedWaves = 3
)

// limitConcurrency leaves alone an order that the program ranked, or whose batch size the user chose.
// Across a WAN each independent set would cost a round trip.
func (p *Plan) limitConcurrency(ranked bool) {
	g := p.Input.Graph
	spec := p.Spec
	settings := &spec.Settings
	if ranked || !spec.Elastic || settings.WAN != "" {
		spec.ConcurrencyLimits = p.Layout.ConcurrencyLimits(g, settings.Batch, rivalsAllowed)
		return
	}
	inFlight := settings.Workers * settings.InFlight
	spec.ConcurrencyLimits = p.Layout.ConcurrencyLimits(g, settings.Batch, fewRivals)
	if spec.ConcurrencyLimit(uint32(g.NumVertices()/2)) >= inFlight*settings.Batch {
		return
	}
	p.Layout.Separate(g)
	settings.Batch = min(max(g.NumVertices()/(separatedWaves*inFlight), settings.Batch), 2*mostTransactionalBatch)
	spec.ConcurrencyLimits = p.Layout.ConcurrencyLimits(g, settings.Batch, fewRivals)
}

func (p *Plan) arrange(start program.Start, traits program.Traits) error {
	g := p.Input.Graph
	spec := p.Spec
	err := program.Guard(func() error {
		switch {
		case traits.RunsOn:
			p.Layout, spec.Parts = layout.Divide(g, p.parts())
		case traits.Synchronous:
			p.Layout = layout.Natural(g)
		default:
			tasks := layout.Tasks{Batch: spec.Settings.Batch, Hubs: mostHubs(g.NumVertices(), spec.Settings), Nearby: spec.Settings.WAN == ""}
			p.Layout = layout.Arrange(g, tasks, start.Rank)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("ranking the vertices: %w", err)
	}
	if !traits.RunsOn && !traits.Synchronous && spec.Settings.Mode != job.LockFree {
		p.limitConcurrency(start.Rank != nil)
	}
	p.cutter = blocks.NewCutter(g, p.Layout, p.Input.Values, traits.EdgeData)
	p.cutter.Attributes = start.Attributes
	if most := max(g.NumVertices(), p.cutter.EdgeCells); most > cells.MaxLen {
		return fmt.Errorf("the job needs %d cells for its vertices or its edge data, and the limit is %d", most, cells.MaxLen)
	}
	spec.Hubs = p.Layout.Hubs
	spec.Graph.Blocks = p.cutter.Starts
	spec.Graph.Natural = p.Layout.Natural
	spec.Cells = g.NumVertices() + p.cutter.EdgeCells
	return nil
}
