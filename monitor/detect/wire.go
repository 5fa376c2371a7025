package detect

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// A message is a version, a type, a body, and a checksum of all three.
const (
	wireVersion = 1

	batchMessage = 'b'
	ackMessage   = 'a'
)

// One flush to one shard is a run of records, cut into numbered batches. A run
// ends with a stamp, which marks how far the server has got.
const (
	stampRecord     = iota + 1 // a clock: the time of the records that follow
	taskRecord                 // task, views: whose edges follow
	edgeOpenRecord             // own vertex, rival vertex
	edgeCloseRecord            // own vertex, rival vertex
	openRecord                 // clause's key, term, then a description
	closeRecord                // clause's key, term
	endedRecord                // a horizon: that of the edges that follow
)

const (
	baselineFlag = 1 << iota // starts a run that lists every open candidate
	lastFlag                 // ends a run
)

// maxMissing is the most batches that one ack asks for.
const maxMissing = 256

var (
	errMalformed = errors.New("malformed monitoring message")
	castagnoli   = crc32.MakeTable(crc32.Castagnoli)
)

type batch struct {
	server, shard int
	epoch, number uint64
	flags         uint64
	payload       []byte
}

func (b batch) encode() []byte {
	data := append(make([]byte, 0, len(b.payload)+40), wireVersion, batchMessage)
	data = appendNumbers(data, uint64(b.server), uint64(b.shard), b.epoch, b.number, b.flags)
	return seal(append(data, b.payload...))
}

func decodeBatch(data []byte, config Config) (batch, error) {
	r := unseal(data, batchMessage)
	b := batch{server: r.below(config.Servers), shard: r.below(config.Shards), epoch: r.number(), number: r.number(), flags: r.number()}
	b.payload = r.data
	return b, r.err
}

type ack struct {
	server, shard int
	epoch         uint64
	sent          int64
	next          uint64 // every earlier batch has arrived
	wantBaseline  bool
	missing       []uint64
	clock         hvc.Clock
}

func (a ack) encode() []byte {
	data := appendNumbers([]byte{wireVersion, ackMessage}, uint64(a.server), uint64(a.shard),
		a.epoch, uint64(a.sent), a.next, bit(a.wantBaseline), uint64(len(a.missing)))
	return seal(a.clock.Append(appendNumbers(data, a.missing...)))
}

func decodeAck(data []byte, config Config) (ack, error) {
	r := unseal(data, ackMessage)
	a := ack{
		server: r.below(config.Servers), shard: r.below(config.Shards), epoch: r.number(),
		sent: int64(r.number()), next: r.number(), wantBaseline: r.below(2) == 1,
	}
	for range r.below(maxMissing + 1) {
		a.missing = append(a.missing, r.number())
	}
	a.clock = r.clock(config.Servers)
	return a, r.err
}

func seal(data []byte) []byte {
	return binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, castagnoli))
}

func unseal(data []byte, message byte) *reader {
	end := len(data) - crc32.Size
	switch {
	case end < 2:
		return &reader{err: errMalformed}
	case data[0] != wireVersion:
		return &reader{err: fmt.Errorf("monitoring message has format version %d; this build reads version %d", data[0], wireVersion)}
	case data[1] != message || binary.LittleEndian.Uint32(data[end:]) != crc32.Checksum(data[:end], castagnoli):
		return &reader{err: errMalformed}
	}
	return &reader{data: data[2:end]}
}

func appendNumbers(data []byte, numbers ...uint64) []byte {
	for _, n := range numbers {
		data = binary.AppendUvarint(data, n)
	}
	return data
}

func appendText(data []byte, text string) []byte {
	return append(appendNumbers(data, uint64(len(text))), text...)
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// reader yields zeros after its first error, so callers check once.
type reader struct {
	data []byte
	err  error
}

func (r *reader) fail() {
	if r.data = nil; r.err == nil {
		r.err = errMalformed
	}
}

func (r *reader) number() uint64 {
	n, size := binary.Uvarint(r.data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.data = r.data[size:]
	return n
}

func (r *reader) below(limit int) int {
	n := r.number()
	if n >= uint64(limit) {
		r.fail()
		return 0
	}
	return int(n)
}

// key reads eight bytes that are not all zero.
func (r *reader) key() uint64 {
	if len(r.data) < 8 {
		r.fail()
		return 0
	}
	key := binary.LittleEndian.Uint64(r.data)
	if r.data = r.data[8:]; key == 0 {
		r.fail()
	}
	return key
}

func (r *reader) text() string {
	size := r.below(math.MaxInt32)
	if size > len(r.data) {
		r.fail()
		return ""
	}
	text := string(r.data[:size])
	r.data = r.data[size:]
	return text
}

func (r *reader) clock(servers int) hvc.Clock {
	c, rest, err := hvc.Decode(r.data)
	if r.data = rest; err != nil || len(c) != servers {
		r.fail()
		return nil
	}
	return c
}
