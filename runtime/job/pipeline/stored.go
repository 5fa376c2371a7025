package pipeline

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// The objects that a pipeline stores beside its steps.
const (
	InputName   = "pipeline-input"
	OutcomeName = "pipeline-outcome"
)

const storedVersion = 1

// EncodeInput encodes the graph whole, since the pipeline's code may look at any part of it.
func EncodeInput(input program.Input) ([]byte, error) {
	graph, err := input.Graph.MarshalBinary()
	data := codec.AppendUint(nil, storedVersion)
	data = codec.AppendArray(data, input.Values)
	return codec.AppendBytes(data, graph), err
}

// DecodeInput is the inverse of EncodeInput.
func DecodeInput(spec *job.Spec, data []byte) (program.Input, error) {
	input := program.Input{Name: spec.Graph.Name, Graph: &graphs.Graph{}, Seed: spec.Settings.Seed}
	r := codec.NewReader(data)
	r.Version("it", storedVersion)
	if values := codec.Array[float64](r); len(values) > 0 {
		input.Values = values
	}
	graph := r.Bytes()
	err := r.End()
	if err == nil {
		err = input.Graph.UnmarshalBinary(graph)
	}
	if err != nil {
		return input, fmt.Errorf("the input of job %s: %w", spec.ID, err)
	}
	return input, nil
}

// Encode encodes an outcome.
func (o Outcome) Encode() []byte {
	data := codec.AppendUint(nil, storedVersion)
	data = codec.AppendUint(data, o.Steps)
	return codec.AppendBytes(data, o.Values)
}

// DecodeOutcome is the inverse of Encode.
func DecodeOutcome(data []byte) (Outcome, error) {
	r := codec.NewReader(data)
	r.Version("a pipeline's result", storedVersion)
	outcome := Outcome{Steps: r.Size(), Values: r.Bytes()}
	return outcome, r.End()
}
