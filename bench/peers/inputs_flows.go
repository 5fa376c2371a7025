package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// chainSize is in vertices.
const chainSize = 1_000_000

var (
	directedRMAT = source{"rmat", (*bench).directedRMAT}
	chain        = source{"chain", func(b *bench, _ context.Context) (*input, error) { return b.chainOfCycles(chainSize) }}
	mesh         = flowFile("mesh", "mesh-60x60.max")
	network      = flowFile("network", "inst_4000_40000_1.max.gz")
)

var errNoTestdata = errors.New("neither --testdata nor SANGUINE_TESTDATA names a folder with its graph")

// directedRMAT points each edge one way or the other at random. As generated, the graph has no cycle.
func (b *bench) directedRMAT(context.Context) (*input, error) {
	vertices := b.sized(rmatSize)
	return b.cachedAs(fmt.Sprintf("directed-rmat-%dx16.edgelist", vertices), graphs.ReadOptions{Directed: true}, func(w io.Writer) error {
		g, err := graphs.RMAT(vertices, 16, 0)
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(1, 1))
		return writeEdges(w, func(yield func(graphs.Edge) bool) {
			for edge := range g.Edges() {
				if random.IntN(2) == 0 {
					edge = graphs.Edge{From: edge.To, To: edge.From}
				}
				if !yield(edge) {
					return
				}
			}
		})
	})
}

// chainOfCycles is a path in which every fourth vertex also leads three back.
func (b *bench) chainOfCycles(vertices int) (*input, error) {
	const cycle = 4
	vertices = b.sized(vertices)
	return b.cachedAs(fmt.Sprintf("chain-%d.edgelist", vertices), graphs.ReadOptions{Directed: true}, func(w io.Writer) error {
		var edges []graphs.Edge
		for v := 1; v < vertices; v++ {
			edges = append(edges, graphs.Edge{From: v - 1, To: v})
			if v%cycle == cycle-1 {
				edges = append(edges, graphs.Edge{From: v, To: v + 1 - cycle})
			}
		}
		return writeEdges(w, slices.Values(edges))
	})
}

// onShorterChain runs an app on a chain a tenth as long, so that a blow-up shows in the time per edge.
func (b *bench) onShorterChain(app string, _ *input) *contender {
	const name = "Sanguine, on a tenth of the chain"
	in, err := b.chainOfCycles(chainSize / 10)
	if err != nil {
		return &contender{Name: name, Failed: err.Error()}
	}
	return b.sanguine(app, in, "--directed").named(name)
}

// flowFile is a DIMACS file of the test data. It is unpacked first, since igraph reads no gzip.
func flowFile(name, file string) source {
	return source{name, func(b *bench, _ context.Context) (*input, error) {
		stored, err := os.Open(filepath.Join(b.testdata, "flow", file))
		if err != nil {
			return nil, errNoTestdata
		}
		defer func() { _ = stored.Close() }()
		plain, packed := strings.CutSuffix(file, ".gz")
		return b.cachedAs(plain, graphs.ReadOptions{}, func(w io.Writer) (err error) {
			text := io.Reader(stored)
			if packed {
				text, err = gzip.NewReader(stored)
			}
			if err == nil {
				_, err = io.Copy(w, text)
			}
			return err
		})
	}}
}
