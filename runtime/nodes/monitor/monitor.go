package monitor

import (
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

const (
	tickInterval = 250 * time.Millisecond
	// receiptDelay gathers batches under one receipt. Receipts carry the clock that
	// lets ended candidates go, so they come sooner while there are any.
	receiptDelay = 20 * time.Millisecond
)

// Monitor is the predicate monitor of one shard of the predicates.
type Monitor struct {
	env     node.Env
	self    node.Address
	log     zerolog.Logger
	monitor *detect.Monitor

	coverage     coverage
	outbox       outbox
	awaited      uint64 // the record that the leader waits for, or zero
	receiptDue   bool
	receiptDelay time.Duration
	malformed    uint64
}

// Start starts the monitor of a shard. It returns nil if the job is not monitored.
func Start(env node.Env, spec *job.Spec, shard int, log zerolog.Logger) *Monitor {
	if !store.Monitored(spec) {
		return nil
	}
	now := env.Now().UnixNano()
	monitor, err := detect.NewMonitor(store.Monitoring(spec), shard, now)
	if err != nil {
		log.Error().Err(err).Msg("could not start monitoring")
		return nil
	}
	s := &Monitor{
		env: env, self: address(shard), log: log, monitor: monitor,
		coverage: newCoverage(spec), outbox: outbox{boot: now}, receiptDelay: store.Gathered(spec, receiptDelay),
	}
	wire.Listen(env, &s.malformed, s.receive)
	node.Every(env, store.Paced(spec, tickInterval), s.tick)
	return s
}

func address(shard int) node.Address { return node.Address{Role: node.Monitor, ID: uint64(shard)} }

func (s *Monitor) now() int64 { return s.env.Now().UnixNano() }

func (s *Monitor) send(to node.Address, m wire.Message) {
	s.env.Send(to, wire.Envelope{From: s.self, Message: m}.Encode())
}

func (s *Monitor) receive(e wire.Envelope) {
	switch m := e.Message.(type) {
	case *wire.Candidates:
		s.search(e.From, m)
	case *wire.Noted:
		s.outbox.forget(m)
		s.deliver()
	case *wire.Settle:
		s.awaited = m.Seq
		s.deliver()
	default:
		s.malformed++
	}
}

func (s *Monitor) search(from node.Address, m *wire.Candidates) {
	if from.Role != node.Replica || from.ID >= uint64(len(s.coverage.servers)) {
		s.malformed++
		return
	}
	report, err := s.monitor.Receive(s.now(), m.Batch)
	if err != nil {
		s.malformed++
		s.log.Debug().Err(err).Stringer("from", from).Msg("dropped a batch")
		return
	}
	s.coverage.hear(s.monitor, int(from.ID), m.Progress)
	s.take(report)
	if !s.receiptDue && s.monitor.Waiting() {
		s.receiptDue = true
		s.env.After(s.receiptDelay, func() {
			s.receiptDue = false
			s.sendReceipts()
		})
	}
}

func (s *Monitor) tick() {
	s.outbox.tick()
	s.take(s.monitor.Tick(s.now()))
	s.sendReceipts()
}

func (s *Monitor) sendReceipts() {
	for server, ack := range s.monitor.Acks(s.now()) {
		s.send(node.Address{Role: node.Replica, ID: uint64(server)}, &wire.Receipt{Ack: ack})
	}
}

func (s *Monitor) take(report detect.Findings) {
	// Every shard hears of skipped commits, and the first speaks for all.
	if skipped := s.coverage.advance(s.monitor); skipped && s.self.ID == 0 {
		report.Unknowns = append(report.Unknowns, detect.Unknown{Reason: skippedCommits, From: s.outbox.boot, To: s.now()})
	}
	for i := range report.Violations {
		s.outbox.add(wire.Finding{Violation: &report.Violations[i]}, s.now())
	}
	for i, u := range report.Unknowns {
		s.log.Debug().Int("server", u.Server).Bool("ongoing", u.Ongoing).Msg("could not check a span: " + string(u.Reason))
		s.outbox.add(wire.Finding{Unknown: &report.Unknowns[i]}, s.now())
	}
	s.deliver()
}

// deliver sends the findings that are due, and answers the leader if it waits.
func (s *Monitor) deliver() {
	answer := s.awaited != 0 && s.coverage.checked >= s.awaited
	for answer || s.outbox.due() {
		findings, latest := s.outbox.next()
		if latest {
			findings.Checked = s.coverage.checked
		}
		s.send(node.Leaders, findings)
		if answer {
			answer = false
			s.awaited = 0
		}
	}
}
