package csr

import (
	"math/bits"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A plain counting sort misses the cache on every edge of a large graph. This
// one has two steps that do not: it deals the entries into a few blocks of
// consecutive rows, then sorts each block by itself. Both keep the order of
// repeats, so the result does not depend on the number of workers.
//
// An undirected edge is sorted once, in the row of its later end, and mirrored
// afterwards. Hubs tend to be named early, so those rows are short.
const (
	blockCountBits = 8
	minRowBits     = 11
	maxRowBits     = 16 // a row within its block is a uint16
	maxWorkers     = 8
	// More edges than this are dealt in waves, and their memory is given back after each.
	mostDealtAtOnce = 1 << 25
	waveCount       = 8
	// Fewer edges than this are left to the next collection.
	leastFreed = 1 << 22
)

// Options says how to sort.
type Options struct {
	Vertices int
	Directed bool
	Rule     Rule
	// Consume lets Sort free the edges as it goes, which leaves them unusable.
	Consume bool
}

// Counts is what sorting came across.
type Counts struct {
	Merged    int // repeats of an earlier edge, self-loops aside
	SelfLoops int // as they were given, repeats included
	Differing int // edges that were given different weights
	Offset    int // edges whose sum hides a negative weight
	Undefined int // edges whose weights sum to NaN
}

type sorter struct {
	Rows
	Options
	workers int
	rowBits uint     // a block has 1<<rowBits rows
	starts  []uint32 // of each block in targets, and then the end
	rowOf   []uint16 // of each entry, within its block
}

// Sort turns the edges into rows. An undirected edge enters the rows of both its ends.
func (e *Edges) Sort(o Options) (Rows, Counts) {
	// Room for the mirror images costs nothing until it is written to.
	room := 2 * e.count
	if o.Directed {
		room = e.count
	}
	s := &sorter{
		Rows:    Rows{offsets: make([]uint32, o.Vertices+1), targets: make([]uint32, e.count, room)},
		Options: o,
		workers: workersFor(e.count),
		rowBits: uint(min(max(bits.Len(uint(o.Vertices))-blockCountBits, minRowBits), maxRowBits)),
		rowOf:   make([]uint16, e.count),
	}
	if e.weighted || o.Rule == Sum || o.Rule == Count {
		s.weights = make([]float64, e.count, room)
	}
	s.starts = make([]uint32, o.Vertices>>s.rowBits+2)
	// Huge pages would fill every block at once, before any edges are given back.
	inWaves := o.Consume && e.count > mostDealtAtOnce
	if !inWaves {
		s.useHugePages()
	}
	s.deal(e, inWaves)
	s.useHugePages()
	counts := s.join(s.sortBlocks())
	counts.Merged = e.count - counts.SelfLoops - s.Len()
	s.rowOf = nil
	if o.Consume && e.count > leastFreed {
		debug.FreeOSMemory()
	}
	if !o.Directed {
		s.mirror()
	}
	s.targets = trim(s.targets)
	s.weights = trim(s.weights)
	return s.Rows, counts
}

func (s *sorter) useHugePages() {
	inHugePages(s.targets)
	inHugePages(s.weights)
	inHugePages(s.rowOf)
}

func workersFor(entries int) int {
	return min(runtime.GOMAXPROCS(0), maxWorkers, 1+entries/maxChunkSize)
}

func inParallel(workers int, work func(worker int)) {
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// part returns the i-th of n nearly equal runs of chunks.
func part(chunks []chunk, i, n int) []chunk {
	return chunks[i*len(chunks)/n : (i+1)*len(chunks)/n]
}

// deal moves each entry to its block. Each worker takes a run of the chunks.
func (s *sorter) deal(e *Edges, inWaves bool) {
	cursors := make([][]uint32, s.workers)
	inParallel(s.workers, func(worker int) {
		cursors[worker] = s.countByBlock(part(e.chunks, worker, s.workers))
	})
	total := uint32(0)
	for block := range s.starts {
		s.starts[block] = total
		for _, cursor := range cursors {
			count := cursor[block]
			cursor[block] = total
			total += count
		}
	}
	waves := 1
	if inWaves {
		waves = waveCount
	}
	for wave := range waves {
		inParallel(s.workers, func(worker int) {
			chunks := part(part(e.chunks, worker, s.workers), wave, waves)
			for i := range chunks {
				s.dealChunk(&chunks[i], cursors[worker])
			}
			if s.Consume {
				clear(chunks)
			}
		})
		if inWaves {
			debug.FreeOSMemory()
		}
	}
}

// entry returns where an edge is sorted.
func (s *sorter) entry(from, to uint32) (row, target uint32) {
	if s.Directed {
		return from, to
	}
	return max(from, to), min(from, to)
}

func (s *sorter) countByBlock(chunks []chunk) []uint32 {
	counts := make([]uint32, len(s.starts))
	for _, c := range chunks {
		for i := range c.len() {
			row, _ := s.entry(c.ends[2*i], c.ends[2*i+1])
			counts[row>>s.rowBits]++
		}
	}
	return counts
}

func (s *sorter) dealChunk(c *chunk, cursors []uint32) {
	rowMask := uint32(1)<<s.rowBits - 1
	for i := range c.len() {
		row, target := s.entry(c.ends[2*i], c.ends[2*i+1])
		at := cursors[row>>s.rowBits]
		cursors[row>>s.rowBits]++
		s.targets[at] = target
		s.rowOf[at] = uint16(row & rowMask)
		if s.weights != nil {
			s.weights[at] = c.weight(i)
		}
	}
}

func (s *sorter) sortBlocks() []block {
	blocks := make([]block, len(s.starts)-1)
	var taken atomic.Int64
	inParallel(s.workers, func(int) {
		scratch := blockSorter{rule: s.Rule}
		for i := int(taken.Add(1) - 1); i < len(blocks); i = int(taken.Add(1) - 1) {
			b := s.block(i)
			scratch.sort(&b)
			b.rowOf = nil
			blocks[i] = b
		}
	})
	return blocks
}

func (s *sorter) block(i int) block {
	start := s.starts[i]
	end := s.starts[i+1]
	firstRow := i << s.rowBits
	b := block{
		firstRow: uint32(firstRow),
		targets:  s.targets[start:end],
		rowOf:    s.rowOf[start:end],
		ends:     s.offsets[1:][firstRow:min(firstRow+1<<s.rowBits, s.Vertices)],
	}
	if s.weights != nil {
		b.weights = s.weights[start:end]
	}
	return b
}

// join closes up the blocks over the room that their repeats took.
func (s *sorter) join(blocks []block) (counts Counts) {
	total := 0
	for _, b := range blocks {
		copy(s.targets[total:], b.targets[:b.kept])
		if s.weights != nil {
			copy(s.weights[total:], b.weights[:b.kept])
		}
		for i := range b.ends {
			b.ends[i] += uint32(total)
		}
		total += b.kept
		s.Loops.Vertices = append(s.Loops.Vertices, b.loops.Vertices...)
		s.Loops.Weights = append(s.Loops.Weights, b.loops.Weights...)
		counts.SelfLoops += b.SelfLoops
		counts.Differing += b.Differing
		counts.Offset += b.Offset
		counts.Undefined += b.Undefined
	}
	s.resize(total)
	return counts
}
