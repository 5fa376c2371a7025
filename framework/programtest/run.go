package programtest

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// T is the part of [testing.TB] that Run uses.
type T interface {
	Helper()
	Logf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Run tests a program on a graph, and returns each vertex's last value, by ID. Unless the
// program is synchronous, schedules may rightly give different values: these are the first one's.
// They are of the graph as it was given, before any change.
func Run[V any](t T, g *graphs.Graph, p framework.Program[V], with ...Option) []V {
	t.Helper()
	o := options{seed: uint64(rand.Uint32()), schedules: 8}
	if _, repairs := p.(framework.Repairer[V]); repairs {
		o.changes = defaultChanges
	}
	for _, option := range with {
		option(&o)
	}
	t.Logf("programtest: seed %d", o.seed)
	result, err := test(g, p, o)
	if err != nil {
		t.Fatalf("programtest: %v\nTo repeat the schedules, pass programtest.WithSeed(%d).", err, o.seed)
	}
	return result
}

func test[V any](g *graphs.Graph, p framework.Program[V], o options) ([]V, error) {
	if o.schedules < 1 {
		return nil, fmt.Errorf("there are %d schedules, and there must be at least 1", o.schedules)
	}
	app := program.Handle(framework.NewApp(fmt.Sprintf("%T", p), "", p)).App()
	input := program.Input{Graph: g, Values: o.input}
	random := rand.New(rand.NewPCG(o.seed, 0))
	fields := fingerprintOf(p)
	if pipeline, ok := app.(program.PipelineApp); ok {
		return testPipeline[V](pipeline, input, o, func() error { return fields.checkUnchanged(p) })
	}
	var trials []*trial
	for len(trials) < o.schedules && (len(trials) == 0 || trials[len(trials)-1].failure == nil) {
		next, err := newTrial(app, input, o.maxRounds, random)
		if err == nil {
			err = cmp.Or(next.checkStart(), next.run(random))
		}
		// A changed field comes first, as it would be the cause of the rest.
		if err := cmp.Or(fields.checkUnchanged(p), err); err != nil {
			return nil, err
		}
		trials = append(trials, next)
	}
	// From the most telling diagnosis to the least.
	for _, check := range []func(*trial) error{
		func(t *trial) error { return t.recorder.checkMerging(random) },
		func(t *trial) error { return t.checkSameResult(trials[0]) },
		(*trial).checkReplay,
		(*trial).checkResult,
	} {
		for _, t := range trials {
			if err := check(t); err != nil {
				return nil, err
			}
		}
	}
	if o.changes > 0 {
		if err := cmp.Or(testChanges(app, input, o, random), fields.checkUnchanged(p)); err != nil {
			return nil, err
		}
	}
	return decode[V](trials[0])
}

// decode follows checkResult, which has decoded the same values.
func decode[V any](t *trial) ([]V, error) {
	codec, err := values.For[V]()
	if err != nil {
		return nil, err
	}
	result := make([]V, len(t.plan.Layout.Position))
	for v, position := range t.plan.Layout.Position {
		result[v] = codec.Decode(t.final.Cells.Value(position))
	}
	return result, nil
}
