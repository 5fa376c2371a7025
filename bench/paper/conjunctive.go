package paper

import (
	"errors"
	"fmt"
	"time"

	"github.com/sanguine-graph/sanguine/framework/kv"
	"github.com/sanguine-graph/sanguine/framework/predicate"
)

// Conjunctive describes a run of the paper's workload for timing the detection of violations.
// Clients GET and PUT the conjuncts of many predicates, each violated when all of its conjuncts
// are true. It needs no graph. Start from [DefaultConjunctive].
//
// Ten independent conjuncts that are each true 1% of the time would never coincide,
// so here they move together. The run goes in steps. In each, a seeded draw makes
// each predicate true with the given probability, and every client's next PUT brings
// its own conjuncts into line. The next step starts when all have done so; until then
// they go on with GETs, and PUTs that change nothing. So each draw that turns a
// predicate true plants a violation, which the monitors must report.
type Conjunctive struct {
	Conjunctions int     // predicates that are watched at once
	Conjuncts    int     // in each
	Probability  float64 // that a conjunct is true
	PutShare     float64 // of the operations; the rest are GETs
	Clients      int

	Store      string
	WAN        string // a profile, or empty
	Epsilon    time.Duration
	NoMonitors bool
	// Predicates are watched as well. Conjunct j of conjunction i is the key xi_j, from x0_0 on, and holds 0 or 1.
	Predicates []predicate.Predicate

	// The run ends at the first of these that is not zero. Without monitors, planted violations count.
	Duration   time.Duration
	Violations int
	Seed       uint64
}

// DefaultConjunctive returns the paper's parameters, for a run of five seconds.
func DefaultConjunctive() Conjunctive {
	return Conjunctive{Conjunctions: 200, Conjuncts: 10, Probability: 0.01, PutShare: 0.5, Clients: 10, Store: "N5R1W1", Duration: 5 * time.Second}
}

// Validate says what, if anything, is wrong with the workload's own parameters.
func (c Conjunctive) Validate() error {
	for _, bound := range []struct {
		name               string
		value, least, most float64
	}{
		{"conjunctions", float64(c.Conjunctions), 1, 200_000},
		{"conjuncts", float64(c.Conjuncts), 1, 64},
		{"clients", float64(c.Clients), 1, 1024},
		{"probability", c.Probability, 0, 1},
		{"put-share", c.PutShare, 0, 1},
	} {
		if within := bound.value >= bound.least && bound.value <= bound.most; !within {
			return fmt.Errorf("%s is %g, and must be from %g to %g", bound.name, bound.value, bound.least, bound.most)
		}
	}
	switch {
	case c.Duration < 0 || c.Violations < 0 || c.Duration == 0 && c.Violations == 0:
		return errors.New("the run needs a duration or a number of violations above zero")
	case c.Duration == 0 && (c.Probability == 0 || c.Probability == 1 || c.PutShare == 0):
		return errors.New("no conjunct would ever change, so the run needs a duration")
	case c.NoMonitors && len(c.Predicates) > 0:
		return errors.New("predicates need the monitors")
	}
	return nil
}

func (c Conjunctive) options() []kv.Option {
	options := []kv.Option{kv.WithStore(c.Store), kv.WithWAN(c.WAN), kv.WithEpsilon(c.Epsilon), kv.WithSeed(c.Seed)}
	if c.NoMonitors {
		options = append(options, kv.WithoutMonitors())
	}
	return options
}

func conjunctKey(conjunction, conjunct int) string {
	return fmt.Sprintf("x%d_%d", conjunction, conjunct)
}

func (c Conjunctive) predicates() []predicate.Predicate {
	var all []predicate.Predicate
	for i := range c.Conjunctions {
		conditions := make([]predicate.Condition, c.Conjuncts)
		for j := range conditions {
			conditions[j] = predicate.Key(conjunctKey(i, j)).Is(1)
		}
		all = append(all, predicate.New(fmt.Sprint("conjunction", i), conditions...))
	}
	return append(all, c.Predicates...)
}
