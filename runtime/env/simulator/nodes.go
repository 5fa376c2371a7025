package simulator

import (
	"slices"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
	"github.com/sanguine-graph/sanguine/runtime/nodes/monitor"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
	"github.com/sanguine-graph/sanguine/runtime/nodes/worker"
)

// seat is a node's place in the job, which one process after another fills.
type seat struct {
	world   *world
	address node.Address
	process *process // nil while it is down
	apart   bool     // on the far side of a partition
}

// seatNodes starts the nodes in the order in which a cluster's host does.
func (w *world) seatNodes() {
	settings := w.plan.Spec.Settings
	add := func(address node.Address) { w.seats = append(w.seats, &seat{world: w, address: address}) }
	for _, role := range []node.Role{node.Monitor, node.Replica} {
		for number := range uint64(settings.Servers) {
			if role == node.Replica || store.Monitored(w.plan.Spec) {
				add(node.Address{Role: role, ID: number})
			}
		}
	}
	for range 1 + w.Standbys {
		add(node.Leaders)
	}
	for id := range uint64(settings.Workers) {
		add(node.Address{Role: node.Worker, ID: id})
	}
	for _, s := range w.seats {
		s.start()
	}
}

func (s *seat) String() string { return s.address.String() }

// start fills an empty seat with a process that remembers nothing.
func (s *seat) start() {
	if s.process != nil {
		return
	}
	w := s.world
	p := &process{world: w, seat: s, receive: func([]byte) {}, stop: func() {}}
	p.skew, p.pace = w.drawClock()
	s.process = p
	w.listeners[s.address] = append(w.listeners[s.address], s)
	var env node.Env = p
	if profile, err := wan.Lookup(w.plan.Spec.Settings.WAN); err == nil {
		env = wan.Wrap(env, profile, s.address, w.Seed)
	}
	if w.Wrap != nil {
		env = w.Wrap(env, s.address)
	}
	w.starts++
	p.stop = w.startNode(p, env, s.address, w.logger(s.address))
}

func (w *world) startNode(p *process, env node.Env, self node.Address, log zerolog.Logger) (stop func()) {
	spec := w.plan.Spec
	memory := w.shared
	if w.random.Float64() >= w.Sharing {
		memory = resident.New(spec, w.starts, w.MemoryBudget)
	}
	switch self.Role {
	case node.Leader:
		return leader.Start(env, leader.Config{
			Spec: spec, ID: w.starts, Log: log, Memory: memory, MessageBytes: w.MessageBytes, OnStatus: w.noteStatus, Judge: w.Judge,
			Live: len(w.Changes) > 0, Settled: p.tell,
		}).Stop
	case node.Worker:
		return worker.Start(env, nil, spec, w.Program, memory, self.ID, log).Stop
	case node.Monitor:
		monitor.Start(env, spec, int(self.ID), log)
	default:
		store.StartReplica(env, spec, memory, int(self.ID))
	}
	return func() {}
}

// kill ends the seat's process. What that has sent still arrives.
func (s *seat) kill() {
	p := s.process
	w := s.world
	if p == nil {
		return
	}
	s.process = nil
	p.dead = true
	p.held = nil
	p.stop()
	w.listeners[s.address] = slices.DeleteFunc(w.listeners[s.address], func(other *seat) bool { return other == s })
	if s.address.Role == node.Worker { // the next has a new id, in the same region
		s.address.ID += uint64(w.plan.Spec.Settings.Workers) * wan.Regions
	}
}
