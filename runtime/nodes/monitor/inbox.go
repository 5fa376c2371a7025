package monitor

import (
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Inbox is a leader's end of the monitors' reports.
type Inbox struct {
	*Collector
	found     func([]job.Violation)
	positions map[string]uint32 // of the watched vertices

	open    map[openSpan]bool
	unknown int
}

// openSpan names an unknown span that has yet to end.
type openSpan struct {
	server int
	from   int64
}

// NewInbox returns an inbox that hands each violation to found once. If the job
// is not monitored, it finds nothing and is always settled.
func NewInbox(env node.Env, spec *job.Spec, found func([]job.Violation)) *Inbox {
	in := &Inbox{found: found, positions: map[string]uint32{}, open: map[openSpan]bool{}}
	in.Collector = NewCollector(env, spec, in.take)
	in.Journaled = true
	for _, w := range spec.Watched {
		in.positions[w.Name] = w.Position
	}
	return in
}

// Unknown counts the spans that could not be checked.
func (in *Inbox) Unknown() int { return in.unknown }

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
		out.Edge = locks.Edge(*v.Edge)
		out.Tasks = [2]locks.TaskID{locks.UnpackTaskID(v.Tasks[0]), locks.UnpackTaskID(v.Tasks[1])}
		return out
	}
	out.Predicate = v.Predicate
	listed := map[job.Commit]bool{}
	for _, witness := range v.Cut {
		for _, value := range witness.Values {
			position, watched := in.positions[value.Name]
			if commit := (job.Commit{Vertex: position, Seq: value.Origin}); value.Vertex && watched && !listed[commit] {
				out.Commits = append(out.Commits, commit)
				listed[commit] = true
			}
		}
	}
	return out
}
