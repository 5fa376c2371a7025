// Package msf finds a minimum spanning forest by Borůvka's algorithm: each tree takes its
// lightest edge to another, and the trees so joined become the vertices of the next step.
//
// Direction is ignored, so of two opposite arcs the lighter counts. Weights may be negative.
package msf

import (
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("msf", "a minimum spanning forest", New()) }

// Program gives each vertex the ID of its parent in the forest. A tree's root is its first vertex,
// and its own parent. [Edges] lists the forest.
type Program struct{ framework.Pipeline[int] }

// Inputs keeps the lightest of repeated edges.
func (Program) Inputs() framework.Inputs { return framework.Inputs{Weights: true, Repeated: "min"} }

// Programs lists the one kind of step.
func (Program) Programs() []framework.App {
	return []framework.App{framework.NewApp("join", "", join{})}
}

// Run joins trees until no edge is left between two. Each step at least halves their number.
func (Program) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	f := newForest(g)
	for trees := g; trees.NumEdges() > 0; {
		joined, err := framework.Step(steps, trees, join{})
		if err != nil {
			return nil, err
		}
		trees, err = f.contract(joined.Values)
		if err != nil {
			return nil, err
		}
	}
	return f.parents(), nil
}

// forest is the edges of a graph that have been taken so far.
type forest struct {
	graph *graphs.Graph
	edges [][2]int
	// tree gives each vertex's tree, as a vertex of the coming step's graph, or finished.
	tree []int32
}

// finished stands for a tree that spans its component.
const finished = -1

func newForest(g *graphs.Graph) *forest {
	f := &forest{graph: g, tree: make([]int32, g.NumVertices())}
	for v := range f.tree {
		f.tree[v] = int32(v)
	}
	return f
}

// contract takes the edges that a step chose, and returns the graph of the trees that can still grow.
func (f *forest) contract(links []link) (*graphs.Graph, error) {
	next := graphs.NewBuilder(false)
	next.MergeRepeated("min")
	becomes := slices.Repeat([]int32{finished}, len(links)) // by root
	vertexOf := func(root int32) int {
		if becomes[root] == finished {
			becomes[root] = int32(next.AddVertex(strconv.Itoa(int(root))))
		}
		return int(becomes[root])
	}
	// Of two trees that chose each other, the root leaves the edge to the other.
	taken := make([]bool, len(links))
	chose := func(a, b int32, weight float64) bool {
		return links[a].Nearest == b && links[a].Weight == weight && links[a].Root != a && !taken[a]
	}
	for e := range f.graph.Edges() {
		switch a, b := f.tree[e.From], f.tree[e.To]; {
		case a == b:
		case links[a].Root != links[b].Root:
			next.AddWeightedEdge(vertexOf(links[a].Root), vertexOf(links[b].Root), e.Weight)
		case chose(a, b, e.Weight):
			taken[a] = true
			f.edges = append(f.edges, [2]int{e.From, e.To})
		case chose(b, a, e.Weight):
			taken[b] = true
			f.edges = append(f.edges, [2]int{e.From, e.To})
		}
	}
	for v, tree := range f.tree {
		if tree != finished {
			f.tree[v] = becomes[links[tree].Root]
		}
	}
	return next.Build()
}

// parents hangs each tree from its first vertex, by plucking leaves: a leaf's one neighbour is its parent.
func (f *forest) parents() []int {
	degrees := make([]int32, len(f.tree))
	neighbors := make([]int, len(f.tree)) // the sum of their IDs
	for _, ends := range f.edges {
		for i, v := range ends {
			degrees[v]++
			neighbors[v] += ends[1-i]
		}
	}
	// From the last vertex down, and never ahead of it, so that a tree's first is the one that remains.
	for last := len(degrees) - 1; last >= 0; last-- {
		if degrees[last] == 0 {
			neighbors[last] = last
		}
		for leaf := last; leaf >= last && degrees[leaf] == 1; leaf = neighbors[leaf] {
			degrees[leaf]--
			degrees[neighbors[leaf]]--
			neighbors[neighbors[leaf]] -= leaf
		}
	}
	return neighbors
}
