package simulation

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// progressBound is how long a job may take once the faults have stopped.
	progressBound = 3 * time.Minute
	// maxEvents is far more than any job here needs, so it catches a storm of messages.
	maxEvents = 1_000_000
	// longTask is when a worker cuts a costly task short.
	longTask = 150 * time.Millisecond
)

// scenario is all that a seed picks.
type scenario struct {
	plan   *plan.Plan
	config simulator.Config

	ownWrites  bool          // an update writes only its own vertex
	lingers    bool          // the job may end only once its replicas have converged and freed all locks
	glitch     *glitch       // or nil
	updateTime time.Duration // what an update seems to take

	breaches *findings
	taken    map[rarePath]bool
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// drawWorld gives a scenario that has yet to be given its job.
func drawWorld(random *rand.Rand, seed uint64) *scenario {
	s := &scenario{config: simulator.Config{Seed: seed, Limit: progressBound, MaxEvents: maxEvents}, lingers: random.IntN(2) == 0, taken: map[rarePath]bool{}}
	s.updateTime = pick(random, 0, 0, 0, 0, 0, time.Millisecond, longTask/3)
	if s.updateTime > time.Millisecond {
		s.config.Limit *= 10 // each update may be a task of its own, and cost a round trip
	}
	s.config.Sharing = pick(random, 0, 0, 0.5, 1)
	s.config.MessageBytes = pick(random, 0, 0, 0, 64)
	s.config.MemoryBudget = pick(random, 0, 0, 0, 2048)
	// A standby takes the lead as it starts, which is a fault to the tasks in flight.
	if random.IntN(8) > 0 {
		s.config.Faults, s.config.Standbys = simulator.RandomFaults(random), pick(random, 0, 1, 1, 2)
		s.config.Settle = pick(random, 0, 0, 10*time.Millisecond, time.Second)
	}
	return s
}

func newScenario(seed uint64) (*scenario, error) {
	random := rand.New(rand.NewPCG(seed, 1))
	s := drawWorld(random, seed)
	settings := drawSettings(random)
	vertices := 2 + random.IntN(40)
	if settings.Mode == job.Adaptive && random.IntN(2) == 0 {
		vertices += 200 // enough for the sample on which it switches
	}
	app, directed := s.drawApp(random, &settings, vertices)
	if vertices > 200 && s.glitch == nil && random.IntN(4) == 0 {
		app = framework.NewApp("calming", "", calming{})
		s.ownWrites = true
	}
	if settings.Servers > settings.Store.N && s.ownWrites && program.Handle(app).App().Info().Name != "histogram" && random.IntN(16) == 0 {
		vertices += 1100 // the locks of the first 1,024 share a partition
	}
	settings.Seed = seed
	settings.Batch = 1 + vertices/pick(random, 3, 6, 12)
	settings.PageCells = pick(random, 0, 1+vertices/4, 1+vertices/16)
	g, err := drawGraph(random, vertices, directed)
	if err != nil {
		return nil, err
	}
	s.plan, err = plan.New(program.Handle(app).App(), nil, program.Input{Graph: g, Predicates: s.glitch.predicates()}, settings)
	if err != nil {
		return nil, err
	}
	s.plan.Spec.Elastic = random.IntN(4) == 0 // as if the small batch were the default
	return s, nil
}

func drawSettings(random *rand.Rand) job.Settings {
	settings := job.Settings{
		Mode:    pick(random, job.Optimistic, job.Optimistic, job.Optimistic, job.Sequential, job.Sequential, job.Adaptive, job.Eventual, job.LockFree),
		Workers: 1 + random.IntN(4), InFlight: 1 + random.IntN(3),
		WAN: pick(random, "", "", "", "", "", "", "aws", "lab50"), SnapshotBytes: pick(random, 0, 0, 1, 6000, 20000),
	}
	stores := []job.Quorum{{N: 3, R: 2, W: 2}, {N: 3, R: 2, W: 2}, {N: 3, R: 1, W: 3}, {N: 1, R: 1, W: 1}, {N: 4, R: 2, W: 3}}
	if settings.Mode != job.Sequential && random.IntN(4) > 0 {
		stores = []job.Quorum{{N: 3, R: 1, W: 1}, {N: 3, R: 1, W: 1}, {N: 2, R: 1, W: 1}, {N: 3, R: 2, W: 1}}
	}
	if settings.Mode == job.Eventual {
		settings.OnViolation = pick(random, append(recoveries, job.Abort, job.Abort)...)
	}
	settings.Store, settings.NoMonitors = pick(random, stores...), random.IntN(4) == 0
	settings.AdaptAbove = pick(random, 0, 0.01, 0.002)
	settings.NoLocks = settings.Mode == job.Optimistic && random.IntN(8) == 0
	settings.Servers = settings.Store.N + pick(random, 0, 0, 0, 1, 2)
	return settings
}

func (s *scenario) drawApp(random *rand.Rand, settings *job.Settings, vertices int) (app framework.App, directed bool) {
	mode := settings.Mode
	rounds := 1 + random.IntN(3)
	choice := random.IntN(12)
	sometimes := func() bool { return random.IntN(3) == 0 }
	s.ownWrites = true
	directed = random.IntN(4) == 0
	if choice >= 9 && mode != job.LockFree {
		settings.OnViolation = pick(random, recoveries...)
		settings.NoMonitors = false
		s.glitch = drawGlitch(random, vertices, rounds, settings.OnViolation)
	}
	switch {
	case choice == 0 || mode == job.LockFree:
		return framework.NewApp("recolouring", "", recolouring{}), directed
	case choice == 1 && vertices > 30 && vertices < 50 && mode != job.Eventual && sometimes():
		return framework.NewApp("histogram", "", histogram{}), directed
	case choice == 1:
		return framework.NewApp("colouring", "", colouring{}), directed
	case choice == 2:
		return framework.NewApp("neighbour-sum", "", neighbourSum{rounds: rounds}), directed
	case choice == 3 || choice == 4:
		return framework.NewApp("distances", "", distances{runsOn: choice == 4, synchronous: sometimes()}), directed
	case choice == 5:
		return framework.NewApp("stencil", "", stencil{rounds}), directed
	case choice >= 10:
		p := neighbourSum{rounds: rounds, synchronous: sometimes(), glitch: s.glitch, aggregates: sometimes()}
		p.spills = !p.synchronous && sometimes()
		s.ownWrites = !p.spills
		return framework.NewApp("glitching-sum", "", p), directed
	}
	s.ownWrites = false
	if choice == 6 {
		return framework.NewApp("transfers", "", transfers{rounds, mode.Certified()}), false
	}
	p := bank{phases: rounds, glitch: s.glitch}
	if mode.Certified() {
		p.torn = func(what string) { s.breaches.breach(opaque, "an update saw %s", what) }
	}
	return framework.NewApp("bank", "", p), directed
}

// drawGraph gives graphs from sparse to dense, half of them with a hub.
func drawGraph(random *rand.Rand, vertices int, directed bool) (*graphs.Graph, error) {
	b := graphs.NewBuilder(directed)
	for v := range vertices {
		b.AddVertex(strconv.Itoa(v))
	}
	hub := random.IntN(2) == 0
	for range vertices * pick(random, 1, 1, 2, 3) {
		from := random.IntN(vertices)
		to := random.IntN(vertices)
		if hub && random.IntN(4) == 0 {
			from = 0
		}
		b.AddEdge(from, to)
	}
	return b.Build()
}

func (s *scenario) String() string {
	spec := s.plan.Spec
	text := fmt.Sprintf("%s on %d vertices and %d edges, %d standbys, settings %+v\nfaults for %s:",
		spec.App, spec.Graph.Vertices, spec.Graph.Edges, s.config.Standbys, spec.Settings, s.config.Faults.For)
	for fault, chance := range s.config.Faults.Chances {
		if chance > 0 {
			text += fmt.Sprintf(" %s %.3f;", simulator.Fault(fault), chance)
		}
	}
	if s.glitch != nil {
		text += fmt.Sprintf("\nglitch %+v, synchronous: %t", *s.glitch, spec.Synchronous)
	}
	return text
}
