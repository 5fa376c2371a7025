package kv

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Regions is the number of regions. Server i is in region i modulo Regions.
const Regions = wan.Regions

// ErrClosed reports the use of a store or a client that has been closed.
var ErrClosed = errors.New("kv: closed")

// Store is a running store. It is safe for concurrent use.
type Store struct {
	spec    *job.Spec
	resolve Resolver
	engine  *cluster.Cluster

	ctx      context.Context
	cancel   context.CancelFunc
	control  *endpoint // at the leader's address, to which the predicate monitors report
	reporter *reporter

	mutex   sync.Mutex
	stop    func() // the servers
	clients map[*Client]struct{}
	made    [Regions]uint64
}

// Open starts a store.
func Open(with ...Option) (*Store, error) {
	var o options
	for _, option := range with {
		option(&o)
		if o.err != nil {
			return nil, o.err
		}
	}
	settings, err := o.settings.Resolved()
	if err != nil {
		return nil, err
	}
	s := &Store{spec: &job.Spec{ID: "kv", Settings: settings}, resolve: o.resolve, reporter: newReporter(), clients: map[*Client]struct{}{}}
	if s.engine, err = cluster.Embed(server.Config{Log: zerolog.Nop()}); err != nil {
		return nil, err
	}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	if s.control, err = s.connect(node.Leaders, s.reporter); err == nil {
		s.stop, err = s.engine.HostJob(s.ctx, s.spec, cluster.Host{Replica: func(int) bool { return true }})
	}
	if err != nil {
		s.cancel()
		return nil, errors.Join(err, s.engine.Close())
	}
	return s, nil
}

// NewClient returns a client in a region, from 0 to Regions-1. It reads from the nearest
// replicas. Without a WAN all are equally near, and the clients are shared among them.
func (s *Store) NewClient(region int) (*Client, error) {
	if region < 0 || region >= Regions {
		return nil, fmt.Errorf("kv: region is %d, and must be from 0 to %d", region, Regions-1)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.ctx.Err() != nil {
		return nil, ErrClosed
	}
	endpoint, err := s.connect(node.Address{Role: node.Client, ID: s.made[region]*Regions + uint64(region)}, nil)
	if err != nil {
		return nil, err
	}
	s.made[region]++
	c := &Client{store: s, endpoint: endpoint}
	s.clients[c] = struct{}{}
	return c, nil
}

// Close stops the store and its clients, and closes the channel of [Store.Reports].
func (s *Store) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.ctx.Err() != nil {
		return nil
	}
	s.cancel()
	for c := range s.clients {
		c.endpoint.close()
	}
	s.control.close()
	s.stop()
	s.reporter.close()
	return s.engine.Close()
}
