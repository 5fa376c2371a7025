package detect

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"github.com/sanguine-graph/sanguine/internal/codec"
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

// batchOverhead is room enough for a usual header and the checksum.
const batchOverhead = 40

var (
	errMalformed = fmt.Errorf("monitoring message: %w", codec.ErrMalformed)
	castagnoli   = crc32.MakeTable(crc32.Castagnoli)
)

type batch struct {
	server, shard int
	epoch, number uint64
	flags         uint64
	payload       []byte
}

func (b batch) encode() []byte {
	data := append(make([]byte, 0, len(b.payload)+batchOverhead), wireVersion, batchMessage)
	data = appendNumbers(data, uint64(b.server), uint64(b.shard), b.epoch, b.number, b.flags)
	return seal(append(data, b.payload...))
}

func decodeBatch(data []byte, config Config) (batch, error) {
	r, err := unseal(data, batchMessage)
	if err != nil {
		return batch{}, err
	}
	b := batch{
		server: readBelow(r, config.Servers), shard: readBelow(r, config.Shards),
		epoch: r.Uint(), number: r.Uint(), flags: r.Uint(),
	}
	b.payload = r.Unread()
	return b, r.Err()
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
	r, err := unseal(data, ackMessage)
	if err != nil {
		return ack{}, err
	}
	a := ack{
		server: readBelow(r, config.Servers), shard: readBelow(r, config.Shards), epoch: r.Uint(),
		sent: int64(r.Uint()), next: r.Uint(), wantBaseline: r.Bool(),
	}
	for range readBelow(r, maxMissing+1) {
		a.missing = append(a.missing, r.Uint())
	}
	a.clock = readClock(r, config.Servers)
	return a, r.Err()
}

func seal(data []byte) []byte {
	return binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, castagnoli))
}

// unseal checks a message's version, type and checksum, and returns a reader of its body.
func unseal(data []byte, message byte) (*codec.Reader, error) {
	const bodyStart = 2
	end := len(data) - crc32.Size
	switch {
	case end < bodyStart:
		return nil, errMalformed
	case data[0] != wireVersion:
		return nil, fmt.Errorf("monitoring message has format version %d; this build reads version %d", data[0], wireVersion)
	case data[1] != message || binary.LittleEndian.Uint32(data[end:]) != crc32.Checksum(data[:end], castagnoli):
		return nil, errMalformed
	}
	return codec.NewReader(data[bodyStart:end]), nil
}

func appendNumbers(data []byte, numbers ...uint64) []byte {
	for _, n := range numbers {
		data = binary.AppendUvarint(data, n)
	}
	return data
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func readBelow(r *codec.Reader, limit int) int { return int(r.Below(uint64(limit))) }

// readKey refuses zero, which a hashing.Table takes for an empty place.
func readKey(r *codec.Reader) uint64 {
	var key uint64
	if data := r.Take(8); data != nil {
		key = binary.LittleEndian.Uint64(data)
	}
	r.Require(key != 0)
	return key
}

func readClock(r *codec.Reader, servers int) hvc.Clock {
	clock := hvc.Read(r)
	r.Require(len(clock) == servers)
	return clock
}
