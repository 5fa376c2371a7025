package csr

import (
	"math"
	"slices"
)

// blockEntries is the unsorted entries of some consecutive rows.
type blockEntries struct {
	targets []uint32
	weights []float64 // nil when unweighted
	rowOf   []uint16
	ends    []uint32 // zero at first; then where each row ends in targets
}

// blockSorter keeps its scratch space from block to block.
type blockSorter struct {
	targets []uint32
	weights []float64
	keys    []uint64
}

// sort leaves sorted, distinct rows at the front of b, and returns their size.
func (s *blockSorter) sort(b blockEntries) uint32 {
	s.groupByRow(b)
	start, kept := uint32(0), 0
	for row, end := range b.ends {
		if targets := s.targets[start:end]; b.weights == nil {
			slices.Sort(targets)
			kept += copy(b.targets[kept:], slices.Compact(targets))
		} else {
			kept += s.mergeWeighted(b.targets[kept:], b.weights[kept:], targets, s.weights[start:end])
		}
		start, b.ends[row] = end, uint32(kept)
	}
	return uint32(kept)
}

// groupByRow is a counting sort from b into the scratch space.
func (s *blockSorter) groupByRow(b blockEntries) {
	s.targets = slices.Grow(s.targets[:0], len(b.targets))[:len(b.targets)]
	s.weights = slices.Grow(s.weights[:0], len(b.weights))[:len(b.weights)]
	for _, row := range b.rowOf {
		b.ends[row]++
	}
	countsToStarts(b.ends)
	for i, row := range b.rowOf {
		at := b.ends[row]
		b.ends[row]++
		if s.targets[at] = b.targets[i]; b.weights != nil {
			s.weights[at] = b.weights[i]
		}
	}
}

// mergeWeighted writes one row and returns its length. The last weight wins.
func (s *blockSorter) mergeWeighted(targets []uint32, weights []float64, row []uint32, given []float64) int {
	s.keys = s.keys[:0]
	for position, target := range row {
		s.keys = append(s.keys, uint64(target)<<32|uint64(position))
	}
	slices.Sort(s.keys)
	n := 0
	for _, key := range s.keys {
		if target := uint32(key >> 32); n == 0 || targets[n-1] != target {
			targets[n], weights[n] = target, 1
			n++
		}
		if weight := given[uint32(key)]; !math.IsNaN(weight) {
			weights[n-1] = weight
		}
	}
	return n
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
