package color

import (
	"cmp"
	"container/heap"
	"slices"
)

// dsatur colours the free vertices afresh by Brélaz's rule: next comes the vertex whose
// rivals have the most colours among them, and of those the one with the most rivals.
//
// It also returns the size of a clique. Until a colour repeats, each vertex is a rival of all before it.
func (g problem) dsatur(given []int32) (colors []int32, clique int32) {
	colors = slices.Clone(given)
	waiting := newSaturations(g)
	anyFixed := false
	for v, color := range given {
		if !g.free[v] && color != uncolored {
			waiting.tellRivals(uint32(v), color)
			anyFixed = true
		}
	}
	for taken := int32(0); waiting.Len() > 0; taken++ {
		v := heap.Pop(waiting).(uint32)
		colors[v] = leastMissing(waiting.seen[v])
		waiting.tellRivals(v, colors[v])
		if colors[v] == taken && clique == taken && !anyFixed {
			clique++
		}
	}
	return colors, max(clique, 1)
}

func leastMissing(sorted []int32) (color int32) {
	for int(color) < len(sorted) && sorted[color] == color {
		color++
	}
	return color
}

// saturations is a heap of the vertices that wait for a colour.
type saturations struct {
	problem
	seen  [][]int32 // by vertex: its rivals' colours, sorted
	order []uint32
	place []int // by vertex: its index in order, or notWaiting
}

const notWaiting = -1

func newSaturations(g problem) *saturations {
	s := &saturations{problem: g, seen: make([][]int32, len(g.free)), place: make([]int, len(g.free))}
	for v, free := range g.free {
		s.place[v] = notWaiting
		if free {
			heap.Push(s, uint32(v))
		}
	}
	return s
}

func (s *saturations) tellRivals(v uint32, color int32) {
	for _, rival := range s.rivals[v] {
		if s.place[rival] == notWaiting {
			continue
		}
		at, known := slices.BinarySearch(s.seen[rival], color)
		if !known {
			s.seen[rival] = slices.Insert(s.seen[rival], at, color)
			heap.Fix(s, s.place[rival])
		}
	}
}

func (s *saturations) Len() int { return len(s.order) }

func (s *saturations) Less(i, j int) bool {
	a := s.order[i]
	b := s.order[j]
	return cmp.Or(len(s.seen[a])-len(s.seen[b]), len(s.rivals[a])-len(s.rivals[b]), int(b)-int(a)) > 0
}

func (s *saturations) Swap(i, j int) {
	s.order[i], s.order[j] = s.order[j], s.order[i]
	s.place[s.order[i]] = i
	s.place[s.order[j]] = j
}

func (s *saturations) Push(vertex any) {
	v := vertex.(uint32)
	s.place[v] = len(s.order)
	s.order = append(s.order, v)
}

func (s *saturations) Pop() any {
	last := len(s.order) - 1
	v := s.order[last]
	s.order = s.order[:last]
	s.place[v] = notWaiting
	return v
}
