// Package pagerank ranks vertices by power iteration, as LDBC Graphalytics defines it.
package pagerank

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{Damping: 0.85, Tolerance: 1e-6, fromNew: true} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("pagerank", "PageRank, with ranks that sum to 1", New())
}

// Program ignores weights, and shares the rank of a vertex with no edge out among all.
//
// Until the last round a vertex holds its rank divided by its edges out, which is all that neighbours need.
type Program struct {
	Iterations int     `param:"iterations" help:"run exactly so many; 0 runs until the tolerance is met"`
	Damping    float64 `param:"damping" help:"the chance of following an edge, not jumping"`
	Tolerance  float64 `param:"tolerance" help:"stop once an iteration moves less rank than this, summed over all vertices"`

	fromNew bool // tells a damping of 0 that was chosen from one that was left out
}

var dangling, moved = framework.Sum[float64](), framework.Sum[float64]()

// Traits makes each round an iteration, but for round 0, which only totals the dangling rank.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{dangling, moved}}
}

// Validate refuses parameters with which the ranks might never settle.
func (p Program) Validate(*graphs.Graph) error {
	switch {
	case p.Damping < 0 || p.Damping >= 1:
		return fmt.Errorf("damping is %g, and must be at least 0 and less than 1", p.Damping)
	case p.Iterations < 0:
		return fmt.Errorf("iterations is %d, and must not be negative", p.Iterations)
	case p.Iterations == 0 && p.Tolerance < 1e-14:
		return fmt.Errorf("tolerance is %g, and must be at least 1e-14 unless iterations is set", p.Tolerance)
	case p.Damping == 0 && !p.fromNew:
		return errors.New("damping is not set, so edges would not count: start from pagerank.New(), or set Damping to 0.85")
	}
	return nil
}

// Init gives each vertex an equal rank.
func (Program) Init(v framework.Vertex) float64 {
	return 1 / float64(v.NumVertices()) / float64(max(1, v.OutDegree()))
}

// Update sums the shares that come in.
func (p Program) Update(v *framework.Scope[float64]) error {
	edges := v.OutDegree()
	ways := float64(max(1, edges))
	rank := v.Value() * ways
	if v.Round() > 0 {
		before, received := rank, 0.0
		for _, share := range v.In() {
			received += share
		}
		rank = p.rank(received, dangling.Total(v), v.NumVertices())
		if v.Round() == p.Iterations || p.Iterations == 0 && v.Round() > 1 && moved.Total(v) < p.Tolerance {
			v.Set(rank)
			return nil
		}
		if v.Set(rank / ways); p.Iterations == 0 {
			moved.Add(v, math.Abs(rank-before))
		}
	}
	if edges == 0 {
		dangling.Add(v, rank)
	}
	v.Signal()
	return nil
}

func (p Program) rank(received, dangling float64, vertices int) float64 {
	return p.Damping*received + (1-p.Damping+p.Damping*dangling)/float64(vertices)
}
