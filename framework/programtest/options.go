package programtest

// An Option changes how [Run] tests a program.
type Option func(*options)

type options struct {
	seed      uint64
	schedules int
	maxRounds int
	changes   int
	input     []float64
}

// WithSeed repeats the schedules of an earlier test, which printed its seed. By default
// each test draws a new one. The numbers of Vertex.Rand do not depend on it.
func WithSeed(seed uint64) Option { return func(o *options) { o.seed = seed } }

// WithSchedules sets how many times the program is run, which is 8 by default.
func WithSchedules(schedules int) Option { return func(o *options) { o.schedules = schedules } }

// WithChanges sets how many changes are made to the graph, one after another, in each of the runs
// that test them. By default that is 16 for a framework.Repairer, and none for any other program.
func WithChanges(changes int) Option { return func(o *options) { o.changes = changes } }

// WithMaxRounds is framework.WithMaxRounds.
func WithMaxRounds(rounds int) Option { return func(o *options) { o.maxRounds = rounds } }

// WithInput is framework.WithInput.
func WithInput(values []float64) Option { return func(o *options) { o.input = values } }
