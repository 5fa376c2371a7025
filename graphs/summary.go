package graphs

import (
	"slices"
)

// Summary describes a graph and how it was read. Degrees and components ignore
// direction.
type Summary struct {
	Format   string `json:"format"`
	Vertices int    `json:"vertices"`
	Edges    int    `json:"edges"`
	Directed bool   `json:"directed"`
	Weighted bool   `json:"weighted"`

	MinDegree    int     `json:"min_degree"`
	MedianDegree float64 `json:"median_degree"`
	MeanDegree   float64 `json:"mean_degree"`
	MaxDegree    int     `json:"max_degree"`
	// MaxDegreeVertex names the first vertex of MaxDegree.
	MaxDegreeVertex string `json:"max_degree_vertex"`

	Components int `json:"components"`
	// LargestComponent is its number of vertices.
	LargestComponent int `json:"largest_component"`
	// IsolatedVertices have no edge. Each is a component too.
	IsolatedVertices int `json:"isolated_vertices"`

	// These three are those of [Source]. Notes is never nil.
	MergedEdges int      `json:"merged_edges"`
	SelfLoops   int      `json:"self_loops"`
	Notes       []string `json:"notes"`

	// Sides counts the vertices on each side of a Bipartite graph.
	Sides            []int              `json:"sides,omitempty"`
	VertexAttributes []AttributeSummary `json:"vertex_attributes,omitempty"`
	EdgeAttributes   []AttributeSummary `json:"edge_attributes,omitempty"`
}

// AttributeSummary describes an attribute.
type AttributeSummary struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Missing counts the vertices, or the edges and self-loops, that have no value.
	Missing int `json:"missing"`
}

// Summarize describes g, in time linear in its size.
func Summarize(g *Graph) Summary {
	source := g.Source()
	s := Summary{
		Format: source.Format, Vertices: g.NumVertices(), Edges: g.NumEdges(),
		Directed: g.Directed(), Weighted: g.Weighted(),
		MergedEdges: source.MergedEdges, SelfLoops: source.SelfLoops, Notes: append([]string{}, source.Notes...),
	}
	if s.Vertices > 0 {
		s.measureDegrees(g)
		s.measureComponents(g)
	}
	s.countSides(g)
	s.listAttributes(g)
	return s
}

func (s *Summary) countSides(g *Graph) {
	if !g.Bipartite() {
		return
	}
	s.Sides = make([]int, 2)
	for v := range s.Vertices {
		s.Sides[g.Side(v)]++
	}
}

func (s *Summary) listAttributes(g *Graph) {
	for _, a := range g.VertexAttributes() {
		summary := AttributeSummary{Name: a.Name(), Kind: a.Kind().String()}
		for v := range s.Vertices {
			if !a.Has(v) {
				summary.Missing++
			}
		}
		s.VertexAttributes = append(s.VertexAttributes, summary)
	}
	for _, a := range g.EdgeAttributes() {
		summary := AttributeSummary{Name: a.Name(), Kind: a.Kind().String()}
		for index := range g.indexedEdges() {
			if !a.Has(index) {
				summary.Missing++
			}
		}
		s.EdgeAttributes = append(s.EdgeAttributes, summary)
	}
}

func (s *Summary) measureDegrees(g *Graph) {
	var withDegree []int
	total := 0
	for v := range s.Vertices {
		degree := g.Degree(v)
		if degree >= len(withDegree) {
			withDegree = append(withDegree, make([]int, degree+1-len(withDegree))...)
			s.MaxDegree = degree
			s.MaxDegreeVertex = g.Name(v)
		}
		withDegree[degree]++
		total += degree
	}
	ranked := func(rank int) int {
		return slices.IndexFunc(withDegree, func(count int) bool { rank -= count; return rank < 0 })
	}
	s.IsolatedVertices = withDegree[0]
	s.MinDegree = ranked(0)
	s.MedianDegree = float64(ranked((s.Vertices-1)/2)+ranked(s.Vertices/2)) / 2
	s.MeanDegree = float64(total) / float64(s.Vertices)
}

func (s *Summary) measureComponents(g *Graph) {
	seen := make([]bool, s.Vertices)
	var component []uint32
	for start := range seen {
		if seen[start] {
			continue
		}
		seen[start] = true
		component = append(component[:0], uint32(start))
		for i := 0; i < len(component); i++ {
			for _, u := range g.Neighbors(int(component[i])) {
				if !seen[u] {
					seen[u] = true
					component = append(component, u)
				}
			}
		}
		s.Components++
		s.LargestComponent = max(s.LargestComponent, len(component))
	}
}
