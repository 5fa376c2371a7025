package certifier

import "github.com/sanguine-graph/sanguine/internal/cells"

// runBits sets how many cells share a bound.
const runBits = 8

// versions holds the record that last wrote each cell. Only those of this round matter,
// since a task that read an earlier position is void. A column is empty until it is written.
type versions struct {
	cells [cells.Columns][]uint64
	// bounds has the last record that touched each run of cells. Tasks in flight write few
	// runs, so most reads are cleared by this small table, without a cache miss in the large one.
	bounds [cells.Columns][]uint64
}

func (v *versions) of(cell uint32) uint64 {
	column, index := cells.Split(cell)
	if int(index) >= len(v.cells[column]) {
		return 0
	}
	return v.cells[column][index]
}

// untouchedSince reports whether no later record has touched the cell's run.
func (v *versions) untouchedSince(cell uint32, seq uint64) bool {
	column, index := cells.Split(cell)
	bounds := v.bounds[column]
	return int(index>>runBits) >= len(bounds) || bounds[index>>runBits] <= seq
}

// anyWrittenSince clears most records in one pass over their reads, so that no update needs its own.
func (v *versions) anyWrittenSince(read []uint32, seq uint64) bool {
	for _, cell := range read {
		if !v.untouchedSince(cell, seq) && v.of(cell) > seq {
			return true
		}
	}
	return false
}

// set gives a cell a version, during the record at seq.
func (v *versions) set(cell uint32, version, seq uint64, lens *cells.Lens) {
	column, index := cells.Split(cell)
	if int(index) >= len(v.cells[column]) {
		v.cells[column] = extended(v.cells[column], lens[column])
		v.bounds[column] = extended(v.bounds[column], lens[column]>>runBits+1)
	}
	v.cells[column][index] = version
	bound := &v.bounds[column][index>>runBits]
	*bound = max(*bound, seq)
}

func extended(list []uint64, length int) []uint64 {
	return append(list, make([]uint64, length-len(list))...)
}
