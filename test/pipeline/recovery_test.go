package pipeline_test

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/graphs"
)

var negative = predicate.New("negative", predicate.Vertex("7").Below(0))

// counting counts to two, a step at a time. Its second step may be given the pipeline's predicates, and a recovery.
type counting struct {
	framework.Pipeline[int]
	glitches *atomic.Int64 // left
	watches  bool
	recovery framework.Recovery
}

func glitchingOnce(watches bool, recovery framework.Recovery) counting {
	p := counting{glitches: &atomic.Int64{}, watches: watches, recovery: recovery}
	p.glitches.Store(1)
	return p
}

func (p counting) Programs() []framework.App {
	return []framework.App{framework.NewApp("count", "", count{glitches: p.glitches})}
}

func (p counting) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	first, err := framework.Step(steps, g, count{From: make([]int, g.NumVertices()), glitches: p.glitches})
	if err != nil {
		return nil, err
	}
	with := []framework.Option{framework.WithRecovery(p.recovery)}
	if p.watches {
		with = append(with, framework.WithPredicates(steps.Predicates()...))
	}
	second, err := framework.Step(steps, g, count{From: first.Values, glitches: p.glitches}, with...)
	if err != nil {
		return nil, err
	}
	return second.Values, nil
}

// count adds one. Vertex 7 may go from one to minus one instead, as after a bit flip.
type count struct {
	From     []int
	glitches *atomic.Int64
}

func (p count) Init(v framework.Vertex) int { return p.From[v.ID()] }

func (p count) Update(v *framework.Scope[int]) error {
	v.Set(v.Value() + 1)
	if v.Name() == "7" && v.Value() == 2 && p.glitches.Add(-1) >= 0 {
		v.Set(-1)
	}
	return nil
}

func TestAStepRecoversFromAViolation(t *testing.T) {
	t.Parallel()
	g := must(graphs.BarabasiAlbert(vertices, 3, 1))
	for _, recovery := range []struct{ ofPipeline, ofStep framework.Recovery }{{framework.Selective, ""}, {framework.Fail, framework.Restart}} {
		p := glitchingOnce(true, recovery.ofStep)
		dir := t.TempDir()
		result := must(framework.Run(t.Context(), g, p,
			framework.WithPredicates(negative), framework.WithRecovery(recovery.ofPipeline), framework.WithData(dir)))
		if result.Values[7] != 2 || result.Stats.PredicateViolations != 1 {
			t.Errorf("%+v: got %v, with %+v", recovery, result.Values, result.Stats)
		}
		if err := framework.Verify(t.Context(), dir, p); err != nil {
			t.Error(err)
		}
	}
}

func TestTheResultIsHeldToThePredicates(t *testing.T) {
	t.Parallel()
	g := must(graphs.BarabasiAlbert(vertices, 3, 1))
	result := must(framework.Run(t.Context(), g, glitchingOnce(false, ""), framework.WithPredicates(negative)))
	if result.Values[7] != -1 || result.Stats.PredicateViolations != 1 {
		t.Errorf("got %v, with %+v", result.Values, result.Stats)
	}
	_, err := framework.Run(t.Context(), g, glitchingOnce(false, ""), framework.WithPredicates(negative), framework.WithRecovery(framework.Rollback))
	if err == nil || !strings.Contains(err.Error(), `"negative" is violated by the pipeline's result`) {
		t.Errorf("got %v", err)
	}
}
