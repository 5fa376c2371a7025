package detect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Batch is a message for the monitor of a shard. Data must not be changed.
type Batch struct {
	Shard int
	Data  []byte
}

// Flush returns the candidates since the last call, and tells every monitor
// that those still open have lasted until now. Call it on a timer, busy or
// idle: monitors make no progress without it, and candidates pile up here.
func (d *Detector) Flush(now int64) []Batch {
	d.process.Advance(now, nil)
	var batches []Batch
	for shard := range d.outboxes {
		o := &d.outboxes[shard]
		for o.sentBytes > d.config.BufferBytes {
			o.dropOldest()
		}
		header := batch{server: d.server, shard: shard, epoch: d.epoch}
		if o.next() == 1 {
			// The first run starts from nothing, so it is a baseline as it stands.
			header.flags = baselineFlag
			o.wantBaseline = false
		}
		batches = o.finishRun(header, d.config.BatchBytes, batches)
		if o.wantBaseline {
			d.reopen(shard)
			header.flags = baselineFlag
			o.wantBaseline = false
			batches = o.finishRun(header, d.config.BatchBytes, batches)
		}
	}
	if now-d.swept >= sweepPeriod {
		d.swept = now
		d.sweep()
	}
	return batches
}

// reopen lists a shard's open candidates, for a monitor that has lost track.
func (d *Detector) reopen(shard int) {
	for key, lock := range d.edges.All() {
		if shardOfKey(key, d.config.Shards) == shard {
			lock.open = [2]bool{}
			d.announceEdge(key, lock)
		}
	}
	byName := func(a, b *namedLock) int { return cmp.Compare(a.name, b.name) }
	for _, l := range slices.SortedFunc(maps.Values(d.locks.items), byName) {
		if l.shard == shard {
			l.open = [2]bool{}
			d.announceLock(l)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.predicates.items)) {
		for _, t := range d.predicates.items[name] {
			if t.shard == shard && t.open {
				d.openTerm(t)
			}
		}
	}
}

// Acknowledge takes one of a monitor's Acks, and returns the batches that it
// asks for again. If they are gone, the next Flush starts that monitor afresh.
func (d *Detector) Acknowledge(now int64, data []byte) ([]Batch, error) {
	a, err := decodeAck(data, d.config)
	if err != nil {
		return nil, err
	}
	if a.server != d.server {
		return nil, fmt.Errorf("server %d got an ack for server %d", d.server, a.server)
	}
	d.process.Advance(now, a.clock)
	o := &d.outboxes[a.shard]
	// An ack for an earlier start, or one that a later ack overtook, asks for what is no longer missing.
	if a.epoch != d.epoch || a.sent < o.lastAck {
		return nil, nil
	}
	o.lastAck = a.sent
	for len(o.sent) > 0 && o.oldest < a.next {
		o.dropOldest()
	}
	if a.wantBaseline || a.next < o.oldest {
		if o.baseline < o.oldest { // the last baseline is gone too
			o.wantBaseline = true
			return nil, nil
		}
		a.missing = []uint64{o.baseline}
	}
	var batches []Batch
	for _, number := range a.missing {
		if number >= o.oldest && number < o.next() {
			batches = append(batches, Batch{Shard: a.shard, Data: o.sent[number-o.oldest]})
		}
	}
	return batches, nil
}
