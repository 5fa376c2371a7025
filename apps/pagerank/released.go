package pagerank

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// Supersedes keeps the first version, for the jobs that it started.
func (p Program) Supersedes() []framework.Program[float64] {
	return []framework.Program[float64]{released{p.Iterations, p.Damping, p.Tolerance}}
}

// released ignores weights, self-loops and inputs.
type released struct {
	Iterations int     `param:"iterations"`
	Damping    float64 `param:"damping"`
	Tolerance  float64 `param:"tolerance"`
}

func (p released) current() Program {
	return Program{Iterations: p.Iterations, Damping: p.Damping, Tolerance: p.Tolerance}
}

func (released) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{dangling, moved}}
}

func (released) Init(v framework.Vertex) float64 {
	return 1 / float64(v.NumVertices()) / float64(max(1, v.OutDegree()))
}

func (p released) Update(v *framework.Scope[float64]) error {
	ways := float64(max(1, v.OutDegree()))
	before := v.Value() * ways
	rank := before
	if v.Round() > 0 {
		received := 0.0
		for _, share := range v.In() {
			received += share
		}
		rank = p.Damping*received + (1-p.Damping+p.Damping*dangling.Total(v))/float64(v.NumVertices())
		if p.current().isLast(v) {
			v.Set(rank)
			return nil
		}
		v.Set(rank / ways)
		if p.Iterations == 0 {
			moved.Add(v, math.Abs(rank-before))
		}
	}
	if v.OutDegree() == 0 {
		dangling.Add(v, rank)
	}
	v.Signal()
	return nil
}

func (p released) Check(r *framework.Result[float64]) error {
	return p.current().check(r, nil)
}

func (p released) Describe(r *framework.Result[float64]) string { return p.current().Describe(r) }
