package paper

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework/predicate"
)

func TestEveryPlantedViolationIsReported(t *testing.T) {
	for name, change := range map[string]func(*Conjunctive){
		"defaults": func(*Conjunctive) {},
		"on quorums": func(c *Conjunctive) {
			c.Store = "N3R2W2"
			c.Epsilon = time.Millisecond
		},
		"few clients":  func(c *Conjunctive) { c.Clients = 3 },
		"many clients": func(c *Conjunctive) { c.Conjuncts = 2 },
	} {
		c := DefaultConjunctive()
		c.Duration = 0
		c.Violations = 60
		c.Conjunctions = 1000
		change(&c)
		r, err := c.Run(t.Context())
		if err != nil || r.Planted < 40 || r.Violations < r.Planted || r.Violations > r.Planted*3/2 || r.Unknown > 0 || r.Gets == 0 {
			t.Errorf("%s: %+v: %v", name, r, err)
		}
	}
}

func TestNothingIsReportedUnlessPlantedOrAskedFor(t *testing.T) {
	c := DefaultConjunctive()
	c.Probability = 0
	c.Duration = 100 * time.Millisecond
	c.Predicates = []predicate.Predicate{predicate.New("unwritten", predicate.Key("y").Is(""))}
	if r, err := c.Run(t.Context()); err != nil || r.Planted != 0 || r.Violations != 1 {
		t.Errorf("%+v: %v", r, err)
	}
}

func TestWithoutMonitorsPlantedViolationsEndTheRun(t *testing.T) {
	c := DefaultConjunctive()
	c.Duration = 0
	c.Violations = 10
	c.NoMonitors = true
	if r, err := c.Run(t.Context()); err != nil || r.Planted < 10 || r.Violations != 0 {
		t.Errorf("%+v: %v", r, err)
	}
}

func TestARunThatCannotStartOrEndIsRefused(t *testing.T) {
	for i, change := range []func(*Conjunctive){
		func(c *Conjunctive) { c.Duration = 0 },
		func(c *Conjunctive) {
			c.Duration = 0
			c.Violations = 1
			c.PutShare = 0
		},
		func(c *Conjunctive) { c.Probability = math.NaN() },
		func(c *Conjunctive) { c.Store = "N5" },
	} {
		c := DefaultConjunctive()
		change(&c)
		if _, err := c.Run(t.Context()); !errors.As(err, new(ConfigError)) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestTheTableSplitsAtItsBounds(t *testing.T) {
	l := summarizeLatencies([]time.Duration{17 * time.Second, 50 * time.Millisecond, 49 * time.Millisecond, time.Millisecond})
	for i, want := range []float64{50, 25, 0, 25} {
		if l.Table[i].Percent != want {
			t.Errorf("row %d is %+v", i, l.Table[i])
		}
	}
	if l.Mean != 4275 || l.Median != 49 || l.P999 != 17_000 {
		t.Errorf("%+v", l)
	}
}
