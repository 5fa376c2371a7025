package kv

import (
	"context"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// maxCalls is how many calls one client has under way. More wait their turn.
const maxCalls = 256

// endpoint lets any goroutine use a store client, which belongs to one node's thread.
type endpoint struct {
	ctx    context.Context // ends when it is closed
	close  func()
	calls  chan struct{}
	post   func(func())
	fibers node.Fibers
	client *store.Client
}

// connect starts a node. If it has a reporter, that takes the predicate monitors' messages.
func (s *Store) connect(self node.Address, r *reporter) (*endpoint, error) {
	ctx, cancel := context.WithCancel(s.ctx)
	e := &endpoint{ctx: ctx, calls: make(chan struct{}, maxCalls)}
	started := make(chan struct{})
	start := func(env node.Env, post func(func())) func() {
		defer close(started)
		e.post = post
		e.client = store.NewClient(env, s.spec, nil, self)
		if r != nil {
			r.start(env, s.spec)
		}
		wire.Listen(env, new(uint64), func(m wire.Envelope) {
			if r == nil || !r.receive(m) {
				e.client.Receive(m)
			}
		})
		return e.fibers.Stop
	}
	stop, err := s.engine.HostJob(ctx, s.spec, cluster.Host{Others: []cluster.Other{{Address: self, Start: start}}})
	if err != nil {
		cancel()
		return nil, err
	}
	e.close = func() {
		cancel()
		stop()
	}
	<-started
	return e, nil
}

// call runs work on the node's thread. If ctx ends first the work goes on, so
// the caller may read what work writes only when there is no error.
func (e *endpoint) call(ctx context.Context, work func(*node.Fiber) error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	done := make(chan error, 1)
	select {
	case e.calls <- struct{}{}:
		e.post(func() {
			e.fibers.Go(func(f *node.Fiber) {
				done <- work(f)
				<-e.calls
			})
		})
	case <-ctx.Done():
	case <-e.ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-e.ctx.Done():
		return ErrClosed
	}
}
