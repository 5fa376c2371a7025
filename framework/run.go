package framework

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/dominikbraun/graph"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Run runs a program on a graph, with an embedded NATS server, store, monitor and workers.
// If the program's check fails, it returns the result too, and an error that is [ErrCheck].
func Run[V any](ctx context.Context, g *graphs.Graph, p Program[V], with ...Option) (_ *Result[V], err error) {
	var o options
	for _, option := range with {
		if option(&o); o.err != nil {
			return nil, o.err
		}
	}
	unnamed := app[V]{name: typeName(p), program: p}
	planned, err := plan.New(unnamed, nil, program.Input{Graph: g, Values: o.input, Predicates: o.predicates}, o.settings)
	if err != nil {
		return nil, err
	}
	engine, err := cluster.Embed(server.Config{Data: o.data, Log: zerolog.Nop()})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	finished, status, err := engine.Run(ctx, planned, cluster.EveryRole(planned.Spec, unnamed), func(status job.Status) {
		if o.progress != nil {
			o.progress(statsOf(status))
		}
	})
	if err != nil {
		return nil, err
	}
	_, err = finished.Check()
	result := finished.(typedResult[V]).result
	result.Stats = statsOf(status)
	return result, err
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
	engine, err := cluster.Embed(server.Config{Data: dir, MustExist: true, Log: zerolog.Nop()})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	entry, err := engine.Find(ctx, "")
	if err != nil {
		return err
	}
	configured, err := cluster.ProgramFor(entry.Spec, []program.App{app[V]{name: entry.Spec.App, program: p}})
	if err != nil {
		return err
	}
	stored, err := engine.Archive(entry.Spec)
	if err != nil {
		return err
	}
	report, err := inspect.Verify(ctx, stored, configured)
	if err == nil && !report.Ended {
		return errors.New("job " + entry.Spec.ID + " has not finished")
	}
	return err
}

func typeName[V any](p Program[V]) string {
	if p == nil {
		return "program"
	}
	return strings.TrimPrefix(reflect.TypeOf(p).String(), "*")
}
