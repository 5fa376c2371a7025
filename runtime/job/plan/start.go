package plan

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// InitError is a program's panic while it made its start values.
type InitError struct{ error }

// initialize makes the job's first state.
func (p *Plan) initialize(start program.Start, traits program.Traits) error {
	spec := p.Spec
	values, err := initAll(start, p.Input)
	if err != nil {
		return err
	}
	formats := cells.FormatsFor(traits.Width, traits.EdgeWidth)
	formats[cells.Values] = cells.FormatFor(traits.Width, len(values.packed)/spec.Graph.Vertices)
	for column := range formats {
		for spec.Settings.PageCells > 0 && 1<<formats[column].PageBits > spec.Settings.PageCells {
			formats[column].PageBits--
		}
	}
	spec.Formats = &formats
	spec.SharedTotals = traits.SharedTotals
	if traits.Residual > 0 && math.Abs(traits.Tolerance) <= math.MaxFloat64 { // JSON holds no other
		spec.Residual = &job.Residual{Aggregator: traits.Residual - 1, Tolerance: traits.Tolerance}
	}

	draft, active := values.place(spec, p.Layout)
	p.start = certifier.NewState(certifier.Rules{
		Synchronous:        traits.Synchronous,
		RunsOn:             traits.RunsOn,
		Phased:             traits.Phased,
		Closing:            traits.Closing,
		Rounds:             traits.Rounds,
		SkipReadValidation: !spec.Settings.Mode.Certified(),
		Stabilizing:        spec.Settings.Mode == job.LockFree,
		RoundLimit:         spec.Settings.MaxRounds,
		Recovery:           spec.Settings.OnViolation.Level(),
	}, draft, active)
	return p.showWatched()
}

// StartCells runs Init and Starts for a stored job, and returns what its first snapshot should hold.
func StartCells(spec *job.Spec, p program.Program, input program.Input, l *layout.Layout) (*cells.Draft, *cells.Set, error) {
	start, err := p.Start(input)
	if err != nil {
		return nil, nil, err
	}
	values, err := initAll(start, input)
	if err != nil {
		return nil, nil, err
	}
	draft, active := values.place(spec, l)
	return draft, active, nil
}

// startValues are a program's answers for each vertex, by ID.
type startValues struct {
	packed []byte
	ends   []int
	active []bool
	totals []float64
}

func initAll(start program.Start, input program.Input) (*startValues, error) {
	n := input.Graph.NumVertices()
	values := &startValues{ends: make([]int, n), active: make([]bool, n)}
	var v int
	err := program.Guard(func() error {
		for v = range n {
			values.packed = start.Init(values.packed, v)
			if v == 0 { // most programs' values are all of one size
				values.packed = append(make([]byte, 0, min(n*len(values.packed), maxGuess)), values.packed...)
			}
			values.ends[v] = len(values.packed)
			values.active[v] = start.Active(v)
		}
		return nil
	})
	if err != nil {
		return nil, InitError{fmt.Errorf("vertex %q: %w", input.Graph.Name(v), err)}
	}
	values.totals = start.Totals()
	return values, nil
}

// maxGuess bounds the bytes that are set aside on the evidence of one value.
const maxGuess = 1 << 30

func (values *startValues) place(spec *job.Spec, l *layout.Layout) (*cells.Draft, *cells.Set) {
	vertices := spec.Graph.Vertices
	draft := cells.NewDraft(cells.NewView(spec.CellFormats()))
	draft.Grow(cells.Values, vertices)
	draft.Grow(cells.EdgeData, spec.Cells-vertices)
	active := cells.NewSet(vertices)
	from := 0
	for v, position := range l.Position {
		draft.Set(position, values.packed[from:values.ends[v]])
		from = values.ends[v]
		if values.active[v] {
			active.Add(position)
		}
	}
	for key, total := range values.totals {
		draft.SetTotal(uint32(key), total)
	}
	return draft, active
}

func (p *Plan) showWatched() error {
	format := p.Program.Formatter(func() (*program.Outcome, error) { return p.Outcome(p.start), nil })
	for _, w := range p.Spec.Watched {
		watched := certifier.Watched{Vertex: w.Position}
		err := program.Guard(func() error {
			watched.Text = format(p.start.Cells.Value(w.Position))
			return nil
		})
		if err != nil {
			return InitError{fmt.Errorf("vertex %q: %w", w.Name, err)}
		}
		p.start.Watched = append(p.start.Watched, watched)
	}
	return nil
}
