package sentry

import (
	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/monitor/detect"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/store"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// patienceTicks is how long a job waits for a shard: longer than a sentry waits for a replica.
const patienceTicks = 70

// Inbox is a leading monitor's end of the sentries' reports.
type Inbox struct {
	collector *Collector
	found     func([]job.Violation)
	positions map[string]uint32 // of the watched vertices

	awaited uint64
	waits   []wait // by shard
	open    map[openSpan]bool
	unknown int
}

// wait is how long a shard has been behind the awaited record without moving.
type wait struct {
	checked uint64
	ticks   int
}

// openSpan names an unknown span that has yet to end.
type openSpan struct {
	server int
	from   int64
}

// NewInbox returns an inbox that hands each violation to found once. If the job
// is not monitored, it finds nothing and is always settled.
func NewInbox(env node.Env, spec *job.Spec, found func([]job.Violation)) *Inbox {
	shards := 0
	if store.Monitored(spec) {
		shards = spec.Settings.Servers
	}
	in := &Inbox{found: found, positions: map[string]uint32{}, waits: make([]wait, shards), open: map[openSpan]bool{}}
	in.collector = NewCollector(env, shards, in.take)
	for _, w := range spec.Watched {
		in.positions[w.Name] = w.Position
	}
	return in
}

// Receive takes a message, and reports whether it was a sentry's.
func (in *Inbox) Receive(e wire.Envelope) (mine bool) { return in.collector.Receive(e) }

// Tick must be called every TickInterval while the monitor leads.
func (in *Inbox) Tick() {
	in.collector.Tick()
	behind := false
	for shard, s := range in.collector.shards {
		w := &in.waits[shard]
		if s.checked != w.checked {
			*w = wait{checked: s.checked}
		}
		if s.checked >= in.awaited {
			continue
		}
		behind = true
		if w.ticks++; w.ticks == patienceTicks {
			in.unknown++
		}
	}
	if behind {
		in.ask()
	}
}

// Settled reports whether every shard has delivered all it will find up to journal
// record seq. A shard that stays silent is given up on, and counts as unknown.
func (in *Inbox) Settled(seq uint64) bool {
	settled := true
	for shard, s := range in.collector.shards {
		settled = settled && (s.checked >= seq || in.waits[shard].ticks >= patienceTicks)
	}
	if !settled && seq > in.awaited {
		in.awaited = seq
		in.ask()
	}
	return settled
}

// Unknown counts the spans that could not be checked.
func (in *Inbox) Unknown() int { return in.unknown }

func (in *Inbox) ask() {
	for server := range in.waits {
		in.collector.send(address(server), &wire.Settle{Seq: in.awaited})
		in.collector.send(node.Address{Role: node.Replica, ID: uint64(server)}, &wire.Settle{Seq: in.awaited})
	}
}

func (in *Inbox) take(findings []wire.Finding) {
	var violations []job.Violation
	for _, f := range findings {
		if f.Violation != nil {
			violations = append(violations, in.translate(f.Violation))
		} else {
			in.count(f.Unknown)
		}
	}
	if len(violations) > 0 {
		in.found(violations)
	}
}

// count takes a span as one, though it is reported as it starts and as it ends.
func (in *Inbox) count(u *detect.Unknown) {
	span := openSpan{server: u.Server, from: u.From}
	if !in.open[span] {
		in.unknown++
	}
	if u.Ongoing {
		in.open[span] = true
	}
}

func (in *Inbox) translate(v *detect.Violation) job.Violation {
	out := job.Violation{Began: v.Began, Detected: v.Detected, Cut: v.Cut}
	if v.Edge != nil {
		out.Edge, out.Tasks = locks.Edge(*v.Edge), [2]locks.TaskID{locks.UnpackTaskID(v.Tasks[0]), locks.UnpackTaskID(v.Tasks[1])}
		return out
	}
	out.Predicate = v.Predicate
	listed := map[job.Commit]bool{}
	for _, witness := range v.Cut {
		for _, value := range witness.Values {
			position, watched := in.positions[value.Name]
			if commit := (job.Commit{Vertex: position, Seq: value.Origin}); value.Vertex && watched && !listed[commit] {
				out.Commits, listed[commit] = append(out.Commits, commit), true
			}
		}
	}
	return out
}
