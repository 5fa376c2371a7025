package ui

import (
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// detour colours another graph, and returns each vertex's degree.
type detour struct{ framework.Pipeline[int] }

func (detour) Programs() []framework.App { return []framework.App{color.App()} }

func (detour) Run(steps *framework.Steps, g *graphs.Graph) (degrees []int, err error) {
	for v := range g.NumVertices() {
		degrees = append(degrees, g.Degree(v))
	}
	_, err = framework.Step(steps, must(graphs.Grid(2, 2)), color.New())
	return degrees, err
}

func TestAPipelineIsOneJobAndItsResultIsDrawn(t *testing.T) {
	t.Parallel()
	app := program.Handle(framework.NewApp("detour", "", detour{})).App()
	s := newStage(t, Config{Apps: []program.App{app}})
	planned := must(plan.New(app, nil, program.Input{Graph: must(graphs.Grid(1, 3))}, job.Settings{}))
	handle := must(s.engine.Start(t.Context(), planned, app, 0))
	s.observe()
	path := "api/jobs/" + handle.Spec.ID + "/frame"
	if f := getJSON[sent](s, path); f.Waiting != 3 {
		t.Errorf("it starts as %+v", f)
	}
	must(handle.Drive(t.Context(), nil))
	s.awaitState(handle.Spec.ID, job.Done)
	if f := getJSON[sent](s, path); f.Waiting != 0 || !slices.Equal(f.Values, []string{"1", "2", "1"}) {
		t.Errorf("it ends as %+v", f)
	}
	if state := getJSON[pageState](s, "api/state"); len(state.Jobs) != 1 || state.Job.Status.Step != 1 {
		t.Errorf("the page shows %+v", state)
	}
}
