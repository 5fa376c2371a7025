package program

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// ErrStartOver is a program's answer to a change that it cannot repair.
var ErrStartOver = errors.New("the program must run again from its start")

// Editing is the barrier that gives queued changes their effect. Its outcome depends only on these fields.
type Editing struct {
	Spec    *job.Spec
	Program Program
	Stored  *blocks.Graph
	State   *cells.View // with every page
	Phase   int         // that has ended
}

// Run takes the first of the changes, and as many more as go with it, and fills in an edit record.
// Where the program refuses several together it tries fewer, so that a refusal falls on one change alone.
// It returns the cells as it has left them, or nil after a refusal.
func (e Editing) Run(offered []certifier.Queued, record *certifier.Record) *cells.Draft {
	defer func() { record.Edit.Offered = len(offered) }()
	changes, malformed := readChanges(offered)
	if len(changes) == 0 {
		e.refuse(offered[0], malformed, record)
	}
	for taken := len(changes); taken > 0; taken /= 2 {
		edited, err := e.try(offered[:taken], changes, e.Program.Traits().Repairs, record)
		if errors.Is(err, ErrStartOver) {
			edited, err = e.try(offered[:taken], changes, false, record)
		}
		if err == nil {
			return edited
		}
		e.refuse(offered[0], err, record)
	}
	return nil
}

func (e Editing) refuse(change certifier.Queued, cause error, record *certifier.Record) {
	record.Reset()
	record.Lens = e.State.Lens
	record.Edit = certifier.Edit{Taken: 1}
	refused := notes{outcomes: []job.ChangeOutcome{{Seq: change.Seq, ID: change.ID, Refusal: cause.Error()}}}
	record.Payload = refused.append(nil)
}

// edit is one try.
type edit struct {
	Editing
	frame  *Frame
	editor *blocks.Editor
	notes  notes
	edges  int    // added, less those removed
	drops  []drop // in order
}

func (e Editing) try(taken []certifier.Queued, changes []job.Change, repairs bool, record *certifier.Record) (*cells.Draft, error) {
	record.Reset()
	graph := e.Spec.Graph
	state := cells.NewDraft(e.State)
	shape := blocks.Shape{Directed: graph.Directed, Weighted: graph.Weighted, Natural: graph.Natural, EdgeData: e.Program.Traits().EdgeData}
	d := &edit{Editing: e, editor: blocks.NewEditor(e.Stored, state, shape)}
	d.frame = &Frame{Spec: e.Spec, Graph: d.editor.Graph, Cells: state, Phase: e.Phase + 1, Out: &record.Updates, Alone: true}
	d.frame.Input = func() (*Outcome, error) { return Join(e.Spec, d.editor.Graph) }
	defer d.frame.release()

	return state, Guard(func() error {
		for i, queued := range taken {
			if err := d.apply(queued, changes[i].Operations); err != nil {
				return err
			}
		}
		effect, err := d.takeEffect(repairs)
		record.Edit = certifier.Edit{Taken: len(taken), Effect: effect, AddedEdges: d.edges, Moves: len(d.drops) > 0}
		record.Lens = state.Lens
		record.Payload = d.notes.append(nil)
		return err
	})
}

func (d *edit) takeEffect(repairs bool) (_ certifier.Effect, err error) {
	touches := d.editor.Commit()
	if len(touches) == 0 {
		return certifier.NoEffect, nil
	}
	updater := d.frame.Begin(d.Program)
	if err := updater.Admit(touches); err != nil {
		return 0, err
	}
	effect := certifier.Repairs
	if repairs {
		err = d.repair(updater, touches)
	} else {
		effect = certifier.Restarts
		err = d.restart(touches)
	}
	if err != nil {
		return 0, err
	}
	d.noteMoves(touches)
	d.recordWrites()
	d.frame.addTexts(updater, 0)
	return effect, nil
}

func (d *edit) repair(updater Updater, touches []blocks.Touch) error {
	for _, touch := range touches {
		if !touch.New {
			continue
		}
		if err := d.at(touch.Position, updater.Init); err != nil {
			return err
		}
	}
	for _, touch := range touches {
		if err := d.at(touch.Position, func() error { return updater.Changed(touch) }); err != nil {
			return err
		}
	}
	return d.dropLeaving(touches, func(position, formerID uint32) error {
		return d.at(position, func() error { return updater.Renumbered(formerID) })
	})
}

// at calls the program at a vertex.
func (d *edit) at(position uint32, call func() error) error {
	d.frame.Vertex = position
	d.frame.Block = d.frame.Graph.Block(position)
	if err := Guard(call); err != nil {
		return fmt.Errorf("vertex %q: %w", d.frame.Graph.Name(position), err)
	}
	return nil
}

// restart gives every cell the value that a new job on the changed graph would have.
func (d *edit) restart(touches []blocks.Touch) error {
	if err := d.dropLeaving(touches, func(uint32, uint32) error { return nil }); err != nil {
		return err
	}
	whole, err := d.frame.Input()
	if err != nil {
		return err
	}
	start, err := d.Program.Start(whole.Input)
	if err != nil {
		return err
	}
	state := d.frame.Cells
	for _, column := range []cells.Column{cells.EdgeData, cells.SharedTotals, cells.Aggregates} {
		blank := make([]byte, state.Formats[column].Width)
		for index := range uint32(state.Lens[column]) {
			state.Set(column.At(index), blank)
		}
	}
	var value []byte
	for v, position := range whole.Layout.Position {
		value = start.Init(value[:0], v)
		state.Set(position, value)
		if start.Active(v) {
			d.frame.Signal(position, 0)
		}
	}
	for key, total := range start.Totals() {
		state.SetTotal(uint32(key), total)
	}
	slices.Sort(d.frame.Out.Signals) // runs of them take little room
	return nil
}

// recordWrites lists every new position, since its page may hold the value of a vertex that was dropped from there.
func (d *edit) recordWrites() {
	state := d.frame.Cells
	writes := &d.frame.Out.Writes
	had := d.State.Lens[cells.Values]
	for cell, value := range state.Changes() {
		if column, _ := cells.Split(cell); state.Has(cell) && (column != cells.Values || int(cell) < had) {
			writes.Add(cell, value, len(writes.Cells))
		}
	}
	for position := uint32(had); int(position) < state.Lens[cells.Values]; position++ {
		writes.Add(position, state.Value(position), len(writes.Cells))
	}
	d.frame.Out.Contributions = nil // they belong to no round
}
