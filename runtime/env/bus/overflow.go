package bus

import (
	"context"
	"crypto/rand"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// overflowHeader names the object that holds a stream message too large for NATS.
// The object is stored first, so the message is in the stream whole or not at all.
const (
	overflowHeader = "Sanguine-Overflow"
	overflowPrefix = "overflow-"
)

func (j *Job) publish(ctx context.Context, subject string, data []byte) error {
	msg := &nats.Msg{Subject: subject, Data: data}
	if len(data) > j.maxPayload() {
		id := rand.Text()
		if err := j.Save(ctx, overflowPrefix+id, data); err != nil {
			return err
		}
		msg.Header, msg.Data = nats.Header{overflowHeader: {id}}, nil
	}
	return j.store(ctx, msg)
}

// store waits for a stream to acknowledge a message.
func (j *Job) store(ctx context.Context, msg *nats.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	_, err := j.js.PublishMsg(ctx, msg, jetstream.WithRetryAttempts(0))
	return err
}

// contents returns what was published, and the name of its object if it has one.
func (j *Job) contents(ctx context.Context, header nats.Header, body []byte) (data []byte, object string, err error) {
	id := header.Get(overflowHeader)
	if id == "" {
		return body, "", nil
	}
	if data, err = j.Load(ctx, overflowPrefix+id); err != nil {
		return nil, "", fmt.Errorf("a large record: %w", err)
	}
	return data, overflowPrefix + id, nil
}
