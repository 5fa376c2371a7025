package framework

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/dominikbraun/graph"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Run runs a program on a graph, with an embedded NATS server, store, leader and workers.
// If the program's check fails, it returns the result too, and an error that is [ErrCheck].
// For many jobs on one engine, or for a fleet, see [Client].
func Run[V any](ctx context.Context, g *graphs.Graph, p Program[V], with ...Option) (_ *Result[V], err error) {
	r, err := newRequest(typeName(p), g, p, nil, with)
	if err != nil {
		return nil, err
	}
	client, err := Open(ctx, Config{Data: r.data, Logger: r.logger})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, client.Close()) }()
	submitted, err := submit[V](ctx, client, r)
	if err != nil {
		return nil, err
	}
	return submitted.Result(ctx)
}

// request is a job that is planned, and so free of the mistakes that can be found before any work.
type request struct {
	options
	app  program.App
	plan *plan.Plan
}

func newRequest[V any](name string, g *graphs.Graph, p Program[V], params map[string]string, with []Option) (*request, error) {
	o, err := optionsOf(with)
	if err != nil {
		return nil, err
	}
	r := &request{options: o, app: newApp(name, "", p)}
	r.plan, err = plan.New(r.app, params, program.Input{Graph: g, Values: o.input, Predicates: o.predicates}, o.settings)
	return r, err
}

// RunKeyed is [Run] on a graph of github.com/dominikbraun/graph, with the values keyed by its hashes.
func RunKeyed[K comparable, T, V any](ctx context.Context, g graph.Graph[K, T], p Program[V], with ...Option) (map[K]V, error) {
	converted, hashes, err := graphs.FromDominik(g)
	if err != nil {
		return nil, err
	}
	result, err := Run(ctx, converted, p, with...)
	if result == nil {
		return nil, err
	}
	keyed := make(map[K]V, len(hashes))
	for v, hash := range hashes {
		keyed[hash] = result.Values[v]
	}
	return keyed, err
}

// Verify replays the latest job in a data folder on one thread, with the parameters that it ran with.
// It returns an error that names the first update that differs. A job long enough to
// have trimmed its journal is replayed from its oldest snapshot.
func Verify[V any](ctx context.Context, dir string, p Program[V]) (err error) {
	client, err := open(ctx, Config{}, server.Config{Data: dir, MustExist: true})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, client.Close()) }()
	latest, err := Attach(ctx, client, "", p)
	if err != nil {
		return err
	}
	return latest.Verify(ctx)
}

func typeName[V any](p Program[V]) string {
	if p == nil {
		return "program"
	}
	return strings.TrimPrefix(reflect.TypeOf(p).String(), "*")
}
