package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
	"github.com/sanguine-graph/sanguine/runtime/nodes/monitor"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
	"github.com/sanguine-graph/sanguine/runtime/nodes/worker"
)

// Host says which of a job's nodes a process runs.
type Host struct {
	Leader      bool
	Replica     func(number int) bool // which replicas, each with its predicate monitor; nil for none
	Workers     int
	FirstRegion int           // of the workers; the rest take the next regions in turn
	Apps        []program.App // that the workers have
	// Others are nodes that the caller drives, such as the clients of a store without a graph.
	Others []Other
	// Wedged, if set, hears of an update that outlasted its limit. Only the end of the process can stop it.
	Wedged func(error)

	// Tests plant faults through these two.
	Wrap  func(env node.Env, self node.Address) node.Env
	Judge leader.Judge
}

// Other is a node of the caller's own. Start runs on its thread; other goroutines reach
// that thread through post. What Start returns is called once the thread has stopped.
type Other struct {
	Address node.Address
	Start   func(env node.Env, post func(func())) (stop func())
}

// EveryRole returns the host of an embedded run.
func EveryRole(spec *job.Spec, apps ...program.App) Host {
	return Host{Leader: true, Replica: func(int) bool { return true }, Workers: spec.Settings.Workers, Apps: apps}
}

// ProgramFor configures the app that a job needs, or says why none of these will do.
func ProgramFor(spec *job.Spec, apps []program.App) (program.Program, error) {
	at := slices.IndexFunc(apps, func(app program.App) bool { return app.Info().Name == spec.App })
	if at < 0 {
		return nil, fmt.Errorf("job %s needs the app %s, which this binary does not have", spec.ID, spec.App)
	}
	current := apps[at].Info()
	for _, app := range append([]program.App{apps[at]}, current.Earlier...) {
		if app.Info().Version == spec.AppVersion {
			return app.Configure(spec.Params)
		}
	}
	return nil, fmt.Errorf("job %s needs version %s of the app %s, and this binary has version %s", spec.ID, spec.AppVersion, spec.App, current.Version)
}

// hosting is one job's nodes in this process.
type hosting struct {
	Host
	cluster *Cluster
	spec    *job.Spec
	stored  *bus.Job
	memory  *resident.Memory
	ctx     context.Context
	threads sync.WaitGroup

	entry    *Entry // as its leader here found it
	idleness idleness
}

// HostJob starts a job's nodes. They run until stop is called, which waits for them.
func (c *Cluster) HostJob(ctx context.Context, spec *job.Spec, host Host) (stop func(), err error) {
	h := &hosting{Host: host, cluster: c, spec: spec, memory: c.memoryOf(spec)}
	if h.stored, err = c.open(spec.ID); err != nil {
		return nil, err
	}
	var cancel context.CancelFunc
	h.ctx, cancel = context.WithCancel(ctx)
	stop = func() {
		cancel()
		h.threads.Wait()
	}
	// In this order, nobody's first message comes before its receiver listens.
	for _, start := range []func() error{h.startOthers, h.startPredicateMonitors, h.startReplicas, h.startLeading, h.startWorkers} {
		if err := start(); err != nil {
			stop()
			return nil, err
		}
	}
	return stop, nil
}

// startNode gives a node its thread. What start returns is called once the thread has stopped.
func (h *hosting) startNode(self node.Address, start func(node.Env, zerolog.Logger) (stop func())) error {
	return h.startLoop(self, func(env node.Env, log zerolog.Logger, _ *bus.Loop) func() { return start(env, log) })
}

func (h *hosting) startLoop(self node.Address, start func(node.Env, zerolog.Logger, *bus.Loop) (stop func())) error {
	log := h.cluster.log.With().Str("job", h.spec.ID).Stringer("node", self).Logger()
	loop, err := h.stored.NewLoop(h.ctx, self, log)
	if err != nil {
		return err
	}
	var env node.Env = loop
	if profile, err := wan.Lookup(h.spec.Settings.WAN); err == nil {
		env = wan.Wrap(env, profile, self, h.spec.Settings.Seed)
	}
	if h.Wrap != nil {
		env = h.Wrap(env, self)
	}
	h.threads.Go(func() {
		defer start(env, log, loop)()
		loop.Run()
	})
	return nil
}

func (h *hosting) startOthers() error {
	for _, other := range h.Others {
		if err := h.startLoop(other.Address, func(env node.Env, _ zerolog.Logger, loop *bus.Loop) func() {
			return other.Start(env, loop.Post)
		}); err != nil {
			return err
		}
	}
	return nil
}

func (h *hosting) startPredicateMonitors() error {
	if !store.Monitored(h.spec) {
		return nil
	}
	return h.startPerServer(node.Monitor, func(env node.Env, number int, log zerolog.Logger) { monitor.Start(env, h.spec, number, log) })
}

func (h *hosting) startReplicas() error {
	return h.startPerServer(node.Replica, func(env node.Env, number int, _ zerolog.Logger) { store.StartReplica(env, h.spec, h.memory, number) })
}

// startPerServer starts a node for each of the store's servers that this process has.
func (h *hosting) startPerServer(role node.Role, start func(env node.Env, number int, log zerolog.Logger)) error {
	for number := range h.spec.Settings.Servers {
		if h.Replica == nil || !h.Replica(number) {
			continue
		}
		if err := h.startNode(node.Address{Role: role, ID: uint64(number)}, func(env node.Env, log zerolog.Logger) func() {
			start(env, number, log)
			return func() {}
		}); err != nil {
			return err
		}
	}
	return nil
}

func (h *hosting) startLeading() error {
	if !h.Leader {
		return nil
	}
	if err := h.prepareToLead(); err != nil {
		return err
	}
	h.idleness.stir()
	return h.startLoop(node.Leaders, func(env node.Env, log zerolog.Logger, loop *bus.Loop) func() {
		if h.entry.Live {
			loop.PreferLastWorker()
		}
		return h.startLeader(env, loop, leader.Config{
			Spec: h.spec, ID: rand.Uint64() | 1, Log: log, Memory: h.memory, OnStatus: h.statusSender(), Judge: h.Judge,
			Live: h.entry.Live, Settled: h.settledHook(loop),
		}).Stop
	})
}

func (h *hosting) startWorkers() error {
	if h.Workers == 0 {
		return nil
	}
	configured, err := ProgramFor(h.spec, h.Apps)
	if err != nil {
		return err
	}
	// The ids run on from one that no other process will draw, and each decides a region.
	first := rand.Uint64N(1<<48)*wan.Regions + uint64(h.FirstRegion)
	for id := first; id < first+uint64(h.Workers); id++ {
		if err := h.startNode(node.Address{Role: node.Worker, ID: id}, func(env node.Env, log zerolog.Logger) func() {
			started := worker.Start(env, h.stored, h.spec, configured, h.memory, id, log)
			started.Process = thisProcess()
			h.threads.Go(func() { h.watch(started, log) })
			return started.Stop
		}); err != nil {
			return err
		}
	}
	return nil
}

func (h *hosting) watch(w *worker.Worker, log zerolog.Logger) {
	err := w.Watch(h.ctx)
	if err == nil {
		return
	}
	log.Warn().Err(err).Msg("failed a job, whose update may run until this process ends")
	if h.Wedged != nil {
		h.Wedged(err)
	}
}
