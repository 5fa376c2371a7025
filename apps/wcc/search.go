package wcc

// A search goes breadth-first through the vertices that have the label of its first.
type search struct {
	label   Label
	found   []vertex
	seen    map[int]bool
	visited int // of those found
	edges   int // of those visited
}

func searchFrom(v vertex) *search {
	return &search{label: v.Value(), found: []vertex{v}, seen: map[int]bool{v.ID(): true}}
}

func (s *search) ended() bool { return s.visited == len(s.found) }

// nextCost is how many edges the search will have looked at after its next step.
func (s *search) nextCost() int { return s.edges + s.found[s.visited].Degree() }

// step visits a vertex, and stops short if that leads to one of the goals.
func (s *search) step(goals map[int]bool) (met bool) {
	v := s.found[s.visited]
	s.visited++
	for n, label := range v.Neighbors() {
		s.edges++
		id := n.ID()
		if label != s.label || s.seen[id] {
			continue
		}
		if goals[id] {
			return true
		}
		s.seen[id] = true
		s.found = append(s.found, n.Ref())
	}
	return false
}

// race searches from two vertices at an equal pace, until the searches meet or the first of them ends.
// So it costs no more than twice what the smaller side does.
func race(a, b vertex) (first, second *search, met bool) {
	first = searchFrom(a)
	second = searchFrom(b)
	for !first.ended() && !met {
		if second.nextCost() < first.nextCost() {
			first, second = second, first
		}
		met = first.step(second.seen)
	}
	return first, second, met
}

// all ends the search, and returns what it found.
func (s *search) all() []vertex {
	for !s.ended() {
		s.step(nil)
	}
	return s.found
}

// leastLabel is the one that a new job would give the vertices.
func (s *search) leastLabel() Label {
	least := ^Label(0)
	for _, v := range s.all() {
		least = min(least, Program{}.Init(v.Vertex))
	}
	return least
}

func (s *search) relabel(label Label) {
	for _, v := range s.all() {
		v.Set(label)
	}
}
