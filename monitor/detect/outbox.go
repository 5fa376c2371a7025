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

// stamp writes the clock if it has moved. Every event moves the own entry, so that one tells.
func (o *outbox) stamp() {
	if clock := o.process.Clock(); clock[o.server] != o.stamped {
		o.run = clock.Append(append(o.run, stampRecord))
		o.stamped = clock[o.server]
	}
}

func (o *outbox) record(kind byte, key uint64) {
	o.stamp()
	o.run = binary.LittleEndian.AppendUint64(append(o.run, kind), key)
}

func (o *outbox) openEdge(side, task uint64, views uint8, ended *horizon) {
	if ended != o.ended {
		o.run = ended.append(append(o.run, endedRecord))
		o.ended = ended
	}
	if task != o.task || views != o.views {
		o.run = appendNumbers(o.run, taskRecord, task, uint64(views))
		o.task = task
		o.views = views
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
	o.run = append([]byte(nil), o.run...)
	o.sent = append([][]byte(nil), o.sent...)
}

// finishRun marks progress, and cuts the run into batches that follow header.
func (o *outbox) finishRun(header batch, size int, batches []Batch) []Batch {
	o.stamp()
	if header.flags&baselineFlag != 0 {
		o.baseline = o.next()
	}
	left := len(o.run)
	for header.payload = range slices.Chunk(o.run, size) {
		left -= len(header.payload)
		if left == 0 {
			header.flags |= lastFlag
		}
		header.number = o.next()
		data := header.encode()
		o.sent = append(o.sent, data)
		o.sentBytes += len(data)
		batches = append(batches, Batch{Shard: header.shard, Data: data})
		header.flags = 0
	}
	// The next run repeats its stamp, task and horizon, since a monitor may start from any baseline.
	o.run = o.run[:0]
	o.stamped = 0
	o.views = 0
	o.ended = nil
	return batches
}
