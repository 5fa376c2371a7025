// Package lcc finds each vertex's local clustering coefficient, as LDBC Graphalytics defines it.
package lcc

import "github.com/sanguine-graph/sanguine/framework"

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("lcc", "local clustering coefficients", New()) }

// Program finds the share of the ordered pairs of a vertex's neighbours that have an edge from the first to the second.
type Program struct{}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

var (
	edgeEnds = framework.Sum[int64]()
	paths    = framework.Sum[int64]() // of two edges
)

// Traits makes the rounds synchronous, so that they take no locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{edgeEnds, paths}, Version: "2"}
}

// Init gives the coefficient of a vertex with fewer than two neighbours.
func (Program) Init(framework.Vertex) float64 { return 0 }

// Update sizes up the graph in the first round, and counts in the second.
func (Program) Update(v *framework.Scope[float64]) error {
	if v.Round() > 0 {
		countAround(v)
		return nil
	}
	degree := int64(v.Degree())
	edgeEnds.Add(v, degree)
	paths.Add(v, degree*degree)
	return nil
}

// NextPhase chooses how to count. Where hubs dominate, one count over the whole graph does far less work.
func (Program) NextPhase(job *framework.Quiet[float64]) error {
	if job.Rounds() > 1 {
		return nil
	}
	ends := edgeEnds.Total(job)
	if paths.Total(job) > hubDegree*ends && ends <= mostEdgeEnds && !job.At(0).Directed() {
		countWhole(job)
	} else {
		job.SignalAll()
	}
	return nil
}

// countAround counts the edges between each neighbour and those of greater degree. So a pair
// is looked up once, in the shorter of its two lists, and a hub costs its neighbours little.
func countAround(v *framework.Scope[float64]) {
	if v.Degree() < 2 {
		return
	}
	ahead := neighborsOf(v.Vertex)
	links := 0
	for ahead.len() > 1 {
		n := ahead.takeLeast()
		links += ahead.linksWith(n)
	}
	ahead.release()
	if links > 0 {
		v.Set(coefficient(links, v.Degree()))
	}
}

func coefficient(links, degree int) float64 {
	return float64(links) / max(1, float64(degree)*float64(degree-1))
}
