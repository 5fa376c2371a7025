package csr

import (
	"math"
	"slices"
)

// block is the entries of some consecutive rows.
type block struct {
	firstRow uint32
	targets  []uint32
	weights  []float64 // nil when unweighted
	rowOf    []uint16
	ends     []uint32 // zero at first; then where each row ends in targets

	// Sorting fills in the rest.
	kept  int // entries, at the front of targets
	loops Loops
	Counts
}

// blockSorter keeps its scratch space from block to block.
type blockSorter struct {
	rule    Rule
	targets []uint32
	weights []float64
	keys    []uint64
	repeats []float64
}

// sort leaves sorted, distinct rows at the front of b, and takes out the self-loops.
func (s *blockSorter) sort(b *block) {
	s.groupByRow(b)
	start := uint32(0)
	for i, end := range b.ends {
		row := b.firstRow + uint32(i)
		if b.weights == nil {
			b.keepDistinct(row, s.targets[start:end])
		} else {
			s.keepMerged(b, row, s.targets[start:end], s.weights[start:end])
		}
		b.ends[i] = uint32(b.kept)
		start = end
	}
}

// groupByRow is a counting sort from b into the scratch space.
func (s *blockSorter) groupByRow(b *block) {
	s.targets = slices.Grow(s.targets[:0], len(b.targets))[:len(b.targets)]
	s.weights = slices.Grow(s.weights[:0], len(b.weights))[:len(b.weights)]
	for _, row := range b.rowOf {
		b.ends[row]++
	}
	countsToStarts(b.ends)
	for i, row := range b.rowOf {
		at := b.ends[row]
		b.ends[row]++
		s.targets[at] = b.targets[i]
		if b.weights != nil {
			s.weights[at] = b.weights[i]
		}
	}
}

func (b *block) keepDistinct(row uint32, targets []uint32) {
	sortRow(targets, b.targets[b.kept:]) // the block's own entries have been copied out
	for i, target := range targets {
		repeat := i > 0 && target == targets[i-1]
		if target == row {
			b.SelfLoops++
		}
		switch {
		case repeat:
		case target == row:
			b.loops.Vertices = append(b.loops.Vertices, row)
		default:
			b.targets[b.kept] = target
			b.kept++
		}
	}
}

func (s *blockSorter) keepMerged(b *block, row uint32, targets []uint32, weights []float64) {
	// A key has the position under the target, so repeats keep their order.
	s.keys = s.keys[:0]
	for position, target := range targets {
		s.keys = append(s.keys, uint64(target)<<32|uint64(position))
	}
	slices.Sort(s.keys)
	for keys := s.keys; len(keys) > 0; {
		target := uint32(keys[0] >> 32)
		s.repeats = s.repeats[:0]
		for len(keys) > 0 && uint32(keys[0]>>32) == target {
			s.repeats = append(s.repeats, weights[uint32(keys[0])])
			keys = keys[1:]
		}
		weight, differ := s.rule.merge(s.repeats)
		if differ {
			b.Differing++
		}
		if weight >= 0 && s.rule == Sum && slices.ContainsFunc(s.repeats, func(x float64) bool { return x < 0 }) {
			b.Offset++
		}
		if math.IsNaN(weight) {
			b.Undefined++
		}
		if target == row {
			b.SelfLoops += len(s.repeats)
			b.loops.Vertices = append(b.loops.Vertices, row)
			b.loops.Weights = append(b.loops.Weights, weight)
			continue
		}
		b.targets[b.kept] = target
		b.weights[b.kept] = weight
		b.kept++
	}
}

// countsToStarts turns the length of each row into where it starts. Used as a
// cursor while the row is filled, that becomes where it ends.
func countsToStarts(counts []uint32) {
	total := uint32(0)
	for i, count := range counts {
		counts[i] = total
		total += count
	}
}
