package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// The R-MAT graphs' sizes, in vertices.
const (
	rmatSize     = 1 << 20
	hugeRMATSize = 6_600_000
)

// input is a graph's file, and the graph for checking results against.
type input struct {
	path  string
	graph *graphs.Graph
}

func (in *input) String() string {
	return fmt.Sprintf("%s (%s vertices, %s edges)", filepath.Base(in.path), figures.Count(in.graph.NumVertices()), figures.Count(in.graph.NumEdges()))
}

// open ignores direction, as the peers do.
func (b *bench) open(path string) (*input, error) {
	return b.openAs(path, graphs.ReadOptions{Undirected: true})
}

func (b *bench) openAs(path string, options graphs.ReadOptions) (*input, error) {
	if b.loaded[path] == nil {
		g, err := graphs.Load(path, options)
		if err != nil {
			return nil, err
		}
		b.loaded[path] = &input{path, g}
	}
	return b.loaded[path], nil
}

// cached opens a generated graph, and first writes it if no earlier invocation has.
func (b *bench) cached(name string, write func(io.Writer) error) (*input, error) {
	return b.cachedAs(name+".edgelist", graphs.ReadOptions{Undirected: true}, write)
}

func (b *bench) cachedAs(file string, options graphs.ReadOptions, write func(io.Writer) error) (*input, error) {
	path := filepath.Join(b.graphs, file)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		progress("generating %s", path)
		if err := atomicfile.Write(path, write); err != nil {
			return nil, err
		}
	}
	return b.openAs(path, options)
}

// sized applies --shrink.
func (b *bench) sized(vertices int) int { return max(vertices/b.shrink, 100) }

// social is networkx's powerlaw_cluster_graph(n, 3, 0.1, seed=1), or without networkx our own. The file's name tells which.
func (b *bench) social(ctx context.Context, vertices int) (*input, error) {
	p, found := b.pythonThat(python.hasNetworkX)
	if !found {
		return b.ownSocial(vertices)
	}
	return b.cached(fmt.Sprint("networkx-powerlaw-", vertices), func(w io.Writer) error {
		edges, err := b.output(ctx, p.Path, "python/generate.py", fmt.Sprint(vertices))
		if err == nil {
			_, err = w.Write(edges)
		}
		return err
	})
}

func (b *bench) largeSocial(ctx context.Context) (*input, error) {
	return b.social(ctx, b.sized(largeSize))
}

// road is a 500 by 500 grid with 15% of its edges dropped, and whole weights from 1 to 1,000.
func (b *bench) road(context.Context) (*input, error) {
	const vertices, dropped, heaviest = 500 * 500, 0.15, 1000
	side := int(math.Sqrt(float64(b.sized(vertices))))
	return b.cached(fmt.Sprintf("road-%dx%[1]d", side), func(w io.Writer) error {
		grid, err := graphs.Grid(side, side)
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(1, 1))
		buffered := bufio.NewWriter(w)
		for edge := range grid.Edges() {
			if random.Float64() >= dropped {
				fmt.Fprintln(buffered, edge.From, edge.To, 1+random.IntN(heaviest))
			}
		}
		return buffered.Flush()
	})
}

// rmat is what `sanguine generate rmat --vertices 1048576 --edges-per-vertex 16` writes.
func (b *bench) rmat(context.Context) (*input, error) { return b.rmatOf(rmatSize) }

// hugeRMAT has a hundred million edges.
func (b *bench) hugeRMAT(context.Context) (*input, error) { return b.rmatOf(hugeRMATSize) }

func (b *bench) rmatOf(vertices int) (*input, error) {
	vertices = b.sized(vertices)
	return b.generated(fmt.Sprintf("rmat-%dx16", vertices), func() (*graphs.Graph, error) { return graphs.RMAT(vertices, 16, 0) })
}

func (b *bench) smallGrid(context.Context) (*input, error) {
	return b.generated("grid-60x60", func() (*graphs.Graph, error) { return graphs.Grid(60, 60) })
}

// ownSocial is the same model from Sanguine's generator.
func (b *bench) ownSocial(vertices int) (*input, error) {
	return b.generated(fmt.Sprint("sanguine-powerlaw-", vertices), func() (*graphs.Graph, error) {
		return graphs.PowerLawCluster(vertices, 3, 0.1, 1)
	})
}

// generated names the vertices by their indices, since the peers read numbers.
func (b *bench) generated(name string, generate func() (*graphs.Graph, error)) (*input, error) {
	return b.cached(name, func(w io.Writer) error {
		g, err := generate()
		if err != nil {
			return err
		}
		return writeEdges(w, g.Edges())
	})
}

// tree joins each vertex but the first to its parent.
func (b *bench) tree(name string, vertices int, parent func(v int) int) (*input, error) {
	return b.cached(fmt.Sprint(name, "-", vertices), func(w io.Writer) error {
		return writeEdges(w, func(yield func(graphs.Edge) bool) {
			for v := 1; v < vertices; v++ {
				if !yield(graphs.Edge{From: parent(v), To: v}) {
					return
				}
			}
		})
	})
}

func writeEdges(w io.Writer, edges iter.Seq[graphs.Edge]) error {
	buffered := bufio.NewWriter(w)
	for edge := range edges {
		fmt.Fprintln(buffered, edge.From, edge.To)
	}
	return buffered.Flush()
}
