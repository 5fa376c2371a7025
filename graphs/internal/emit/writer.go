package emit

import (
	"io"
	"iter"
	"math"
	"strconv"
)

const flushSize = 64 << 10

// A writer is one pass over a graph. It keeps its first error, and its loops stop there.
type writer struct {
	Graph
	format  *Format
	values  *Values
	out     io.Writer
	buf     []byte
	scratch []byte
	err     error
}

type edge struct {
	from, to int
	weight   float64
}

func (w *writer) put(text string) { w.buf = append(w.buf, text...) }

func (w *writer) putInt(n int) { w.buf = strconv.AppendInt(w.buf, int64(n), 10) }

// putFloat writes the shortest text that reads back as x.
func (w *writer) putFloat(x float64) {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		w.put("Infinity")
	case math.IsInf(x, -1):
		w.put("-Infinity")
	case size == 0 || size >= 1e-6 && size < 1e18:
		w.buf = strconv.AppendFloat(w.buf, x, 'f', -1, 64)
	default:
		w.buf = strconv.AppendFloat(w.buf, x, 'e', -1, 64)
	}
}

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
	if len(w.buf) >= flushSize {
		w.flush()
	}
	return w.err == nil
}

func (w *writer) vertices() iter.Seq[int] {
	return func(yield func(int) bool) {
		for v := range w.NumVertices() {
			if !w.ready() || !yield(v) {
				return
			}
		}
	}
}

// edges yields each edge once.
func (w *writer) edges() iter.Seq[edge] {
	return func(yield func(edge) bool) {
		directed := w.Directed()
		for from := range w.NumVertices() {
			weights := w.OutWeights(from)
			for i, to := range w.Out(from) {
				e := edge{from, int(to), 1}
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
