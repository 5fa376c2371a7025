package program

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Join rebuilds a job's input and layout from its blocks. The outcome has no cells yet.
func Join(spec *job.Spec, stored *blocks.Graph) (*Outcome, error) {
	g, layout, inputs, err := blocks.Join(slices.Collect(stored.All), spec.Graph.Directed)
	if err != nil {
		return nil, fmt.Errorf("job %s: %w", spec.ID, err)
	}
	input := Input{Name: spec.Graph.Name, Graph: g, Values: inputs, Seed: spec.Settings.Seed}
	return &Outcome{Input: input, Layout: layout}, nil
}
