package bus

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// requestTimeout bounds one JetStream call, so that a lost answer is an error and not a hang.
	requestTimeout = 5 * time.Second
	// checkTimeout is short, since a cluster in an election may not answer at all.
	checkTimeout = time.Second
	// LargestMessage is the most that is sent in one piece, whatever the server allows: it stores no more than 32 MiB.
	LargestMessage = 16 << 20
	// headerRoom is what a message leaves free, of the server's limit, for its headers.
	headerRoom = 1 << 10
	// maxPendingBytes bounds what a subscription holds. Past it, messages are dropped.
	maxPendingBytes = 256 << 20
)

// Bus is one connection to NATS, which all of a process's jobs share. It is safe for concurrent use.
type Bus struct {
	// Private says that no other process can reach the server. It is set before the bus is used.
	Private bool

	js     jetstream.JetStream
	conn   *nats.Conn
	window window

	mutex    sync.Mutex
	admitted context.Context // ends, with the cause, when the server refuses us
	refuse   context.CancelCauseFunc
}

// New returns a bus, without a call to the server.
func New(js jetstream.JetStream) *Bus {
	b := &Bus{js: js, conn: js.Conn(), window: window{size: chunkSize}}
	b.admitted, b.refuse = context.WithCancelCause(context.Background())
	return b
}

// Refuse fails every call, under way or to come, with a cause. A server tells of a
// denied subject or credential only out of band, and the call itself would just time out.
func (b *Bus) Refuse(cause error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.refuse(cause)
}

// Readmit undoes Refuse, once the server has accepted a new connection.
func (b *Bus) Readmit() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.admitted.Err() != nil {
		b.admitted, b.refuse = context.WithCancelCause(context.Background())
	}
}

// Refusal returns the cause that was given to Refuse, or nil.
func (b *Bus) Refusal() error { return context.Cause(b.admission()) }

func (b *Bus) admission() context.Context {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.admitted
}

// call makes one request, which ends at its timeout or at a refusal.
func call[T any](ctx context.Context, b *Bus, timeout time.Duration, request func(context.Context) (T, error)) (result T, err error) {
	admitted := b.admission()
	if admitted.Err() != nil {
		return result, context.Cause(admitted)
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	stop := context.AfterFunc(admitted, cancel)
	defer stop()
	result, err = request(ctx)
	if err != nil && admitted.Err() != nil {
		err = context.Cause(admitted)
	}
	return result, err
}

// do is call for a request with no result.
func (b *Bus) do(ctx context.Context, request func(context.Context) error) error {
	_, err := call(ctx, b, requestTimeout, func(ctx context.Context) (struct{}, error) { return struct{}{}, request(ctx) })
	return err
}

// Subscribe passes on a subject's messages, one at a time, until ctx ends.
func (b *Bus) Subscribe(ctx context.Context, subject string, take nats.MsgHandler) error {
	return b.SubscribeInGroup(ctx, subject, "", take)
}

// SubscribeInGroup is Subscribe, but each message goes to only one member of a queue group, if one is named.
func (b *Bus) SubscribeInGroup(ctx context.Context, subject, group string, take nats.MsgHandler) error {
	subscription, err := b.conn.QueueSubscribe(subject, group, take)
	if err != nil {
		return err
	}
	err = subscription.SetPendingLimits(nats.DefaultSubPendingMsgsLimit, maxPendingBytes)
	context.AfterFunc(ctx, func() { _ = subscription.Unsubscribe() }) // it fails only when the connection has closed
	return err
}

// CheckJetStream finds a server where nothing answers for JetStream. One that is slow to answer may be in an election.
func (b *Bus) CheckJetStream(ctx context.Context) error {
	_, err := call(ctx, b, checkTimeout, b.js.AccountInfo)
	// A node that is starting, or a leaf that has yet to reach its hub, may have JetStream in a moment.
	for began := time.Now(); errors.Is(err, jetstream.ErrJetStreamNotEnabled) && b.Clustered() && time.Since(began) < requestTimeout; {
		pause(ctx, firstRetryDelay)
		_, err = call(ctx, b, checkTimeout, b.js.AccountInfo)
	}
	switch domain := b.js.Options().Domain; {
	case !errors.Is(err, jetstream.ErrJetStreamNotEnabled) && !errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount):
		return b.Refusal()
	case domain != "":
		return fmt.Errorf("no JetStream of the domain %q answers there, for this account", domain)
	}
	return errors.New("JetStream is not enabled there, for this account; if it is in another domain, name that with --js-domain")
}

// Clustered reports whether JetStream may be a cluster. A single leaf node also has a cluster's name.
func (b *Bus) Clustered() bool {
	return b.conn.ConnectedClusterName() != "" || b.js.Options().Domain != "" || !b.conn.IsConnected()
}

func (b *Bus) maxPayload() int {
	return max(headerRoom, min(int(b.conn.MaxPayload()), LargestMessage)-headerRoom)
}

func (b *Bus) apiSubject(suffix string) string {
	if domain := b.js.Options().Domain; domain != "" {
		return "$JS." + domain + ".API." + suffix
	}
	return jetstream.DefaultAPIPrefix + suffix
}

func pause(ctx context.Context, delay time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
}
