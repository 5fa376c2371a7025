package csr

import (
	"math"
	"slices"
)

// Sort turns the edges into rows by a counting sort, and returns how many
// repeats it merged. An undirected edge enters the rows of both its ends.
func (e *Edges) Sort(vertices int, directed bool) (rows Rows, merged int) {
	chunks := e.chunks()
	counts := make([]uint32, vertices+1)
	for _, c := range chunks {
		for _, edge := range c.edges {
			counts[edge.from+1]++
			if !directed {
				counts[edge.to+1]++
			}
		}
	}
	rows = allocate(counts, e.weighted)
	for _, c := range chunks {
		for i, edge := range c.edges {
			if at := rows.put(edge.from, edge.to); e.weighted {
				rows.weights[at] = c.weight(i)
			}
			if directed {
				continue
			}
			if at := rows.put(edge.to, edge.from); e.weighted {
				rows.weights[at] = c.weight(i)
			}
		}
	}
	rows.sortAndMerge()
	if directed {
		return rows, e.kept - rows.Len()
	}
	return rows, e.kept - rows.Len()/2
}

// sortAndMerge sorts each row, and closes the gaps that its repeats leave.
func (r *Rows) sortAndMerge() {
	var sorter weightedSorter
	start, kept := uint32(0), uint32(0)
	for v := 1; v < len(r.offsets); v++ {
		end := r.offsets[v]
		row := r.targets[start:end]
		if r.weights == nil {
			slices.Sort(row)
			row = slices.Compact(row)
		} else {
			row = row[:sorter.sortAndMerge(row, r.weights[start:end])]
			copy(r.weights[kept:], r.weights[start:][:len(row)])
		}
		if kept != start {
			copy(r.targets[kept:], row)
		}
		start, kept = end, kept+uint32(len(row))
		r.offsets[v] = kept
	}
	r.targets = trim(r.targets[:kept])
	if r.weights != nil {
		r.weights = trim(r.weights[:kept])
	}
}

// weightedSorter keeps its scratch space from row to row.
type weightedSorter struct {
	keys  []uint64 // target<<32 | position, so that repeats stay in order
	given []float64
}

// sortAndMerge returns the row's new length. The last weight given wins.
func (s *weightedSorter) sortAndMerge(row []uint32, weights []float64) int {
	s.keys, s.given = s.keys[:0], append(s.given[:0], weights...)
	for i, target := range row {
		s.keys = append(s.keys, uint64(target)<<32|uint64(i))
	}
	slices.Sort(s.keys)
	n := 0
	for _, key := range s.keys {
		if target := uint32(key >> 32); n == 0 || row[n-1] != target {
			row[n], weights[n] = target, 1
			n++
		}
		if weight := s.given[uint32(key)]; !math.IsNaN(weight) {
			weights[n-1] = weight
		}
	}
	return n
}
