package store

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// shownVertices says which state of the watched vertices the detector has. It only
// ever has a state that the job had, never a mix of two.
type shownVertices struct {
	seq   uint64
	whole bool // false until the first refill since the last restore
}

// watchVertices starts the job's predicates afresh, with every vertex's value unknown.
// So a violation that outlasts a recovery is reported again.
func (h *hook) watchVertices() {
	if h == nil {
		return
	}
	h.shown.whole = false
	for _, watched := range h.spec.Predicates {
		h.detector.Remove(h.now(), watched.Name)
	}
	for _, watched := range h.spec.Predicates {
		// A job's predicates were checked when it was planned.
		_ = h.detector.Register(h.now(), watched, func(v predicate.Variable) (string, uint64, bool) { return "", 0, !v.Vertex })
	}
}

// fed shows the detector a feed that follows on from what the replica has.
func (h *hook) fed(m *wire.Feed) {
	if h == nil {
		return
	}
	if m.To() > h.shown.seq {
		h.shown.seq = m.To()
		for _, step := range m.Shown {
			h.show(step)
		}
	}
}

// refilled shows the detector the state that a replica catches up to, and notes the states that it leaps.
func (h *hook) refilled(m *wire.Refill) {
	seq := m.Parcel.Delta.Seq
	if h == nil || h.shown.whole && seq <= h.shown.seq {
		return
	}
	var latest uint64
	for _, w := range m.Watched {
		latest = max(latest, w.Version)
	}
	if seen := max(h.shown.seq, m.Checked); latest > seen {
		h.skip(wire.Span{First: seen + 1, Last: latest}) // even the last record passed through states that are gone
	} else if h.shown.seq == 0 && h.spec.Locking() && m.Committed {
		h.skip(wire.Span{First: m.Checked + 1, Last: seq}) // tasks held locks before this replica started
	}
	h.shown = shownVertices{seq: seq, whole: true}
	h.show(m.Watched)
}

func (h *hook) show(values []certifier.Watched) {
	var writes []detect.Write
	for _, w := range values {
		at, found := slices.BinarySearchFunc(h.spec.Watched, w.Vertex, func(v job.WatchedVertex, position uint32) int {
			return cmp.Compare(v.Position, position)
		})
		if found {
			variable := predicate.Variable{Name: h.spec.Watched[at].Name, Vertex: true}
			writes = append(writes, detect.Write{Value: detect.Value{Variable: variable, Text: w.Text, Origin: w.Version}})
		}
	}
	if len(writes) > 0 {
		h.detector.Put(h.now(), nil, writes...)
		h.flushSoon()
	}
}
