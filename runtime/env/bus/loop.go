package bus

import (
	"context"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	// inboxSize bounds a node's events. Past it NATS holds messages, up to its own limit, and then drops them.
	inboxSize = 64
	// postedRecords bounds the journal records in a node's inbox.
	postedRecords = 2
)

// Loop is a node's thread. It implements node.Env.
type Loop struct {
	job  *Job
	self node.Address
	log  zerolog.Logger

	ctx        context.Context
	cancel     context.CancelFunc
	inbox      chan func()
	background sync.WaitGroup
	receive    func([]byte)
	parts      joiner
	queue      queue
	pulls      pulls
}

// NewLoop subscribes a node to its messages, which wait until Run.
func (j *Job) NewLoop(ctx context.Context, self node.Address, log zerolog.Logger) (*Loop, error) {
	l := &Loop{
		job: j, self: self, log: log, inbox: make(chan func(), inboxSize), receive: func([]byte) {},
		queue: queue{job: j, tasks: map[int][]queuedTask{}},
	}
	l.ctx, l.cancel = context.WithCancel(ctx)
	err := j.subscribe(l.ctx, self.String(), l.takeMessage)
	if err == nil && self.Role == node.Leader {
		err = j.subscribe(l.ctx, pullsSuffix, l.takePull)
	}
	if err != nil {
		l.cancel()
		return nil, err
	}
	return l, nil
}

func (l *Loop) takeMessage(msg *nats.Msg) {
	payload, whole := l.parts.take(msg)
	if !whole {
		return
	}
	if number, err := strconv.ParseUint(msg.Header.Get(taskHeader), 10, 64); err == nil {
		l.Post(func() { l.takeTask(number, payload) })
	} else {
		l.Post(func() { l.receive(payload) })
	}
}

func (l *Loop) takePull(msg *nats.Msg) {
	if !l.queue.hear(msg.Data) {
		l.Post(func() { l.receive(nil) }) // the node counts it as malformed
	}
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

// beside does blocking work beside the loop, and hands its result to the node.
func beside[T any](l *Loop, work func() (T, error), done func(T, error)) {
	l.background.Go(func() {
		result, err := work()
		if l.ctx.Err() == nil {
			l.job.reportDamage(err)
			l.Post(func() { done(result, err) })
		}
	})
}

func (l *Loop) do(work func() error, done func(error)) {
	beside(l, func() (struct{}, error) { return struct{}{}, work() }, func(_ struct{}, err error) { done(err) })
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
	if err := l.job.send(to, nil, payload); err != nil {
		l.log.Trace().Err(err).Stringer("to", to).Msg("message dropped")
	}
}

// Listen implements node.Env.
func (l *Loop) Listen(receive func([]byte)) { l.receive = receive }

// Append implements node.Env.
func (l *Loop) Append(record []byte, done func(error)) {
	l.do(func() error { return l.job.Append(l.ctx, record) }, done)
}

// Follow implements node.Env. It holds back while the node is busy, since records can be large.
func (l *Loop) Follow(from uint64, each func(uint64, []byte), failed func(error)) {
	posted := make(chan struct{}, postedRecords)
	post := func(seq uint64, record []byte) bool {
		select {
		case posted <- struct{}{}:
		case <-l.ctx.Done():
			return false
		}
		l.Post(func() {
			<-posted
			each(seq, record)
		})
		return true
	}
	l.do(func() error { return l.job.Follow(l.ctx, from, post) }, failed)
}

// Record implements node.Env.
func (l *Loop) Record(seq uint64, done func([]byte, error)) {
	beside(l, func() ([]byte, error) { return l.job.Record(l.ctx, seq) }, done)
}

// Trim implements node.Env.
func (l *Loop) Trim(through uint64) {
	l.try("trim the journal", func() error { return l.job.trim(l.ctx, through) })
}

// PreferLastWorker gives tasks that come one at a time to one worker, which has their pages already.
func (l *Loop) PreferLastWorker() {
	l.queue.mutex.Lock()
	defer l.queue.mutex.Unlock()
	l.queue.sticky = true
}

// Enqueue implements node.Env. Only a leader hears the pulls.
func (l *Loop) Enqueue(region int, task []byte) { l.queue.add(region, task) }

// Save implements node.Env.
func (l *Loop) Save(name string, data []byte, done func(error)) {
	l.do(func() error { return l.job.Save(l.ctx, name, data) }, done)
}

// Load implements node.Env.
func (l *Loop) Load(name string, done func([]byte, error)) {
	beside(l, func() ([]byte, error) { return l.job.Load(l.ctx, name) }, done)
}

// List implements node.Env.
func (l *Loop) List(prefix string, done func([]string, error)) {
	beside(l, func() ([]string, error) { return l.job.List(l.ctx, prefix) }, done)
}

// Delete implements node.Env.
func (l *Loop) Delete(name string) {
	l.try("delete "+name, func() error { return l.job.Delete(l.ctx, name) })
}
