package paper

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	colorapp "github.com/sanguine-graph/sanguine/apps/color"
	weatherapp "github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func smallSuite(t *testing.T, apps ...framework.App) *Suite {
	g, err := graphs.PowerLawCluster(144, 3, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	s := &Suite{Social: g, Batch: 50, Steps: 1, Progress: t.Logf}
	for _, app := range apps {
		s.Apps = append(s.Apps, program.Handle(app).App())
	}
	return s
}

func only(setup Setup) Experiment {
	return Experiment{Name: "trial", Repeats: 1, setups: []Setup{setup}}
}

func TestOnlyCommittedUpdatesCount(t *testing.T) {
	for setup, want := range map[Setup]uint64{{color, 0, "aws", 3, 15}: 144, {weather, 0.5, "", 5, 10}: 144 * localSteps} {
		t.Run(setup.Workload, func(t *testing.T) {
			t.Parallel()
			outcome, err := smallSuite(t, colorapp.App(), weatherapp.App()).Run(t.Context(), only(setup))
			if err != nil {
				t.Fatal(err)
			}
			for _, variant := range outcome.Comparisons[0].Variants {
				run := variant.Runs[0]
				if run.Committed != want || variant.Throughput.Median != float64(want)/run.Seconds || (len(run.ByRegion) == 3) != (setup.WAN != "") {
					t.Errorf("%s: %+v, with throughput %v; want %d committed", variant, run, variant.Throughput, want)
				}
			}
		})
	}
}

// clashing leaves every vertex with one colour.
type clashing struct{ colorapp.Program }

func (clashing) Update(v *framework.Scope[int32]) error {
	v.Set(0)
	return nil
}

func TestAWrongResultIsAnError(t *testing.T) {
	s := smallSuite(t, framework.NewApp(color, "", clashing{}))
	if _, err := s.Run(t.Context(), only(Setup{color, 0, "", 3, 2})); !errors.Is(err, framework.ErrCheck) {
		t.Errorf("the error is %v", err)
	}
}

func TestAMissingAppIsNamed(t *testing.T) {
	if err := smallSuite(t, colorapp.App()).Admit(Experiments()); err == nil || !strings.Contains(err.Error(), "needs the app weather") {
		t.Errorf("the error is %v", err)
	}
}

// The paper works these out in its text: 649 and 628 are an overhead of 3.2%, and 454 over 313 is a benefit of 45%.
func TestBenefitAndOverheadAreThePapers(t *testing.T) {
	rates := map[string]uint64{
		"N3R1W1 monitored": 454, "N3R1W1": 500, "N3R1W3 monitored": 100, "N3R1W3": 313, "N3R2W2 monitored": 628, "N3R2W2": 649,
	}
	s := smallSuite(t)
	e := only(Setup{conjunctive, 0, "lab50", 3, 60})
	e.overheads = true
	s.conjunctive = func(_ context.Context, _ Setup, variant Variant, _ limit) (Run, error) {
		return Run{Seconds: 1, Committed: rates[variant.String()]}, nil
	}
	outcome, err := s.Run(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(outcome.Markdown()), " ")
	for _, want := range []string{"| N3R1W3 | 1.45x | 1.41x |", "| 3.2% | 0.6% |", "| N3R1W3 | 313 | 334 |"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, outcome.Markdown())
		}
	}

	report := s.NewResults("test", "bench")
	dir := t.TempDir()
	report.Outcomes = []Outcome{outcome}
	if err := report.Save(dir); err != nil {
		t.Fatal(err)
	}
	var saved Results
	data, err := os.ReadFile(filepath.Join(dir, "paper.json"))
	if err := errors.Join(err, json.Unmarshal(data, &saved)); err != nil {
		t.Fatal(err)
	}
	if saved.Version != resultsVersion || saved.Machine.Cores < 1 || saved.Outcomes[0].Markdown() != outcome.Markdown() {
		t.Errorf("the saved report differs:\n%s", data)
	}
}

func TestEveryFigureOfThePaperHasItsRun(t *testing.T) {
	run := map[Setup]bool{}
	for _, e := range Experiments() {
		for _, setup := range e.setups {
			run[setup] = run[setup] || e.overheads
		}
	}
	for setup := range paper {
		if !run[setup] {
			t.Errorf("no experiment runs %s with and without monitors", setup)
		}
	}
}

func TestChoose(t *testing.T) {
	if chosen, err := Choose([]string{"lab100"}, true, 7); err != nil || len(chosen) != 1 || chosen[0].Repeats != 7 {
		t.Errorf("chose %v, with error %v", chosen, err)
	}
	if _, err := Choose([]string{"lab"}, false, 0); err == nil {
		t.Error("an unknown experiment was accepted")
	}
}

func TestAnAblationAccountsForEveryUpdate(t *testing.T) {
	s := smallSuite(t, colorapp.App())
	s.Batch = 10
	e := only(Setup{color, 0, "", 3, 4})
	e.ablates = true
	outcome, err := s.Run(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	for _, ablation := range outcome.Ablations {
		for _, arm := range ablation.Arms {
			run := arm.Runs[0]
			if run.Ran < run.Committed || run.Committed < leastCostlyVertices || !arm.Locks && run.LockConflicts > 0 {
				t.Errorf("%s, %s: %+v", ablation, arm, run)
			}
		}
	}
	if text := outcome.Markdown(); strings.Count(text, "without locks or monitors") != 2 || strings.Count(text, "eventual") != 2 {
		t.Errorf("an arm is missing from\n%s", text)
	}
}
