package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/graphs"
)

// The social graph's sizes, in vertices.
const (
	paperSize = 50_000
	largeSize = 500_000
	hugeSize  = 10 * largeSize
)

type section struct {
	name, title, note string
	races             func(*bench, context.Context) ([]*race, error)
}

// goalsSection is the one that runs rows.
const goalsSection = "goals"

var sections = []section{
	{goalsSection, "Against igraph and other rivals", "A row is APP/GRAPH/RIVAL. igraph reads with its own C readers, and does not sync its result. " +
		"The fleet is `serve` and two worker processes, and its CPU and memory are those of the submitting process.", (*bench).rowRaces},
	{"changes", "Changing the graph of a job on a running fleet", changesNote, (*bench).changeRaces},
	{"color", "Colouring, from file to colours", "The plain loop reads only numbers, on one thread, and keeps no journal.", (*bench).colorRaces},
	{"cas", "Against compare-and-set locks in JetStream KV", "The baseline has the same embedded server, which syncs every write, and one copy of the data. " +
		"Start-up is much of Sanguine's time on the small graph, so compare its rate on the large one too.", (*bench).casRaces},
	{"scale", "Ten times the vertices", "Both graphs come from Sanguine's generator, since networkx takes minutes over the larger.", (*bench).scaleRaces},
	{"fleet", "A compute-heavy program on one worker process and on two", "Each worker process is pinned to a core. The server is not, and " +
		"on two cores it shares theirs. The memory is that of the submitting process.", (*bench).fleetRaces},
	{"small", "A small graph, where start-up is all", "", (*bench).smallRaces},
	{"batch", "The default batch against a fixed one", "", (*bench).batchRaces},
	{"shapes", "Colouring hard shapes and real graphs", "", (*bench).shapeRaces},
	{"algorithms", "Other algorithms, from file to result", "Both PageRanks stop once an iteration moves less than 1e-6 of the rank.", (*bench).algorithmRaces},
	{"load", "Loading an edge list", "Each process only loads the graph: with graphs.Load, or with read_edgelist. " +
		"The second pair of graphs comes from Sanguine's generator.", (*bench).loadRaces},
}

func (b *bench) runSection(ctx context.Context, s section) (outcome, error) {
	defer clear(b.loaded)
	races, err := s.races(b, ctx)
	for _, r := range races {
		if err == nil {
			err = b.runRace(ctx, r)
		}
	}
	return outcome{Name: s.name, Title: s.title, Note: s.note, Races: races}, err
}

func raceOn(in *input, contenders ...*contender) *race {
	return &race{Title: in.String(), Contenders: contenders}
}

func (b *bench) againstNetworkX(task string, in *input) *race {
	return raceOn(in, b.sanguine(task, in), b.networkx(task, in))
}

func (b *bench) colorRaces(ctx context.Context) ([]*race, error) {
	in, err := b.social(ctx, b.sized(largeSize))
	if err != nil {
		return nil, err
	}
	r := b.againstNetworkX("color", in)
	r.Contenders = append(r.Contenders, b.peer("gonum", "gonum", "color", in), b.plainLoop("color", in))
	return []*race{r}, nil
}

func (b *bench) casRaces(ctx context.Context) ([]*race, error) {
	small, smallErr := b.social(ctx, b.sized(20_000))
	large, largeErr := b.social(ctx, b.sized(largeSize))
	if err := errors.Join(smallErr, largeErr); err != nil {
		return nil, err
	}
	return []*race{raceOn(small, b.sanguine("color", small), b.peer("compare-and-set", "cas", "color", small),
		b.sanguine("color", large).named("Sanguine, "+figures.Count(large.graph.NumVertices())+" vertices"))}, nil
}

// tenfold races Sanguine on the large graph and the huge one.
func (b *bench) tenfold(enter func(*input) *contender) (*race, error) {
	r := &race{Title: "sanguine-powerlaw, at two sizes"}
	for _, size := range []int{largeSize, hugeSize} {
		in, err := b.ownSocial(b.sized(size))
		if err != nil {
			return nil, err
		}
		r.Contenders = append(r.Contenders, enter(in).named("Sanguine, "+figures.Count(in.graph.NumEdges())+" edges"))
	}
	return r, nil
}

