package paper

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// Without a WAN a step of weather is too short to time, so it takes more of them.
	localSteps = 3
	// The paper's Table III holds about so many violations.
	detections = 20_000
)

var errWrongResult = errors.New("a wrong result")

// SocialGraph returns what "generate powerlaw --seed 1" makes.
func SocialGraph(vertices int) (*graphs.Graph, error) {
	const edgesPerVertex, triangleChance, seed = 3, 0.1, 1
	return graphs.PowerLawCluster(vertices, edgesPerVertex, triangleChance, seed)
}

// limit ends a run of the conjunctive workload: after a time, or sooner at a number of violations that is not zero.
type limit struct {
	Duration   time.Duration
	Violations int
}

// Suite holds what the experiments run on.
type Suite struct {
	Apps []program.App

	Social     *graphs.Graph
	SocialName string
	Batch      int           // 0 for the engine's default
	Steps      int           // of weather on a WAN
	Duration   time.Duration // of a conjunctive run that measures throughput
	Detecting  time.Duration // the most for one that times detection

	Log      zerolog.Logger
	Progress func(format string, args ...any)

	// conjunctive, if set, stands in for runConjunctive, so that a test can choose the figures.
	conjunctive func(context.Context, Setup, Variant, limit) (Run, error)
}

// Admit says why the suite cannot run some experiments.
func (s *Suite) Admit(experiments []Experiment) error {
	for _, e := range experiments {
		for _, setup := range e.setups {
			if setup.Workload != conjunctive && s.app(setup.Workload) == nil {
				return fmt.Errorf("the experiment %s needs the app %s, which this binary does not have", e.Name, setup.Workload)
			}
		}
	}
	_, err := job.Settings{Batch: s.Batch}.Resolved()
	return err
}

func (s *Suite) app(name string) program.App {
	if at := slices.IndexFunc(s.Apps, func(app program.App) bool { return app.Info().Name == name }); at >= 0 {
		return s.Apps[at]
	}
	return nil
}

// gridSide gives weather's square grid at least as many vertices as the social graph.
func (s *Suite) gridSide() int { return int(math.Ceil(math.Sqrt(float64(s.Social.NumVertices())))) }

// NewResults starts the results of an invocation.
func (s *Suite) NewResults(version, command string) *Results {
	batch := "the default batch"
	if s.Batch > 0 {
		batch = fmt.Sprint("batches of ", s.Batch)
	}
	return &Results{
		Version: resultsVersion, Sanguine: version, Command: command, Date: time.Now().UTC().Truncate(time.Second), Machine: figures.ThisMachine(),
		Inputs: fmt.Sprintf("color on %s (%s vertices, %s edges); weather in place on a grid of %d by %[4]d, with steps=%d (%d without a WAN); %s; conjunctive for %s",
			s.SocialName, figures.Count(s.Social.NumVertices()), figures.Count(s.Social.NumEdges()),
			s.gridSide(), s.Steps, localSteps*s.Steps, batch, s.Duration),
	}
}

// Run runs an experiment that Admit has accepted. A result that fails its check is an error.
func (s *Suite) Run(ctx context.Context, e Experiment) (Outcome, error) {
	outcome := Outcome{Name: e.Name, Title: e.Title}
	for _, setup := range e.setups {
		if !e.ablates {
			comparison, err := s.runComparison(ctx, e, setup)
			if err != nil {
				return outcome, err
			}
			outcome.Comparisons = append(outcome.Comparisons, comparison)
			continue
		}
		for _, cost := range []time.Duration{0, costlyUpdate} {
			ablation, err := s.runAblation(ctx, e, setup, cost)
			if err != nil {
				return outcome, err
			}
			outcome.Ablations = append(outcome.Ablations, ablation)
		}
	}
	return outcome, nil
}

func (s *Suite) runComparison(ctx context.Context, e Experiment, setup Setup) (Comparison, error) {
	c := Comparison{Setup: setup, Variants: e.variants(setup)}
	err := figures.Alternate(ctx, e.Repeats, len(c.Variants), func(repeat, i int) error {
		variant := &c.Variants[i]
		run, err := s.runOnce(ctx, e, setup, *variant, uint64(repeat))
		if err != nil {
			return fmt.Errorf("%s, on %s: %w", setup, variant, err)
		}
		variant.Runs = append(variant.Runs, run)
		s.Progress("%s %d/%d  %s, %s: %.2f s, %s a second", e.Name, repeat+1, e.Repeats, setup, variant, run.Seconds, figures.Number(run.throughput()))
		return nil
	})
	if err == nil {
		c.summarize()
	}
	return c, err
}

func (s *Suite) runOnce(ctx context.Context, e Experiment, setup Setup, variant Variant, seed uint64) (Run, error) {
	runtime.GC() // or a run would pay for the last one's garbage
	measure := runConjunctive
	if s.conjunctive != nil {
		measure = s.conjunctive
	}
	switch {
	case e.detection:
		return measure(ctx, setup, variant, limit{s.Detecting, detections})
	case setup.Workload == conjunctive:
		run, err := measure(ctx, setup, variant, limit{Duration: s.Duration})
		run.Detection = nil // too few to tell
		return run, err
	}
	settings := job.Settings{
		Mode: variant.mode(), Store: variant.Store, NoMonitors: !variant.Monitors, Workers: setup.Clients, Batch: s.Batch, WAN: setup.WAN, Seed: seed,
	}
	if setup.Workload == color {
		return s.runJob(ctx, s.app(color), nil, s.Social, settings)
	}
	grid, err := graphs.Grid(s.gridSide(), s.gridSide())
	if err != nil {
		return Run{}, err
	}
	steps := s.Steps
	if setup.WAN == "" {
		steps *= localSteps
	}
	params := map[string]string{"inplace": "true", "writes": fmt.Sprint(setup.Writes), "steps": strconv.Itoa(steps)}
	return s.runJob(ctx, s.app(weather), params, grid, settings)
}

// runJob times a job from its planning to its result, and then checks that.
func (s *Suite) runJob(ctx context.Context, app program.App, params map[string]string, g *graphs.Graph, settings job.Settings) (_ Run, err error) {
	engine, err := cluster.Embed(server.Config{Log: s.Log})
	if err != nil {
		return Run{}, err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	began := time.Now()
	planned, err := plan.New(app, params, program.Input{Graph: g}, settings)
	if err != nil {
		return Run{}, err
	}
	result, status, err := engine.Run(ctx, planned, cluster.EveryRole(planned.Spec, app), nil)
	if err != nil {
		return Run{}, err
	}
	run := Run{
		Seconds: time.Since(began).Seconds(), Committed: status.Committed, Aborted: status.Aborted,
		LockConflicts: status.LockConflicts, Violations: status.Violations, ByRegion: status.UpdatesByRegion,
	}
	checked, err := result.Check()
	if err != nil {
		return run, fmt.Errorf("%w: %w", errWrongResult, err)
	}
	if !checked {
		return Run{}, errors.New("the app has no check of its result")
	}
	return run, nil
}
