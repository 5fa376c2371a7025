package detect

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// Monitor is a predicate monitor. It searches one shard's candidates for violations.
type Monitor struct {
	config   Config
	shard    int
	feeds    []feed
	now      int64
	swept    int64
	findings Findings // being gathered for the present call

	edges, clauses hashing.Table[chain]
	suspects       []suspect
	spare          *candidate
	ended          int // candidates that are held though they have ended
	memory         memory
	search         search
}

// NewMonitor returns the monitor of a shard, started at now. It may replace one
// that crashed: it reports what it missed as Unknown, and catches up. It may
// then report again a violation that still holds.
func NewMonitor(config Config, shard int, now int64) (*Monitor, error) {
	config, err := config.withDefaults()
	if err != nil {
		return nil, err
	}
	if shard < 0 || shard >= config.Shards {
		return nil, fmt.Errorf("there is no shard %d among %d", shard, config.Shards)
	}
	m := &Monitor{
		config: config, shard: shard, feeds: make([]feed, config.Servers), swept: now,
	}
	for server := range m.feeds {
		start := make(hvc.Clock, config.Servers)
		m.feeds[server] = feed{server: server, next: 1, progressed: now, mark: &start}
	}
	return m, nil
}

// Receive takes a Batch's data, which it does not keep. An error means that the
// message was dropped; if it was a batch, it will be asked for again.
func (m *Monitor) Receive(now int64, data []byte) (Findings, error) {
	b, err := decodeBatch(data, m.config)
	if err != nil {
		return Findings{}, err
	}
	if b.shard != m.shard {
		return Findings{}, fmt.Errorf("monitor %d got a batch for monitor %d", m.shard, b.shard)
	}
	m.now = now
	m.accept(&m.feeds[b.server], b)
	return m.takeFindings(), nil
}

// Tick notices silent servers and gives memory back. Call it on a timer.
func (m *Monitor) Tick(now int64) Findings {
	m.now = now
	for i := range m.feeds {
		if f := &m.feeds[i]; f.lost == "" && now-f.progressed > int64(m.config.Silence) {
			m.lose(f, Silent)
		}
	}
	m.retire()
	m.memory.expire(now)
	if now-m.swept >= sweepPeriod {
		m.swept = now
		m.spare = nil
		m.search = search{}
		m.suspects = append([]suspect(nil), m.suspects...)
		m.edges.Shrink()
		m.clauses.Shrink()
		m.memory.shrink()
	}
	return m.takeFindings()
}

// Acks returns a message for each server's Detector.Acknowledge, by server. It
// says what has arrived and what to send again. Send them on a timer.
func (m *Monitor) Acks(now int64) [][]byte {
	var clock hvc.Clock
	for _, f := range m.feeds {
		clock = clock.Merge(*f.mark)
	}
	acks := make([][]byte, len(m.feeds))
	for server, f := range m.feeds {
		acks[server] = ack{
			server: server, shard: m.shard, epoch: f.epoch, sent: now, next: f.next,
			wantBaseline: f.awaitsBaseline(), missing: f.missing(), clock: clock,
		}.encode()
	}
	return acks
}

// Reached returns the time, by a server's own clock, up to which its candidates have
// been searched. Lost says that the monitor goes on without it, and has reported Unknown.
func (m *Monitor) Reached(server int) (time int64, lost bool) {
	return m.feeds[server].time(), m.feeds[server].lost != ""
}

// Active counts the clauses and locks for which candidates are held.
func (m *Monitor) Active() int { return m.edges.Len() + m.clauses.Len() }

func (m *Monitor) unknown(u Unknown) {
	m.findings.Unknowns = append(m.findings.Unknowns, u)
}

func (m *Monitor) takeFindings() Findings {
	findings := m.findings
	m.findings = Findings{}
	return findings
}

// Waiting reports whether Acks would help at once: to ask for a batch, or to let ended candidates go.
func (m *Monitor) Waiting() bool {
	return m.ended > 0 || slices.ContainsFunc(m.feeds, func(f feed) bool { return f.next <= f.latest })
}
