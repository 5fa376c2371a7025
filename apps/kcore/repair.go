package kcore

import (
	"iter"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

type vertex = framework.Ref[int32]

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
	seeds := map[int32][]vertex{}
	for end, change := range change.All {
		k := end.Value()
		if slices.ContainsFunc(change.Added, func(e framework.ChangedEdge[int32]) bool { return e.Value() >= k }) {
			seeds[k] = append(seeds[k], end)
		}
	}
	if len(seeds) > 0 {
		raise(seeds, v.NumVertices())
	}
	return nil
}

// raise goes through the shells from the outermost. A vertex can only rise from a shell if a path
// of such vertices joins it to a seed: one with a new edge, or one that has risen from the shell below.
func raise(seeds map[int32][]vertex, vertices int) {
	s := shell{seen: make([]bool, vertices), spare: make([]int32, vertices)}
	for len(seeds) > 0 {
		s.k = slices.Min(slices.Collect(maps.Keys(seeds)))
		reached := s.explore(seeds[s.k])
		s.peel(reached)
		delete(seeds, s.k)
		for _, v := range reached {
			if s.spare[v.ID()] > 0 {
				v.Set(s.k + 1)
				s.seen[v.ID()] = false
				seeds[s.k+1] = append(seeds[s.k+1], v)
			}
		}
	}
}

// A shell is the vertices whose number is k.
type shell struct {
	k     int32
	seen  []bool
	spare []int32 // by ID: the edges beyond k to vertices that are above k, or may yet be
}

// explore returns the vertices of the shell that the seeds reach through those with a spare edge.
func (s *shell) explore(seeds []vertex) (reached []vertex) {
	reach := func(v vertex) {
		if !s.seen[v.ID()] {
			s.seen[v.ID()] = true
			reached = append(reached, v)
		}
	}
	for _, v := range seeds {
		reach(v)
	}
	var peers []vertex
	for i := 0; i < len(reached); i++ {
		spare := -s.k
		peers = peers[:0]
		for n, theirs := range edgesOf(reached[i]) {
			if theirs >= s.k {
				spare++
			}
			if theirs == s.k {
				peers = append(peers, n.Ref())
			}
		}
		s.spare[reached[i].ID()] = spare
		if spare <= 0 {
			continue
		}
		for _, peer := range peers {
			reach(peer)
		}
	}
	return reached
}

// peel takes away each vertex with no spare edge, which costs each of its neighbours in the shell one.
func (s *shell) peel(reached []vertex) {
	peeled := slices.DeleteFunc(slices.Clone(reached), func(v vertex) bool { return s.spare[v.ID()] > 0 })
	for i := 0; i < len(peeled); i++ {
		for n, theirs := range edgesOf(peeled[i]) {
			if theirs != s.k {
				continue
			}
			s.spare[n.ID()]--
			if s.spare[n.ID()] == 0 {
				peeled = append(peeled, n.Ref())
			}
		}
	}
}

// edgesOf yields a neighbour once for each edge to or from it.
func edgesOf(v vertex) iter.Seq2[framework.Neighbor[int32], int32] {
	return func(yield func(framework.Neighbor[int32], int32) bool) {
		for n, theirs := range v.Out() {
			if !yield(n, theirs) {
				return
			}
		}
		if v.Directed() {
			v.In()(yield)
		}
	}
}
