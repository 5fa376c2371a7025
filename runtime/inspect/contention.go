package inspect

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Contention is how often a vertex stood in a conflict, at either end.
type Contention struct {
	Vertex    string `json:"vertex"`
	Degree    int    `json:"degree"`
	Aborts    int    `json:"aborts"`
	LostLocks int    `json:"lost_locks"`
}

// TotalContention is how many updates aborted over a shared total.
type TotalContention struct {
	Total  string `json:"total"`
	Aborts int    `json:"aborts"`
}

type tally struct{ aborts, lost int }

// addContention ranks the hot spots.
func (e *Explanation) addContention(ctx context.Context, t *Formatter, graph *blocks.Graph, state *certifier.State, limit int, wanted filter) error {
	tallies, err := tallyConflicts(ctx, t.Archive, state)
	ranked := slices.SortedFunc(maps.Keys(tallies), func(a, b uint32) int {
		return cmp.Or(cmp.Compare(tallies[b].aborts+tallies[b].lost, tallies[a].aborts+tallies[a].lost), cmp.Compare(a, b))
	})
	e.Contended = []Contention{}
	for _, cell := range ranked {
		switch column, index := cells.Split(cell); {
		case !wanted(cell):
		case column == cells.Values && len(e.Contended) < limit:
			degree := len(graph.Arcs(cell).Targets)
			e.Contended = append(e.Contended, Contention{Vertex: t.name(cell), Degree: degree, Aborts: tallies[cell].aborts, LostLocks: tallies[cell].lost})
		case column == cells.SharedTotals && len(e.ContendedTotals) < limit:
			e.ContendedTotals = append(e.ContendedTotals, TotalContention{Total: t.totalName(index), Aborts: tallies[cell].aborts})
		}
	}
	return err
}

func tallyConflicts(ctx context.Context, stored Archive, state *certifier.State) (map[uint32]tally, error) {
	tallies := map[uint32]tally{}
	count := func(cell uint32, aborts, lost int) {
		tallies[cell] = tally{tallies[cell].aborts + aborts, tallies[cell].lost + lost}
	}
	err := stored.Judged(ctx, state.History, func(verdict certifier.Verdict, record *certifier.Record) error {
		for _, vertex := range record.Losers {
			count(vertex, 0, 1)
		}
		for _, abort := range verdict.Aborts {
			count(abort.Vertex, 1, 0)
			if abort.Cause.OfCell() && abort.Cell != abort.Vertex {
				count(abort.Cell, 1, 0)
			}
		}
		return nil
	})
	return tallies, err
}
