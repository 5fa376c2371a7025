package graphs

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// PowerLawCluster returns a Holme-Kim graph, the model behind networkx's
// powerlaw_cluster_graph: a social network with hubs and triangles. Each new
// vertex links to edgesPerVertex earlier ones, chosen in proportion to their
// degree; with probability triangles, a link closes a triangle instead.
//
// Like every generator's, its graph is undirected and depends on the arguments
// alone. Vertices are named 0 to vertices-1.
func PowerLawCluster(vertices, edgesPerVertex int, triangles float64, seed uint64) (*Graph, error) {
	if edgesPerVertex < 1 || edgesPerVertex >= vertices {
		return nil, fmt.Errorf("edges per vertex must be at least 1 and less than the %d vertices, not %d", vertices, edgesPerVertex)
	}
	if err := checkProbability("a triangle", triangles); err != nil {
		return nil, err
	}
	b, err := numberedBuilder(vertices, float64(edgesPerVertex)*float64(vertices-edgesPerVertex))
	if err != nil {
		return nil, err
	}
	growByAttachment(b, vertices, edgesPerVertex, triangles, seededRandom(seed))
	return b.Build()
}

// BarabasiAlbert returns a graph grown by preferential attachment: that of
// [PowerLawCluster] with no link set aside for triangles.
func BarabasiAlbert(vertices, edgesPerVertex int, seed uint64) (*Graph, error) {
	return PowerLawCluster(vertices, edgesPerVertex, 0, seed)
}

// ErdosRenyi returns a G(n, p) graph: each pair of vertices is an edge with the
// given probability. It takes time in proportion to the edges, not the pairs.
func ErdosRenyi(vertices int, probability float64, seed uint64) (*Graph, error) {
	if err := checkProbability("an edge", probability); err != nil {
		return nil, err
	}
	pairs := float64(vertices) * float64(vertices-1) / 2
	b, err := numberedBuilder(vertices, probability*pairs)
	if err != nil {
		return nil, err
	}
	// The gap to the next edge is geometric (Batagelj and Brandes, 2005).
	random := seededRandom(seed)
	logMiss := math.Log1p(-probability)
	for from, to := 1, int64(-1); from < vertices && probability > 0; {
		gap := math.Log1p(-random.Float64()) / logMiss
		to += 1 + int64(min(gap, pairs))
		for to >= int64(from) && from < vertices {
			to -= int64(from)
			from++
		}
		if from < vertices {
			b.AddEdge(from, int(to))
		}
	}
	return b.Build()
}

// RMAT returns a recursive-matrix graph with Graph500's quadrant probabilities
// (0.57, 0.19, 0.19, 0.05) and shuffled vertices. It draws edgesPerVertex edges
// for each vertex and merges those that repeat, so the graph has fewer. Many of
// its vertices have no edge. Their number need not be a power of two.
func RMAT(vertices, edgesPerVertex int, seed uint64) (*Graph, error) {
	if vertices < 2 || edgesPerVertex < 1 {
		return nil, fmt.Errorf("an R-MAT graph needs at least 2 vertices and 1 edge per vertex, not %d and %d", vertices, edgesPerVertex)
	}
	b, err := numberedBuilder(vertices, float64(vertices)*float64(edgesPerVertex))
	if err != nil {
		return nil, err
	}
	random := seededRandom(seed)
	levels := bits.Len(uint(vertices - 1))
	shuffled := random.Perm(vertices)
	for left := vertices * edgesPerVertex; left > 0; {
		if row, column := rmatCell(random, levels); row < vertices && column < vertices && row != column {
			b.AddEdge(shuffled[row], shuffled[column])
			left--
		}
	}
	return b.Build()
}

// rmatQuadrants has each quadrant of the matrix as many times as its chance in a hundred.
var rmatQuadrants = func() (table [100]uint8) {
	rest := table[:]
	for quadrant, share := range []int{57, 19, 19, 5} {
		for i := range share {
			rest[i] = uint8(quadrant)
		}
		rest = rest[share:]
	}
	return table
}()

func rmatCell(random *rand.Rand, levels int) (row, column int) {
	for range levels {
		quadrant := int(rmatQuadrants[random.Uint64N(100)])
		row = row<<1 | quadrant>>1
		column = column<<1 | quadrant&1
	}
	return row, column
}

// Grid returns a lattice in which each vertex is joined to those above, below
// and beside it. Vertices are named row_column, from 0_0, and come row by row.
func Grid(rows, columns int) (*Graph, error) {
	if rows < 1 || columns < 1 {
		return nil, fmt.Errorf("a grid needs at least 1 row and 1 column, not %d and %d", rows, columns)
	}
	return buildLattice(rows, columns, false)
}

// Torus returns a [Grid] whose opposite sides are joined, so that every vertex
// has four neighbours.
func Torus(rows, columns int) (*Graph, error) {
	if rows < 3 || columns < 3 {
		return nil, fmt.Errorf("a torus needs at least 3 rows and 3 columns, not %d and %d", rows, columns)
	}
	return buildLattice(rows, columns, true)
}

func buildLattice(rows, columns int, wrap bool) (*Graph, error) {
	cells := float64(rows) * float64(columns)
	if err := checkGeneratedSize(cells, 2*cells); err != nil {
		return nil, err
	}
	b := NewBuilder(false)
	for v := range rows * columns {
		b.AddVertex(strconv.Itoa(v/columns) + "_" + strconv.Itoa(v%columns))
	}
	for v := range rows * columns {
		row := v / columns
		column := v % columns
		if wrap || column+1 < columns {
			b.AddEdge(v, row*columns+(column+1)%columns)
		}
		if wrap || row+1 < rows {
			b.AddEdge(v, (row+1)%rows*columns+column)
		}
	}
	return b.Build()
}

// numberedBuilder returns a builder that holds the vertices 0 to vertices-1.
func numberedBuilder(vertices int, expectedEdges float64) (*Builder, error) {
	if vertices < 1 {
		return nil, fmt.Errorf("a generated graph needs at least 1 vertex, not %d", vertices)
	}
	if err := checkGeneratedSize(float64(vertices), expectedEdges); err != nil {
		return nil, err
	}
	b := NewBuilder(false)
	for v := range vertices {
		b.AddVertex(strconv.Itoa(v))
	}
	return b, nil
}

// checkGeneratedSize takes floats because the products that it checks may overflow an int.
func checkGeneratedSize(vertices, edges float64) error {
	switch {
	case vertices > names.MaxCount:
		return fmt.Errorf("the graph would have %.0f vertices, and the limit is %d", vertices, names.MaxCount)
	case edges > csr.MaxEdges:
		return fmt.Errorf("the graph would have about %.0f edges, and the limit is %d", edges, csr.MaxEdges)
	}
	return nil
}

func checkProbability(event string, p float64) error {
	if math.IsNaN(p) || p < 0 || p > 1 {
		return fmt.Errorf("the probability of %s must be between 0 and 1, not %v", event, p)
	}
	return nil
}

func seededRandom(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15))
}
