package programtest_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
)

type quiet = *framework.Quiet[int]

var (
	tickets   = framework.NewSharedTotals()
	ticketing = framework.Traits{SharedTotals: []*framework.SharedTotals{tickets}}
)

// twoPhases calls between once, and then runs every vertex again.
type twoPhases struct {
	funcs
	between func(quiet)
}

func (p twoPhases) NextPhase(job quiet) error {
	if job.Phase() == 0 {
		p.between(job)
		job.SignalAll()
	}
	return nil
}

func TestWiderTransactionsAreSerialUnderEverySchedule(t *testing.T) {
	g := sample(t)
	draw := funcs{traits: ticketing, update: func(v scope) {
		v.At(v.NumVertices() - 1 - v.ID()).Set(int(tickets.Get(v, 0)))
		tickets.Add(v, 0, 1)
	}}
	got := programtest.Run(t, g, twoPhases{draw, func(job quiet) { tickets.Add(job, 0, 1000) }})
	slices.Sort(got)
	for i, ticket := range got {
		if want := g.NumVertices() + 1000 + i; ticket != want {
			t.Fatalf("got the tickets %v, want %d in place %d", got, want, i)
		}
	}
}

func TestFaultsInWiderTransactionsAreCaught(t *testing.T) {
	const replayDiffers = "keeps hidden state or is not deterministic"
	for name, c := range map[string]struct {
		program framework.Program[int]
		want    string
	}{
		"an unknown vertex":   {funcs{update: func(v scope) { v.At(60) }}, "it asked for vertex 60"},
		"a bad key":           {funcs{traits: ticketing, update: func(v scope) { tickets.Get(v, -1) }}, "the key of a shared total is -1"},
		"a random vertex":     {funcs{update: func(v scope) { v.At(rand.IntN(60)).Set(-1) }}, replayDiffers},
		"a random key":        {funcs{traits: ticketing, update: func(v scope) { tickets.Add(v, rand.IntN(60), 1) }}, replayDiffers},
		"a random amount":     {funcs{traits: ticketing, update: func(v scope) { tickets.Add(v, 0, rand.Float64()) }}, replayDiffers},
		"a random next phase": {twoPhases{between: func(job quiet) { job.At(0).Set(rand.Int()) }}, replayDiffers},
		"a random total in Init": {funcs{traits: ticketing, init: func(v framework.Vertex) int {
			tickets.Add(v, 0, rand.Float64())
			return 0
		}}, "Init is not deterministic"},
		"a result that depends on where parts end": {funcs{traits: framework.Traits{Synchronous: true, RunsOn: true}, update: func(v scope) {
			v.Set(sum(v))
		}}, "depends on the schedule"},
	} {
		t.Run(name, func(t *testing.T) {
			f := &failures{T: t}
			programtest.Run(f, sample(t), c.program)
			if !strings.Contains(f.message, c.want) {
				t.Errorf("got %q, want %q", f.message, c.want)
			}
		})
	}
}
