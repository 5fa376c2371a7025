package framework

import (
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/framework/predicate"
	monitored "github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Mode says how updates are kept apart and judged.
type Mode string

// The modes.
const (
	// Optimistic, the default, locks on the nearest replica and commits on the certifier's verdict.
	Optimistic Mode = "optimistic"
	// Sequential locks on quorums, so that verdicts abort only after a fault, or where two
	// updates write to a neighbour that they share.
	Sequential Mode = "sequential"
	// Eventual commits unless a violation was reported in time. Its result may differ from every serial run.
	Eventual Mode = "eventual"
	// Adaptive is Optimistic while aborts are rare and Sequential while they are not.
	Adaptive Mode = "adaptive"
	// LockFree takes no locks, and runs a self-stabilizing program until nothing changes.
	LockFree Mode = "lockfree"
)

// Recovery is what a job does about a violation. One that keeps returning gets the
// harsher recoveries in turn, and then fails the job.
type Recovery string

// The recoveries, from the mildest.
const (
	// ReportOnly only counts it. It is the default, but in Eventual mode.
	ReportOnly Recovery = "report"
	// Report is ReportOnly.
	//
	// Deprecated: use ReportOnly.
	Report Recovery = "report"
	// Abort takes back the task at fault, and what depends on it.
	Abort Recovery = "abort"
	// Selective takes back the update at fault, and what depends on it.
	Selective Recovery = "selective"
	// Rewind goes back to just before it.
	Rewind Recovery = "rewind"
	// Rollback goes back to the last snapshot before it.
	Rollback Recovery = "rollback"
	// Restart goes back to the start values.
	Restart Recovery = "restart"
	// Fail takes nothing back, and fails the job with the predicate's name.
	Fail Recovery = "fail"
)

// An Option changes how [Run], [Submit] or [Step] runs a job.
type Option func(*options)

type options struct {
	settings   job.Settings
	data       string
	input      []float64
	predicates []monitored.Predicate
	progress   func(Stats)
	timeout    time.Duration
	logger     *zerolog.Logger
	err        error
}

func optionsOf(with []Option) (o options, _ error) {
	for _, option := range with {
		option(&o)
		if o.err != nil {
			return o, o.err
		}
	}
	return o, nil
}

// WithMode sets the mode.
func WithMode(mode Mode) Option { return func(o *options) { o.settings.Mode = job.Mode(mode) } }

// WithStore sets the store's replicas and quorums, as in "N3R2W2".
func WithStore(quorum string) Option {
	return func(o *options) { o.settings.Store, o.err = job.ParseQuorum(quorum) }
}

// WithWorkers sets the number of workers, which is one per core by default.
func WithWorkers(workers int) Option { return func(o *options) { o.settings.Workers = workers } }

// WithBatch sets the most vertices in a task, the hubs' task aside. By default it follows the graph's size.
func WithBatch(vertices int) Option { return func(o *options) { o.settings.Batch = vertices } }

// WithWAN delays messages as between three regions. The profiles are "aws", "lab50" and "lab100".
func WithWAN(profile string) Option { return func(o *options) { o.settings.WAN = profile } }

// WithSeed sets the seed of [Vertex.Rand], which is 0 by default.
func WithSeed(seed uint64) Option { return func(o *options) { o.settings.Seed = seed } }

// WithMaxRounds fails a job that has not ended after so many rounds. The default is
// 10,000 plus twice the vertices, or Traits.Rounds if that is more.
func WithMaxRounds(rounds int) Option { return func(o *options) { o.settings.MaxRounds = rounds } }

// WithUpdateTimeout fails a job in which one update computes for longer, and names its vertex. The default is a minute.
func WithUpdateTimeout(limit time.Duration) Option {
	return func(o *options) { o.settings.UpdateTimeout = limit }
}

// WithData keeps the job in a folder, for [Verify].
func WithData(dir string) Option { return func(o *options) { o.data = dir } }

// WithInput gives each vertex, by ID, a number for [Vertex.Input]. NaN stands for none.
func WithInput(values []float64) Option { return func(o *options) { o.input = values } }

// WithPredicates has the predicate monitors look for states of the vertices that must never occur.
// The job ends only once they have checked its last commit. For a pipeline, see [Steps.Predicates].
func WithPredicates(predicates ...predicate.Predicate) Option {
	return func(o *options) {
		for _, p := range predicates {
			o.predicates = append(o.predicates, monitored.Predicate(p))
		}
	}
}

// WithRecovery sets what the job does about a violation.
func WithRecovery(recovery Recovery) Option {
	return func(o *options) { o.settings.OnViolation = job.Recovery(recovery) }
}

// WithEpsilon tells the predicate monitors how far the replicas' clocks may differ. By default they assume no bound.
func WithEpsilon(epsilon time.Duration) Option {
	return func(o *options) { o.settings.Epsilon = epsilon }
}

// WithProgress calls report about ten times a second, on the goroutine that waits for the job.
func WithProgress(report func(Stats)) Option { return func(o *options) { o.progress = report } }

// WithTimeout cancels the job if it runs longer, even if whoever submitted it has gone. Zero sets no limit.
func WithTimeout(timeout time.Duration) Option {
	return func(o *options) {
		o.timeout = timeout
		if timeout < 0 {
			o.err = fmt.Errorf("the timeout is %s, and must not be negative", timeout)
		}
	}
}

// WithLogger sends the log of [Run]'s engine to a logger. By default there is none.
func WithLogger(logger zerolog.Logger) Option { return func(o *options) { o.logger = &logger } }
