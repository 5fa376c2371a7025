package scheduler

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// span is the positions from one and below another.
type span struct{ from, below uint32 }

// rivals lists the vertices that can run beside a task: those of the other tasks
// in flight, those that wait for a retry, and the fresh ones up to its limit.
func (s *Scheduler) rivals(t *task) (rivals wire.Rivals) {
	b := &s.backlog
	var spans []span
	for _, other := range s.inFlight {
		if other != t {
			spans = appendSpans(spans, other.vertices, other.fresh)
		}
	}
	spans = appendSpans(spans, b.retries, false)
	spans = appendSpans(spans, b.fresh[b.cursor:t.limit], true)
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for _, next := range spans {
		if last := len(rivals) - 1; last >= 0 && rivals[last] == next.from {
			rivals[last] = next.below
		} else {
			rivals = append(rivals, next.from, next.below)
		}
	}
	return rivals
}

// appendSpans covers fresh vertices with one span: what lies between them is not pending, and so cannot run.
func appendSpans(spans []span, vertices []uint32, fresh bool) []span {
	if fresh && len(vertices) > 0 {
		return append(spans, span{vertices[0], vertices[len(vertices)-1] + 1})
	}
	for _, vertex := range vertices {
		if last := len(spans) - 1; last >= 0 && spans[last].below == vertex {
			spans[last].below++
		} else {
			spans = append(spans, span{vertex, vertex + 1})
		}
	}
	return spans
}
