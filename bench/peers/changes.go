package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/matching"
	"github.com/sanguine-graph/sanguine/apps/mis"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/bench/figures"
)

const changesNote = "The fleet is `serve` and two worker processes, and a fresh run is the whole `sanguine run` process on it. " +
	"A change adds 50 random edges and removes 50, and is timed from sending to settled. A repeat is the median of nine changes to one job. " +
	"The job's first change also starts its nodes, and is shown apart. igraph's figure is the median of as many computations on a graph in memory. " +
	"For `sssp` the edges weigh from 1 to 1,000. Afterwards each job must have the changed graph, and pass its app's check on it."

const (
	edgesPerChange = 100
	timedChanges   = 9
	singleChanges  = 1000
	heaviestEdge   = 1000
)

func (b *bench) changeRaces(ctx context.Context) ([]*race, error) {
	in, err := b.largeSocial(ctx)
	if err != nil {
		return nil, err
	}
	weighted, weightedErr := b.withWeights(in)
	small, smallErr := b.ownSocial(b.sized(largeSize))
	large, largeErr := b.ownSocial(b.sized(hugeSize))
	if err := errors.Join(weightedErr, smallErr, largeErr); err != nil {
		return nil, err
	}
	pair := func(title string, ours, rival *contender, g goal) *race {
		return &race{Title: title, Contenders: []*contender{ours, rival}, Goals: []goal{g}}
	}
	fresh := func(app string) *contender { return b.twoWorkers(app, in).named("a fresh run") }
	sized := func(in *input) *contender {
		return b.changeCommand(in).named("sanguine change, " + figures.Count(in.graph.NumVertices()) + " vertices")
	}
	return []*race{
		pair("color, 100 edges", changeByClient(b, "color", in, color.New()), fresh("color"), speed(50, 500)),
		pair("mis, 100 edges", changeByClient(b, "mis", in, mis.New()), fresh("mis"), speed(50, 500)),
		pair("matching, 100 edges", changeByClient(b, "matching", in, matching.New()), fresh("matching"), speed(50, 500)),
		pair("wcc, 100 edges", changeByClient(b, "wcc", in, wcc.New()), b.igraphInMemory("wcc", in), speed(1, 10)),
		pair("bfs, 100 edges", changeByClient(b, "bfs", in, bfs.New()), b.igraphInMemory("bfs", in), speed(1, 10)),
		pair("sssp, 100 edges", changeByClient(b, "sssp", weighted, sssp.New()), b.igraphInMemory("sssp", weighted), speed(1, 10)),
		pair("kcore, 100 edges", changeByClient(b, "kcore", in, kcore.New()), fresh("kcore"), speed(1, 10)),
		pair("pagerank, 100 edges", changeByClient(b, "pagerank", in, pagerank.New()), fresh("pagerank"), speed(1, 10)),
		pair("color, by the command", b.changeCommand(in), fresh("color"), speed(5, 20)),
		pair("color, ten times the graph", sized(large), sized(small), duration(2, 1.2)),
		pair("color, one edge", b.singleChange(in), b.syncedAppend(in), duration(30, 10)),
	}, nil
}

func (b *bench) withWeights(in *input) (*input, error) {
	return b.cached(strings.TrimSuffix(filepath.Base(in.path), ".edgelist")+"-weighted", func(w io.Writer) error {
		random := rand.New(rand.NewPCG(1, 1))
		buffered := bufio.NewWriter(w)
		for edge := range in.graph.Edges() {
			fmt.Fprintln(buffered, in.graph.Name(edge.From), in.graph.Name(edge.To), 1+random.IntN(heaviestEdge))
		}
		return buffered.Flush()
	})
}

func (b *bench) igraphInMemory(task string, in *input) *contender {
	c := b.igraph(task, in)
	if !c.standing() {
		return c
	}
	c.Name += ", in memory"
	c.timeItself = func(ctx context.Context) (s sample, err error) {
		out, err := b.output(ctx, append(c.args, fmt.Sprint(timedChanges))...)
		if err == nil {
			_, err = fmt.Sscan(string(out), &s.Seconds)
		}
		if err == nil {
			s.Result, err = b.checkResult(c)
		}
		return s, err
	}
	return c
}
