package framework

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Admit refuses a new vertex or edge if the program needs an attribute of it, since a change brings none.
func (k *task[V]) Admit(touches []blocks.Touch) error {
	k.touches = touches
	ofVertices, ofEdges := k.traits.schemas()
	needed := func(f attributeField) bool { return !f.optional }
	vertexField := slices.IndexFunc(ofVertices.fields, needed)
	edgeField := slices.IndexFunc(ofEdges.fields, needed)
	for _, touch := range touches {
		if touch.New && vertexField >= 0 {
			return fmt.Errorf("the new vertex %q would lack the attribute %q", k.name(touch.Position), ofVertices.fields[vertexField].name)
		}
		if len(touch.Added) > 0 && edgeField >= 0 {
			return fmt.Errorf("the new edge between %q and %q would lack the attribute %q",
				k.name(touch.Position), k.name(touch.Added[0].Far), ofEdges.fields[edgeField].name)
		}
	}
	return nil
}

func (k *task[V]) Init() error {
	k.enterStep(initStep)
	k.write(k.Vertex, k.typed.program.Init(k.scope.Vertex))
	k.enterStep(startStep)
	if starter, chooses := k.typed.program.(Starter); !chooses || starter.Starts(k.scope.Vertex) {
		k.Signal(k.Vertex, 0)
	}
	return nil
}

func (k *task[V]) Changed(touch blocks.Touch) error {
	change := k.changeOf(touch)
	if touch.ID == k.touches[0].ID {
		change.All = k.allChanges
	}
	return k.changed(change)
}

func (k *task[V]) allChanges(yield func(Ref[V], Change[V]) bool) {
	for _, touch := range k.touches {
		if !yield(Ref[V]{Vertex{&k.ref, touch.Position}, k}, k.changeOf(touch)) {
			return
		}
	}
}

func (k *task[V]) changeOf(touch blocks.Touch) Change[V] {
	return Change[V]{
		Added: k.changedEdges(touch.Added), Removed: k.changedEdges(touch.Removed), Reweighted: k.changedEdges(touch.Reweighted),
		New: touch.New, Leaving: touch.Leaving,
	}
}

func (k *task[V]) Renumbered(formerID uint32) error {
	return k.changed(Change[V]{Renumbered: true, FormerID: int(formerID)})
}

func (k *task[V]) changed(change Change[V]) error {
	k.enterStep(changeStep)
	return k.typed.program.(Repairer[V]).Changed(&k.scope, change)
}

func (k *task[V]) enterStep(step int) {
	k.copies = nil
	k.step = step
	k.enter()
}

func (k *task[V]) changedEdges(touched []blocks.TouchedEdge) (edges []ChangedEdge[V]) {
	for _, e := range touched {
		edges = append(edges, ChangedEdge[V]{
			Ref: Ref[V]{Vertex{&k.ref, e.Far}, k}, Out: e.Direction&blocks.Out != 0, In: e.Direction&blocks.In != 0,
			Weight: e.Weight, OldWeight: e.OldWeight,
		})
	}
	return edges
}

func (k *task[V]) TextByNames(value []byte, name func(id int) string) (text string, ok bool) {
	if _, formats := k.typed.program.(Formatter[V]); !formats {
		return k.plainText(value), true
	}
	if formatter, ok := k.typed.program.(NameFormatter[V]); ok {
		return formatter.FormatNames(k.codec.Decode(value), name), true
	}
	return "", false
}

// plainText is typedProgram.Text for many values in a row.
func (k *task[V]) plainText(value []byte) string {
	if k.speller.Append == nil {
		k.speller = values.Text(k.spelt[:])
	}
	k.spelt[0] = k.codec.Decode(value)
	k.text = k.speller.Append(k.text[:0], 0)
	return string(k.text)
}
