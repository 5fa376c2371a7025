package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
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
	if b.loaded[path] == nil {
		g, err := graphs.Load(path, graphs.ReadOptions{Undirected: true})
		if err != nil {
			return nil, err
		}
		b.loaded[path] = &input{path, g}
	}
	return b.loaded[path], nil
}

// cached opens a generated graph, and first writes it if no earlier invocation has.
func (b *bench) cached(name string, write func(io.Writer) error) (*input, error) {
	path := filepath.Join(b.graphs, name+".edgelist")
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		progress("generating %s", path)
		if err := atomicfile.Write(path, write); err != nil {
			return nil, err
		}
	}
	return b.open(path)
}

// sized applies --shrink.
func (b *bench) sized(vertices int) int { return max(vertices/b.shrink, 100) }

// social is networkx's powerlaw_cluster_graph(n, 3, 0.1, seed=1), or without networkx our own. The file's name tells which.
func (b *bench) social(ctx context.Context, vertices int) (*input, error) {
	if len(b.found) == 0 {
		return b.ownSocial(vertices)
	}
	return b.cached(fmt.Sprint("networkx-powerlaw-", vertices), func(w io.Writer) error {
		edges, err := b.output(ctx, b.found[0].Path, "python/generate.py", fmt.Sprint(vertices))
		if err == nil {
			_, err = w.Write(edges)
		}
		return err
	})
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
