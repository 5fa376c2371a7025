package plan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"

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
	// KeepBlock, if set, is given each block as it is stored, so that workers in this process need not load it.
	KeepBlock func(index int, block *blocks.Block)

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
	traits := configured.Traits()
	info := app.Info()
	g := input.Graph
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
	case settings.Mode == job.LockFree && (traits.RunsOn || traits.Phased):
		return fmt.Errorf("%s cannot run in lockfree mode, whose job ends by whole rounds: it runs on, or has phases", app)
	case traits.Rounds < 0:
		return fmt.Errorf("%s plans %d rounds, which is negative", app, traits.Rounds)
	}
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
		objects = append(objects, Object{job.BlockName(index), func() []byte { return p.block(index).Encode() }})
	}
	return objects
}

func (p *Plan) block(index int) *blocks.Block {
	block := p.cutter.Block(index)
	if p.KeepBlock != nil {
		p.KeepBlock(index, block)
	}
	return block
}

// Outcome pairs the plan's graph with the job's last state.
func (p *Plan) Outcome(state *certifier.State) *program.Outcome {
	return &program.Outcome{Input: p.Input, Layout: p.Layout, Cells: state.Cells, Rounds: state.Round}
}
