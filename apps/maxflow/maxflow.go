// Package maxflow finds a maximum flow and a minimum cut, by the algorithm of
// "A New Approach to the Maximum-Flow Problem" by Goldberg and Tarjan.
//
// An edge's weight is its capacity. An undirected edge can carry that much either way.
package maxflow

import (
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("maxflow", "a maximum flow and a minimum cut", New())
}

// Program gives each vertex its side of the cut, and the flows on its edges. [Value] sums the flow up.
type Program struct {
	framework.Pipeline[Junction]
	Source string `param:"source" help:"the vertex that the flow leaves (default a DIMACS file's own)"`
	Sink   string `param:"sink" help:"the vertex that the flow reaches (default a DIMACS file's own)"`
}

// Junction is the result at a vertex.
type Junction struct {
	// SinkSide is set if the vertex could still send more to the sink. Of all minimum cuts, that gives the one nearest the sink.
	SinkSide bool
	// Flows go with the graph's Out. On an undirected edge, a flow towards the vertex is negative.
	Flows []float64
}

// Inputs adds up repeated arcs.
func (Program) Inputs() framework.Inputs { return framework.Inputs{Weights: true, Repeated: "sum"} }

// Validate refuses a negative capacity, and anything but two vertices for the source and the sink.
func (p Program) Validate(g *graphs.Graph) error {
	for e := range g.Edges() {
		if e.Weight < 0 {
			return fmt.Errorf("the edge from %q to %q has the capacity %g, which must not be negative", g.Name(e.From), g.Name(e.To), e.Weight)
		}
	}
	if g.Source().HiddenNegatives > 0 {
		return errors.New("a repeated edge has a negative capacity, which it must not: --repeated min finds which")
	}
	_, _, err := p.terminals(g)
	return err
}

func (p Program) terminals(g *graphs.Graph) (source, sink int, err error) {
	source, sink, declared := g.Terminals()
	if !declared && (p.Source == "" || p.Sink == "") {
		return 0, 0, errors.New("maxflow needs a source and a sink, and the graph names none: add -p source=NAME -p sink=NAME")
	}
	source, found := vertexOr(g, p.Source, source)
	if !found {
		return 0, 0, fmt.Errorf("the source %q is not a vertex of the graph", p.Source)
	}
	sink, found = vertexOr(g, p.Sink, sink)
	if !found {
		return 0, 0, fmt.Errorf("the sink %q is not a vertex of the graph", p.Sink)
	}
	if source == sink {
		return 0, 0, fmt.Errorf("the source and the sink are both %q, and must differ", g.Name(source))
	}
	return source, sink, nil
}

func vertexOr(g *graphs.Graph, name string, otherwise int) (v int, found bool) {
	if name == "" {
		return otherwise, true
	}
	return g.Index(name)
}

// Programs lists the steps.
func (Program) Programs() []framework.App {
	return []framework.App{framework.NewApp("widest", "", widest{}), framework.NewApp("push-relabel", "", pushRelabel{})}
}

// Run bounds the flow, and then finds it.
func (p Program) Run(steps *framework.Steps, g *graphs.Graph) ([]Junction, error) {
	source, sink, err := p.terminals(g)
	if err != nil {
		return nil, err
	}
	supply, err := ampleSupply(steps, g, source, sink)
	if err != nil {
		return nil, err
	}
	r, err := framework.Step(steps, g, pushRelabel{Source: source, Sink: sink, Supply: supply})
	if err != nil {
		return nil, err
	}
	junctions := make([]Junction, g.NumVertices())
	for v := range junctions {
		flows := make([]float64, len(g.Out(v)))
		for i, to := range g.Out(v) {
			flows[i], _ = flow.Final(r, v, int(to))
			if !g.Directed() && int(to) < v {
				flows[i] = -flows[i]
			}
		}
		junctions[v] = Junction{SinkSide: r.Values[v].Height < g.NumVertices(), Flows: flows}
	}
	return junctions, nil
}
