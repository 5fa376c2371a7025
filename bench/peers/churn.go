package main

import (
	"fmt"
	"math/rand/v2"
	"sort"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// churn draws edges to add to an undirected graph and to remove from it, in turn, and none twice.
type churn struct {
	graph  *graphs.Graph
	random *rand.Rand
	drawn  map[[2]int]edgeChange
}

type edgeChange struct {
	removes  bool
	from, to string
	weight   int
}

func newChurn(g *graphs.Graph) *churn {
	return &churn{graph: g, random: rand.New(rand.NewPCG(1, 1)), drawn: map[[2]int]edgeChange{}}
}

func (c *churn) draw(count int) (changes []edgeChange) {
	g := c.graph
	for len(changes) < count {
		removes := len(c.drawn)%2 == 1
		from, to := c.randomPair(removes)
		pair := [2]int{min(from, to), max(from, to)}
		_, there := g.EdgeIndex(from, to)
		if _, again := c.drawn[pair]; again || from == to || there != removes {
			continue
		}
		change := edgeChange{removes: removes, from: g.Name(from), to: g.Name(to), weight: 1}
		if g.Weighted() {
			change.weight += c.random.IntN(heaviestEdge)
		}
		c.drawn[pair] = change
		changes = append(changes, change)
	}
	return changes
}

// randomPair makes every edge as likely as any other, or else every pair of vertices.
func (c *churn) randomPair(joined bool) (from, to int) {
	g := c.graph
	if !joined {
		return c.random.IntN(g.NumVertices()), c.random.IntN(g.NumVertices())
	}
	index := c.random.IntN(g.NumEdgeIndices() - len(g.SelfLoops()))
	from = sort.Search(g.NumVertices(), func(v int) bool { return g.FirstEdge(v) > index }) - 1
	return from, int(g.Out(from)[index-g.FirstEdge(from)])
}

// check tests that a graph is the first one with all that was drawn.
func (c *churn) check(changed *graphs.Graph) error {
	for _, e := range c.drawn {
		from, _ := changed.Index(e.from)
		to, _ := changed.Index(e.to)
		if _, there := changed.EdgeIndex(from, to); there == e.removes {
			return fmt.Errorf("the job's graph lacks the change %q", e.line())
		}
	}
	if want := c.graph.NumEdges() + len(c.drawn)%2; changed.NumEdges() != want {
		return fmt.Errorf("the job's graph has %d edges, and should have %d", changed.NumEdges(), want)
	}
	return nil
}

func (e edgeChange) operation() framework.Operation {
	if e.removes {
		return framework.RemoveEdge(e.from, e.to)
	}
	return framework.SetEdge(e.from, e.to, float64(e.weight))
}

func (e edgeChange) line() string {
	if e.removes {
		return fmt.Sprintln("-", e.from, e.to)
	}
	return fmt.Sprintln("+", e.from, e.to, e.weight)
}
