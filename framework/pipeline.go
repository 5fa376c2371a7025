package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Pipeline, embedded in a struct that has the methods of [Stepper], makes that struct a
// [Program] that runs several jobs. It is then run, submitted, resumed, verified and tested as one
// job. It may have parameters, and be a [Validator], [Checker], [Describer], [Formatter] or [Loader].
type Pipeline[V any] struct{}

// Init is there to make a Program. A pipeline's values come from its Run.
func (Pipeline[V]) Init(Vertex) (zero V) { return zero }

// Update is there to make a Program, and is never called.
func (Pipeline[V]) Update(*Scope[V]) error { return errors.New("a pipeline has no updates of its own") }

// Traits matter only for their Version, which a pipeline may set with a method of its own.
func (Pipeline[V]) Traits() Traits { return Traits{Synchronous: true} }

func (Pipeline[V]) isPipeline() {}

// A Stepper is what a struct that embeds [Pipeline] must be.
type Stepper[V any] interface {
	// Programs lists the programs of the steps, each type once, so that workers know them.
	Programs() []App
	// Run calls [Step] for each job, and returns a value for each vertex of g.
	//
	// After a crash it runs again from the top, and each step that had finished returns its
	// stored result. So it must depend on nothing but g, the parameters, and steps.
	Run(steps *Steps, g *graphs.Graph) ([]V, error)
}

// Steps is a pipeline's run. It is valid only during that call of Run.
type Steps struct {
	input    program.Input
	programs []stepProgram
	run      program.StepRunner
	random   *rand.Rand

	busy sync.Mutex
	err  error // of the first step that had one
}

// Input returns the numbers that --init or [WithInput] gave the vertices, with NaN for none; or nil.
func (s *Steps) Input() []float64 { return s.input.Values }

// Predicates returns those that --predicates or [WithPredicates] gave the pipeline. They are always held
// against its result. Pass them to a step that has the same vertices and values, and it recovers from a violation.
func (s *Steps) Predicates() []predicate.Predicate {
	predicates := make([]predicate.Predicate, len(s.input.Predicates))
	for i, given := range s.input.Predicates {
		predicates[i] = predicate.Predicate(given)
	}
	return predicates
}

// Rand returns random numbers that follow from the job's seed, so that a replay repeats them.
func (s *Steps) Rand() *rand.Rand { return s.random }

// Step runs a program on a graph as the pipeline's next job, checks the result if the program
// is a [Checker], and returns it. An error fails the pipeline, whatever Run does with it.
//
// Workers rebuild p from its parameters. Its slices, maps, pointers and functions stay behind, so
// they can pass anything from an earlier step to Init, Starts, Rank, Validate and Check, but not to Update.
//
// A step has the pipeline's settings. Its options may be [WithInput], [WithSeed], [WithBatch], [WithMaxRounds],
// [WithPredicates] and [WithRecovery].
func Step[V any](steps *Steps, g *graphs.Graph, p Program[V], with ...Option) (*Result[V], error) {
	if !steps.busy.TryLock() {
		return nil, errors.New("a pipeline runs one step at a time, since a replay must find them in the same order")
	}
	defer steps.busy.Unlock()
	if steps.err != nil {
		return nil, steps.err
	}
	result, err := runStep(steps, g, p, with)
	steps.err = err
	return result, err
}

func runStep[V any](steps *Steps, g *graphs.Graph, p Program[V], with []Option) (*Result[V], error) {
	step, err := stepOptions(with)
	if err != nil {
		return nil, err
	}
	step.Input.Graph = g
	step.Program, err = bind(p)
	if err != nil {
		return nil, err
	}
	step.Params, err = values.Params(p)
	if err != nil {
		return nil, err
	}
	step.Name, err = listedName(steps.programs, p)
	if err != nil {
		return nil, err
	}
	finished, status, err := steps.run(step)
	if err != nil {
		return nil, err
	}
	result, err := checked[V](finished, status, func() error {
		_, err := finished.Check()
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("the step %s: %w", step.Name, err)
	}
	return result, nil
}

func stepOptions(with []Option) (program.Step, error) {
	o, err := optionsOf(with)
	s := o.settings
	allowed := job.Settings{Batch: s.Batch, MaxRounds: s.MaxRounds, Seed: s.Seed, OnViolation: s.OnViolation}
	if s != allowed || o.data != "" || o.progress != nil || o.timeout != 0 || o.logger != nil {
		err = cmp.Or(err, errors.New("a step takes only the options WithInput, WithSeed, WithBatch, WithMaxRounds, WithPredicates and WithRecovery"))
	}
	input := program.Input{Values: o.input, Predicates: o.predicates}
	return program.Step{Input: input, Batch: s.Batch, MaxRounds: s.MaxRounds, Seed: s.Seed, OnViolation: s.OnViolation}, err
}
