package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A row races an app against one rival on one graph, and says what the race must show.
//
// To add an app: add its row here, its function to python/igraph_peer.py, and its check to checks.
type row struct {
	app   string
	graph source
	flags []string // Sanguine's, beyond the defaults
	rival rival    // or the zero value, to run alone
	goals []goal
}

var rows = []row{
	{app: "bfs", graph: social, rival: igraph, goals: []goal{speed(1, 1.5), memory(2, 1)}},
	{app: "wcc", graph: social, rival: igraph, goals: []goal{speed(1, 1.5), memory(2, 1)}},
	{app: "lcc", graph: social, rival: igraph, goals: []goal{speed(1, 1.5), memory(2, 1)}},
	{app: "kcore", graph: social, rival: igraph, goals: []goal{speed(1, 1.5), memory(2, 1)}},
	{app: "pagerank", graph: social, rival: igraph, goals: []goal{speed(0.8, 1.25), memory(2, 1)}},
	{app: "sssp", graph: road, rival: igraph, goals: []goal{speed(1, 2), memory(2, 1)}},
	{app: "wcc", graph: rmat, rival: igraph, goals: []goal{speed(1.5, 3), memory(1, 0.6)}},
	{app: "pagerank", graph: rmat, rival: igraph, goals: []goal{speed(1.5, 3), memory(1, 0.6)}},
	{app: "lcc", graph: rmat, rival: igraph, goals: []goal{speed(1, 2), memory(1, 0.6)}},
	{app: "communities", graph: social, rival: igraph, goals: []goal{duration(2, 1)}},
	{app: "color", graph: social, rival: plainLoop, goals: []goal{duration(4, 2.5)}},
	{app: "color", graph: rmat, rival: plainLoop, goals: []goal{duration(4, 2.5)}},
	{app: "scc", graph: directedRMAT, flags: []string{"--directed"}, rival: igraph, goals: []goal{duration(2, 1)}},
	{app: "scc", graph: chain, flags: []string{"--directed"}, rival: onShorterChain, goals: []goal{timePerEdge(2, 1)}},
	{app: "scc", graph: chain, flags: []string{"--directed"}, rival: igraph},
	{app: "msf", graph: road, rival: igraph, goals: []goal{duration(2, 1)}},
	{app: "maxflow", graph: mesh, rival: networkx, goals: []goal{speed(1, 2)}},
	{app: "maxflow", graph: network, rival: networkx, goals: []goal{speed(1, 2)}},
	{app: "maxflow", graph: mesh, rival: igraph, goals: []goal{duration(0, 2)}},
	{app: "maxflow", graph: network, rival: igraph, goals: []goal{duration(0, 2)}},
	{app: "bfs", graph: smallGrid, flags: []string{"--wan", "aws"}, goals: []goal{roundTrips(30, 15)}},
	{app: "pagerank", graph: social, rival: twoWorkers, goals: []goal{rivalDuration(2, 1.3)}},
	{app: "color", graph: huge, rival: onRMAT, goals: []goal{timePerEdge(1.3, 1), gibibytes(8, 4)}},
	{app: "pagerank", graph: huge, rival: onRMAT, goals: []goal{timePerEdge(1.3, 1), gibibytes(8, 4)}},
}

// A source is a graph that rows share.
type source struct {
	name string
	open func(*bench, context.Context) (*input, error)
}

var (
	social    = source{"social", (*bench).largeSocial}
	road      = source{"road", (*bench).road}
	rmat      = source{"rmat", (*bench).rmat}
	smallGrid = source{"grid", (*bench).smallGrid}
	huge      = source{"huge", (*bench).hugeRMAT} // takes gigabytes, so its rows run only if a pattern names it
)

// A rival does the same task as the app.
type rival struct {
	name  string
	enter func(b *bench, task string, in *input) *contender
}

var (
	igraph     = rival{"igraph", (*bench).igraph}
	plainLoop  = rival{"loop", (*bench).plainLoop}
	twoWorkers = rival{"fleet", (*bench).twoWorkers}
	onRMAT     = rival{"smaller", (*bench).onRMAT}

	networkx       = rival{"networkx", (*bench).networkx}
	onShorterChain = rival{"shorter", (*bench).onShorterChain}
)

// name is APP/GRAPH/RIVAL.
func (r row) name() string {
	return strings.TrimSuffix(r.app+"/"+r.graph.name+"/"+r.rival.name, "/")
}

// matches reports whether the row's name has every part of a pattern, such as "wcc/rmat" or "social".
func (r row) matches(pattern string) bool {
	parts := strings.Split(r.name(), "/")
	for part := range strings.SplitSeq(pattern, "/") {
		if !slices.Contains(parts, part) {
			return false
		}
	}
	return r.graph.name != huge.name || strings.Contains(pattern, huge.name)
}

func rowNames() (names []string) {
	for _, r := range rows {
		names = append(names, r.name())
	}
	return names
}

// chooseRows returns the rows that match any of the patterns, or the usual ones if there are none.
func chooseRows(patterns []string) (chosen []row, err error) {
	for _, pattern := range patterns {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.matches(pattern) }) {
			return nil, fmt.Errorf("no row matches %q: the rows are %s", pattern, strings.Join(rowNames(), ", "))
		}
	}
	for _, r := range rows {
		if len(patterns) == 0 && r.graph.name != huge.name || slices.ContainsFunc(patterns, r.matches) {
			chosen = append(chosen, r)
		}
	}
	return chosen, nil
}

func (b *bench) rowRaces(ctx context.Context) (races []*race, err error) {
	for _, r := range b.rows {
		in, err := r.graph.open(b, ctx)
		if errors.Is(err, errNoTestdata) {
			races = append(races, &race{Title: r.name(), Contenders: []*contender{{Name: "all", Skipped: err.Error()}}, Goals: slices.Clone(r.goals)})
			continue
		}
		if err != nil {
			return nil, err
		}
		contenders := []*contender{b.sanguine(r.app, in, r.flags...)}
		if r.rival.enter != nil {
			contenders = append(contenders, r.rival.enter(b, r.app, in))
		}
		races = append(races, &race{Title: r.name(), Contenders: contenders, Goals: slices.Clone(r.goals)})
	}
	return races, nil
}
