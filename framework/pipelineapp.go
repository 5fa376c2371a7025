package framework

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math/rand/v2"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// newApp hands a program or a pipeline to the engine.
func newApp[V any](name, summary string, p Program[V]) program.App {
	return app[V]{name: name, summary: summary, program: p}.ofItsKind()
}

func (a app[V]) ofItsKind() program.App {
	if _, ok := a.program.(interface{ isPipeline() }); ok {
		return pipelineApp[V]{a}
	}
	return a
}

// pipelineApp implements program.PipelineApp.
type pipelineApp[V any] struct{ app[V] }

// Info gives a version that changes with any step's. It leaves a faulty pipeline's error to Configure.
func (a pipelineApp[V]) Info() program.Info {
	info := a.app.Info()
	programs, _ := a.programs()
	digest := sha256.New()
	for _, listed := range programs {
		step := listed.Info()
		fmt.Fprintf(digest, "%q %q\n", step.Name, step.Version)
	}
	info.Version = fmt.Sprintf("%s%s+%.4x", job.PipelinePrefix, info.Version, digest.Sum(nil))
	return info
}

func (a pipelineApp[V]) Configure(settings map[string]string) (program.Program, error) {
	programs, err := a.programs()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	name := settings[job.StepParam]
	if name == "" {
		return a.app.Configure(settings)
	}
	settings = maps.Clone(settings)
	delete(settings, job.StepParam)
	delete(settings, job.FingerprintParam)
	for _, listed := range programs {
		if listed.Info().Name == name {
			return listed.Configure(settings)
		}
	}
	return nil, fmt.Errorf("%s has no step %q", a.name, name)
}

// programs asks the pipeline as it was named, whatever a job's parameters, as workers do.
func (a pipelineApp[V]) programs() (programs []stepProgram, _ error) {
	stepper, ok := a.program.(Stepper[V])
	if !ok {
		return nil, cmp.Or(meant[Stepper[V]](a.program), fmt.Errorf("the pipeline %T needs the methods Programs and Run", a.program))
	}
	err := program.Guard(func() (err error) {
		programs, err = stepPrograms(stepper.Programs())
		return err
	})
	return programs, err
}

func (a pipelineApp[V]) Pipeline(settings map[string]string) (program.Pipeline, error) {
	programs, err := a.programs()
	if err != nil {
		return nil, err
	}
	typed, err := a.configure(settings)
	return typedPipeline[V]{typed, programs}, err
}

// typedPipeline implements program.Pipeline.
type typedPipeline[V any] struct {
	typed    *typedProgram[V]
	programs []stepProgram
}

func (t typedPipeline[V]) Run(input program.Input, run program.StepRunner) (encoded []byte, _ error) {
	steps := &Steps{input: input, programs: t.programs, run: run, random: rand.New(rand.NewPCG(input.Seed, 0))}
	err := program.Guard(func() error {
		result, err := t.typed.program.(Stepper[V]).Run(steps, input.Graph)
		if err := cmp.Or(steps.err, err); err != nil {
			return err
		}
		if len(result) != input.Graph.NumVertices() {
			return fmt.Errorf("the pipeline returned %d values for %d vertices", len(result), input.Graph.NumVertices())
		}
		var scratch []byte
		for _, value := range result {
			scratch = t.typed.codec.Append(scratch[:0], value)
			encoded = codec.AppendBytes(encoded, scratch)
		}
		return nil
	})
	return encoded, err
}

func (t typedPipeline[V]) Finish(input program.Input, encoded []byte, rounds int) (program.Result, error) {
	g := input.Graph
	result := &Result[V]{
		Graph: g, Values: make([]V, g.NumVertices()), Rounds: rounds,
		job: &finishedJob{outcome: &program.Outcome{Input: input, Rounds: rounds}, traits: &Traits{}},
	}
	r := codec.NewReader(encoded)
	err := program.Guard(func() error {
		for v := range result.Values {
			result.Values[v] = t.typed.codec.Decode(r.Bytes())
		}
		return r.End()
	})
	return typedResult[V]{t.typed.program, result}, err
}
