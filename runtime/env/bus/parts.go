package bus

import (
	"crypto/rand"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// A message too large for NATS travels in parts, each with this header: "ID INDEX COUNT".
const (
	partHeader = "Sanguine-Part"
	maxPartial = 64      // messages that are being put together
	maxJoined  = 1 << 30 // bytes in all of them
)

// send publishes a message to a node. The header may be nil.
func (j *Job) send(to node.Address, header nats.Header, payload []byte) error {
	msg := &nats.Msg{Subject: j.Subject(to.String()), Header: header, Data: payload}
	size := j.bus.maxPayload()
	if len(payload) <= size {
		return j.bus.conn.PublishMsg(msg)
	}
	if msg.Header == nil {
		msg.Header = nats.Header{}
	}
	id := rand.Text()
	parts := slices.Collect(slices.Chunk(payload, size))
	for index, part := range parts {
		msg.Header.Set(partHeader, fmt.Sprintf("%s %d %d", id, index, len(parts)))
		msg.Data = part
		if err := j.bus.conn.PublishMsg(msg); err != nil {
			return err
		}
	}
	return nil
}

// SendNow sends a message, and waits until the connection has written it out or has stalled.
// A round trip to the server would be surer, but a traced task does this before every update.
func (j *Job) SendNow(to node.Address, payload []byte) {
	const stalled = time.Second
	if j.send(to, nil, payload) != nil {
		return
	}
	for began := time.Now(); j.bus.conn.IsConnected() && time.Since(began) < stalled; runtime.Gosched() {
		if waiting, err := j.bus.conn.Buffered(); waiting == 0 || err != nil {
			return
		}
	}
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
	p.parts = append(p.parts, msg.Data)
	p.size += len(msg.Data)
	if len(p.parts) == count {
		return slices.Concat(p.parts...), true
	}
	j.partial = append(j.partial, p)
	for len(j.partial) > maxPartial || j.size() > maxJoined {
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
