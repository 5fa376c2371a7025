package csr

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// A plain counting sort misses the cache on every edge of a large graph. This
// one has two steps that do not: it deals the entries into a few blocks of
// consecutive rows, then sorts each block by itself. Both keep the order of
// repeats, so the result does not depend on the number of workers.
const (
	blockCountBits = 8
	minRowBits     = 11
	maxRowBits     = 16 // a row within its block is a uint16
	maxWorkers     = 8
)

type sorter struct {
	Rows
	directed bool
	workers  int
	rowBits  int      // a block has 1<<rowBits rows
	starts   []uint32 // of each block in targets, and then the end
	rowOf    []uint16 // of each entry, within its block
}

// Sort turns the edges into rows, and returns how many repeats it merged. An
// undirected edge enters the rows of both its ends.
func (e *Edges) Sort(vertices int, directed bool) (rows Rows, merged int) {
	perEdge := 2
	if directed {
		perEdge = 1
	}
	s := &sorter{
		Rows:     Rows{offsets: make([]uint32, vertices+1), targets: make([]uint32, perEdge*e.kept)},
		directed: directed,
		workers:  min(runtime.GOMAXPROCS(0), maxWorkers, 1+e.kept/maxChunkSize),
		rowBits:  min(max(bits.Len(uint(vertices))-blockCountBits, minRowBits), maxRowBits),
		rowOf:    make([]uint16, perEdge*e.kept),
	}
	if e.weighted {
		s.weights = make([]float64, len(s.targets))
	}
	s.starts = make([]uint32, vertices>>s.rowBits+2)
	s.deal(e.chunks())
	s.closeGaps(s.sortBlocks())
	return s.Rows, e.kept - s.Len()/perEdge
}

func (s *sorter) inParallel(work func(worker int)) {
	var group sync.WaitGroup
	for worker := 1; worker < s.workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// deal moves each entry to its block. Each worker takes a run of the chunks.
func (s *sorter) deal(chunks []chunk) {
	share := func(worker int) []chunk {
		return chunks[worker*len(chunks)/s.workers : (worker+1)*len(chunks)/s.workers]
	}
	cursors := make([][]uint32, s.workers)
	s.inParallel(func(worker int) { cursors[worker] = s.countByBlock(share(worker)) })
	total := uint32(0)
	for block := range s.starts {
		s.starts[block] = total
		for _, counts := range cursors {
			counts[block], total = total, total+counts[block]
		}
	}
	s.inParallel(func(worker int) {
		for _, c := range share(worker) {
			s.dealChunk(&c, cursors[worker])
		}
	})
}

func (s *sorter) countByBlock(chunks []chunk) []uint32 {
	counts, shift := make([]uint32, len(s.starts)), uint(s.rowBits)%32
	for _, c := range chunks {
		for _, edge := range c.edges {
			counts[edge.from>>shift]++
			if !s.directed {
				counts[edge.to>>shift]++
			}
		}
	}
	return counts
}

func (s *sorter) dealChunk(c *chunk, cursors []uint32) {
	shift := uint(s.rowBits) % 32
	put := func(row, target uint32, i int) {
		at := cursors[row>>shift]
		cursors[row>>shift]++
		s.targets[at], s.rowOf[at] = target, uint16(row&(1<<shift-1))
		if s.weights != nil {
			s.weights[at] = c.weight(i)
		}
	}
	for i, edge := range c.edges {
		put(edge.from, edge.to, i)
		if !s.directed {
			put(edge.to, edge.from, i)
		}
	}
}

// blockEnds returns the part of offsets that holds the ends of a block's rows.
func (s *sorter) blockEnds(block int) []uint32 {
	ends := s.offsets[1:]
	return ends[block<<s.rowBits : min((block+1)<<s.rowBits, len(ends))]
}

// sortBlocks returns how many entries each block keeps.
func (s *sorter) sortBlocks() []uint32 {
	kept := make([]uint32, len(s.starts)-1)
	var taken atomic.Int64
	s.inParallel(func(int) {
		var scratch blockSorter
		for block := int(taken.Add(1) - 1); block < len(kept); block = int(taken.Add(1) - 1) {
			start, end := s.starts[block], s.starts[block+1]
			b := blockEntries{targets: s.targets[start:end], rowOf: s.rowOf[start:end], ends: s.blockEnds(block)}
			if s.weights != nil {
				b.weights = s.weights[start:end]
			}
			kept[block] = scratch.sort(b)
		}
	})
	return kept
}

// closeGaps joins the blocks up over the room that their repeats took.
func (s *sorter) closeGaps(kept []uint32) {
	total := uint32(0)
	for block, size := range kept {
		if start := s.starts[block]; start != total {
			copy(s.targets[total:], s.targets[start:][:size])
			if s.weights != nil {
				copy(s.weights[total:], s.weights[start:][:size])
			}
		}
		ends := s.blockEnds(block)
		for i := range ends {
			ends[i] += total
		}
		total += size
	}
	s.targets = trim(s.targets[:total])
	if s.weights != nil {
		s.weights = trim(s.weights[:total])
	}
}
