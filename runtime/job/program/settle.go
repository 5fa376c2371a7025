package program

import (
	"bytes"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// notes are what an edit leaves for its settlement. All but the outcomes are of removed vertices.
type notes struct {
	outcomes    []job.ChangeOutcome
	formerNames map[uint32]string // by the IDs that have lost their vertex
	origins     moves             // of the vertices that have moved, by where they are now
	touched     []uint32          // their values may hold an ID that now stands for another vertex
}

func (n *notes) append(dst []byte) []byte {
	dst = job.AppendOutcomes(dst, n.outcomes)
	dst = codec.AppendList(dst, slices.Sorted(maps.Keys(n.formerNames)), func(dst []byte, id uint32) []byte {
		return codec.AppendBytes(codec.AppendUint(dst, id), n.formerNames[id])
	})
	dst = codec.AppendList(dst, slices.Sorted(maps.Keys(n.origins)), func(dst []byte, position uint32) []byte {
		return codec.AppendUint(codec.AppendUint(dst, position), n.origins[position])
	})
	return codec.AppendArray(dst, n.touched)
}

func readNotes(data []byte) (notes, error) {
	r := codec.NewReader(data)
	n := notes{outcomes: job.ReadOutcomes(r), formerNames: map[uint32]string{}, origins: moves{}}
	for range r.Count(1) {
		id := r.Uint32()
		n.formerNames[id] = r.Text()
	}
	for range r.Count(1) {
		position := r.Uint32()
		n.origins[position] = r.Uint32()
	}
	n.touched = codec.Array[uint32](r)
	return n, r.End()
}

// Settle returns the payload of a settled record: what came of the changes, and the values that read differently now.
func (f *Frame) Settle(p Program, unsettled *certifier.Unsettled) ([]byte, error) {
	n, err := readNotes(unsettled.Notes)
	if err != nil {
		return nil, err
	}
	before := valuesBefore(&unsettled.Before)
	s := f.newSpeller(p)
	formerName := func(id int) string {
		if name, lost := n.formerNames[uint32(id)]; lost {
			return name
		}
		return s.nameOf(id)
	}
	suspects := n.suspects(unsettled, f.Cells.Lens[cells.Values])
	settled := job.Settled{Outcomes: n.outcomes, Values: make([]job.Value, 0, len(suspects))}
	for _, position := range suspects {
		origin := n.origins.of(position)
		old, written := before(origin)
		if !written {
			old = f.Cells.Value(position)
		}
		isNew := int(origin) >= unsettled.Vertices
		if !isNew && len(n.formerNames) == 0 && bytes.Equal(old, f.Cells.Value(position)) {
			continue
		}
		if value := s.valueAt(position); isNew || s.differs(value, old, formerName, len(n.formerNames) > 0) {
			settled.Values = append(settled.Values, value)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(n.formerNames)) {
		if _, present := f.Graph.Named(n.formerNames[id]); !present && int(id) < unsettled.Vertices {
			settled.Values = append(settled.Values, job.Value{Vertex: n.formerNames[id], Absent: true})
		}
	}
	return settled.Payload(), nil
}

// valuesBefore returns what finds the value that a position had, if it has been written since.
func valuesBefore(before *certifier.Writes) func(position uint32) ([]byte, bool) {
	const indexBits = 32
	sorted := make([]uint64, len(before.Cells))
	for i, position := range before.Cells {
		sorted[i] = uint64(position)<<indexBits | uint64(i)
	}
	slices.Sort(sorted)
	return func(position uint32) ([]byte, bool) {
		at, _ := slices.BinarySearch(sorted, uint64(position)<<indexBits)
		if at == len(sorted) || uint32(sorted[at]>>indexBits) != position {
			return nil, false
		}
		return before.Value(int(uint32(sorted[at]))), true
	}
}

// suspects returns the positions whose values may differ, sorted.
func (n *notes) suspects(unsettled *certifier.Unsettled, vertices int) []uint32 {
	positions := slices.Concat(unsettled.Before.Cells, n.touched, slices.Collect(maps.Keys(n.origins)))
	for position := unsettled.Vertices; position < vertices; position++ {
		positions = append(positions, uint32(position))
	}
	slices.Sort(positions)
	end, _ := slices.BinarySearch(positions, uint32(vertices))
	return slices.Compact(positions[:end])
}

// Values returns one for each name.
func (f *Frame) Values(p Program, names []string) []job.Value {
	s := f.newSpeller(p)
	values := make([]job.Value, len(names))
	for i, name := range names {
		values[i] = job.Value{Vertex: name, Absent: true}
		if position, found := f.Graph.Named(name); found {
			values[i] = s.valueAt(position)
		}
	}
	return values
}

// speller writes single values as a result would.
type speller struct {
	*Frame
	program Program
	updater Updater
}

func (f *Frame) newSpeller(p Program) speller {
	f.Alone = true
	return speller{f, p, f.Begin(p)}
}

func (s speller) nameOf(id int) string {
	if s.Spec.Graph.Natural {
		return s.Graph.Name(uint32(id))
	}
	return s.Graph.Name(s.Graph.Position(uint32(id)))
}

// text shows a value whole if the program cannot write it, since a settlement must not fail.
func (s speller) text(value []byte, name func(id int) string) (text string, byNames bool) {
	err := Guard(func() error {
		text, byNames = s.updater.TextByNames(value, name)
		if !byNames {
			text = s.updater.Text(value)
		}
		return nil
	})
	if err != nil {
		return s.program.Show(value), false
	}
	return text, byNames
}

func (s speller) valueAt(position uint32) job.Value {
	value := job.Value{Vertex: s.Graph.Name(position), Encoded: s.Cells.Value(position)}
	value.Text, _ = s.text(value.Encoded, s.nameOf)
	return value
}

// differs errs toward yes where the old text is lost: Format cannot be given the IDs as they were.
func (s speller) differs(now job.Value, old []byte, formerName func(id int) string, renumbered bool) bool {
	text, byNames := s.text(old, formerName)
	return text != now.Text || renumbered && !byNames
}
