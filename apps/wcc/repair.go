package wcc

import "github.com/sanguine-graph/sanguine/framework"

type vertex = framework.Ref[Label]

// Changed splits the components that removed edges held together, and then joins those that added edges join.
// All along, the vertices of a label include its leader, so no two components come to share one.
func (p Program) Changed(v *framework.Scope[Label], change framework.Change[Label]) error {
	if change.Renumbered && v.Value().Leader() == change.FormerID {
		searchFrom(v.At(v.ID())).relabel(p.Init(v.Vertex))
	}
	if change.All == nil {
		return nil
	}
	cut := cutOff{}
	for end, change := range change.All {
		for _, e := range change.Removed {
			if end.ID() < e.ID() {
				cut.split(end, e.Ref)
			}
		}
	}
	for end, change := range change.All {
		for _, e := range change.Added {
			join(end, e.Ref)
		}
	}
	return nil
}

// cutOff maps the label of each piece that has come off a component to a vertex that it was cut from.
// That vertex stands in for it: if the piece also lay between others, those are then tested against each other.
type cutOff map[Label]vertex

func (c cutOff) standIn(v vertex) vertex {
	label := v.Value()
	next, isCutOff := c[label]
	if !isCutOff {
		return v
	}
	c[label] = c.standIn(next)
	return c[label]
}

// split gives one end of a removed edge a label of its own, with all that it reaches, unless that includes the other end.
func (c cutOff) split(a, b vertex) {
	a = c.standIn(a)
	b = c.standIn(b)
	if a.ID() == b.ID() {
		return
	}
	piece, rest, met := race(a, b)
	if met {
		return
	}
	if piece.seen[piece.label.Leader()] {
		piece, rest = rest, piece
	}
	label := piece.leastLabel()
	piece.relabel(label)
	c[label] = rest.found[0]
}

// join gives the smaller of two components the label of the larger.
func join(a, b vertex) {
	if a.Value() != b.Value() {
		smaller, larger, _ := race(a, b)
		smaller.relabel(larger.label)
	}
}
