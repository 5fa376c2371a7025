package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
)

// Config sets up a run. Its zero value is a quiet local network. The plan's settings
// give the workers, the replicas and the WAN profile.
type Config struct {
	Seed     uint64
	Faults   Faults
	Standbys int // leaders beside the first

	// Latency is the mean time of one local hop, 50 µs by default. Storing takes a few hops more.
	Latency time.Duration
	// Limit is how long the job may take once the faults have stopped, an hour by default.
	Limit time.Duration
	// MaxEvents ends a run whose nodes chatter without end. It is 20 million by default.
	MaxEvents uint64
	// Settle keeps the nodes running, without faults, for so long after the job's end.
	Settle time.Duration

	// Sharing is the chance that a node starts in the one process that others share, and not in its own.
	Sharing float64
	// MemoryBudget and MessageBytes, if set, replace a process's and the leader's limits, which no small job would reach.
	MemoryBudget, MessageBytes int

	// Changes are sent in order, each once the last is in the journal. With any, the job is live, and the run ends when all have settled.
	Changes []job.Change
	// Pause is the longest wait before each. If Stepwise is set, that starts only when the last has settled.
	Pause    time.Duration
	Stepwise bool

	// Program is what the workers run, if they rebuild it as a fleet's do. By default it is the plan's.
	Program program.Program
	// Wrap is called at each start of a node, and Judge replaces every leader's certifier.
	Wrap  func(env node.Env, self node.Address) node.Env
	Judge leader.Judge
	// OnEnd, if set, is called as the job's end is first reported, which is when a client would read its result.
	OnEnd func(inspect.Archive)
	// Log takes the nodes' logs and the faults, with the virtual time.
	Log *zerolog.Logger
}

// Outcome is what a run left behind.
type Outcome struct {
	Status  job.Status    // the first that reported the job's end, or else the last
	Elapsed time.Duration // of virtual time, until then
	Archive inspect.Archive
	Journal [][]byte       // every record, trimmed or not; the first has sequence number 1
	Settled []*job.Settled // each settlement that was told, once
	Faults  Tally
	Trace   uint64 // a hash of every event's time, and of all that was sent and stored
}

// ErrStalled is in the error of a run whose job did not end within the limit.
var ErrStalled = errors.New("the job did not end")

// world is one run.
type world struct {
	Config
	plan   *plan.Plan
	random *rand.Rand
	clock  clock
	trace  trace

	seats     []*seat
	listeners map[node.Address][]*seat
	starts    uint64
	shared    *resident.Memory
	storage   storage
	queues    []queue
	weather   weather
	sender    sender

	outcome Outcome
	ended   bool
}

// Run takes a planned job to its end, which may be a failure: see the outcome's status.
// It returns an error, and the outcome so far, if the job stalls or a node panics.
func Run(p *plan.Plan, config Config) (outcome *Outcome, err error) {
	w := newWorld(p, config)
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a node panicked at %s: %v\n%s", w.clock.now, cause, debug.Stack())
		}
		for _, s := range w.seats {
			s.kill()
		}
		w.outcome.Journal = w.storage.records
		w.outcome.Trace = uint64(w.trace)
		outcome = &w.outcome
	}()
	w.seatNodes()
	w.beginFaults()
	w.sendNext()
	for !w.ended {
		if !w.weather.stormy && w.clock.now > w.weather.calmed+w.Limit {
			return nil, w.stalled(fmt.Sprintf("within %s without faults", w.Limit))
		} else if !w.step() {
			return nil, w.stalled(fmt.Sprintf("within %d events, which took %s", w.clock.scheduled, w.clock.now))
		}
	}
	if w.OnEnd != nil {
		w.OnEnd(w.outcome.Archive)
	}
	w.calm()
	for end := w.clock.now + w.Settle; w.clock.now < end && w.step(); {
	}
	return nil, nil
}

func newWorld(p *plan.Plan, config Config) *world {
	config.Latency = cmp.Or(config.Latency, 50*time.Microsecond)
	config.Limit = cmp.Or(config.Limit, time.Hour)
	config.MaxEvents = cmp.Or(config.MaxEvents, 20_000_000)
	config.Program = cmp.Or(config.Program, p.Program)
	w := &world{
		Config: config, plan: p, random: rand.New(rand.NewPCG(config.Seed, 0)),
		listeners: map[node.Address][]*seat{}, queues: make([]queue, p.Spec.Settings.Regions()),
	}
	w.outcome.Archive = inspect.Archive{Spec: p.Spec, Source: &w.storage}
	w.weather.stormy = config.Faults.For > 0
	w.storage.objects = map[string][]byte{}
	w.shared = resident.New(p.Spec, math.MaxUint64, config.MemoryBudget)
	for _, object := range p.Objects() {
		w.storage.objects[object.Name] = object.Encode()
	}
	return w
}

func (w *world) stalled(within string) error {
	status := w.outcome.Status
	w.outcome.Elapsed = w.clock.now
	return fmt.Errorf("%w %s: it is in round %d with %d vertices pending, and waits for %s",
		ErrStalled, within, status.Round, status.Pending, cmp.Or(status.Waiting, "nothing that it names"))
}

func (w *world) step() bool {
	e, ok := w.clock.advance()
	if !ok || w.clock.scheduled > w.MaxEvents {
		return false
	}
	w.trace.addNumber(uint64(e.at))
	if e.process == nil {
		e.fire()
	} else {
		e.process.run(e.fire)
	}
	return true
}

func (w *world) noteStatus(status job.Status) {
	if !w.ended {
		w.outcome.Status = status
		w.outcome.Elapsed = w.clock.now
		w.ended = status.State == job.Failed || status.State == job.Done && w.sentAllBy(status.Seq)
	}
}

// logger returns a log whose lines name their source and the virtual time.
func (w *world) logger(source fmt.Stringer) zerolog.Logger {
	if w.Log == nil {
		return zerolog.Nop()
	}
	return w.Log.Hook(zerolog.HookFunc(func(e *zerolog.Event, _ zerolog.Level, _ string) {
		e.Stringer("at", w.clock.now).Stringer("node", source)
	}))
}
