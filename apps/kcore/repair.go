package kcore

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Changed raises the numbers that added edges may raise, so that each is a bound again.
// Updates then lower those that removed edges have left too high.
func (Program) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	if len(change.Removed) > 0 {
		v.Signal()
	}
	if change.All == nil {
		return nil
	}
	// The edges are taken together, since each may lead through the same large shell.
	seeds := map[int32][]uint32{}
	for end, change := range change.All {
		k := end.Value()
		if slices.ContainsFunc(change.Added, func(e framework.ChangedEdge[int32]) bool { return e.Value() >= k }) {
			seeds[k] = append(seeds[k], uint32(end.ID()))
		}
	}
	if len(seeds) > 0 {
		raise(v, seeds)
	}
	return nil
}

// raise goes through the shells from the outermost. A vertex can only rise from a shell if a path
// of such vertices joins it to a seed: one with a new edge, or one that has risen from the shell below.
func raise(graph *framework.Scope[int32], seeds map[int32][]uint32) {
	s := shell{graph: graph, place: make([]int32, graph.NumVertices())}
	for len(seeds) > 0 {
		s.k = slices.Min(slices.Collect(maps.Keys(seeds)))
		s.explore(seeds[s.k])
		s.peel()
		delete(seeds, s.k)
		for _, m := range s.members {
			s.place[m.id] = unseen
			if m.spare > 0 {
				graph.At(int(m.id)).Set(s.k + 1)
				seeds[s.k+1] = append(seeds[s.k+1], m.id)
			}
		}
	}
}

// A shell holds those vertices with the number k that a search has reached.
type shell struct {
	graph   *framework.Scope[int32]
	k       int32
	members []member
	peers   []uint32 // each member's neighbours with the number k, end to end
	place   []int32  // by ID: the index in members, from 1
}

const unseen, queued = 0, -1

type member struct {
	id          uint32
	spare       int32 // its edges, beyond k, to vertices that are above k or may yet be
	from, below int   // in peers
}

// explore finds the vertices that the seeds reach through those with a spare edge.
func (s *shell) explore(seeds []uint32) {
	s.members = s.members[:0]
	s.peers = s.peers[:0]
	for next := s.queue(nil, seeds); len(next) > 0; {
		level := next
		next = nil
		slices.Sort(level) // so that the graph is read in order
		for _, id := range level {
			m := s.add(id)
			if m.spare > 0 {
				next = s.queue(next, s.peers[m.from:m.below])
			}
		}
	}
}

func (s *shell) queue(line, ids []uint32) []uint32 {
	for _, id := range ids {
		if s.place[id] == unseen {
			s.place[id] = queued
			line = append(line, id)
		}
	}
	return line
}

func (s *shell) add(id uint32) member {
	v := s.graph.At(int(id))
	ends := v.SuccessorIDs()
	if v.Directed() {
		ends = slices.Concat(ends, v.PredecessorIDs())
	}
	m := member{id: id, spare: -s.k, from: len(s.peers)}
	for _, end := range ends {
		theirs := s.graph.At(int(end)).Value()
		if theirs >= s.k {
			m.spare++
		}
		if theirs == s.k {
			s.peers = append(s.peers, end)
		}
	}
	m.below = len(s.peers)
	s.members = append(s.members, m)
	s.place[id] = int32(len(s.members))
	return m
}

// peel takes away each member with no spare edge, which costs each of its peers one.
func (s *shell) peel() {
	var peeled []*member
	for i := range s.members {
		if s.members[i].spare <= 0 {
			peeled = append(peeled, &s.members[i])
		}
	}
	for ; len(peeled) > 0; peeled = peeled[1:] {
		for _, id := range s.peers[peeled[0].from:peeled[0].below] {
			if s.place[id] == unseen {
				continue
			}
			peer := &s.members[s.place[id]-1]
			peer.spare--
			if peer.spare == 0 {
				peeled = append(peeled, peer)
			}
		}
	}
}