func (b *bench) scaleRaces(context.Context) ([]*race, error) {
	r, err := b.tenfold(func(in *input) *contender { return b.sanguine("color", in) })
	return []*race{r}, err
}

func (b *bench) fleetRaces(ctx context.Context) ([]*race, error) {
	in, err := b.social(ctx, b.sized(20_000))
	if err != nil {
		return nil, err
	}
	return []*race{raceOn(in, b.onFleet("two worker processes", in, 2), b.onFleet("one worker process", in, 1))}, nil
}

func (b *bench) smallRaces(ctx context.Context) ([]*race, error) {
	in, err := b.social(ctx, 100)
	if err != nil {
		return nil, err
	}
	r := b.againstNetworkX("color", in)
	r.repeats = 5 * b.repeats // the runs are short and noisy
	return []*race{r}, nil
}

func (b *bench) batchRaces(ctx context.Context) ([]*race, error) {
	large, largeErr := b.social(ctx, b.sized(largeSize))
	paper, paperErr := b.social(ctx, b.sized(paperSize))
	if err := errors.Join(largeErr, paperErr); err != nil {
		return nil, err
	}
	return []*race{
		raceOn(large, b.sanguine("color", large), b.sanguine("color", large, "--batch", "100")),
		raceOn(paper, b.sanguine("color", paper, "--wan", "aws"), b.sanguine("color", paper, "--wan", "aws", "--batch", "100")),
	}, nil
}

func (b *bench) shapeRaces(context.Context) (races []*race, err error) {
	add := func(in *input, failed error) {
		if err = errors.Join(err, failed); failed == nil {
			races = append(races, b.againstNetworkX("color", in))
		}
	}
	n := b.sized(250_000)
	clique := int(math.Sqrt(float64(b.sized(1000 * 1000))))
	side := int(math.Sqrt(float64(n)))
	skewed := b.sized(1 << 16)
	add(b.tree("star", n, func(int) int { return 0 }))
	add(b.generated(fmt.Sprint("clique-", clique), func() (*graphs.Graph, error) { return graphs.ErdosRenyi(clique, 1, 1) }))
	add(b.tree("path", n, func(v int) int { return v - 1 }))
	add(b.generated(fmt.Sprintf("grid-%dx%[1]d", side), func() (*graphs.Graph, error) { return graphs.Grid(side, side) }))
	add(b.generated(fmt.Sprint("rmat-", skewed), func() (*graphs.Graph, error) { return graphs.RMAT(skewed, 16, 1) }))

	snap, _ := filepath.Glob(filepath.Join(b.testdata, "snap", "*.txt*")) // a bad pattern finds none
	if b.testdata == "" || len(snap) == 0 {
		none := &contender{Name: "all", Skipped: "neither --testdata nor SANGUINE_TESTDATA names a folder with snap/*.txt"}
		return append(races, &race{Title: "SNAP graphs", Contenders: []*contender{none}}), err
	}
	for _, path := range snap {
		add(b.open(path))
	}
	return races, err
}

func (b *bench) algorithmRaces(ctx context.Context) (races []*race, err error) {
	in, err := b.social(ctx, b.sized(largeSize))
	if err != nil {
		return nil, err
	}
	for _, task := range []string{"bfs", "wcc", "pagerank"} {
		r := b.againstNetworkX(task, in)
		r.Title = task + " on " + r.Title
		races = append(races, r)
	}
	return races, nil
}

func (b *bench) loadRaces(ctx context.Context) ([]*race, error) {
	load := func(in *input) *contender {
		c := b.peer("Sanguine", "load", "load", in)
		c.ours = true
		return c
	}
	in, err := b.social(ctx, b.sized(largeSize))
	if err != nil {
		return nil, err
	}
	tenfold, err := b.tenfold(load)
	return []*race{raceOn(in, load(in), b.networkx("load", in)), tenfold}, err
}
