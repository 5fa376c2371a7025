package program

import "github.com/sanguine-graph/sanguine/internal/cells"

// runQueue holds the vertices that a task which runs on has yet to update. Its order
// depends on nothing but the signals, so a replay finds the same one.
type runQueue struct {
	from, below uint32 // the task's part of the graph

	due    *cells.Set
	inLine *cells.Set // those whose turn is fixed: the task's first vertices, and those in line
	line   []uint32   // plain signals, first come first served
	// heap has the signals with a priority. One that a higher signal has served stays, and is passed over.
	heap []signal
	// highest is each vertex's best unserved signal with a priority, or zero. It keeps the heap and the
	// record from growing with the edges, and is made only once enough such signals have come to pay for it.
	highest []signal
	offered int
}

// manySignals is one for so many of the graph's vertices.
const manySignals = 16

// signal sorts by priority, and then by falling position.
type signal uint64

const signBit = 1 << 31

func signalOf(vertex uint32, priority int32) signal {
	return signal(uint32(priority)^signBit)<<32 | signal(^vertex)
}

func (s signal) vertex() uint32  { return ^uint32(s) }
func (s signal) priority() int32 { return int32(uint32(s>>32) ^ signBit) }

func newRunQueue(from, below uint32, vertices int, first []uint32) *runQueue {
	q := &runQueue{from: from, below: below, due: cells.BorrowSet(vertices), inLine: cells.BorrowSet(vertices)}
	for _, vertex := range first {
		q.due.Add(vertex)
		q.inLine.Add(vertex)
	}
	return q
}

// push reports whether the vertex is in the task's part.
func (q *runQueue) push(vertex uint32, priority int32) bool {
	switch {
	case vertex < q.from || vertex >= q.below:
		return false
	case priority <= 0 && q.inLine.Has(vertex):
	case priority == 0:
		q.inLine.Add(vertex)
		q.line = append(q.line, vertex)
	case q.outranks(signalOf(vertex, priority)):
		q.pushHeap(signalOf(vertex, priority))
	}
	q.due.Add(vertex)
	return true
}

// outranks reports whether a signal may be its vertex's highest, and then notes it as that.
func (q *runQueue) outranks(s signal) bool {
	q.offered++
	if q.offered <= q.due.Limit()/manySignals {
		return true
	}
	if q.highest == nil {
		q.highest = make([]signal, q.due.Limit())
	}
	if q.highest[s.vertex()] >= s {
		return false
	}
	q.highest[s.vertex()] = s
	return true
}

// pop returns the vertex with the highest signal. The queue must not be empty.
func (q *runQueue) pop() uint32 {
	for {
		var vertex uint32
		if len(q.line) == 0 || len(q.heap) > 0 && q.heap[0].priority() > 0 {
			vertex = q.popHeap().vertex()
		} else {
			vertex = q.line[0]
			q.line = q.line[1:]
		}
		if q.due.Has(vertex) {
			return vertex
		}
	}
}

// serve ends a vertex's signals, as its update starts.
func (q *runQueue) serve(vertex uint32) {
	q.due.Remove(vertex)
	q.inLine.Remove(vertex)
	if q.highest != nil {
		q.highest[vertex] = 0
	}
}

// The heap is written out, since container/heap would box every signal.
func (q *runQueue) pushHeap(s signal) {
	q.heap = append(q.heap, s)
	at := len(q.heap) - 1
	for at > 0 && q.heap[(at-1)/2] < s {
		q.heap[at] = q.heap[(at-1)/2]
		at = (at - 1) / 2
	}
	q.heap[at] = s
}

func (q *runQueue) popHeap() signal {
	top := q.heap[0]
	last := q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	at := 0
	for child := 1; child < len(q.heap); child = 2*at + 1 {
		if child+1 < len(q.heap) && q.heap[child+1] > q.heap[child] {
			child++
		}
		if q.heap[child] <= last {
			break
		}
		q.heap[at] = q.heap[child]
		at = child
	}
	if len(q.heap) > 0 {
		q.heap[at] = last
	}
	return top
}
