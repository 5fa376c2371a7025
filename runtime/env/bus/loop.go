package bus

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	// inboxSize bounds a node's events. Past it NATS holds messages, up to its own limit, and then drops them.
	inboxSize       = 64
	maxPendingBytes = 256 << 20
)

// Loop is a node's thread. It implements node.Env.
type Loop struct {
	job *Job
	log zerolog.Logger

	ctx          context.Context
	cancel       context.CancelFunc
	inbox        chan func()
	background   sync.WaitGroup
	subscription *nats.Subscription
	receive      func([]byte)
	pullers      []*puller // idle ones
}

// NewLoop subscribes a node to its messages, which wait until Run.
func (j *Job) NewLoop(ctx context.Context, self node.Address, log zerolog.Logger) (_ *Loop, err error) {
	l := &Loop{job: j, log: log, inbox: make(chan func(), inboxSize), receive: func([]byte) {}}
	l.ctx, l.cancel = context.WithCancel(ctx)
	var parts joiner
	l.subscription, err = j.conn.Subscribe(j.Subject(self.String()), func(msg *nats.Msg) {
		if payload, whole := parts.take(msg); whole {
			l.Post(func() { l.receive(payload) })
		}
	})
	if err == nil {
		err = l.subscription.SetPendingLimits(nats.DefaultSubPendingMsgsLimit, maxPendingBytes)
	}
	if err != nil {
		l.cancel()
		return nil, err
	}
	return l, nil
}

// Run makes the node's callbacks until the loop's context ends.
func (l *Loop) Run() {
	defer l.background.Wait()
	defer l.cancel()
	for {
		select {
		case event := <-l.inbox:
			event()
		case <-l.ctx.Done():
			_ = l.subscription.Unsubscribe() // it fails only when the connection has closed
			return
		}
	}
}

// Post runs a function on the node's thread, unless the loop ends first. It is for other goroutines.
func (l *Loop) Post(event func()) {
	select {
	case l.inbox <- event:
	case <-l.ctx.Done():
	}
}

// call does blocking work beside the loop, and hands its result to the node.
func call[T any](l *Loop, work func() (T, error), done func(T, error)) {
	l.background.Go(func() {
		if result, err := work(); l.ctx.Err() == nil {
			l.Post(func() { done(result, err) })
		}
	})
}

func (l *Loop) do(work func() error, done func(error)) {
	call(l, func() (struct{}, error) { return struct{}{}, work() }, func(_ struct{}, err error) { done(err) })
}

// try does work whose failure the protocol repairs by itself.
func (l *Loop) try(what string, work func() error) {
	l.background.Go(func() {
		if err := work(); err != nil && l.ctx.Err() == nil {
			l.log.Debug().Err(err).Msg("could not " + what)
		}
	})
}

// Now implements node.Env.
func (l *Loop) Now() time.Time { return time.Now() }

// After implements node.Env.
func (l *Loop) After(delay time.Duration, fire func()) {
	time.AfterFunc(delay, func() { l.Post(fire) })
}

// Send implements node.Env.
func (l *Loop) Send(to node.Address, payload []byte) {
	if err := l.job.send(l.job.Subject(to.String()), payload); err != nil {
		l.log.Trace().Err(err).Stringer("to", to).Msg("message dropped")
	}
}

// Listen implements node.Env.
func (l *Loop) Listen(receive func([]byte)) { l.receive = receive }

// Append implements node.Env.
func (l *Loop) Append(record []byte, done func(error)) {
	l.do(func() error { return l.job.Append(l.ctx, record) }, done)
}

// Follow implements node.Env.
func (l *Loop) Follow(from uint64, each func(uint64, []byte), failed func(error)) {
	l.do(func() error {
		return l.job.Follow(l.ctx, from, func(seq uint64, record []byte) bool {
			l.Post(func() { each(seq, record) })
			return true
		})
	}, failed)
}

// Trim implements node.Env.
func (l *Loop) Trim(through uint64) {
	l.try("trim the journal", func() error { return l.job.trim(l.ctx, through) })
}

// Enqueue implements node.Env.
func (l *Loop) Enqueue(region int, task []byte) {
	l.try("queue a task", func() error { return l.job.enqueue(l.ctx, region, task) })
}

// Pull implements node.Env.
func (l *Loop) Pull(region int, got func([]byte)) {
	p := &puller{job: l.job, region: region}
	if idle := len(l.pullers); idle > 0 && l.pullers[idle-1].region == region {
		p, l.pullers = l.pullers[idle-1], l.pullers[:idle-1]
	}
	call(l, func() ([]byte, error) { return p.next(l.ctx) }, func(task []byte, _ error) {
		l.pullers = append(l.pullers, p)
		got(task)
	})
}

// Save implements node.Env.
func (l *Loop) Save(name string, data []byte, done func(error)) {
	l.do(func() error { return l.job.Save(l.ctx, name, data) }, done)
}

// Load implements node.Env.
func (l *Loop) Load(name string, done func([]byte, error)) {
	call(l, func() ([]byte, error) { return l.job.loadShared(l.ctx, name) }, done)
}

// List implements node.Env.
func (l *Loop) List(prefix string, done func([]string, error)) {
	call(l, func() ([]string, error) { return l.job.List(l.ctx, prefix) }, done)
}

// Delete implements node.Env.
func (l *Loop) Delete(name string) {
	l.try("delete "+name, func() error { return l.job.deleteObject(l.ctx, name) })
}
