package worker

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// A task that visits each page of a column this often, on average, asks for all without finding out which.
	visitsPerPage = 4
	// pagesPerMiss is how many pages are fetched when an update finds one missing.
	pagesPerMiss = 16
	// In a changed graph, to find out which pages a task needs would take a round trip. It asks for all of a column
	// that has at most so many. Only those travel that have changed since its process last had them.
	fewPages = 4096
)

// read fetches, in one batch, the pages that the vertices' updates are likely to touch.
func (a *attempt) read(vertices []uint32) (*cells.Draft, error) {
	a.record.Times.Locked = a.env.Now().UnixNano()
	view, err := a.session.Read(a.likelyPages(vertices))
	if err != nil {
		return nil, err
	}
	a.record.ReadAt = view.Seq
	a.record.Times.Read = a.env.Now().UnixNano()
	return cells.NewDraft(view), nil
}

// readEdits makes the task's graph the changed one, ahead of its read.
func (a *attempt) readEdits() error {
	var names []uint32
	for index := range a.spec.CellFormats()[cells.Edits].Pages(a.task.Lens[cells.Edits]) {
		names = append(names, cells.Edits.At(uint32(index)))
	}
	if len(names) == 0 {
		return nil
	}
	view, err := a.session.Read(names)
	if err == nil {
		a.graph = a.graph.Changed(cells.NewDraft(view))
	}
	return err
}

// likelyPages returns sorted names.
func (a *attempt) likelyPages(vertices []uint32) (names []uint32) {
	formats := a.spec.CellFormats()
	graph := a.spec.Graph
	visits := len(vertices) * (1 + 2*graph.Edges/graph.Vertices)
	changed := a.task.Lens[cells.Edits] > 0
	var sparse [cells.Columns]bool
	for column, format := range formats {
		pages := format.Pages(a.task.Lens[column])
		sparse[column] = pages > 1 && visits < visitsPerPage*pages && a.task.Kind == certifier.KindTask
		if changed && (pages <= fewPages || cells.Column(column) == cells.Edits) {
			sparse[column] = false
		}
		for index := 0; index < pages && !sparse[column]; index++ {
			names = append(names, cells.Column(column).At(uint32(index)))
		}
	}
	visit := func(cell uint32) { names = append(names, formats.PageOf(cell)) }
	for i := 0; i < len(vertices) && (sparse[cells.Values] || sparse[cells.EdgeData]); i++ {
		visit(vertices[i])
		if changed {
			continue
		}
		arcs := a.graph.Arcs(vertices[i])
		for _, far := range arcs.Targets {
			visit(far)
		}
		program.EdgeCells(vertices[i], &arcs, visit)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fetcher returns what gets a page that an update misses, at the position that the task reads.
func (a *attempt) fetcher(frame *program.Frame) func(name uint32) *cells.Page {
	return func(name uint32) *cells.Page {
		defer a.pace.exclude()()
		draft := frame.Cells
		column, first := cells.Split(name)
		var names []uint32
		for index := first; int(index) < draft.Formats[column].Pages(draft.Lens[column]) && len(names) < pagesPerMiss; index++ {
			if draft.Page(column.At(index)) == nil {
				names = append(names, column.At(index))
			}
		}
		view, err := a.session.ReadMore(names)
		if err != nil {
			frame.Abandon(err)
		}
		for _, fetched := range names[1:] {
			draft.Supply(fetched, view.Page(fetched))
		}
		return view.Page(name)
	}
}
