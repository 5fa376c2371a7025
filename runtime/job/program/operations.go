package program

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// readChanges decodes the first changes, up to one that is malformed or might undo an earlier one's
// weight. The program hears only what they all come to, and so could not refuse that weight.
func readChanges(offered []certifier.Queued) (changes []job.Change, malformed error) {
	weighted := map[[2]string]bool{}
	pairOf := func(o job.Operation) [2]string { return [2]string{min(o.From, o.To), max(o.From, o.To)} }
	undoes := func(o job.Operation) bool { return o.Op == job.RemoveVertex || weighted[pairOf(o)] }
	for _, queued := range offered {
		var change job.Change
		if !queued.Repeated {
			change, malformed = job.ReadChange(queued)
		}
		if malformed != nil {
			return changes, fmt.Errorf("the change is malformed: %w", malformed)
		}
		if len(weighted) > 0 && slices.ContainsFunc(change.Operations, undoes) {
			break
		}
		changes = append(changes, change)
		for _, o := range change.Operations {
			if o.Weighted && len(changes) < len(offered) {
				weighted[pairOf(o)] = true
			}
		}
	}
	return changes, nil
}

func (d *edit) apply(queued certifier.Queued, operations []job.Operation) (err error) {
	outcome := job.ChangeOutcome{Seq: queued.Seq, ID: queued.ID, Repeated: queued.Repeated}
	for _, o := range operations {
		switch o.Op {
		case job.AddEdge:
			err = d.addEdge(o, &outcome)
		case job.RemoveEdge:
			d.removeEdge(o, &outcome)
		case job.AddVertex:
			_, err = d.findOrAdd(o.From, 0, &outcome)
		case job.RemoveVertex:
			err = d.removeVertex(o.From, &outcome)
		}
		if err != nil {
			return err
		}
	}
	d.notes.outcomes = append(d.notes.outcomes, outcome)
	return nil
}

func (d *edit) findOrAdd(name string, side int, outcome *job.ChangeOutcome) (position uint32, _ error) {
	if position, found := d.editor.Find(name); found {
		return position, nil
	}
	outcome.AddedVertices++
	return d.editor.AddVertex(name, side)
}

// addEdge puts a new end on the other side from an end that is there, in case the graph has sides.
func (d *edit) addEdge(o job.Operation, outcome *job.ChangeOutcome) error {
	side := 0
	if to, found := d.editor.Find(o.To); found {
		side = 1 - d.editor.Side(to)
	}
	from, err := d.findOrAdd(o.From, side, outcome)
	if err != nil {
		return err
	}
	to, err := d.findOrAdd(o.To, 1-d.editor.Side(from), outcome)
	if err != nil {
		return err
	}
	weight := 1.0
	if o.Weighted {
		weight = o.Weight
	}
	switch old, exists := d.editor.Edge(from, to); {
	case !exists:
		outcome.AddedEdges++
		d.countEdges(from, to, 1)
	case o.Weighted && weight != old:
		outcome.ReweightedEdges++
	default:
		return nil
	}
	return d.editor.SetEdge(from, to, weight)
}

// countEdges leaves self-loops out, as a graph's own count does.
func (d *edit) countEdges(from, to uint32, added int) {
	if from != to {
		d.edges += added
	}
}

func (d *edit) removeEdge(o job.Operation, outcome *job.ChangeOutcome) {
	from, hasFrom := d.editor.Find(o.From)
	to, hasTo := d.editor.Find(o.To)
	if !hasFrom || !hasTo || d.editor.RemoveEdge(from, to) == 0 {
		outcome.NotFound++
		return
	}
	outcome.RemovedEdges++
	d.countEdges(from, to, -1)
}

func (d *edit) removeVertex(name string, outcome *job.ChangeOutcome) error {
	position, found := d.editor.Find(name)
	if !found {
		outcome.NotFound++
		return nil
	}
	loops := d.editor.RemoveEdge(position, position)
	edges, err := d.editor.RemoveVertex(position)
	outcome.RemovedVertices++
	outcome.RemovedEdges += edges + loops
	d.edges -= edges
	return err
}
