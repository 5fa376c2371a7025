package store

import (
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// read starts the predicates of the locks that a GET names.
func (h *hook) read(keys []string) {
	if h != nil {
		h.detector.Get(h.now(), nil, keys...)
	}
}

// describe adds what the detector needs to know of one entry of a PUT, now merged into held.
func (h *hook) describe(writes []detect.Write, m *wire.PutKeys, entry wire.Entry, held wire.Siblings, changed bool) []detect.Write {
	if h == nil || len(entry.Versions) == 0 || m.Repair && !changed {
		return writes
	}
	variable := predicate.Variable{Name: entry.Key}
	winner := held.Resolve()
	_, _, lock := predicate.ParseLockVariable(entry.Key)
	if !lock && !h.detector.Watches(variable) {
		return writes
	}
	written := entry.Versions.Resolve()
	if m.Repair {
		written = winner
	}
	return append(writes, detect.Write{
		Value:      detect.Value{Variable: variable, Text: string(written.Value), Origin: written.Origin()},
		Admission:  detect.Admission{Views: int(m.Views), Remote: m.Views == 0},
		Superseded: !written.Clock.Covers(winner.Clock),
		Rising:     true,
	})
}

func (h *hook) wrote(writes []detect.Write) {
	if len(writes) > 0 {
		h.detector.Put(h.now(), nil, writes...)
		h.flushSoon()
	}
}

// watch changes the predicates over keys, and reports whether all were sound.
func (h *hook) watch(m *wire.Watch, lookup detect.Lookup) bool {
	if h == nil {
		return false
	}
	defer h.flushSoon()
	for _, name := range m.Remove {
		h.detector.Remove(h.now(), name)
	}
	for _, added := range m.Add {
		if h.detector.Register(h.now(), added, lookup) != nil {
			return false
		}
	}
	return true
}
