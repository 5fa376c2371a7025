package framework

import (
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Inputs says what a program takes from a user's files.
type Inputs struct {
	// Weights and Init say whether it reads edge weights, and [Vertex.Input].
	// The command line tells the user of what goes unused.
	Weights, Init bool
	// WeightAlias is what its users call the weight, such as "rating". See graphs.ReadOptions.
	WeightAlias string
	// Repeated is how it wants repeated edges merged unless --repeated says:
	// one of the rules of graphs.ReadOptions, or empty for the default.
	Repeated string
	// Attributes names those beyond its Traits' that it looks up on the graph itself, in Validate or
	// Check. The command line loads no others, unless it runs a pipeline.
	Attributes graphs.AttributeNames
}

// An InputDeclarer says what it takes. If it has a bool parameter "weighted",
// the command line sets that when --weight or --repeated is given.
type InputDeclarer interface {
	Inputs() Inputs
}

// An InputValidator refuses numbers from --init or [WithInput] that it cannot start from.
// They are by vertex, with NaN for none, and nil if none were given.
type InputValidator interface {
	ValidateInput(g *graphs.Graph, input []float64) error
}

// admit finds the program's attributes in its input, and lets it refuse that input.
func (t *typedProgram[V]) admit(input *program.Input) error {
	return program.Guard(func() (err error) {
		input.Attributes, err = t.traits.attributesIn(input.Graph)
		if validator, ok := t.program.(Validator); ok && err == nil {
			err = validator.Validate(input.Graph)
		}
		if validator, ok := t.program.(InputValidator); ok && err == nil {
			err = validator.ValidateInput(input.Graph, input.Values)
		}
		return err
	})
}

// Needs is asked for by program.NeedsOf.
func (t *typedProgram[V]) Needs() (needs program.Needs) {
	if declarer, ok := t.program.(InputDeclarer); ok {
		inputs := declarer.Inputs()
		needs = program.Needs{
			Declared: true, Weights: inputs.Weights, Init: inputs.Init,
			WeightAlias: inputs.WeightAlias, Repeated: inputs.Repeated, Attributes: inputs.Attributes,
		}
	}
	_, valuesEdges := t.program.(EdgeValuer[V])
	needs.EdgeValues = valuesEdges || t.traits.EdgeData != nil
	ofVertices, ofEdges := t.traits.schemas()
	needs.Attributes.Vertex = append(ofVertices.names(), needs.Attributes.Vertex...)
	needs.Attributes.Edge = append(ofEdges.names(), needs.Attributes.Edge...)
	return needs
}
