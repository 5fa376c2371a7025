package paper

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	costlyUpdate = 5 * time.Millisecond
	// A costly program colours a generated graph that is so many times smaller than the social one, so that its runs take seconds.
	costlyShrink, leastCostlyVertices = 10, 100
)

// Ablation colours one graph with some of the engine's mechanisms off. Its arms take turns.
type Ablation struct {
	Setup
	Cost time.Duration `json:"update_cost_ns"`
	Arms []Arm         `json:"arms"`
}

// Arm is one choice of mechanisms. The first of an ablation has them all.
type Arm struct {
	Mode     job.Mode `json:"mode"`
	Locks    bool     `json:"locks"`
	Monitors bool     `json:"monitors"`
	Runs     []Run    `json:"runs"`
}

var arms = []Arm{
	{Mode: job.Optimistic, Locks: true, Monitors: true},
	{Mode: job.Optimistic, Locks: true},
	{Mode: job.Optimistic},
	{Mode: job.Eventual, Locks: true, Monitors: true},
}

func (a Ablation) String() string {
	if a.Cost == 0 {
		return a.Setup.String()
	}
	return fmt.Sprintf("%s, %s an update", a.Setup, a.Cost)
}

func (a Arm) String() string {
	switch {
	case a.Monitors:
		return string(a.Mode)
	case a.Locks:
		return string(a.Mode) + " without monitors"
	}
	return string(a.Mode) + " without locks or monitors"
}

func (s *Suite) runAblation(ctx context.Context, e Experiment, setup Setup, cost time.Duration) (_ Ablation, err error) {
	ablation := Ablation{Setup: setup, Cost: cost, Arms: slices.Clone(arms)}
	g := s.Social
	if cost > 0 {
		g, err = SocialGraph(max(g.NumVertices()/costlyShrink, leastCostlyVertices))
	}
	if err != nil {
		return ablation, err
	}
	return ablation, figures.Alternate(ctx, e.Repeats, len(arms), func(repeat, i int) error {
		arm := &ablation.Arms[i]
		run, err := s.runArm(ctx, ablation, *arm, g, uint64(repeat))
		if err != nil {
			return fmt.Errorf("%s, %s: %w", ablation, arm, err)
		}
		arm.Runs = append(arm.Runs, run)
		s.Progress("%s %d/%d  %s, %s: %.2f s", e.Name, repeat+1, e.Repeats, ablation, arm, run.Seconds)
		return nil
	})
}

func (s *Suite) runArm(ctx context.Context, ablation Ablation, arm Arm, g *graphs.Graph, seed uint64) (Run, error) {
	runtime.GC() // or a run would pay for the last one's garbage
	app := &meter{App: s.app(color), cost: ablation.Cost}
	run, err := s.runJob(ctx, app, nil, g, job.Settings{
		Mode: arm.Mode, NoLocks: !arm.Locks, NoMonitors: !arm.Monitors, Workers: ablation.Clients, Batch: s.Batch, WAN: ablation.WAN, Seed: seed,
	})
	run.Ran = app.ran.Load()
	if errors.Is(err, errWrongResult) && !arm.Mode.Certified() {
		run.Wrong = true
		return run, nil
	}
	return run, err
}

// wasted counts the updates that ran and did not commit.
func (r Run) wasted() float64 { return float64(r.Ran - r.Committed) }

// stopped counts the updates that a report of a broken lock aborted before they ran.
func (r Run) stopped() float64 { return max(0, float64(r.Aborted)-r.wasted()) }

func (o Outcome) ablationTable() figures.Table {
	t := figures.Table{
		Title:  o.Title,
		Header: []string{"Setup", "Mechanisms", "Seconds", "Over optimistic", "Wasted", "Lost a lock", "Stopped by a report", "Wrong results"},
		Note: "Wasted updates ran and did not commit; they are given as a share of those that did. An update that lost a lock, " +
			"or was stopped, did not run. A costly update waits, as if each worker had its own core.",
	}
	seconds := func(r Run) float64 { return r.Seconds }
	for _, ablation := range o.Ablations {
		setup := ablation.String()
		for _, arm := range ablation.Arms {
			count := func(figure func(Run) float64) string {
				return figures.Count(int(figures.SpreadOf(arm.Runs, figure).Median))
			}
			wrong := slices.DeleteFunc(slices.Clone(arm.Runs), func(r Run) bool { return !r.Wrong })
			t.Add(setup, arm.String(),
				figures.SpreadOf(arm.Runs, seconds).Text(""),
				figures.Ratio(arm.Runs, ablation.Arms[0].Runs, seconds).Text("x"),
				percentText(figures.SpreadOf(arm.Runs, func(r Run) float64 { return 100 * r.wasted() / float64(r.Committed) })),
				count(func(r Run) float64 { return float64(r.LockConflicts) }),
				count(Run.stopped),
				fmt.Sprintf("%d of %d", len(wrong), len(arm.Runs)))
			setup = ""
		}
	}
	return t
}
