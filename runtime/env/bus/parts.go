package bus

import (
	"crypto/rand"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go"
)

// A message too large for NATS travels in parts, each with this header: "ID INDEX COUNT".
const (
	partHeader = "Sanguine-Part"
	maxPartial = 64      // messages that are being put together
	maxJoined  = 1 << 30 // bytes in all of them
)

func (j *Job) send(subject string, payload []byte) error {
	size := j.maxPayload()
	if len(payload) <= size {
		return j.conn.Publish(subject, payload)
	}
	id, parts := rand.Text(), slices.Collect(slices.Chunk(payload, size))
	for index, part := range parts {
		header := nats.Header{partHeader: {fmt.Sprintf("%s %d %d", id, index, len(parts))}}
		if err := j.conn.PublishMsg(&nats.Msg{Subject: subject, Header: header, Data: part}); err != nil {
			return err
		}
	}
	return nil
}

// joiner puts parts together. One sender's arrive in order, so a gap loses the message.
type joiner struct {
	partial []*partial // oldest first
}

type partial struct {
	id    string
	parts [][]byte
	size  int
}

// take returns a message's payload once it is whole. A malformed header gives an
// empty payload, which the node counts as malformed.
func (j *joiner) take(msg *nats.Msg) (payload []byte, whole bool) {
	header := msg.Header.Get(partHeader)
	if header == "" {
		return msg.Data, true
	}
	var id string
	var index, count int
	if _, err := fmt.Sscan(header, &id, &index, &count); err != nil || index < 0 || index >= count {
		return nil, true
	}
	p := &partial{id: id}
	if at := slices.IndexFunc(j.partial, func(p *partial) bool { return p.id == id }); at >= 0 {
		p = j.partial[at]
		j.partial = slices.Delete(j.partial, at, at+1)
	}
	if index != len(p.parts) {
		return nil, false
	}
	if p.parts, p.size = append(p.parts, msg.Data), p.size+len(msg.Data); len(p.parts) == count {
		return slices.Concat(p.parts...), true
	}
	for j.partial = append(j.partial, p); len(j.partial) > maxPartial || j.size() > maxJoined; {
		j.partial = slices.Delete(j.partial, 0, 1)
	}
	return nil, false
}

func (j *joiner) size() (total int) {
	for _, p := range j.partial {
		total += p.size
	}
	return total
}
