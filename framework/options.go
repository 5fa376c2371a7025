package framework

import "github.com/sanguine-graph/sanguine/internal/runtime/job"

// Mode says how updates are kept apart and judged.
type Mode string

// The modes.
const (
	// Optimistic, the default, locks on the nearest replica and commits on the certifier's verdict.
	Optimistic = Mode(job.Optimistic)
	// Sequential locks on quorums, so that verdicts abort only after a fault.
	Sequential = Mode(job.Sequential)
	// Eventual commits unless a violation was reported in time. Its result may differ from every serial run.
	Eventual = Mode(job.Eventual)
	// LockFree takes no locks, and runs a self-stabilizing program until nothing changes.
	LockFree = Mode(job.LockFree)
)

// An Option changes how [Run] runs a job.
type Option func(*options)

type options struct {
	settings job.Settings
	data     string
	input    []float64
	progress func(Stats)
	err      error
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

// WithData keeps the job in a folder, for [Verify].
func WithData(dir string) Option { return func(o *options) { o.data = dir } }

// WithInput gives each vertex, by ID, a number for [Vertex.Input]. NaN stands for none.
func WithInput(values []float64) Option { return func(o *options) { o.input = values } }

// WithProgress calls report about ten times a second, on Run's goroutine.
func WithProgress(report func(Stats)) Option { return func(o *options) { o.progress = report } }
