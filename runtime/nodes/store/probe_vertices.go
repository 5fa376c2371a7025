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
// ever has the state after one record, never a mix, which the job never had.
type shownVertices struct {
	seq   uint64
	whole bool // false until the era's first page
}

// watchVertices starts the job's predicates afresh, with every vertex's value unknown.
// So a violation that outlasts a recovery is reported again.
func (p *probe) watchVertices() {
	if p == nil {
		return
	}
	p.shown.whole = false
	for _, watched := range p.spec.Predicates {
		p.detector.Remove(p.now(), watched.Name)
	}
	for _, watched := range p.spec.Predicates {
		// A job's predicates were checked when it was planned.
		_ = p.detector.Register(p.now(), watched, func(v predicate.Variable) (string, uint64, bool) { return "", 0, !v.Vertex })
	}
}

// fed shows the detector a feed that follows on from what the replica has.
func (p *probe) fed(m *wire.Feed) {
	if p == nil {
		return
	}
	if m.To > p.shown.seq {
		p.show(m.To, m.Changes.Watched)
	}
	p.ended(m.Flights)
}

// paged shows the detector the first page of a catch-up, and notes the states that it leaps.
func (p *probe) paged(m *wire.Page) {
	if p == nil || m.Asked.Slot != 0 || p.shown.whole && m.Seq <= p.shown.seq {
		return
	}
	var latest uint64
	for _, w := range m.Changes.Watched {
		latest = max(latest, w.Version)
	}
	if latest > p.shown.seq+1 {
		p.skip(wire.Span{First: p.shown.seq + 1, Last: latest - 1})
	} else if p.shown.seq == 0 && p.spec.Locking() && committed(m.Changes) {
		p.skip(wire.Span{First: 1, Last: m.Seq}) // tasks held locks before this replica started
	}
	p.shown.whole = true
	p.show(m.Seq, m.Changes.Watched)
}

func committed(changes wire.Changes) bool {
	for i := range uint32(changes.Values.Len()) {
		if changes.Values.Version(i) > 0 {
			return true
		}
	}
	return false
}

func (p *probe) show(seq uint64, values []certifier.Watched) {
	p.shown.seq = seq
	var writes []detect.Write
	for _, w := range values {
		at, found := slices.BinarySearchFunc(p.spec.Watched, w.Vertex, func(v job.WatchedVertex, position uint32) int {
			return cmp.Compare(v.Position, position)
		})
		if found {
			variable := predicate.Variable{Name: p.spec.Watched[at].Name, Vertex: true}
			writes = append(writes, detect.Write{Value: detect.Value{Variable: variable, Text: w.Text, Origin: w.Version}})
		}
	}
	if len(writes) > 0 {
		p.detector.Put(p.now(), nil, writes...)
		p.flushSoon()
	}
}
