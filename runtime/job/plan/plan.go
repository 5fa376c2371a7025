package plan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/sanguine-graph/sanguine/internal/bitset"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Plan is a job that is ready to be stored.
type Plan struct {
	Spec    *job.Spec // its ID and time are set when it is submitted
	Program program.Program
	Input   program.Input
	Layout  *layout.Layout

	cutter *blocks.Cutter
	start  *certifier.State
}

// New plans a job. Its errors are the user's to mend.
func New(app program.App, params map[string]string, input program.Input, settings job.Settings) (*Plan, error) {
	settings, err := settings.Resolved()
	if err != nil {
		return nil, err
	}
	configured, err := app.Configure(params)
	if err != nil {
		return nil, err
	}
	traits, info, g := configured.Traits(), app.Info(), input.Graph
	if err := admit(info.Name, traits, input, settings); err != nil {
		return nil, err
	}
	input.Seed = settings.Seed
	start, err := configured.Start(input)
	if err != nil {
		return nil, err
	}
	n := g.NumVertices()
	resolved := map[string]string{} // with the defaults, which another build might set otherwise
	for _, param := range info.Params {
		resolved[param.Name] = param.Default
	}
	maps.Copy(resolved, params)
	elastic := settings.Batch == 0
	settings.Batch = cmp.Or(settings.Batch, defaultBatch(n, settings, traits))
	settings.MaxRounds = cmp.Or(settings.MaxRounds, max(traits.Rounds, 10_000+2*n))
	p := &Plan{Program: configured, Input: input, Spec: &job.Spec{
		App: info.Name, AppVersion: info.Version, Params: resolved, Settings: settings,
		Synchronous: traits.Synchronous, Width: traits.Width, Elastic: elastic,
		Graph: job.Graph{
			Name: input.Name, Vertices: n, Edges: g.NumEdges(), Directed: g.Directed(), Weighted: g.Weighted(),
			MergedEdges: g.Source().MergedEdges, SelfLoops: g.Source().SelfLoops,
		},
	}}
	if err := p.arrange(start, traits); err != nil {
		return nil, err
	}
	if err := p.watch(); err != nil {
		return nil, err
	}
	return p, p.initialize(start, traits)
}

func admit(app string, traits program.Traits, input program.Input, settings job.Settings) error {
	switch {
	case input.Graph == nil || input.Graph.NumVertices() == 0:
		return errors.New("the graph has no vertices")
	case input.Values != nil && len(input.Values) != input.Graph.NumVertices():
		return fmt.Errorf("there are %d input values for %d vertices", len(input.Values), input.Graph.NumVertices())
	case settings.Mode == job.LockFree && !traits.SelfStabilizing:
		return fmt.Errorf("%s cannot run in lockfree mode: it does not declare itself self-stabilizing, "+
			"so nothing would repair an update that read a stale value", app)
	case traits.Rounds < 0:
		return fmt.Errorf("%s plans %d rounds, which is negative", app, traits.Rounds)
	}
	return nil
}

// defaultBatch keeps a small share of the graph in flight, so that conflicts are
// rare, in tasks large enough to spread the cost of a message and a disk sync.
func defaultBatch(vertices int, settings job.Settings, traits program.Traits) int {
	slots, waves, least := settings.Workers*settings.InFlight, 8, 256
	if settings.WAN != "" {
		waves, least = 4, 32 // each wave of tasks costs a round trip
	}
	if traits.Synchronous {
		return min(max(vertices/slots+1, least), 1<<15)
	}
	return min(max(vertices/(waves*slots), least), 1<<12)
}

// mostHubs bounds the first task, which runs alone. That saves round trips across a
// WAN, and elsewhere holds up every other worker.
func mostHubs(vertices int, settings job.Settings) int {
	if settings.WAN != "" {
		return vertices / 16
	}
	return vertices / 128
}

// rivalsAllowed is the mean number of edges that a vertex may have to tasks that start
// before its own ends. More brings more aborts and, measured across the WAN, hardly more speed.
const rivalsAllowed = 0.25

func (p *Plan) arrange(start program.Start, traits program.Traits) error {
	g, spec := p.Input.Graph, p.Spec
	err := program.Guard(func() error {
		if traits.Synchronous {
			p.Layout = layout.Natural(g)
		} else {
			p.Layout = layout.Arrange(g, spec.Settings.Batch, mostHubs(g.NumVertices(), spec.Settings), start.Rank)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("ranking the vertices: %w", err)
	}
	if spec.Locking() {
		spec.Crowding = p.Layout.Crowding(g, spec.Settings.Batch, rivalsAllowed)
	}
	p.cutter = blocks.NewCutter(g, p.Layout, p.Input.Values, traits.EdgeData)
	spec.Hubs, spec.Graph.Blocks, spec.Slots = p.Layout.Hubs, p.cutter.Starts, g.NumVertices()+p.cutter.EdgeCells
	if spec.Slots >= math.MaxInt32 {
		return fmt.Errorf("the job needs %d cells for its vertices and edge data, and the limit is %d", spec.Slots, math.MaxInt32-1)
	}
	return nil
}

// InitError is a program's panic while it made its start values.
type InitError struct{ error }

func (p *Plan) initialize(start program.Start, traits program.Traits) error {
	spec := p.Spec
	table, active := cells.New(spec.Slots, spec.Width), bitset.New(spec.Graph.Vertices)
	var v int
	var value []byte
	var watched []certifier.Watched
	err := program.Guard(func() error {
		for v = range spec.Graph.Vertices {
			value = start.Init(value[:0], v)
			table.Set(p.Layout.Position[v], 0, value)
			if start.Active(v) {
				active.Add(p.Layout.Position[v])
			}
		}
		for _, w := range spec.Watched {
			v = int(p.Layout.Vertex[w.Position])
			watched = append(watched, certifier.Watched{Vertex: w.Position, Text: string(p.Program.Text(table.Value(w.Position)))})
		}
		return nil
	})
	if err != nil {
		return InitError{fmt.Errorf("vertex %q: %w", p.Input.Graph.Name(v), err)}
	}
	p.start = certifier.NewState(certifier.Rules{
		Vertices: spec.Graph.Vertices, Synchronous: traits.Synchronous, Closing: traits.Closing, Rounds: traits.Rounds,
		SkipReadValidation: !spec.Settings.Mode.Certified(), Stabilizing: spec.Settings.Mode == job.LockFree,
		RoundLimit: spec.Settings.MaxRounds, Recovery: spec.Settings.OnViolation.Level(),
	}, table, active)
	p.start.Watched = watched
	return nil
}

// Object is something to store before the job starts. Encode is safe to call beside the others'.
type Object struct {
	Name   string
	Encode func() []byte
}

// Objects lists the first snapshot and the blocks.
func (p *Plan) Objects() []Object {
	objects := []Object{{job.SnapshotName(0), p.start.Snapshot}}
	for index := range p.cutter.Starts {
		objects = append(objects, Object{job.BlockName(index), func() []byte { return p.cutter.Block(index).Encode() }})
	}
	return objects
}

// Outcome pairs the plan's graph with the job's last state.
func (p *Plan) Outcome(state *certifier.State) *program.Outcome {
	return &program.Outcome{Input: p.Input, Layout: p.Layout, Cells: state.Cells, Totals: state.Totals, Rounds: state.Round}
}
