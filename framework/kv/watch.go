package kv

import (
	"context"
	"errors"
	"fmt"
	"slices"

	public "github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// perWatch is how many predicates travel in one message, so that no replica pauses for long.
const perWatch = 256

var errNoMonitors = errors.New("kv: the store was opened without monitors")

// Watch starts monitoring predicates over keys, each in place of any of its name.
// If one of them is wrong, none is started.
func (s *Store) Watch(ctx context.Context, predicates ...public.Predicate) error {
	added := make([]predicate.Predicate, len(predicates))
	named := map[string]bool{}
	for i, p := range predicates {
		added[i] = predicate.Predicate(p)
		if err := s.checkPredicate(added[i]); err != nil {
			return err
		}
		if named[p.Name] {
			return fmt.Errorf("two predicates are named %q", p.Name)
		}
		named[p.Name] = true
	}
	for some := range slices.Chunk(added, perWatch) {
		if err := s.change(ctx, &wire.Watch{Add: some}); err != nil {
			return err
		}
	}
	return nil
}

// Unwatch stops monitoring the predicates with these names, if there are any.
func (s *Store) Unwatch(ctx context.Context, names ...string) error {
	return s.change(ctx, &wire.Watch{Remove: slices.Clone(names)})
}

func (s *Store) change(ctx context.Context, change *wire.Watch) error {
	if !store.Monitored(s.spec) {
		return errNoMonitors
	}
	return s.control.call(ctx, func(f *node.Fiber) error { return s.control.client.Watch(f, change) })
}

// checkPredicate also refuses one that could never be reported.
func (s *Store) checkPredicate(p predicate.Predicate) error {
	if err := p.Validate(); err != nil {
		return err
	}
	ring := store.RingOf(s.spec)
	for _, clause := range p.Clauses {
		for _, term := range clause.Terms() {
			if slices.ContainsFunc(term, func(c predicate.Condition) bool { return c.Vertex }) {
				return fmt.Errorf("predicate %q names a vertex, and this store has only keys", p.Name)
			}
			holders := 0
			for server := range ring.Servers {
				if !slices.ContainsFunc(term, func(c predicate.Condition) bool { return !ring.HoldsKey(server, c.Name) }) {
					holders++
				}
			}
			if need := max(1, p.Views); holders < need {
				return fmt.Errorf("predicate %q could never be seen: it needs %d of the replicas to hold %q and the keys in its view, and %d do",
					p.Name, need, term[0].Name, holders)
			}
		}
	}
	return nil
}

// Reports gives each violation, and each span in which the monitors could not tell.
// It never slows the store: past 16,384 unread reports, an [Unknown] stands for the rest.
func (s *Store) Reports() <-chan Report { return s.reporter.reports }

// Settle returns once the monitors have checked every Put that returned before it, as
// far as the replicas have them, and what they found has gone to [Store.Reports].
func (s *Store) Settle(ctx context.Context) error {
	if !store.Monitored(s.spec) {
		return errNoMonitors
	}
	return s.control.call(ctx, func(f *node.Fiber) error {
		node.Await(f, s.reporter.settle)
		return nil
	})
}
