package program

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Join rebuilds a job's input and layout from its blocks. The outcome has no cells yet.
func Join(spec *job.Spec, stored *blocks.Graph) (*Outcome, error) {
	g, layout, inputs, err := blocks.Join(stored, spec.Graph.Directed)
	if err != nil {
		return nil, fmt.Errorf("job %s: %w", spec.ID, err)
	}
	input := Input{Name: spec.Graph.Name, Graph: g, Values: inputs, Seed: spec.Settings.Seed}
	return &Outcome{Input: input, Layout: layout}, nil
}

// OutcomeOf pairs a state with its graph, rebuilt from the stored blocks and the state's changes to them.
func OutcomeOf(spec *job.Spec, stored *blocks.Graph, state *certifier.State) (*Outcome, error) {
	current := stored.Changed(cells.NewDraft(state.Cells))
	outcome, err := Join(spec, current)
	if err != nil {
		return nil, err
	}
	outcome.Cells = state.Cells
	outcome.Rounds = state.Rounds()
	outcome.Repaired = state.Changes.Repaired
	if current != stored && state.Cells.Lens[cells.EdgeData] > 0 {
		outcome.EdgeCells = blocks.JoinEdgeCells(current, outcome.Input.Graph, outcome.Layout)
	}
	return outcome, nil
}
