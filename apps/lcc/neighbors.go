package lcc

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sanguine-graph/sanguine/framework"
)

// searchCost is how many IDs of a list can be scanned in the time of one binary search.
const searchCost = 64

type neighbor struct {
	vertex     framework.Vertex
	id, degree uint32
}

// A neighborSet holds some of a vertex's neighbours, both as a list and as marks.
type neighborSet struct {
	members  []neighbor // by falling degree
	marks    []uint8    // by ID: 1 for a member
	directed bool
}

// emptySets saves clearing a mark for every vertex of the graph in every update.
var emptySets = sync.Pool{New: func() any { return new(neighborSet) }}

func neighborsOf(v framework.Vertex) *neighborSet {
	s := emptySets.Get().(*neighborSet)
	s.directed = v.Directed()
	if len(s.marks) < v.NumVertices() {
		s.marks = make([]uint8, v.NumVertices())
	}
	for n := range v.Adjacent() {
		s.members = append(s.members, neighbor{n, uint32(n.ID()), uint32(n.Degree())})
		s.marks[n.ID()] = 1
	}
	slices.SortFunc(s.members, func(a, b neighbor) int { return cmp.Compare(b.degree, a.degree) })
	return s
}

func (s *neighborSet) len() int { return len(s.members) }

// takeLeast removes a member of the least degree.
func (s *neighborSet) takeLeast() neighbor {
	last := len(s.members) - 1
	least := s.members[last]
	s.members = s.members[:last]
	s.marks[least.id] = 0
	return least
}

// linksWith counts the edges from a vertex to the members and back, by a scan or by searches, whichever is cheaper.
func (s *neighborSet) linksWith(n neighbor) (links int) {
	v := n.vertex
	scans := int(n.degree) < searchCost*len(s.members)
	switch {
	case scans && s.directed:
		return s.scan(v.SuccessorIDs()) + s.scan(v.PredecessorIDs())
	case scans:
		return 2 * s.scan(v.AdjacentIDs())
	}
	for _, member := range s.members {
		to := v.HasEdgeTo(member.vertex)
		if to {
			links++
		}
		if !s.directed && to || s.directed && member.vertex.HasEdgeTo(v) {
			links++
		}
	}
	return links
}

func (s *neighborSet) scan(ids []uint32) (members int) {
	marks := s.marks
	for _, id := range ids {
		members += int(marks[id])
	}
	return members
}

// release empties the set, and hands it on to another update.
func (s *neighborSet) release() {
	for s.len() > 0 {
		s.takeLeast()
	}
	emptySets.Put(s)
}
