package conjunctive

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework/predicate"
)

func TestEveryPlantedViolationIsReported(t *testing.T) {
	for name, change := range map[string]func(*Config){
		"defaults":     func(*Config) {},
		"on quorums":   func(c *Config) { c.Store, c.Epsilon = "N3R2W2", time.Millisecond },
		"few clients":  func(c *Config) { c.Clients = 3 },
		"many clients": func(c *Config) { c.Conjuncts = 2 },
	} {
		c := Defaults()
		c.Duration = 0
		c.Violations = 60
		c.Conjunctions = 1000
		change(&c)
		r, err := Run(t.Context(), c)
		if err != nil || r.Planted < 40 || r.Violations < r.Planted || r.Violations > r.Planted*3/2 || r.Unknown > 0 || r.Gets == 0 {
			t.Errorf("%s: %+v: %v", name, r, err)
		}
	}
}

func TestNothingIsReportedUnlessPlantedOrAskedFor(t *testing.T) {
	c := Defaults()
	c.Probability = 0
	c.Duration = 100 * time.Millisecond
	c.Predicates = []predicate.Predicate{predicate.New("unwritten", predicate.Key("y").Is(""))}
	if r, err := Run(t.Context(), c); err != nil || r.Planted != 0 || r.Violations != 1 {
		t.Errorf("%+v: %v", r, err)
	}
}

func TestWithoutMonitorsPlantedViolationsEndTheRun(t *testing.T) {
	c := Defaults()
	c.Duration = 0
	c.Violations = 10
	c.NoMonitors = true
	if r, err := Run(t.Context(), c); err != nil || r.Planted < 10 || r.Violations != 0 {
		t.Errorf("%+v: %v", r, err)
	}
}

func TestARunThatCannotStartOrEndIsRefused(t *testing.T) {
	for i, change := range []func(*Config){
		func(c *Config) { c.Duration = 0 },
		func(c *Config) { c.Duration, c.Violations, c.PutShare = 0, 1, 0 },
		func(c *Config) { c.Probability = math.NaN() },
		func(c *Config) { c.Store = "N5" },
	} {
		c := Defaults()
		change(&c)
		if _, err := Run(t.Context(), c); !errors.As(err, new(SetupError)) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestTheTableSplitsAtItsBounds(t *testing.T) {
	l := summarize([]time.Duration{17 * time.Second, 50 * time.Millisecond, 49 * time.Millisecond, time.Millisecond})
	for i, want := range []float64{50, 25, 0, 25} {
		if l.Table[i].Percent != want {
			t.Errorf("row %d is %+v", i, l.Table[i])
		}
	}
	if l.Mean != 4275 || l.Median != 49 || l.P999 != 17_000 {
		t.Errorf("%+v", l)
	}
}
