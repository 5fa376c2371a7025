package csr

import (
	"slices"
	"sort"
)

// Transpose returns the rows with every entry reversed.
func (r *Rows) Transpose() Rows {
	t := Rows{Loops: r.Loops, offsets: make([]uint32, len(r.offsets)), targets: inHugePages(make([]uint32, r.Len()))}
	if r.Weighted() {
		t.weights = inHugePages(make([]float64, r.Len()))
	}
	cursors := t.offsets[1:]
	r.countTargets(cursors)
	countsToStarts(cursors)
	bounds := splitEvenly(cursors, r.Len())
	r.scatter(&t, cursors, bounds, func(v int) int { return len(r.Row(v)) })
	return t
}

// mirror adds the reverse of each entry, in place. Every entry must be less
// than its row, so that the new ones belong at the ends of theirs.
func (r *Rows) mirror() {
	vertices := len(r.offsets) - 1
	before := slices.Clone(r.offsets)
	cursors := make([]uint32, vertices)
	r.countTargets(cursors)
	countsToStarts(cursors)
	bounds := splitEvenly(cursors, r.Len())

	// Each row moves up by the entries that the rows before it gain.
	r.resize(2 * r.Len())
	r.offsets[vertices] = uint32(r.Len())
	for v := vertices - 1; v >= 0; v-- {
		start := before[v]
		end := before[v+1]
		r.offsets[v] = start + cursors[v]
		cursors[v] += end
		copy(r.targets[r.offsets[v]:], r.targets[start:end])
		if r.weights != nil {
			copy(r.weights[r.offsets[v]:], r.weights[start:end])
		}
	}
	r.scatter(r, cursors, bounds, func(v int) int { return int(before[v+1] - before[v]) })
}

func (r *Rows) countTargets(counts []uint32) {
	for _, target := range r.targets {
		counts[target]++
	}
}

// splitEvenly cuts rows into a range for each worker, given where each row starts.
func splitEvenly(starts []uint32, entries int) (bounds []uint32) {
	workers := workersFor(entries)
	for worker := range workers {
		first := sort.Search(len(starts), func(v int) bool { return int(starts[v]) >= worker*entries/workers })
		bounds = append(bounds, uint32(first))
	}
	return append(bounds, uint32(len(starts)))
}

// scatter reverses the first length(v) entries of each row v into another's
// rows, at their cursors. Each worker fills the rows between two bounds, and
// reads r in order, so those rows come out sorted.
func (r *Rows) scatter(into *Rows, cursors, bounds []uint32, length func(v int) int) {
	inParallel(len(bounds)-1, func(worker int) {
		low := bounds[worker]
		high := bounds[worker+1]
		for v := range cursors {
			start := r.Start(v)
			row := r.targets[start : start+length(v)]
			i, _ := slices.BinarySearch(row, low)
			for ; i < len(row) && row[i] < high; i++ {
				at := cursors[row[i]]
				cursors[row[i]]++
				into.targets[at] = uint32(v)
				if r.weights != nil {
					into.weights[at] = r.weights[start+i]
				}
			}
		}
	})
}
