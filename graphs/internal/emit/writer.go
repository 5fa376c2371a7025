package emit

import (
	"cmp"
	"io"
	"iter"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

const (
	flushSize = 64 << 10
	// A worker formats this many vertices, or their edges, at a time.
	verticesPerShare = 1 << 13
	maxWorkers       = 8
)

// A writer is one pass over a graph. It keeps its first error, and its loops stop there.
type writer struct {
	*Plan
	low, high int       // the vertices that it covers
	out       io.Writer // nil for a worker, which keeps all in buf
	buf       []byte
	scratch   []byte
	err       error
}

// A row is an edge, or a vertex, whose from and index are the vertex.
type row struct {
	from, to, index int
	weight          float64
	isEdge          bool
}

func vertexRow(v int) row { return row{from: v, index: v} }

func (w *writer) put(text string) { w.buf = append(w.buf, text...) }

func (w *writer) putInt(n int) { w.buf = strconv.AppendInt(w.buf, int64(n), 10) }

func (w *writer) putFloat(x float64) { w.buf = attr.AppendFloat(w.buf, x) }

func (w *writer) putEither(condition bool, yes, no string) {
	if condition {
		w.put(yes)
	} else {
		w.put(no)
	}
}

func (w *writer) flush() {
	if w.err == nil && len(w.buf) > 0 {
		_, w.err = w.out.Write(w.buf)
	}
	w.buf = w.buf[:0]
}

// ready makes room for a record, and reports whether there is any point in writing it.
func (w *writer) ready() bool {
	if len(w.buf) >= flushSize && w.out != nil {
		w.flush()
	}
	return w.err == nil
}

func (w *writer) vertices() iter.Seq[int] {
	return func(yield func(int) bool) {
		for v := w.low; v < w.high; v++ {
			if !w.ready() || !yield(v) {
				return
			}
		}
	}
}

// numEdges is how many rows edges yields for the whole graph.
func (w *writer) numEdges() int { return w.NumEdges() + len(w.SelfLoops()) }

// edges yields each edge once, and each self-loop before its vertex's edges.
func (w *writer) edges() iter.Seq[row] {
	return func(yield func(row) bool) {
		directed := w.Directed()
		passed, _ := slices.BinarySearch(w.SelfLoops(), uint32(w.low))
		loops := w.SelfLoops()[passed:]
		for from := w.low; from < w.high; from++ {
			if len(loops) > 0 && int(loops[0]) == from {
				loops = loops[1:]
				if !w.ready() || !yield(w.loop(from)) {
					return
				}
			}
			weights := w.OutWeights(from)
			first := w.FirstEdge(from)
			for i, to := range w.Out(from) {
				e := row{from: from, to: int(to), index: first + i, weight: 1, isEdge: true}
				if weights != nil {
					e.weight = weights[i]
				}
				if (directed || e.from < e.to) && (!w.ready() || !yield(e)) {
					return
				}
			}
		}
	}
}

func (w *writer) loop(v int) row {
	index, _ := w.EdgeIndex(v, v)
	weight, _ := w.SelfLoop(v)
	return row{from: v, to: v, index: index, weight: weight, isEdge: true}
}

// inParallel has write cover the vertices, in shares that several goroutines
// format at once if the values allow it. The bytes are the same either way.
func (w *writer) inParallel(write func(*writer)) {
	workers := make([]writer, min(runtime.GOMAXPROCS(0), maxWorkers, w.high/verticesPerShare))
	serial := w.Values != nil && !w.Values.Concurrent || w.EdgeValues != nil && !w.EdgeValues.Concurrent
	if serial || len(workers) < 2 {
		write(w)
		return
	}
	w.flush()
	panics := make([]any, len(workers))
	for next := 0; next < w.high && w.err == nil; {
		var group sync.WaitGroup
		for i := range workers {
			workers[i].Plan = w.Plan
			workers[i].low = next
			next = min(next+verticesPerShare, w.high)
			workers[i].high = next
			group.Go(func() {
				defer func() { panics[i] = recover() }()
				share := workers[i] // a copy, so that no cache line is shared
				share.buf = share.buf[:0]
				write(&share)
				workers[i] = share
			})
		}
		group.Wait()
		for i, worker := range workers {
			if panics[i] != nil {
				panic(panics[i]) // where the caller of Write can recover it
			}
			w.err = cmp.Or(w.err, worker.err)
			if w.err == nil {
				_, w.err = w.out.Write(worker.buf)
			}
		}
	}
}
