package store

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// keyTable holds a replica's named keys, and numbers their changes for gossip.
type keyTable struct {
	byName  map[string]*keyState
	log     []change // in order; a key's earlier changes are dead
	changes uint64
}

type keyState struct {
	name     string
	versions wire.Siblings
	changed  uint64
}

type change struct {
	number uint64
	key    *keyState
}

func (c change) dead() bool { return c.key.changed != c.number }

func (t *keyTable) get(name string) wire.Siblings {
	if key := t.byName[name]; key != nil {
		return key.versions
	}
	return nil
}

func (t *keyTable) merge(entry wire.Entry) (held wire.Siblings, changed bool) {
	for i, version := range entry.Versions {
		entry.Versions[i].Value = bytes.Clone(version.Value) // or it would keep its whole message alive
	}
	held, changed = t.get(entry.Key).Merge(entry.Versions)
	if !changed {
		return held, false
	}
	key := t.byName[entry.Key]
	if key == nil {
		key = &keyState{name: entry.Key}
		t.byName[entry.Key] = key
	}
	t.changes++
	key.versions = held
	key.changed = t.changes
	t.log = append(t.log, change{number: t.changes, key: key})
	if len(t.log) > 2*len(t.byName) {
		t.log = slices.DeleteFunc(t.log, change.dead)
	}
	return held, true
}

// since returns the changes after a number.
func (t *keyTable) since(number uint64) []change {
	at, _ := slices.BinarySearchFunc(t.log, number+1, func(c change, number uint64) int { return cmp.Compare(c.number, number) })
	return t.log[at:]
}

func (r *Replica) getKeys(m *wire.GetKeys) *wire.Keys {
	r.hook.read(m.Keys)
	versions := make([]wire.Siblings, len(m.Keys))
	for i, key := range m.Keys {
		versions[i] = r.keys.get(key)
	}
	return &wire.Keys{Versions: versions}
}

// putKeys applies a batch as one step.
func (r *Replica) putKeys(m *wire.PutKeys) {
	var writes []detect.Write
	for _, entry := range m.Entries {
		held, changed := r.keys.merge(entry)
		writes = r.hook.describe(writes, m, entry, held, changed)
	}
	r.hook.wrote(writes)
}

// lookUp implements detect.Lookup.
func (r *Replica) lookUp(v predicate.Variable) (text string, origin uint64, held bool) {
	if versions := r.keys.get(v.Name); len(versions) > 0 {
		winner := versions.Resolve()
		text = string(winner.Value)
		origin = winner.Origin()
	}
	return text, origin, !v.Vertex && r.ring.HoldsKey(int(r.self.ID), v.Name)
}
