package detect

import (
	"encoding/binary"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// outbox is a detector's stream to one monitor.
type outbox struct {
	process *hvc.Process
	server  int

	run     []byte // records since the last flush
	stamped int64  // the own entry of the run's last stamp
	task    uint64 // with views, the run's last task record
	views   uint8
	ended   *horizon // the run's last

	sent      [][]byte // batches not yet acknowledged
	sentBytes int
	oldest    uint64 // the number of sent[0]

	baseline     uint64 // the number of the batch that began the last baseline
	wantBaseline bool
	lastAck      int64
}

func (o *outbox) stamp() {
	if clock := o.process.Clock(); clock[o.server] != o.stamped {
		o.run, o.stamped = clock.Append(append(o.run, stampRecord)), clock[o.server]
	}
}

func (o *outbox) record(kind byte, key uint64) {
	o.stamp()
	o.run = binary.LittleEndian.AppendUint64(append(o.run, kind), key)
}

func (o *outbox) openEdge(side, task uint64, views uint8, ended *horizon) {
	if ended != o.ended {
		o.run, o.ended = ended.append(append(o.run, endedRecord)), ended
	}
	if task != o.task || views != o.views {
		o.run, o.task, o.views = appendNumbers(o.run, taskRecord, task, uint64(views)), task, views
	}
	o.record(edgeOpenRecord, side)
}

func (o *outbox) closeEdge(side uint64) { o.record(edgeCloseRecord, side) }

func (o *outbox) open(key uint64, term int, d *description) {
	o.record(openRecord, key)
	o.run = d.append(append(o.run, byte(term)))
}

func (o *outbox) close(key uint64, term int) {
	o.record(closeRecord, key)
	o.run = append(o.run, byte(term))
}

func (o *outbox) next() uint64 { return o.oldest + uint64(len(o.sent)) }

func (o *outbox) dropOldest() {
	o.sentBytes -= len(o.sent[0])
	o.sent[0] = nil
	o.sent = o.sent[1:]
	o.oldest++
}

func (o *outbox) shrink() {
	o.run, o.sent = append([]byte(nil), o.run...), append([][]byte(nil), o.sent...)
}

// finishRun marks progress, and cuts the run into batches that follow header.
func (o *outbox) finishRun(header batch, size int, batches []Batch) []Batch {
	o.stamp()
	if header.flags&baselineFlag != 0 {
		o.baseline = o.next()
	}
	left := len(o.run)
	for header.payload = range slices.Chunk(o.run, size) {
		if left -= len(header.payload); left == 0 {
			header.flags |= lastFlag
		}
		header.number = o.next()
		data := header.encode()
		o.sent, o.sentBytes = append(o.sent, data), o.sentBytes+len(data)
		batches = append(batches, Batch{Shard: header.shard, Data: data})
		header.flags = 0
	}
	o.run, o.stamped, o.views, o.ended = o.run[:0], 0, 0, nil
	return batches
}
